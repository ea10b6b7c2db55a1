// Installs and builds, each only when it is out of date, so that `npm start` and `npm test` work on a fresh clone.
import { execSync } from 'node:child_process';
import { statSync } from 'node:fs';
import path from 'node:path';

process.chdir(path.join(import.meta.dirname, '..'));

const modified = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

const installed = modified('node_modules/typescript') && modified('node_modules/.package-lock.json');
if (installed < modified('package-lock.json')) {
  // Standard output belongs to the command that follows.
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', { stdio: ['ignore', 2, 2] });
}

await import('./build.js');

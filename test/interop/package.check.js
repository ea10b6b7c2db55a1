// Needs git and the npm registry. It installs what is committed.
import { expect } from 'chai';
import { execFileSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT, scratch } from '../../scripts/processes.js';

const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe', maxBuffer: Infinity });

function pack() {
  const folder = scratch();
  run(ROOT, 'npm', 'pack', '--pack-destination', folder);
  return path.join(folder, readdirSync(folder)[0]);
}

describe('the installed package', () => {
  for (const [name, source] of Object.entries({ 'npm pack': pack, 'a git URL': () => `git+${pathToFileURL(ROOT)}` })) {
    it(`runs the demo in an empty folder, from ${name}`, () => {
      const folder = scratch();
      writeFileSync(path.join(folder, 'package.json'), '{}');
      run(folder, 'npm', 'install', '--engine-strict', '--no-audit', '--no-fund', '--prefer-offline', source());
      expect(run(folder, 'npx', '--no-install', 'fixvenue', 'demo')).to.contain('LastPx(31)=2.05');
    });
  }
});

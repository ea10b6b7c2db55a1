// Remembers which files each step of the build read and wrote, so that a step runs again only when one has changed.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';

const FOLDER = 'dist/.built';

function digestOf(files) {
  const buildScripts = readdirSync('scripts/build').map((file) => `scripts/build/${file}`);
  const hash = createHash('sha1');
  for (const file of ['package-lock.json', 'tsconfig.json', ...buildScripts, ...files]) {
    // The lock file already says what the installed packages hold.
    if (file.includes('node_modules/')) continue;
    hash.update(`${file}\0`).update(existsSync(file) ? readFileSync(file) : 'missing');
  }
  return hash.digest('hex');
}

function readStamp(file) {
  try {
    return JSON.parse(readFileSync(file, 'utf8'));
  } catch {
    return { files: [] };
  }
}

/** `step` returns the files that it read and wrote. `inputs` names further files, so that a new one is noticed. */
export async function runIfStale(step, inputs = []) {
  const file = `${FOLDER}/${step.name}.json`;
  const stamp = readStamp(file);
  if (stamp.digest === digestOf([...inputs, ...stamp.files])) return;
  const files = await step();
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(file, JSON.stringify({ files, digest: digestOf([...inputs, ...files]) }));
}

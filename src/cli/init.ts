import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { causeOf, InputError } from '../common/input-error.js';
import { certifyCommand, type StarterChoice, starterFiles } from './starter-files.js';
import {
  dependsOnFixvenue,
  isIgnoredByGit,
  STARTER_PACKAGE,
  TARBALL,
  tarballsIn,
  VENDOR_GITIGNORE,
  writeTarball,
} from './starter-package.js';

const VIA_FIX_COMMAND =
  'npx --no-install fixvenue certify --strict --profile profile.yaml --via-fix HOST:PORT --fix-port 9878';

/** Writes a starter project. A file that is already there is left as it is. */
export function init(folder = '.', choice: StarterChoice = {}): void {
  for (const [name, text] of starterFiles(choice)) add(path.join(folder, name), (file) => writeFileSync(file, text));

  const packageFile = path.join(folder, 'package.json');
  if (!dependsOnFixvenue(packageFile)) add(path.join(folder, TARBALL), writeTarball);
  const tarballs = tarballsIn(folder);
  if (tarballs.length > 0)
    add(path.join(folder, path.dirname(TARBALL), '.gitignore'), (file) => writeFileSync(file, VENDOR_GITIGNORE));
  const needsTsx = choice.driver === 'typescript';
  const devDependencies = { ...STARTER_PACKAGE.devDependencies, ...(needsTsx && { tsx: '^4.19.0' }) };
  const tsxNote = needsTsx && existsSync(packageFile) ? '\n  npm install --save-dev tsx' : '';
  add(packageFile, (file) =>
    writeFileSync(file, `${JSON.stringify({ ...STARTER_PACKAGE, devDependencies }, undefined, 2)}\n`),
  );
  add(path.join(folder, '.gitignore'), (file) => writeFileSync(file, 'node_modules/\nreports/\nfixvenue-failures/\n'));
  for (const file of tarballs.filter(isIgnoredByGit))
    console.error(`warning: git ignores ${file}, but a fresh clone needs it. Add it with "git add --force".`);
  console.log(`
Next${folder === '.' ? '' : `, in ${folder}`}:
  ${dependsOnFixvenue(packageFile) ? 'npm install' : `npm install --save-dev ./${TARBALL}`}${tsxNote}
  npx --no-install fixvenue run scripts --config venue.yaml   runs the scripts
  npx --no-install fixvenue serve --config venue.yaml         starts the venue that the files in clients/ connect to
To certify your OMS:
  ${choice.driver ? certifyCommand(choice.driver) : VIA_FIX_COMMAND}`);
}

function add(file: string, write: (file: string) => void): void {
  const exists = existsSync(file);
  try {
    mkdirSync(path.dirname(file), { recursive: true });
    if (!exists) write(file);
  } catch (error) {
    throw new InputError(`${file}: cannot be written: ${causeOf(error)}.`);
  }
  console.log(`${exists ? 'kept   ' : 'created'} ${file}`);
}

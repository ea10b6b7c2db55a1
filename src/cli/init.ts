import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { causeOf, InputError } from '../common/input-error.js';
import { ExchangeFinder } from '../venue/settings/session-exchanges.js';
import { correctScripts } from './starter-exchange.js';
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
export async function init(folder = '.', choice: StarterChoice = {}): Promise<void> {
  const { fixVersion } = choice;
  const exchange = new ExchangeFinder().of(choice);
  if (exchange && fixVersion !== undefined && fixVersion !== exchange.version)
    throw new InputError(
      `--fix-version is ${fixVersion}, but ${exchange.name} speaks ${exchange.version}. Leave it out.`,
    );
  const created: string[] = [];
  for (const [name, text] of starterFiles(choice, exchange, folder)) {
    const file = path.join(folder, name);
    if (add(file, () => writeFileSync(file, text))) created.push(file);
  }
  const settings = path.join(folder, 'venue.yaml');
  if (exchange && created.includes(settings))
    await correctScripts(
      exchange,
      created.filter((file) => file.endsWith('.fix')),
      settings,
    );
  else if (exchange && !/^exchange:/m.test(readFileSync(settings, 'utf8')))
    console.error(`warning: ${settings} was kept, and it names no exchange. Add the setting "exchange" to it.`);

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

/** Returns whether the file was created. */
function add(file: string, write: (file: string) => void): boolean {
  const exists = existsSync(file);
  try {
    mkdirSync(path.dirname(file), { recursive: true });
    if (!exists) write(file);
  } catch (error) {
    throw new InputError(`${file}: cannot be written: ${causeOf(error)}.`);
  }
  console.log(`${exists ? 'kept   ' : 'created'} ${file}`);
  return !exists;
}

import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import {
  DEFAULT_SETTINGS_FILE,
  dictionaryFile,
  SETTINGS_SCHEMA_FILE,
  SKELETON_FOLDER,
  STARTER_FOLDER,
} from '../common/package-files.js';
import { VERSIONS } from '../fix/dialect/versions.js';
import { fileStemOf, type VersionName } from '../fix/dictionary/built-in.js';
import type { Exchange } from '../gateway/exchange/exchange.js';
import { adaptToExchange } from './starter-exchange.js';

/** The driver skeletons: each one's file, and the command that runs it. */
const SKELETONS = {
  typescript: { file: 'driver.mts', command: 'npx --no-install tsx driver.mts' },
  python: { file: 'driver.py', command: 'python3 driver.py' },
} as const;

export interface StarterChoice {
  readonly fixVersion?: VersionName;
  readonly driver?: keyof typeof SKELETONS;
  readonly exchange?: string;
}

const WORKFLOW = path.join('.github', 'workflows', 'fixvenue.yml');
const read = (file: string): string => readFileSync(file, 'utf8');

export function certifyCommand(driver: keyof typeof SKELETONS): string {
  return `npx --no-install fixvenue certify --strict --profile profile.yaml --driver "${SKELETONS[driver].command}"`;
}

/** The text of each file of a starter project, by its path in the project. */
export function starterFiles(choice: StarterChoice, exchange?: Exchange, folder = '.'): Map<string, string> {
  const { fixVersion = exchange?.version ?? 'FIX.4.4', driver } = choice;
  const files = new Map([
    ['venue.yaml', read(DEFAULT_SETTINGS_FILE)],
    [path.basename(SETTINGS_SCHEMA_FILE), read(SETTINGS_SCHEMA_FILE)],
  ]);
  for (const name of readdirSync(STARTER_FOLDER, { recursive: true, encoding: 'utf8' }).sort()) {
    const source = path.join(STARTER_FOLDER, name);
    if (statSync(source).isFile()) files.set(name.replace(/^github/, '.github'), read(source));
  }
  if (driver) {
    const step = `      - run: ${certifyCommand(driver)} --html reports/certificate.html\n`;
    files.set(WORKFLOW, files.get(WORKFLOW)?.replace(/(?= {6}- uses: actions\/upload)/, step) ?? '');
    files.set(SKELETONS[driver].file, read(path.join(SKELETON_FOLDER, SKELETONS[driver].file)));
  }
  if (fixVersion !== 'FIX.4.4') for (const [name, text] of files) files.set(name, inVersion(name, text, fixVersion));
  for (const stem of [fileStemOf(fixVersion), ...(fixVersion === 'FIX.5.0SP2' ? ['FIXT11'] : [])])
    files.set(path.join('clients', path.basename(dictionaryFile(stem))), read(dictionaryFile(stem)));
  if (exchange) adaptToExchange(files, exchange, folder);
  return files;
}

/** Rewrites a starter file, which is written for FIX 4.4, for another version. */
function inVersion(name: string, text: string, version: VersionName): string {
  const { beginString } = VERSIONS[version];
  const isFixt = beginString !== version;
  const dictionary = `clients/${fileStemOf(version)}-fixvenue.xml`;
  if (name === 'venue.yaml') return text.replace(/\{ compId: \w+/g, `$&, version: ${version}`);
  if (name === 'profile.yaml') return text.replace('version: FIX.4.4', `version: ${version}`);
  if (name.endsWith('jspurefix.json'))
    return text
      .replace('qf44', isFixt ? 'qf50sp2' : 'qf42')
      .replace('"FIX.4.4",', `"${beginString}",${isFixt ? '\n  "Logon": { "DefaultApplVerID": "9" },' : ''}`);
  if (!name.endsWith('.cfg')) return text;
  const dictionaries = isFixt
    ? `TransportDataDictionary=clients/FIXT11-fixvenue.xml\nAppDataDictionary=${dictionary}`
    : `DataDictionary=${dictionary}`;
  return text
    .replace(/^DataDictionary=.*/m, dictionaries)
    .replace('BeginString=FIX.4.4', `BeginString=${beginString}${isFixt ? `\nDefaultApplVerID=${version}` : ''}`);
}

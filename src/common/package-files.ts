import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

// The command is bundled, which moves its code. So every path to a file of the package is made here.
const inPackage = (name: string): string => fileURLToPath(new URL(`../../${name}`, import.meta.url));

export const VERSION = (JSON.parse(readFileSync(inPackage('package.json'), 'utf8')) as { version: string }).version;
export const PACKAGE_FOLDER = inPackage('');
/** The QuickFIX XML dictionary for a version, such as `FIX44`. */
export const dictionaryFile = (stem: string): string => inPackage(`fix-dictionaries/${stem}-fixvenue.xml`);
export const DICTIONARY_FILE = dictionaryFile('FIX44');
/** The QuickFIX XML dictionary for a built-in exchange. */
export const exchangeDictionaryFile = (name: string): string => inPackage(`fix-dictionaries/${name}.xml`);
export const STARTER_FOLDER = inPackage('sessions/starter');
export const SKELETON_FOLDER = inPackage('sessions/driver-skeletons');
export const CASES_FOLDER = inPackage('sessions/certification');
export const EXCHANGES_FOLDER = inPackage('exchanges');
export const CONSOLE_FOLDER = inPackage('dist/web/console');
export const SETTINGS_SCHEMA_FILE = inPackage('sessions/venue.schema.json');
export const DEFAULT_SETTINGS_FILE = inPackage('sessions/venue.yaml');
/** A dictionary as the build compiles it. */
export const compiledDictionaryFile = (stem: string): string =>
  inPackage(`dist/fix/dictionary/${stem.toLowerCase()}.json`);
export const ANSWER_SCHEMAS_FILE = inPackage('dist/web/server/answers.json');
export const WORKBENCH_THREAD_FILE = inPackage('dist/bundle/worker.js');

import { DEFAULT_SETTINGS_FILE } from '../../common/package-files.js';
import { firstProblems, parseAsTyped, type Problem } from './as-typed.js';
import { inconsistencies } from './consistency.js';
import { overlay } from './overlay.js';
import { withFilesLocated } from './relative-paths.js';
import { settingsSchema, type Settings } from './schema.js';
import { ExchangeFinder } from './session-exchanges.js';
import { withShorthandsExpanded } from './shorthands.js';
import { errorFor, type SettingsText, readYaml, readSettingsText } from './yaml.js';

/** The default settings for a test: the built-in venue with the house off, so that the books start empty. */
export function defaultsForTests(): SettingsText[] {
  return [
    readSettingsText(DEFAULT_SETTINGS_FILE),
    { file: DEFAULT_SETTINGS_FILE, firstLine: 1, text: 'house: { mode: off }' },
  ];
}

/** The settings that the flag `--exchange` stands for. Throws an InputError for an exchange that cannot be loaded. */
export function exchangeLayers(exchange: string | undefined): SettingsText[] {
  if (exchange === undefined) return [];
  new ExchangeFinder().of({ exchange });
  return [{ file: '--exchange', firstLine: 1, text: JSON.stringify({ exchange }) }];
}

/** Throws an InputError with a line for each problem. */
export function loadSettings(file: string): Settings {
  return layerSettings([readSettingsText(file)]);
}

/**
 * Merges settings texts, each overriding those before it. The result is validated after each layer, so that an error
 * points to the right file.
 */
export function layerSettings(layers: readonly SettingsText[]): Settings {
  let merged: unknown = {};
  let settings = checkSettings(merged);
  for (const layer of layers) {
    const { value, placeOf } = readYaml(layer);
    merged = overlay(merged, withFilesLocated(withShorthandsExpanded(value), layer.file));
    settings = checkSettings(merged, placeOf);
  }
  return settings;
}

/** Validates settings that are already data, and fills in the defaults. */
export function checkSettings(value: unknown, placeOf: (problem: Problem) => string = () => ''): Settings {
  const result = parseAsTyped(settingsSchema, withShorthandsExpanded(value));
  const problems = 'problems' in result ? result.problems : firstProblems(inconsistencies(result.value));
  if ('value' in result && problems.length === 0) return result.value;
  throw errorFor(problems, placeOf);
}

import { findScripts } from '../script/discovery.js';
import { InputError } from '../settings/input-error.js';
import { suggest } from '../settings/suggest.js';
import { CASES_FOLDER } from '../venue/package-files.js';
import { loadCases, type Case } from './cases.js';

/** From the ground up, so that a fault in the session layer is the first thing reported. */
const SUITE_ORDER = ['session', 'recovery', 'orders', 'aiq', 'mmtp', 'collar', 'multileg', 'auction', 'busts'];

/** By default every built-in case. Throws an InputError. */
export function casesOf(
  omsCompId: string,
  suiteNames?: readonly string[],
  paths: readonly string[] = [CASES_FOLDER],
): Case[] {
  const rank = ({ suite }: Case): number =>
    SUITE_ORDER.includes(suite) ? SUITE_ORDER.indexOf(suite) : SUITE_ORDER.length;
  const all = findScripts(paths)
    .flatMap((file) => loadCases(file, omsCompId))
    .sort((a, b) => rank(a) - rank(b));
  const suites = [...new Set(all.map(({ suite }) => suite))];
  const wanted = suiteNames?.map((named) => {
    const suite = suites.find((each) => each.toLowerCase() === named.toLowerCase());
    if (suite === undefined) throw new InputError(`"${named}" is not a suite. ${suggest(named, suites)}`);
    return suite;
  });
  return all.filter(({ suite }) => wanted?.includes(suite) ?? true);
}

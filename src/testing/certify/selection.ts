import path from 'node:path';
import { InputError } from '../../common/input-error.js';
import { CASES_FOLDER } from '../../common/package-files.js';
import { suggest } from '../../common/suggest.js';
import { readTextFile } from '../../common/text-file.js';
import { rankOfSuite, titleOfSuite } from '../report/suite-titles.js';
import { findScripts } from '../script/discovery.js';
import { select, type Selection } from '../script/selection.js';
import { type Case, parseCases } from './cases.js';
import { type Exploration, fixedBatch } from './explore/exploration.js';
import type { Profile } from './profile.js';

export interface CaseSelection extends Selection {
  readonly suite?: readonly string[];
  /** Files or folders. */
  readonly cases?: readonly string[];
  readonly seed?: number;
}

/** Loads the cases in the given files, by default all the built-in ones. Throws an InputError for an invalid case. */
export function loadCases(
  profile: Profile,
  { cases, seed = 1 }: Pick<CaseSelection, 'cases' | 'seed'> = {},
): (Case | Exploration)[] {
  const written = findScripts(cases ?? [CASES_FOLDER]).flatMap((file) => parseCases(file, readTextFile(file), profile));
  return [...written, ...(cases ? [] : fixedBatch(seed))];
}

/** Leaves out the cases that are about a customer's session, if the run has none. */
export function applicable(loaded: readonly (Case | Exploration)[], hasCustomer: boolean): (Case | Exploration)[] {
  return loaded.filter(({ requires }) => hasCustomer || !requires.includes('customer'));
}

/**
 * Selects among the loaded cases. Required cases come first, so that nothing which an advised case does to the OMS can
 * fail one. Throws an InputError for an empty selection.
 */
export function selectCases(
  loaded: readonly (Case | Exploration)[],
  choice: CaseSelection,
  includesAdvised: boolean,
): (Case | Exploration)[] {
  const all = loaded
    .filter(({ isAdvised }) => includesAdvised || !isAdvised)
    .sort((a, b) => Number(a.isAdvised) - Number(b.isAdvised) || rankOfSuite(a.suite) - rankOfSuite(b.suite));
  const suites = [...new Set(all.map(({ suite }) => suite))];
  const wanted = choice.suite?.map((named) => {
    const suite = suites.find((each) => each.toLowerCase() === named.toLowerCase());
    if (suite === undefined) throw new InputError(`"${named}" is not a suite. ${suggest(named, suites)}`);
    return suite;
  });
  return select(
    all.filter(({ suite }) => wanted?.includes(suite) ?? true),
    choice,
    'case',
  );
}

/** Describes the selection for the certificate. */
export function describeSelection({ cases, suite, filter, shard }: CaseSelection): string {
  return [
    cases?.join(', ') ?? 'built-in',
    suite?.join(', '),
    filter && `named "${filter}"`,
    shard && `shard ${shard.index}/${shard.count}`,
  ]
    .filter(Boolean)
    .join('; ');
}

/** Says which of `all` the built-in cases are not among `chosen`, by suite. Returns undefined if none was left out. */
export function describeLeftOut(
  all: readonly (Case | Exploration)[],
  chosen: readonly (Case | Exploration)[],
): string | undefined {
  // A user's own case may have the name of a built-in one, so it must also come from the same file.
  const files = new Map(chosen.map(({ name, file }) => [name, path.resolve(file)]));
  const missing = all.filter(({ name, file }) => files.get(name) !== path.resolve(file));
  if (missing.length === 0) return undefined;
  if (missing.length === all.length) return `all ${all.length} built-in cases`;
  const suites = [...new Set(missing.map(({ suite }) => suite))].sort((a, b) => rankOfSuite(a) - rankOfSuite(b));
  const counts = suites.map((suite) => {
    const [left = 0, total] = [missing, all].map((cases) => cases.filter((each) => each.suite === suite).length);
    return `${titleOfSuite(suite)}${left === total ? '' : ` (${left} of ${total} cases)`}`;
  });
  return `${missing.length} of the ${all.length} built-in cases, from these suites: ${counts.join('; ')}`;
}

import { distance } from 'fastest-levenshtein';

/** Returns a sentence that suggests the nearest known name, or lists the known names if none is near. */
export function suggest(name: string, known: readonly string[]): string {
  if (known.length === 0) return 'None is taken here.';
  const byLowerCase = new Map(known.map((each) => [each.toLowerCase(), each]));
  const typed = name.toLowerCase();
  const nearest = nearestTo(typed, [...byLowerCase.keys()]);
  const guess = `Did you mean "${byLowerCase.get(nearest) ?? nearest}"?`;
  const gap = distance(typed, nearest);
  // Any two short codes are within two edits of each other, even if they have nothing in common.
  const isNear = gap <= Math.max(2, typed.length / 2) && gap < Math.max(typed.length, nearest.length);
  return isNear || known.length > 20 ? guess : `Use one of: ${known.join(', ')}.`;
}

/** Of two names that are equally near, one that is the start of what was typed wins, as `fill` does for `filled`. */
function nearestTo(typed: string, names: readonly string[]): string {
  const gaps = names.map((name) => distance(typed, name) - (typed.startsWith(name) ? 0.5 : 0));
  return names[gaps.indexOf(gaps.reduce((least, gap) => Math.min(least, gap)))] ?? '';
}

import { type Pair, valueOf } from '../codec/pairs.js';
import { builtInDictionary, type VersionName } from '../dictionary/built-in.js';
import type { Dictionary } from '../dictionary/dictionary.js';
import { BEGIN_STRING, Tag } from '../tags.js';
import { FIX42 } from './fix42.js';
import { FIX50SP2 } from './fix50sp2.js';
import type { FixVersion } from './version.js';

export const FIX44: FixVersion = { name: 'FIX.4.4', beginString: BEGIN_STRING, rules: [], dropsUndefinedFields: false };

export const VERSIONS: Record<VersionName, FixVersion> = { 'FIX.4.4': FIX44, 'FIX.4.2': FIX42, 'FIX.5.0SP2': FIX50SP2 };

/** Returns undefined for a version that the venue does not speak. */
export function versionWith(beginString: string | undefined): FixVersion | undefined {
  return Object.values(VERSIONS).find((version) => version.beginString === beginString);
}

/** The dictionary for a whole message, by its BeginString. It is FIX 4.4's if the version is unknown. */
export function dictionaryOf(pairs: readonly Pair[]): Dictionary {
  return builtInDictionary(versionWith(valueOf(pairs, Tag.BeginString))?.name);
}

import type { VersionName } from '../dictionary/built-in.js';
import type { Rule } from './rule.js';

/** One version of FIX, described by how it differs from FIX 4.4, whose terms the venue uses. */
export interface FixVersion {
  readonly name: VersionName;
  readonly beginString: string;
  readonly rules: readonly Rule[];
  /** Whether a field or a value that the version's dictionary lacks is left out of the venue's messages. */
  readonly dropsUndefinedFields: boolean;
  /** The field that a text names in place of one that the version lacks. */
  readonly standIns?: Readonly<Partial<Record<number, number>>>;
}

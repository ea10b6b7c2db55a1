import type { Problem } from '../checks/problem.js';
import type { Circumstance } from './circumstances.js';

/** What went wrong with one kind of event, such as a fill. */
export interface Charge {
  readonly kind: string;
  /** The subject of the sentences about it. */
  readonly subject: string;
  /** What FIX asks of an OMS for this kind of event in general. */
  readonly rule: string | undefined;
  readonly circumstances: readonly Circumstance[];
}

export type Verdict = Required<Pick<Problem, 'details' | 'cause'>> & Pick<Problem, 'advice' | 'isUnexplained'>;

/**
 * Remembers what the OMS has handled correctly in this run. A circumstance is blamed for a failure only if the same kind
 * of event has gone right without it, and no other circumstance is new.
 */
export class TrackRecord {
  private readonly passed = new Map<string, Map<string, number>>();
  private readonly failedPlainly = new Set<string>();

  pass(kind: string, circumstances: readonly Circumstance[]): void {
    const known = this.passed.get(kind) ?? new Map<string, number>();
    for (const { id, size = 1 } of circumstances) known.set(id, Math.max(size, known.get(id) ?? 0));
    this.passed.set(kind, known);
  }

  hasPassed(kind: string): boolean {
    return this.passed.has(kind);
  }

  untried(kind: string, circumstances: readonly Circumstance[]): Circumstance[] {
    return circumstances.filter(({ id, size = 1 }) => size > (this.passed.get(kind)?.get(id) ?? 0));
  }

  judge({ kind, subject, rule, circumstances }: Charge): Verdict {
    const isProven = this.hasPassed(kind);
    const untried = this.untried(kind, circumstances);
    const rules = rule === undefined ? [] : [`Rule: ${rule}`];
    if (!isProven && (untried.length === 0 || this.failedPlainly.has(kind))) {
      this.failedPlainly.add(kind);
      return { details: rules, cause: `#${kind}` };
    }
    if (untried.length === 0) return { details: [], cause: `#${kind}`, isUnexplained: true };
    const facts = untried.map(({ fact }) => `${subject} ${fact}.`);
    const duty = untried.length === 1 ? untried[0]?.duty : undefined;
    const cause = [`#${kind}`, ...untried.map(({ id }) => id)].join(', ');
    if (!isProven) return { details: [...facts, ...rules], cause };
    return { details: [...facts, 'The OMS has got this right where that was not so.'], cause, advice: duty };
  }
}

import type { Pair } from '../../../fix/codec/pairs.js';
import type { Statement } from '../../script/script.js';

/** Something that the OMS got wrong. */
export interface Problem {
  /** Which duty it broke, such as `resend` or `books`. */
  readonly rule: string;
  readonly text: string;
  readonly details?: readonly string[];
  /** The first message that went wrong, or after which the OMS's books did. */
  readonly pairs?: readonly Pair[];
  /** Whether it only warns, unless the run is strict. */
  readonly isAdvised?: boolean;
  /** The statement that was running when a monitor found it. */
  readonly statement?: Statement;
  /** What to do about it, if the evidence leaves no doubt. */
  readonly advice?: string;
  /** Set if nothing but the symptom is known. Such a problem shares its cause with no other case. */
  readonly isUnexplained?: boolean;
  /** What the problem looks like, where that is more general than its cause. */
  readonly symptom?: string;
  /** Problems with the same cause are reported together. By default the cause is the text without its values. */
  readonly cause?: string;
}

/** Ends a case at its first problem. */
export class ProblemFound extends Error {
  constructor(readonly problem: Problem) {
    super(problem.text);
  }
}

import type { Pair } from '../../../fix/codec/pairs.js';
import { sizeOf } from '../../report/abridge.js';
import type { Problem } from './problem.js';

/** About 30,000 Heartbeats, or 10,000 execution reports. */
const FULL_ALLOWANCE = 10_000_000;
/** What each step of a case, and each second, gives back. A step of the built-in cases needs a tenth of it. */
const REFILL = 20_000;

/** What each round of a `repeat` adds for the rest of its case. */
const PER_ROUND = 10_000;

export const FLOOD: Problem = {
  rule: 'flood',
  text: 'The OMS flooded the session, so the connection was cut.',
  details: ['The session carried far more, or far longer, messages than the steps of the case call for.'],
};

/**
 * Bounds the traffic of one session. Its allowance lasts for the whole run, because the auditor and the venue remember
 * messages from one case to the next.
 */
export class FloodGuard {
  private allowance = FULL_ALLOWANCE;
  private extra = 0;
  private refilledAt = performance.now();
  /** Whether the allowance has run out in this case. */
  isFlooded = false;

  beginCase(): void {
    this.isFlooded = false;
    this.extra = 0;
    this.beginStep();
  }

  beginStep(): void {
    this.allowance += REFILL;
  }

  grant(rounds: number): void {
    this.extra += rounds * PER_ROUND;
  }

  /** Counts a message. Once this has returned false, it does so for the rest of the case. */
  admits(pairs: readonly Pair[]): boolean {
    const now = performance.now();
    const available = Math.min(FULL_ALLOWANCE, this.allowance + (REFILL * (now - this.refilledAt)) / 1000);
    const covered = Math.min(this.extra, sizeOf(pairs));
    const size = sizeOf(pairs) - covered;
    this.extra -= covered;
    this.isFlooded ||= size > available;
    this.allowance = this.isFlooded ? available : available - size;
    this.refilledAt = now;
    return !this.isFlooded;
  }
}

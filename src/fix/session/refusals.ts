import type { Cause } from '../dictionary/violation.js';

export interface RefusedLogon {
  readonly at: number;
  /** Undefined if the connection was refused before its SenderCompID was read. */
  readonly compId: string | undefined;
  readonly peer: string;
  readonly text: string;
  readonly cause?: Cause;
}

const KEPT = 100;

/** Counts refused logons, and keeps the most recent ones. */
export class Refusals {
  count = 0;
  /** Newest first. */
  newest: RefusedLogon[] = [];

  add(refused: RefusedLogon): void {
    this.count++;
    this.newest = [refused, ...this.newest.slice(0, KEPT - 1)];
  }
}

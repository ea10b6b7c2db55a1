/** After this many waits for one symptom have run out, the OMS is known to be wrong rather than slow. */
const WAITS_IN_FULL = 2;
const SHORTEST_MS = 400;
const MARGIN = 10;

/**
 * Decides how long to wait for the OMS's books to come right. One bug may cost the whole timeout in dozens of cases. So
 * once a symptom has outlasted two whole waits, the wait for that symptom follows how long the OMS needs when it is right.
 */
export class Patience {
  private slowestMs = 0;
  private readonly expiries = new Map<string, number>();

  constructor(private readonly mayShorten: boolean) {}

  get shortestMs(): number {
    return this.mayShorten ? Math.max(SHORTEST_MS, MARGIN * this.slowestMs) : Infinity;
  }

  isKnown(symptom: string): boolean {
    return (this.expiries.get(symptom) ?? 0) >= WAITS_IN_FULL;
  }

  noteSuccess(waitedMs: number): void {
    this.slowestMs = Math.max(this.slowestMs, waitedMs);
  }

  noteExpiry(symptom: string): void {
    this.expiries.set(symptom, (this.expiries.get(symptom) ?? 0) + 1);
  }
}

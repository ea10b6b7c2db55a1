/** Market time, in epoch milliseconds. SendingTime and heartbeats never use it. */
export class MarketClock {
  /** How often it has been moved. */
  jumps = 0;
  private startedAt: number;
  private readonly startTime: number | undefined;
  private advancedMs = 0;

  constructor(
    readonly kind: 'real' | 'manual',
    private readonly wallClock: () => number,
    startTime?: number,
  ) {
    this.startedAt = wallClock();
    this.startTime = startTime ?? (kind === 'manual' ? this.startedAt : undefined);
  }

  read(): number {
    const elapsedMs = this.kind === 'real' ? this.wallClock() - this.startedAt : 0;
    return (this.startTime ?? this.startedAt) + elapsedMs + this.advancedMs;
  }

  /** Either kind can jump ahead. */
  advance(ms: number): void {
    this.advancedMs += ms;
    this.jumps++;
  }

  /** How far a real clock is ahead of the wall's. */
  get leadMs(): number | undefined {
    return this.kind === 'real' ? (this.startTime ?? this.startedAt) - this.startedAt + this.advancedMs : undefined;
  }

  /** Goes on from an earlier run's time. If both clocks are real, the time between has passed. */
  resume(now: number, leadMs: number | undefined): void {
    const ownLead = this.leadMs;
    this.advance(leadMs === undefined || ownLead === undefined ? now - this.read() : leadMs - ownLead);
  }

  rewind(): void {
    this.startedAt = this.wallClock();
    this.advancedMs = 0;
  }
}

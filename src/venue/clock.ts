/** Market time, in epoch milliseconds. SendingTime and heartbeats never use it. */
export class MarketClock {
  private readonly createdAt: number;
  private readonly startTime: number;
  private advancedMs = 0;

  constructor(
    readonly kind: 'real' | 'manual',
    private readonly wallClock: () => number,
    startTime?: number,
  ) {
    this.createdAt = wallClock();
    this.startTime = startTime ?? this.createdAt;
  }

  read(): number {
    return this.startTime + (this.kind === 'manual' ? this.advancedMs : this.wallClock() - this.createdAt);
  }

  advance(ms: number): void {
    this.advancedMs += ms;
  }

  rewind(): void {
    this.advancedMs = 0;
  }
}

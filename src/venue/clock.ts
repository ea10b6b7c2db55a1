/** Market time, in epoch milliseconds. SendingTime and heartbeats never use it. */
export class MarketClock {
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
  }

  rewind(): void {
    this.startedAt = this.wallClock();
    this.advancedMs = 0;
  }
}

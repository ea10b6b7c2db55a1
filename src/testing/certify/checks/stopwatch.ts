/**
 * Times a wait that is polled. A poll that comes late counts for no more than `maxLapMs`, so a limit stretches while
 * the machine is too busy to run this process, and the OMS beside it.
 */
export class Stopwatch {
  private elapsedMs = 0;
  private readAt = performance.now();

  constructor(private readonly maxLapMs: number) {}

  read(): number {
    const now = performance.now();
    this.elapsedMs += Math.min(now - this.readAt, this.maxLapMs);
    this.readAt = now;
    return this.elapsedMs;
  }
}

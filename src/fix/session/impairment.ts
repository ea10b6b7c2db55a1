/** What a fault does to one outgoing message on its way to the socket. */
export interface Impairment {
  readonly rewrite?: (wire: string) => string;
  readonly delayMs?: number;
  /** The points at which to split the message, as fractions of its length from 0 up to 1. */
  readonly cuts?: readonly number[];
  /** This many bytes at each end of the message go one at a time. */
  readonly edgeBytes?: number;
}

/** The pause between fragments. It is long enough that TCP does not coalesce them. */
const FRAGMENT_GAP_MS = 10;

/** Holds output that a fault has delayed or fragmented. Later messages queue behind it, so that order is preserved. */
export class DelayQueue {
  bytes = 0;
  private readonly queue: { readonly bytes: Buffer; readonly waitMs: number }[] = [];
  private waitingSince = 0;

  get isEmpty(): boolean {
    return this.queue.length === 0;
  }

  add(message: Buffer, impairment: Impairment | undefined, now: number): void {
    if (this.isEmpty) this.waitingSince = now;
    this.bytes += message.length;
    const cuts = impairment?.cuts?.map((cut) => 1 + Math.floor(cut * (message.length - 1))) ?? [];
    for (let at = 1; at <= Math.min(impairment?.edgeBytes ?? 0, message.length - 1); at++)
      cuts.push(at, message.length - at);
    let start = 0;
    for (const end of [...new Set(cuts)].sort((a, b) => a - b).concat(message.length)) {
      this.queue.push({
        bytes: message.subarray(start, end),
        waitMs: start > 0 ? FRAGMENT_GAP_MS : (impairment?.delayMs ?? 0),
      });
      start = end;
    }
  }

  *takeDue(now: number): Generator<Buffer> {
    for (let next; (next = this.queue[0]) && now >= this.waitingSince + next.waitMs; this.queue.shift()) {
      this.waitingSince = now;
      this.bytes -= next.bytes.length;
      yield next.bytes;
    }
  }
}

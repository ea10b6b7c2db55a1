/** A network fault that a Link applies to one outgoing message. */
export type Impairment =
  | { readonly kind: 'garble' }
  | { readonly kind: 'delay'; readonly ms: number }
  /** `cuts` gives the points at which to split the message, as fractions of its length from 0 up to 1. */
  | { readonly kind: 'fragment'; readonly cuts: readonly number[] };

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
    const cuts =
      impairment?.kind === 'fragment' ? impairment.cuts.map((cut) => 1 + Math.floor(cut * (message.length - 1))) : [];
    let start = 0;
    for (const end of [...new Set(cuts)].sort((a, b) => a - b).concat(message.length)) {
      this.queue.push({
        bytes: message.subarray(start, end),
        waitMs: start > 0 ? FRAGMENT_GAP_MS : impairment?.kind === 'delay' ? impairment.ms : 0,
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

/**
 * Corrupts one byte of a message without updating the checksum. It changes a digit of LastQty if there is one, so that
 * a client that skips the checksum books a wrong quantity. Otherwise it changes a digit of SendingTime.
 */
export function garble(message: Buffer): void {
  const lastQty = message.indexOf('\x0132=');
  const at = lastQty < 0 ? message.indexOf('\x0152=') + '|52=YYYYMMDD-HH:MM:SS.s'.length : lastQty + '|32='.length;
  message[at] = message[at] === 0x31 ? 0x32 : 0x31;
}

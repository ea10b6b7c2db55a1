import type { Body, Envelope } from '../fix/envelope.js';
import { FieldWriter } from '../fix/writer.js';

/** The socket, as far as the session layer needs one. */
export interface Transport {
  /** The client's address, for the log. */
  readonly peer: string;
  write(bytes: Buffer): void;
  close(): void;
}

/** A client that lets this much pile up unread, or asks for it at once, is cut off. */
export const MAX_BACKLOG_BYTES = 256 * 1_048_576;
const BLOCK_BYTES = 65_536;

/** The outgoing half of a connection. It gathers messages, so that a socket is written once for each read. */
export class Link {
  lastSentAt = 0;
  /** Sees each whole message in either direction. */
  tap: ((bytes: Buffer) => void) | undefined;
  private readonly out = new FieldWriter(BLOCK_BYTES);
  private closing = false;
  private waiting = false;

  constructor(
    private readonly transport: Transport,
    /** The links that have something to flush. */
    private readonly unflushed: Link[],
  ) {}

  get isOverfull(): boolean {
    return this.out.length > MAX_BACKLOG_BYTES;
  }

  send(envelope: Envelope, msgType: string, seqNum: number, now: number, body: Body, firstSentAt?: number): void {
    const { out } = this;
    const size = envelope.write(out, msgType, seqNum, now, body, firstSentAt);
    this.tap?.(out.bytes.subarray(out.end - size, out.end));
    this.lastSentAt = now;
    this.awaitFlush();
  }

  /** Closes once what is queued has been written. */
  close(): void {
    this.closing = true;
    this.awaitFlush();
  }

  flush(): void {
    this.waiting = false;
    this.closing ||= this.isOverfull;
    if (this.out.length > 0) this.transport.write(this.out.take());
    if (this.closing) this.transport.close();
  }

  private awaitFlush(): void {
    if (!this.waiting) this.unflushed.push(this);
    this.waiting = true;
  }
}

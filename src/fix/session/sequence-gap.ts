import btree from 'sorted-btree';
import type { Message } from '../codec/message.js';
import type { Decoder } from '../dialect/decoder.js';
import type { SessionStyle } from './counterparty.js';

const MAX_HELD_BYTES = 64 * 1_048_576;
/** A placeholder for a message that has already been processed, but whose sequence number is still ahead. */
const HANDLED = Buffer.alloc(0);
/** The approximate memory overhead of one map entry. */
const ENTRY_BYTES = 128;

/** Queues the messages that arrive after a gap in a client's sequence, and tracks the outstanding ResendRequest. */
export class SequenceGap {
  private readonly held = new btree.default<number, Buffer>(undefined, (a, b) => a - b);
  private heldBytes = 0;
  /** The outstanding ResendRequest is complete once the expected sequence number reaches this value. */
  private requestedUpTo = 0;
  private lastProgressAt = 0;

  constructor(private readonly decoder: Decoder) {}

  get isOpen(): boolean {
    return this.held.size > 0;
  }

  get isOverfull(): boolean {
    return this.heldBytes > MAX_HELD_BYTES;
  }

  /** Queues a message, unless its number is already queued. Omit `bytes` if the message has already been processed. */
  hold(seqNum: number, bytes?: Buffer): void {
    if (this.held.has(seqNum)) return;
    this.held.set(seqNum, bytes ? Buffer.from(bytes) : HANDLED);
    this.heldBytes += ENTRY_BYTES + (bytes?.length ?? 0);
  }

  release(seqNum: number): Message | 'handled' | undefined {
    const bytes = this.held.get(seqNum);
    if (!bytes) return undefined;
    this.drop(seqNum, bytes);
    const message = bytes === HANDLED ? undefined : this.decoder.parse(bytes);
    return typeof message === 'object' ? message : 'handled';
  }

  /** Discards the queued messages that a SequenceReset has skipped, which are those below `next`. */
  skip(next: number): void {
    for (const [seqNum, bytes] of this.held.getRange(0, next)) this.drop(seqNum, bytes);
  }

  noteProgress(now: number): void {
    this.lastProgressAt = now;
  }

  /**
   * Decides whether to send a ResendRequest, and records it as sent. One is due if there is a gap and either no request
   * is outstanding or the resend has stalled. Returns the last number to ask for, or undefined if none is due.
   */
  request(expected: number, now: number, patienceMs: number, range: SessionStyle['resendRange']): number | undefined {
    if (!this.isOpen || (expected < this.requestedUpTo && now - this.lastProgressAt < patienceMs)) return undefined;
    this.requestedUpTo = (range === 'open' ? this.held.maxKey() : this.held.minKey()) ?? expected;
    this.lastProgressAt = now;
    return this.requestedUpTo - 1;
  }

  private drop(seqNum: number, bytes: Buffer): void {
    this.held.delete(seqNum);
    this.heldBytes -= ENTRY_BYTES + bytes.length;
    if (!this.isOpen) this.requestedUpTo = 0;
  }
}

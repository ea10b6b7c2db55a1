import type { Body } from '../fix/envelope.js';

export interface SentMessage extends Body {
  readonly msgType: string;
  readonly sentAt: number;
}

const FIRST_SLAB_BYTES = 16_384;
const LARGEST_SLAB_BYTES = 1_048_576;
/** A record starts with the body's length (4 bytes), SendingTime (8) and MsgType (2). */
const RECORD_HEADER_BYTES = 14;
const NOT_KEPT = -1;

/** The messages that a session can resend, as bytes in slabs, so that a million cost the garbage collector nothing. */
export class SentMessages {
  private readonly slabs: Buffer[] = [];
  private slab = Buffer.alloc(0);
  private used = 0;
  /** By MsgSeqNum - 1: slab number times LARGEST_SLAB_BYTES, plus offset. */
  private readonly places: number[] = [];

  get nextSeqNum(): number {
    return this.places.length + 1;
  }

  /** Takes a sequence number for a message that a resend will gap-fill. */
  skip(): void {
    this.places.push(NOT_KEPT);
  }

  keep(msgType: string, sentAt: number, body: Body): void {
    const length = body.end - body.start;
    const size = RECORD_HEADER_BYTES + length;
    if (this.used + size > this.slab.length) {
      const usual = Math.min(LARGEST_SLAB_BYTES, FIRST_SLAB_BYTES * 2 ** this.slabs.length);
      this.slab = Buffer.allocUnsafeSlow(Math.max(usual, size));
      this.slabs.push(this.slab);
      this.used = 0;
    }
    const { slab, used } = this;
    slab.writeUInt32LE(length, used);
    slab.writeDoubleLE(sentAt, used + 4);
    slab[used + 12] = msgType.charCodeAt(0);
    slab[used + 13] = msgType.length > 1 ? msgType.charCodeAt(1) : 0;
    body.bytes.copy(slab, used + RECORD_HEADER_BYTES, body.start, body.end);
    this.places.push((this.slabs.length - 1) * LARGEST_SLAB_BYTES + used);
    this.used += size;
  }

  get(seqNum: number): SentMessage | undefined {
    const place = this.places[seqNum - 1] ?? NOT_KEPT;
    const bytes = place === NOT_KEPT ? undefined : this.slabs[Math.floor(place / LARGEST_SLAB_BYTES)];
    if (!bytes) return undefined;
    const at = place % LARGEST_SLAB_BYTES;
    const start = at + RECORD_HEADER_BYTES;
    return {
      msgType: bytes.toString('latin1', at + 12, bytes[at + 13] === 0 ? at + 13 : start),
      sentAt: bytes.readDoubleLE(at + 4),
      bytes,
      start,
      end: start + bytes.readUInt32LE(at),
    };
  }
}

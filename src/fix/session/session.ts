import { Envelope, type SentMessage } from '../codec/envelope.js';
import type { Impairment } from './impairment.js';
import { MAX_OUTBOUND_JUMP_TO } from './limits.js';
import type { Link } from './link.js';

/** A session's outgoing sequence numbers, and the messages that it can resend. The store implements this. */
export interface SentMessages {
  nextSeqNum: number;
  /** Stores a message for resending, under the next sequence number. */
  keep(message: SentMessage): void;
  get(seqNum: number): SentMessage | undefined;
  /** Deletes every stored message, and restarts the sequence from 1. */
  clear(): void;
}

/** Numbers one session's messages, and keeps those that can be resent. It lasts across connections. */
export class Session {
  /** Set while the client is logged on. */
  link: Link | undefined;
  /** Counts the times that the stored messages were forgotten, so that a resend in progress can stop. */
  resets = 0;
  private envelope: Envelope | undefined;
  private inbound = 1;

  constructor(
    readonly compId: string,
    readonly venueCompId: string,
    readonly sent: SentMessages,
    /** Called when a sequence number changes, so that the store need not look at idle sessions. */
    readonly onChange: () => void,
  ) {}

  get nextInbound(): number {
    return this.inbound;
  }

  set nextInbound(seqNum: number) {
    this.inbound = seqNum;
    this.onChange();
  }

  get nextOutbound(): number {
    return this.sent.nextSeqNum;
  }

  /** Unless the number goes up, the stored messages are forgotten, because their numbers will be used again. */
  set nextOutbound(seqNum: number) {
    if (seqNum <= this.nextOutbound && this.nextOutbound > 1) {
      this.resets++;
      this.sent.clear();
    }
    this.sent.nextSeqNum = seqNum;
    this.onChange();
  }

  /** The link on which new messages go out. There is none once the venue has sent its Logout. */
  get openLink(): Link | undefined {
    return this.link?.logoutSentAt === undefined ? this.link : undefined;
  }

  speak(beginString: string): void {
    this.envelope = new Envelope(beginString, this.venueCompId, this.compId);
  }

  /** Takes up the numbers that a store kept. */
  restore(nextInbound: number, nextOutbound: number): void {
    this.inbound = nextInbound;
    this.sent.nextSeqNum = nextOutbound;
  }

  resetSequences(): void {
    this.nextInbound = this.nextOutbound = 1;
  }

  /** Leaves out sequence numbers, but never moves past the limit for a jump. */
  skipOutbound(count: number): void {
    const next = Math.min(this.nextOutbound + count, MAX_OUTBOUND_JUMP_TO);
    if (next > this.nextOutbound) this.nextOutbound = next;
  }

  /** Gives a message the next number, and writes it to `link` if there is one. A resend gap-fills a message that is not kept. */
  send(link: Link | undefined, message: SentMessage, isKept: boolean): void {
    const seqNum = this.nextOutbound;
    if (isKept) this.sent.keep(message);
    else this.sent.nextSeqNum++;
    this.onChange();
    if (link) this.write(link, seqNum, message);
  }

  /** Writes a message under any number, and stores nothing. With `firstSentAt`, it is marked as a possible duplicate. */
  write(link: Link, seqNum: number, message: SentMessage, firstSentAt?: number, impairment?: Impairment): void {
    if (!this.envelope) throw new Error(`The session ${this.compId} has no FIX version`);
    link.send(this.envelope, message, seqNum, firstSentAt, impairment);
  }
}

import { Envelope, type Body } from '../fix/envelope.js';
import { MsgType, Tag } from '../fix/tags.js';
import type { UnknownTags } from '../fix/validator.js';
import { FieldWriter } from '../fix/writer.js';
import type { Link } from './link.js';
import { SentMessages } from './sent-messages.js';

export interface SessionProfile {
  readonly compId: string;
  readonly password?: string;
  readonly resetOnLogon: boolean;
  readonly unknownTags: UnknownTags;
}

/** What outlives a client's connections: its sequence numbers and the messages sent to it. */
export class Session {
  nextInbound = 1;
  /** Set while the client is logged on. */
  link: Link | undefined;
  readonly envelope: Envelope;
  private sent = new SentMessages();

  constructor(
    readonly profile: SessionProfile,
    venueCompId: string,
    private readonly wallClock: () => number,
  ) {
    this.envelope = new Envelope(venueCompId, profile.compId);
  }

  get compId(): string {
    return this.profile.compId;
  }

  get nextOutbound(): number {
    return this.sent.nextSeqNum;
  }

  resetSequences(): void {
    this.nextInbound = 1;
    this.sent = new SentMessages();
  }

  /** Sends a message and keeps it. A client that is away gets it by resend. */
  send(msgType: string, body: Body): void {
    const now = this.wallClock();
    this.link?.send(this.envelope, msgType, this.nextOutbound, now, body);
    this.sent.keep(msgType, now, body);
  }

  /** Sends a message that is worthless later. A client that is away never gets it, and a resend gap-fills it. */
  sendOnce(msgType: string, body: Body, link = this.link): void {
    if (!link) return;
    link.send(this.envelope, msgType, this.nextOutbound, this.wallClock(), body);
    this.sent.skip();
  }

  /** Sends `first` to `last` again, with one GapFill for each run of messages that were not kept. */
  resend(first: number, last: number): void {
    const { link, envelope } = this;
    const now = this.wallClock();
    for (let seqNum = first; link && !link.isOverfull && seqNum <= last;) {
      const message = this.sent.get(seqNum);
      if (message) {
        link.send(envelope, message.msgType, seqNum++, now, message, Math.min(message.sentAt, now));
        continue;
      }
      const gap = seqNum;
      while (seqNum <= last && !this.sent.get(seqNum)) seqNum++;
      const gapFill = new FieldWriter().text(Tag.GapFillFlag, 'Y').int(Tag.NewSeqNo, seqNum);
      link.send(envelope, MsgType.SequenceReset, gap, now, gapFill, now);
    }
  }
}

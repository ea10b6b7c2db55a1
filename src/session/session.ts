import { decodeFields } from '../fix/encoded-fields.js';
import { Envelope, type Body } from '../fix/envelope.js';
import type { Pair } from '../fix/pairs.js';
import { MsgType, Tag } from '../fix/tags.js';
import type { UnknownTags } from '../fix/validator.js';
import { FieldWriter } from '../fix/writer.js';
import { Faults, OUTBOUND_FAULTS, type Fault } from './faults.js';
import type { Link } from './link.js';
import { SentMessages } from './sent-messages.js';

const USUAL_DELAY_MS = 1000;

export interface SessionProfile {
  readonly compId: string;
  readonly password?: string;
  readonly resetOnLogon: boolean;
  readonly unknownTags: UnknownTags;
  readonly faults?: readonly Fault[];
}

/** What outlives a client's connections: its sequence numbers and the messages sent to it. */
export class Session {
  nextInbound = 1;
  /** Set while the client is logged on. */
  link: Link | undefined;
  readonly envelope: Envelope;
  readonly faults: Faults;
  private sent = new SentMessages();

  constructor(
    readonly profile: SessionProfile,
    venueCompId: string,
    private readonly wallClock: () => number,
    seed = 0,
  ) {
    this.faults = new Faults(seed, profile.compId);
    for (const fault of profile.faults ?? []) this.faults.arm(fault);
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
    if (this.link) this.transmit(this.link, msgType, body, now);
    this.sent.keep(msgType, now, body);
  }

  /** Sends a message that is worthless later. A client that is away never gets it, and a resend gap-fills it. */
  sendOnce(msgType: string, body: Body, link = this.link): void {
    if (!link) return;
    this.transmit(link, msgType, body, this.wallClock());
    this.sent.skip();
  }

  /** Carries out a fault that needs no message. */
  inflict({ kind, ms = Infinity, numbers }: Fault): void {
    if (kind === 'cut') this.link?.cut();
    else if (kind === 'silence') this.link?.muteUntil(this.wallClock() + ms);
    else if (kind === 'skip') for (let skipped = 0; skipped < (numbers ?? 1); skipped++) this.sent.skip();
    else if (kind === 'demandResend') {
      const first = Math.max(1, this.nextInbound - (numbers ?? Infinity));
      this.sendOnce(MsgType.ResendRequest, new FieldWriter().int(Tag.BeginSeqNo, first).int(Tag.EndSeqNo, 0));
    }
  }

  /** Faults strike only a first sending, so that a resend can always mend them. */
  private transmit(link: Link, msgType: string, body: Body, now: number): void {
    const { faults, envelope } = this;
    const fault = faults.isArmed ? faults.strike(OUTBOUND_FAULTS, pairsOf(msgType, body)) : undefined;
    if (!fault) return link.send(envelope, msgType, this.nextOutbound, now, body);
    const { kind, ms = USUAL_DELAY_MS } = fault;
    if (kind === 'drop') return;
    if (kind !== 'cut') this.inflict(fault);
    const damage =
      kind === 'garble'
        ? { kind }
        : kind === 'delay'
          ? { kind, ms }
          : kind === 'fragment'
            ? { kind, cuts: [faults.random(), faults.random()] }
            : undefined;
    link.send(envelope, msgType, this.nextOutbound, now, body, undefined, damage);
    if (kind === 'duplicate') link.send(envelope, msgType, this.nextOutbound, now, body, now);
    if (kind === 'cut') this.inflict(fault);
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

function pairsOf(msgType: string, { view, start, end }: Body): Pair[] {
  return [
    [Tag.MsgType, msgType],
    ...decodeFields(Buffer.from(view.buffer, view.byteOffset + start, end - start).toString('latin1')),
  ];
}

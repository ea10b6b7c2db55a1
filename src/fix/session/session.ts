import { decodeFields } from '../codec/encoded-fields.js';
import { Envelope, type Body } from '../codec/envelope.js';
import { applyEdit, type FieldEdit, partOfEdit } from '../codec/field-edit.js';
import { joinPairs, type Pair } from '../codec/pairs.js';
import { withSubIds } from '../codec/route.js';
import { spanOf, textIn } from '../codec/span.js';
import { isEnvelopeTag, StyledEnvelope, USUAL_HEADER } from '../codec/styled-envelope.js';
import { FieldWriter } from '../codec/writer.js';
import { builtInDictionary } from '../dictionary/built-in.js';
import type { Dialect } from '../dictionary/dialect.js';
import { MsgType, SESSION_MSG_TYPES, Tag } from '../dictionary/tags.js';
import type { UnknownTags } from '../dictionary/validator.js';
import type { FixVersion } from '../versions/version.js';
import { FIX44 } from '../versions/versions.js';
import { Faults, OUTBOUND_FAULTS, type Fault } from './faults.js';
import type { Impairment } from './impairment.js';
import { MAX_OUTBOUND_JUMP_TO } from './limits.js';
import type { Link } from './link.js';
import type { RefusedLogon } from './refusals.js';
import { Resender } from './resender.js';
import type { SentMessage, SentMessages } from './sent-messages.js';
import { type Formatter, USUAL_SESSION_STYLE } from './session-style.js';

const DEFAULT_DELAY_MS = 1000;

export interface SessionProfile {
  readonly compId: string;
  readonly password?: string;
  /** The common name that the client's TLS certificate must have. */
  readonly certificateName?: string;
  readonly resetOnLogon: boolean;
  readonly unknownTags: UnknownTags;
  readonly faults?: readonly Fault[];
}

/** How the venue can end a connection that is logged on. */
export interface LogoutControl {
  /** Sends a Logout, and waits briefly for the client's. */
  logout(text: string | undefined): void;
  /**
   * Ends the session's hours with a Logout. The application treats the client as gone from this moment. `reset`, if it
   * is given, is called to reset the sequence numbers.
   */
  endHours(text: string, reset?: () => void): void;
  /** Closes the connection. `how` follows the CompID in the log. */
  end(how: string): void;
}

/** The state of one FIX session that persists across connections, such as its sequence numbers and sent messages. */
export class Session {
  /** Called when the inbound sequence number changes, so that the store need not look at idle sessions. */
  onChange: (() => void) | undefined;
  /** These two are set while the client is logged on. */
  link: Link | undefined;
  protocol: LogoutControl | undefined;
  readonly faults: Faults;
  readonly resender: Resender = new Resender(this);
  /** Undefined if the client uses FIX 4.4 with the venue's own dictionary and tag numbers. Set it with setDialect(). */
  dialect: Dialect | undefined;
  /** Whether each Logon chooses the session's FIX version. */
  takesAnyVersion = false;
  /** The DefaultApplVerID of a FIXT session's last Logon. */
  applVerId: string | undefined;
  style = USUAL_SESSION_STYLE;
  /** Which timers run. A certification turns off the time-out, and at times the heartbeats, so that it alone sets the pace. */
  timers: 'all' | 'heartbeats' | 'none' = 'all';
  /** Undefined if messages go out as they were encoded. */
  formatter: Formatter | undefined;
  lastRefusal: RefusedLogon | undefined;
  private envelope: Envelope;
  private inbound = 1;

  constructor(
    readonly profile: SessionProfile,
    venueCompId: string,
    readonly sent: SentMessages,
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

  get nextInbound(): number {
    return this.inbound;
  }

  set nextInbound(seqNum: number) {
    this.inbound = seqNum;
    this.onChange?.();
  }

  /** The link on which new messages go out. There is none once the venue has sent its Logout. */
  get openLink(): Link | undefined {
    return this.link?.logoutSentAt === undefined ? this.link : undefined;
  }

  get nextOutbound(): number {
    return this.sent.nextSeqNum;
  }

  get version(): FixVersion {
    return this.dialect?.version ?? FIX44;
  }

  setDialect(dialect: Dialect | undefined): void {
    this.dialect = dialect;
    this.envelope = new Envelope(this.envelope.senderCompId, this.compId, this.version.beginString);
  }

  resetSequences(): void {
    this.nextInbound = 1;
    this.setNextOutbound(1);
  }

  /** Unless the number goes up, the stored messages are forgotten, because their numbers will be used again. */
  setNextOutbound(seqNum: number): void {
    if (seqNum <= this.nextOutbound) {
      this.resender.stop();
      this.sent.clear();
    }
    this.sent.nextSeqNum = seqNum;
  }

  /** Leaves out sequence numbers, but never moves past the limit for a jump. */
  private skipOutbound(count: number): void {
    const next = Math.min(this.nextOutbound + count, MAX_OUTBOUND_JUMP_TO);
    if (next > this.nextOutbound) this.setNextOutbound(next);
  }

  /** Sends a message and stores it for resending. A client that is logged off can get it later by a ResendRequest. */
  send(msgType: string, body: Body): void {
    const message = this.prepare(msgType, body);
    const link = this.openLink;
    if (link) this.transmit(link, message, body, true);
    else this.count(message, true);
  }

  /** Sends a message without storing it, so a resend gap-fills it. Does nothing if the client is logged off. */
  sendOnce(msgType: string, body: Body, link = this.openLink): void {
    if (link) this.transmit(link, this.prepare(msgType, body), body, false);
  }

  /** Sends a message that a tester wrote. Neither the session's style nor its dialect changes the body. */
  sendVerbatim(msgType: string, fields: readonly Pair[]): void {
    const { link } = this;
    const given = fields.filter(([tag]) => tag === Tag.PossDupFlag || tag === Tag.OrigSendingTime);
    const add = fields.filter(([tag]) => !isEnvelopeTag(tag));
    const body = withSubIds(editedBody(spanOf(''), { set: [], add, remove: [] }), link?.subIds ?? []);
    const { sentAt, header: styled } = this.prepare(msgType, spanOf(''));
    const header = given.length > 0 ? { ...(styled ?? USUAL_HEADER), given } : styled;
    const message = { msgType, sentAt, header, body, isVerbatim: true };
    const isKept = !SESSION_MSG_TYPES.includes(msgType) || msgType === MsgType.Reject;
    if (link) this.transmit(link, message, body, isKept);
    else if (isKept) this.count(message, true);
  }

  /** Sends a message under the next sequence number, but does not use the number up. No fault applies. */
  sendUncounted(link: Link, msgType: string, body: Body): void {
    this.write(link, this.nextOutbound, this.prepare(msgType, body));
  }

  sendAgain(link: Link, seqNum: number, message: SentMessage): void {
    const now = this.wallClock();
    this.write(link, seqNum, { ...message, sentAt: now }, Math.min(message.sentAt, now));
  }

  /** Asks the client to resend from `first`. `last` is used only if the session's style is to close the range. */
  requestResend(first: number, last: number): void {
    const end = this.style.resendRange === 'closed' ? Math.max(first, last) : 0;
    this.sendOnce(MsgType.ResendRequest, new FieldWriter().int(Tag.BeginSeqNo, first).int(Tag.EndSeqNo, end));
  }

  /** Puts a message into the session's style. */
  prepare(msgType: string, body: Body): SentMessage {
    const sentAt = this.wallClock();
    return this.formatter ? { msgType, sentAt, ...this.formatter(msgType, body) } : { msgType, sentAt, body };
  }

  /** Applies a `cut`, `silence`, `skip` or `demandResend` fault. Other kinds of fault have no effect here. */
  applyFault({ kind, ms = Infinity, numbers }: Fault): void {
    if (kind === 'cut') this.link?.cut();
    else if (kind === 'silence') this.link?.muteUntil(this.wallClock() + ms);
    else if (kind === 'skip') this.skipOutbound(numbers ?? 1);
    else if (kind === 'demandResend')
      this.requestResend(Math.max(1, this.nextInbound - (numbers ?? Infinity)), this.nextInbound - 1);
  }

  /**
   * Sends a message for the first time, applying any fault. Resends bypass this, so that a client can recover. Faults
   * match on `unstyled`, so that a match does not depend on the session's style.
   */
  private transmit(link: Link, message: SentMessage, unstyled: Body, isKept: boolean): void {
    const { faults } = this;
    const fault = faults.isArmed ? faults.trigger(OUTBOUND_FAULTS, pairsOf(message.msgType, unstyled)) : undefined;
    if (fault) return this.transmitWithFault(link, message, isKept, fault);
    this.write(link, this.nextOutbound, message);
    this.count(message, isKept);
  }

  private transmitWithFault(link: Link, original: SentMessage, isKept: boolean, fault: Fault): void {
    const { kind, ms = DEFAULT_DELAY_MS, edit } = fault;
    const { random } = this.faults;
    const message = edit ? this.edited(link, original, edit) : original;
    if (kind !== 'cut') this.applyFault(fault);
    const impairment =
      kind === 'garble'
        ? { kind }
        : kind === 'delay'
          ? { kind, ms }
          : kind === 'fragment'
            ? { kind, cuts: [random.next(), random.next()] }
            : undefined;
    if (kind !== 'drop') this.write(link, this.nextOutbound, message, undefined, impairment, edit);
    if (kind === 'duplicate') this.write(link, this.nextOutbound, message, message.sentAt);
    if (kind === 'repeat') this.write(link, this.nextOutbound, message);
    if (kind === 'cut') this.applyFault(fault);
    this.count(message, isKept);
    if (kind !== 'possResend' || !isKept) return;
    const again = { ...message, body: editedBody(message.body, AS_POSS_RESEND) };
    this.write(link, this.nextOutbound, again);
    this.count(again, true);
  }

  private count(message: SentMessage, isKept: boolean): void {
    if (isKept) this.sent.keep(message);
    else this.sent.skip();
  }

  private write(
    link: Link,
    seqNum: number,
    message: SentMessage,
    firstSentAt?: number,
    impairment?: Impairment,
    edit?: FieldEdit,
  ): void {
    const { sentAt, header } = message;
    const envelope = (header ?? edit) ? new StyledEnvelope(this.envelope, header ?? USUAL_HEADER, edit) : this.envelope;
    const { msgType, body } = this.toWire(link, message);
    link.send(envelope, msgType, seqNum, sentAt, body, firstSentAt, impairment);
  }

  /** Adds the session's SubIDs to a body, and translates the body into the client's dialect. */
  private toWire(link: Link, message: SentMessage): Pick<SentMessage, 'msgType' | 'body'> {
    const { dialect } = this;
    if (message.isVerbatim ?? (!dialect && link.subIds.length === 0)) return message;
    const body = withSubIds(message.body, link.subIds);
    return dialect?.write(message.msgType, body, this.applVerId) ?? { msgType: message.msgType, body };
  }

  /** Edits a message as the client will see it. The envelope's own fields are edited when the message is written. */
  private edited(link: Link, message: SentMessage, edit: FieldEdit): SentMessage {
    const ofBody = { ...partOfEdit(edit, (tag) => !isEnvelopeTag(tag)), add: edit.add };
    const { msgType, body } = this.toWire(link, message);
    return { ...message, msgType, body: editedBody(body, ofBody), isVerbatim: true };
  }
}

const AS_POSS_RESEND: FieldEdit = { set: [[Tag.PossResend, 'Y']], add: [], remove: [] };

function editedBody(body: Body, edit: FieldEdit): Body {
  const dictionary = builtInDictionary();
  return spanOf(joinPairs(applyEdit(decodeFields(textIn(body)), edit, (tag) => dictionary.isHeaderTag(tag))));
}

function pairsOf(msgType: string, body: Body): Pair[] {
  return [[Tag.MsgType, msgType], ...decodeFields(textIn(body))];
}

import { SeededRandom } from '../../common/random.js';
import { type SentMessage, ENVELOPE_FIELDS } from '../codec/envelope.js';
import type { Message } from '../codec/message.js';
import { joinPairs, splitPairs, type Pair } from '../codec/pairs.js';
import { routingBitOf } from '../codec/route.js';
import { Decoder } from '../dialect/decoder.js';
import { plainDialect, USUAL_FORMATS, type Dialect, type Formats } from '../dialect/dialect.js';
import { Draft, Time, type Value } from '../dialect/draft.js';
import { Encoder } from '../dialect/encoder.js';
import type { Fact } from '../dialect/rule.js';
import type { Speaker } from '../dialect/steps.js';
import { builtInDictionary } from '../dictionary/built-in.js';
import type { UnknownTags } from '../dictionary/validator.js';
import type { Violation } from '../dictionary/violation.js';
import { MsgType, SESSION_MSG_TYPES, Tag } from '../tags.js';
import { Faults, type Fault } from './faults.js';
import type { Link } from './link.js';
import { applyToLine, edited, sendWithFaults } from './outbound-faults.js';
import type { RefusedLogon } from './refusals.js';
import { rejectOf } from './reject.js';
import { Resender, type GapFills } from './resender.js';
import type { Session } from './session.js';

export interface SessionProfile<Armed extends Fault = Fault> {
  readonly compId: string;
  readonly password?: string;
  /** The common name that the client's TLS certificate must have. */
  readonly certificateName?: string;
  readonly resetOnLogon: boolean;
  readonly unknownTags: UnknownTags;
  readonly faults?: readonly Armed[];
}

/** The choices that the FIX session protocol leaves to an acceptor. */
export interface SessionStyle {
  /** Whether a ResendRequest asks for everything from the gap on (EndSeqNo=0), or for the gap alone. */
  readonly resendRange: 'open' | 'closed';
  readonly gapFills: GapFills;
  readonly testRequestAfterLogon: boolean;
}

const USUAL_STYLE: SessionStyle = { resendRange: 'open', gapFills: 'perRun', testRequestAfterLogon: false };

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
  end(how: string, level?: 'info' | 'warn'): void;
}

/** What every counterparty shares with the rest of the venue. */
export interface Surroundings {
  readonly seed: number;
  readonly wallClock: () => number;
  /** Today's trading date, as YYYYMMDD. */
  readonly tradeDate: () => string;
}

/** The party at the other end of a session: how the venue speaks to it, and which faults it is to meet. */
export class Counterparty<Armed extends Fault = Fault> implements Speaker {
  readonly faults: Faults<Armed>;
  readonly resender: Resender;
  readonly shuffler: SeededRandom;
  /** Set while the client is logged on. */
  protocol: LogoutControl | undefined;
  /** Whether each Logon chooses the session's FIX version. */
  takesAnyVersion = false;
  /** The DefaultApplVerID of a FIXT session's last Logon. */
  applVerId: string | undefined;
  /** Which timers run. A certification turns off the time-out, and at times the heartbeats, so that it alone sets the pace. */
  timers: 'all' | 'heartbeats' | 'none' = 'all';
  /** How long to wait for the answer to a Logout. */
  logoutWaitMs = 1000;
  /** Hears of input that is no message, and so never reaches a tap. */
  onGarbled: ((text: string, why: string) => void) | undefined;
  lastRefusal: RefusedLogon | undefined;
  private codec: { readonly decoder: Decoder; readonly encoder: Encoder };
  private formats = USUAL_FORMATS;

  constructor(
    readonly profile: SessionProfile<Armed>,
    readonly session: Session,
    private readonly surroundings: Surroundings,
  ) {
    const { seed, wallClock } = surroundings;
    this.faults = new Faults(seed, profile.compId);
    for (const fault of profile.faults ?? []) this.faults.arm(fault);
    this.shuffler = new SeededRandom(seed, `${profile.compId} field order`);
    this.resender = new Resender(session, () => this.encoder, wallClock);
    this.codec = this.codecFor(plainDialect());
  }

  get compId(): string {
    return this.profile.compId;
  }

  get style(): SessionStyle {
    return USUAL_STYLE;
  }

  get dialect(): Dialect {
    return this.encoder.dialect;
  }

  get decoder(): Decoder {
    return this.codec.decoder;
  }

  get encoder(): Encoder {
    return this.codec.encoder;
  }

  get now(): number {
    return this.surroundings.wallClock();
  }

  /** The session keeps its formats, unless others are given. */
  setDialect(dialect: Dialect, formats: Formats = this.formats): void {
    this.formats = formats;
    this.codec = this.codecFor(dialect.withFormats(formats));
  }

  fact(name: Fact): Value | undefined {
    switch (name) {
      case 'applVerId':
        return this.applVerId;
      case 'now':
        return new Time(this.now);
      case 'tradeDate':
        return this.surroundings.tradeDate();
      case 'lastSeqNumProcessed':
        return this.session.nextInbound - 1;
    }
  }

  /** Returns the reason if the application refuses a Logon that is valid. It changes nothing. */
  checkLogon?(logon: Message): string | undefined;

  /** Called with a Logon that has been accepted, before it is answered. */
  takeLogon?(logon: Message): void;

  /** Sends a session-level Reject. */
  reject(message: Message, violation: Violation, link = this.session.openLink): void {
    this.transmit(link, rejectOf(message, violation), this.dialect.sessionRules.resendRejects);
  }

  /** Sends a message and keeps it for resending. A client that is logged off can get it later by a ResendRequest. */
  send(draft: Draft): void {
    this.transmit(this.session.openLink, draft, true);
  }

  /** Sends a message that a resend will gap-fill. Does nothing if the client is logged off. */
  sendOnce(draft: Draft, link = this.session.openLink): void {
    if (link) this.transmit(link, draft, false);
  }

  /** Sends a message that a tester wrote, also after a Logout. The session's dialect does not change the fields. */
  sendVerbatim(msgType: string, fields: readonly Pair[]): void {
    const { link } = this.session;
    const isKept = !SESSION_MSG_TYPES.includes(msgType) || msgType === MsgType.Reject;
    const given = fields.filter(([tag]) => tag === Tag.PossDupFlag || tag === Tag.OrigSendingTime);
    const add = fields.filter(([tag]) => !ENVELOPE_FIELDS.includes(tag));
    const isHeader = ([tag]: Pair): boolean => builtInDictionary().isHeaderTag(tag);
    const routingBits = fields.filter(isHeader).reduce((bits, [tag]) => bits | routingBitOf(tag), 0);
    const encode = (isPossResend: boolean): SentMessage => {
      const empty = { ...this.encoder.write(new Draft(msgType), this.now), routingBits, given };
      return edited(empty, link, { set: isPossResend ? [[Tag.PossResend, 'Y']] : [], add, remove: [] });
    };
    if (link) sendWithFaults(this, link, [[Tag.MsgType, msgType], ...add], encode, isKept);
    else if (isKept) this.session.send(undefined, encode(false), true);
  }

  /** Asks the client to resend from `first`. `last` is used only if the session's style is to close the range. */
  requestResend(first: number, last: number): void {
    const end = this.style.resendRange === 'closed' ? Math.max(first, last) : 0;
    this.sendOnce(new Draft(MsgType.ResendRequest).add(Tag.BeginSeqNo, first).add(Tag.EndSeqNo, end));
  }

  /** Disarms every fault, and ends those that are at work. */
  clearFaults(): void {
    this.faults.clear();
    this.session.link?.endFaults();
  }

  /** Applies a `cut`, `silence`, `skip` or `demandResend` fault. Other kinds of fault have no effect here. */
  applyFault(fault: Fault): void {
    const { nextInbound } = this.session;
    if (fault.kind !== 'demandResend') applyToLine(this, fault);
    else this.requestResend(Math.max(1, nextInbound - (fault.numbers ?? Infinity)), nextInbound - 1);
  }

  private transmit(link: Link | undefined, draft: Draft, isKept: boolean): void {
    const { encoder } = this;
    // A fault matches the venue's own terms, so that a match does not depend on the session's dialect.
    const fields: Pair[] | undefined =
      link && this.faults.isArmed ? [[Tag.MsgType, draft.msgType], ...draft.toPairs(plainDialect())] : undefined;
    if (encoder.adapt(draft).msgType === '') return;
    if (!link || !fields) return this.session.send(link, encoder.write(draft, this.now), isKept);
    const encode = (isPossResend: boolean): SentMessage =>
      encoder.write(isPossResend ? draft.set(Tag.PossResend, 'Y') : draft, this.now);
    const { dialect } = this;
    const onWire = dialect.firm.rewriter && joinPairs([[Tag.MsgType, draft.msgType], ...draft.toPairs(dialect)]);
    // An exchange's draft may hold several fields in one value, so it is split again.
    sendWithFaults(this, link, fields, encode, isKept, onWire ? splitPairs(builtInDictionary(), onWire) : undefined);
  }

  private codecFor(dialect: Dialect): Counterparty['codec'] {
    this.session.speak(dialect.version.beginString);
    return { decoder: new Decoder(dialect, this.profile.unknownTags), encoder: new Encoder(dialect, this) };
  }
}

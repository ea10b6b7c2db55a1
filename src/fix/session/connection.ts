import { shorten } from '../../common/shorten.js';
import { printable } from '../../common/text.js';
import { quoted } from '../codec/bytes.js';
import { Framer, NOT_FIX, MAX_BODY_BYTES, type Frame } from '../codec/framer.js';
import type { Message } from '../codec/message.js';
import type { MessageParser } from '../codec/parser.js';
import { reverseSubIds } from '../codec/route.js';
import { bytesIn, type Span, spanOf, textIn } from '../codec/span.js';
import { Decoder } from '../dialect/decoder.js';
import { plainDialect } from '../dialect/dialect.js';
import { Draft } from '../dialect/draft.js';
import { versionWith } from '../dialect/versions.js';
import type { Refusal } from '../dictionary/violation.js';
import { MsgType, Tag } from '../tags.js';
import type { Counterparty } from './counterparty.js';
import type { SessionHost } from './host.js';
import { Link, type Transport } from './link.js';
import { applyLogonFault, readLogon, type Logon, type LogonRefusal } from './logon.js';
import { SessionProtocol } from './session-protocol.js';

export const LOGON_WAIT_MS = 10_000;
/** A `stall` fault ends early once this many bytes are waiting. */
const MAX_STALLED_BYTES = 16 * 1_048_576;

interface Call {
  readonly party: Counterparty;
  readonly heartBtInt: number;
}

/** The message that triggered a `stall` fault, and the input that has come since. */
interface Stall {
  readonly message: Buffer;
  readonly chunks: Buffer[];
  bytes: number;
}

/**
 * Handles one TCP connection without doing any I/O itself. It frames and parses the input and checks the first Logon.
 * It then passes each message to a SessionProtocol.
 */
export class Connection {
  private readonly framer = new Framer();
  private readonly link: Link;
  private readonly openedAt: number;
  private protocol: SessionProtocol | undefined;
  private refused = false;
  private stall: Stall | undefined;
  /** Set if this side opened the connection. */
  private called: Call | undefined;

  constructor(
    private readonly host: SessionHost,
    private readonly transport: Transport,
    private readonly parser: MessageParser,
    unflushed: Link[],
    /** Called when something happens that may change `idleUntil`. */
    private readonly wake: () => void,
  ) {
    this.link = new Link(transport, unflushed, wake);
    this.link.onCut = () => this.hangUp('was cut off by a fault');
    this.openedAt = host.wallClock();
  }

  get hasLoggedOn(): boolean {
    return this.protocol !== undefined;
  }

  /** The wall-clock time before which tick() has nothing to do. */
  get idleUntil(): number {
    if (this.isOver()) return Infinity;
    if (!this.link.isIdle(this.host.wallClock())) return 0;
    return this.protocol?.idleUntil ?? this.openedAt + LOGON_WAIT_MS;
  }

  /** Logs on as the initiator. The caller sets the sequence numbers first. */
  call(party: Counterparty, logon: Draft, heartBtInt: number): void {
    this.called = { party, heartBtInt };
    this.link.tap = this.host.tapFor(party.compId);
    party.sendOnce(logon, this.link);
  }

  receive(chunk: Buffer): void {
    if (this.isOver()) return;
    this.wake();
    const now = this.host.wallClock();
    const { stall } = this;
    if (stall) {
      stall.chunks.push(Buffer.from(chunk));
      stall.bytes += chunk.length;
      if (stall.bytes > MAX_STALLED_BYTES) this.resume(stall, now);
      return;
    }
    this.framer.push(chunk);
    this.takeFrames(now);
  }

  tick(): void {
    const now = this.host.wallClock();
    if (this.isOver()) return;
    this.link.tick(now);
    if (this.stall && now >= this.link.stalledUntil) this.resume(this.stall, now);
    if (this.isOver()) return;
    if (this.protocol) this.protocol.tick(now, this.framer.isMidMessage);
    else if (now - this.openedAt >= LOGON_WAIT_MS) {
      this.refuse(
        `No complete Logon arrived within ${LOGON_WAIT_MS / 1000} seconds. Check BodyLength(9) and the SOH bytes.`,
      );
    }
  }

  /** Sends a Logout, and waits briefly for the client's. */
  logout(text: string, keepsSession: boolean): void {
    if (this.isOver()) return;
    if (!this.protocol) return this.hangUp('was refused');
    this.protocol.logout(text);
    if (!keepsSession) this.protocol.detach();
  }

  onSocketClosed(how: string): void {
    this.link.wasDroppedByClient = !this.isOver();
    this.hangUp(how);
  }

  /** Closes the connection without sending a Logout. `how` follows the CompID in the log, as in "was refused". */
  hangUp(how: string): void {
    if (this.protocol) return this.protocol.end(how);
    this.refused = true;
    this.link.close();
  }

  private isOver(): boolean {
    return this.protocol?.isOver ?? this.refused;
  }

  private takeFrames(now: number): void {
    for (let frame; !this.isOver() && !this.stall && (frame = this.framer.next());) this.receiveFrame(frame, now);
  }

  private resume({ message: bytes, chunks }: Stall, now: number): void {
    this.stall = undefined;
    this.link.stalledUntil = 0;
    const message = this.protocol?.decoder.parse(bytes);
    if (typeof message === 'object') this.protocol?.receive(message, spanOf(bytes.toString('latin1')), now);
    this.takeFrames(now);
    for (const chunk of chunks) this.receive(chunk);
  }

  private receiveFrame(frame: Frame, now: number): void {
    const { protocol } = this;
    if (frame.kind === 'garbled') return this.garbled(frame.why, frame.text);
    if (frame.kind === 'oversized') {
      const text = `BodyLength(9) is ${frame.bodyLength}. The limit is ${MAX_BODY_BYTES} bytes.`;
      return protocol ? protocol.abort(text) : this.refuse(text);
    }
    const decoder = protocol?.decoder ?? this.called?.party.decoder ?? new Decoder(plainDialect());
    const message = decoder.parse(frame.bytes, frame.start, frame.end, this.parser);
    if (typeof message === 'string') return this.garbled(message, textIn(frame));
    if (!protocol)
      return this.called ? this.takeAnswer(this.called, message, frame, now) : this.admit(message, frame, now);
    this.link.tap?.(frame, true);
    const { party } = protocol;
    if (this.link.isMuted(now)) return;
    const fault =
      party.faults.isArmed && party.session.link === this.link && !message.flag(Tag.PossDupFlag)
        ? party.faults.trigger(['ignore', 'stall', 'demandResend'], message.entries())
        : undefined;
    if (fault?.kind === 'stall') {
      this.stall = { message: Buffer.from(bytesIn(frame)), chunks: [], bytes: 0 };
      this.link.stalledUntil = now + (fault.ms ?? Infinity);
    } else if (fault?.kind !== 'ignore') protocol.receive(message, frame, now);
    if (fault) party.applyFault(fault);
  }

  private garbled(why: string, text: string): void {
    (this.protocol ?? this.called)?.party.onGarbled?.(text, why);
    if (!this.protocol)
      return this.refuse({
        text: `The first message is garbled: ${why}.`,
        cause: why === NOT_FIX ? { id: 'notFix' } : undefined,
      });
    this.host.log.warn(`Ignored a garbled message from ${this.protocol.party.compId}: ${why}`);
  }

  private takeAnswer({ party, heartBtInt }: Call, answer: Message, frame: Span, now: number): void {
    this.link.tap?.(frame, true);
    if (answer.msgType !== MsgType.Logon) return this.hangUp('refused the Logon');
    this.protocol = new SessionProtocol(this.host, party, this.link);
    this.protocol.takeLogonAnswer(answer, heartBtInt, now);
  }

  private admit(first: Message, frame: Frame & { kind: 'message' }, now: number): void {
    const { host, link } = this;
    let message = first;
    if (message.msgType !== MsgType.Logon) {
      return this.refuse(`The first message has MsgType(35) ${quoted(message.msgType)}. Send a Logon (A) first.`);
    }
    const compId = message.text(Tag.SenderCompID) ?? '';
    const party = host.findCounterparty(compId);
    if (!party) {
      const fix =
        compId === host.compId
          ? "That is the venue's own CompID: swap SenderCompID and TargetCompID."
          : 'Add it under "sessions" in the settings, or start the venue with --open.';
      return this.refuse(
        {
          text: `SenderCompID(49) ${quoted(compId)} is not a session of this venue. ${fix}`,
          cause: { id: 'unknownCompId', value: shorten(compId, 40) },
        },
        undefined,
        printable(compId.slice(0, 64)),
      );
    }
    const { session } = party;
    const version = party.takesAnyVersion && !session.link && versionWith(message.text(Tag.BeginString));
    if (version) party.setDialect(plainDialect(version));
    const inDialect = party.decoder.parse(frame.bytes, frame.start, frame.end);
    if (typeof inDialect === 'object') message = inDialect;
    link.tap = host.tapFor(compId);
    link.tap(frame, true);
    link.subIds = reverseSubIds(message, party.dialect.sessionRules.subIds);
    if (session.link) {
      const text = `${compId} is already logged on. ${session.link.howToClose}, or use another CompID.`;
      // This Logout must not consume a sequence number, because the existing connection is using the sequence.
      session.write(link, session.nextOutbound, party.encoder.encode(refusalOf(message, text), now));
      return this.refuse(text, party);
    }

    const text = host.whyClosed(party) ?? applyLogonFault(party, message);
    const logon: Logon | LogonRefusal =
      text === undefined ? readLogon(host, party, message, this.transport.certificateName) : { text };
    if ('text' in logon) {
      // This answer consumes a sequence number, because the client's engine counts it.
      if (logon.rejects) party.reject(message, logon.rejects, link);
      else party.sendOnce(refusalOf(message, logon.text), link);
      return this.refuse(logon, party);
    }
    host.log.info(`${compId} logged on from ${this.transport.peer}`);
    this.protocol = new SessionProtocol(host, party, link);
    this.protocol.acceptLogon(message, logon, now);
  }

  private refuse(why: string | Refusal, party?: Counterparty, compId = party?.compId): void {
    const { text, cause }: Refusal = typeof why === 'string' ? { text: why } : why;
    const refused = { at: this.host.wallClock(), compId, peer: this.transport.peer, text, cause };
    this.host.refusals.add(refused);
    if (party) party.lastRefusal = refused;
    const who = party ? `${party.compId} at ${this.transport.peer}` : this.transport.peer;
    this.host.log.warn(`Refused a logon from ${who}: ${text}`, cause);
    this.hangUp('was refused');
  }
}

function refusalOf(logon: Message, text: string): Draft {
  return new Draft(MsgType.Logout).on({ event: 'logonRefused', request: logon }).add(Tag.Text, text);
}

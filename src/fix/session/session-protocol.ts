import { shorten } from '../../common/shorten.js';
import { quoted } from '../codec/bytes.js';
import type { Message } from '../codec/message.js';
import { MAX_ECHOED_BYTES, reverseRoute, reverseSubIds } from '../codec/route.js';
import { bytesIn, type Span } from '../codec/span.js';
import type { Decoder } from '../dialect/decoder.js';
import { Draft } from '../dialect/draft.js';
import type { SessionRules } from '../dialect/session-rules.js';
import { SessionRejectReason as Reason, type Violation } from '../dictionary/violation.js';
import type { FieldNames } from '../dictionary/wording.js';
import { MsgType, Tag } from '../tags.js';
import type { Counterparty } from './counterparty.js';
import {
  checkBeginString,
  checkCompIds,
  checkOrigSendingTime,
  checkSendingTime,
  tooHigh,
  tooLow,
} from './header-checks.js';
import type { SessionHost } from './host.js';
import { MAX_INBOUND_SEQ_NUM } from './limits.js';
import type { Link } from './link.js';
import { asksForReset, readLogon, type Logon } from './logon.js';
import { SequenceGap } from './sequence-gap.js';
import type { Session } from './session.js';

const MAX_LOGGED_TEXT = 1000;
const MIN_RESEND_PATIENCE_MS = 10_000;
/** Each resend starts the wait for the client's Logout again, up to this long. */
const LONGEST_LOGOUT_WAIT_MS = 10_000;

/**
 * Runs the FIX session protocol on one connection, starting from an accepted Logon. It handles sequence numbers,
 * heartbeats, resends and logout, and passes application messages to the application.
 */
export class SessionProtocol {
  readonly decoder: Decoder;
  private readonly names: FieldNames;
  private readonly rules: SessionRules;
  private readonly session: Session;
  private gap: SequenceGap;
  private heartbeatMs = 0;
  private lastReceivedAt = 0;
  private testRequestAt: number | undefined;
  isOver = false;

  constructor(
    private readonly host: SessionHost,
    readonly party: Counterparty,
    private readonly link: Link,
  ) {
    this.session = party.session;
    this.decoder = party.decoder;
    this.names = party.decoder.dialect;
    this.rules = party.dialect.sessionRules;
    this.gap = new SequenceGap(this.decoder);
  }

  /** The wall-clock time before which tick() has nothing to do. */
  get idleUntil(): number {
    const { link, heartbeatMs } = this;
    if (link.logoutSentAt !== undefined || this.gap.isOpen || this.party.resender.isBusy) return 0;
    if (heartbeatMs === 0) return Infinity;
    return Math.min(link.lastSentAt + heartbeatMs, this.lastReceivedAt + heartbeatMs * this.rules.silence);
  }

  private get isAttached(): boolean {
    return this.session.link === this.link;
  }

  acceptLogon(message: Message, logon: Logon, now: number): void {
    const { session } = this;
    this.attach(logon.heartBtInt, now);
    this.party.applVerId = message.text(Tag.DefaultApplVerID);
    this.party.takeLogon?.(message);
    this.link.subIds = reverseSubIds(message, this.rules.subIds);
    if (logon.resets) {
      session.resetSequences();
      this.gap = new SequenceGap(this.decoder);
    }
    const isAhead = logon.seqNum > session.nextInbound;
    if (!isAhead) session.nextInbound++;
    else if (this.rules.pastGap === 'queue') this.gap.hold(logon.seqNum);

    const { nextExpected } = logon;
    const replySeqNum = session.nextOutbound;
    const reply = answerTo(message, MsgType.Logon)
      .add(Tag.EncryptMethod, 0)
      .add(Tag.HeartBtInt, logon.heartBtInt)
      .add(Tag.ResetSeqNumFlag, asksForReset(message, this.decoder.dialect) ? 'Y' : undefined)
      .add(Tag.NextExpectedMsgSeqNum, nextExpected === undefined ? undefined : session.nextInbound);
    this.party.sendOnce(reply);
    if (isAhead && this.rules.pastGap === 'discard') this.askFrom(session.nextInbound, logon.seqNum);
    else if (nextExpected === undefined) this.requestResend(now);
    else {
      // With NextExpectedMsgSeqNum, each side resends without a ResendRequest, so only mark the gap as requested.
      this.gap.request(session.nextInbound, now, 0, 'open');
      if (nextExpected < replySeqNum) this.party.resender.start(nextExpected, replySeqNum, this.party.style.gapFills);
    }
    if (this.party.style.testRequestAfterLogon) this.sendTestRequest();
    this.host.application.onLogon(this.party, logon.resets);
  }

  /** Starts the protocol on a connection that this side opened, with the answer to its Logon. */
  takeLogonAnswer(answer: Message, heartBtInt: number, now: number): void {
    const { session } = this;
    // Some acceptors answer with a HeartBtInt of their own.
    this.attach(Math.min(heartBtInt, answer.count(Tag.HeartBtInt) || Infinity), now);
    const seqNum = answer.count(Tag.MsgSeqNum) ?? 0;
    const fault =
      checkBeginString(answer, this.decoder.dialect.version, this.names) ??
      checkCompIds(answer, session.compId, session.venueCompId, this.names) ??
      (seqNum < session.nextInbound ? tooLow(session.nextInbound, seqNum, this.decoder.dialect) : undefined);
    if (fault) return this.abort(fault.text);
    if (seqNum === session.nextInbound) session.nextInbound++;
    else this.gap.hold(seqNum);
    this.requestResend(now);
  }

  receive(message: Message, frame: Span, now: number): void {
    const { session } = this;
    if (!this.isAttached) return this.receiveDetached(message);
    this.lastReceivedAt = now;
    this.testRequestAt = undefined;
    const wrongVersion = checkBeginString(message, this.decoder.dialect.version, this.names);
    if (wrongVersion) return this.abort(wrongVersion.text);
    const seqNum = message.count(Tag.MsgSeqNum);
    if (seqNum === undefined || seqNum > MAX_INBOUND_SEQ_NUM) {
      const isNumber = /^\d+$/.test(message.text(Tag.MsgSeqNum) ?? '');
      return this.abort(
        isNumber
          ? tooHigh(this.names)
          : `${this.names.label(Tag.MsgSeqNum)} is missing or is not a number. Every message needs one.`,
      );
    }
    const fatal =
      checkCompIds(message, session.compId, session.venueCompId, this.names) ??
      checkSendingTime(message, now, this.names);
    if (fatal) {
      if (seqNum === session.nextInbound) session.nextInbound++;
      return this.reject(message, fatal);
    }

    if (
      message.msgType === MsgType.Logon &&
      asksForReset(message, this.decoder.dialect) &&
      !message.flag(Tag.PossDupFlag)
    ) {
      if (!session.openLink) return this.end('answered the Logout with a Logon', 'warn');
      const logon = readLogon(this.host, this.party, message, this.party.profile.certificateName);
      return 'text' in logon ? this.abort(logon.text) : this.acceptLogon(message, logon, now);
    }
    if (message.msgType === MsgType.SequenceReset && !message.flag(Tag.GapFillFlag)) this.execute(message);
    else if (seqNum === session.nextInbound) this.inSequence(message, now);
    else if (seqNum > session.nextInbound) this.ahead(message, seqNum, bytesIn(frame));
    else this.behind(message, seqNum);
    if (this.gap.isOpen) this.catchUp(now);
  }

  tick(now: number, isMidMessage: boolean): void {
    const { heartbeatMs, link } = this;
    if (link.logoutSentAt !== undefined) {
      if (this.isAttached) this.party.resender.tick();
      const isLate =
        now - link.lastSentAt >= this.party.logoutWaitMs && !(this.isAttached && this.party.resender.isBusy);
      if (isLate || now - link.logoutSentAt >= LONGEST_LOGOUT_WAIT_MS) this.end('did not answer the Logout');
      return;
    }
    // During a `silence` fault, the venue never times the client out. The client must detect the silence itself.
    if (this.link.isMuted(now)) return void (this.lastReceivedAt = now);
    if (link.stalledUntil > 0) this.lastReceivedAt = now;
    this.party.resender.tick();
    this.requestResend(now);
    if (heartbeatMs === 0 || this.party.timers === 'none') return;
    const patienceMs = this.party.timers === 'all' ? heartbeatMs * this.rules.silence : Infinity;
    if (this.testRequestAt !== undefined) {
      if (now - this.testRequestAt < patienceMs) return;
      const fix = isMidMessage
        ? `A message is unfinished: check its ${this.names.label(Tag.BodyLength)}.`
        : `Send a Heartbeat at least every ${this.names.label(Tag.HeartBtInt)} seconds.`;
      this.abort(`The TestRequest got no answer. ${fix}`);
    } else if (now - this.lastReceivedAt >= patienceMs) {
      this.testRequestAt = now;
      this.sendTestRequest();
    } else if (now - this.link.lastSentAt >= heartbeatMs) {
      this.party.sendOnce(new Draft(MsgType.Heartbeat));
    }
  }

  /** Starts an orderly logout. The connection stays open for the client's Logout. */
  logout(text: string | undefined): void {
    if (this.link.logoutSentAt !== undefined) return;
    this.party.sendOnce(new Draft(MsgType.Logout).add(Tag.Text, text));
    this.link.logoutSentAt = this.host.wallClock();
  }

  endHours(text: string, reset?: () => void): void {
    this.logout(text);
    if (!reset) return this.host.application.onDisconnect(this.party);
    // The reset comes before the disconnect, so that it does not discard the reports of cancel on disconnect.
    reset();
    this.detach();
  }

  /** Frees the session for a reset or a new Logon. The connection may stay open for the client's Logout. */
  detach(): void {
    if (!this.isAttached) return;
    this.session.link = this.party.protocol = undefined;
    this.host.application.onDisconnect(this.party);
  }

  /** Sends a Logout with the reason, and disconnects without waiting for a reply. */
  abort(text: string): void {
    this.logout(text);
    this.end(`was logged out: ${text}`, 'warn');
  }

  end(how: string, level: 'info' | 'warn' = 'info'): void {
    if (this.isOver) return;
    this.isOver = true;
    this.link.close();
    this.host.log[level](`${this.session.compId} ${how}`);
    this.detach();
  }

  private attach(heartBtInt: number, now: number): void {
    this.session.link = this.link;
    this.party.protocol = this;
    this.heartbeatMs = heartBtInt * 1000;
    this.lastReceivedAt = now;
  }

  /** After a reset, the client's messages belong to a sequence that is gone, so no answer to one could reach it. */
  private receiveDetached({ msgType }: Message): void {
    if (msgType === MsgType.Logout) return this.end('logged out');
    const { compId } = this.session;
    this.host.log.warn(`Ignored MsgType(35) ${quoted(msgType)} from ${compId}, which came after its session was reset`);
  }

  private inSequence(message: Message, now: number): void {
    this.session.nextInbound++;
    this.gap.noteProgress(now);
    this.execute(message);
  }

  private ahead(message: Message, seqNum: number, bytes: Buffer): void {
    if (this.rules.pastGap === 'discard')
      return message.msgType === MsgType.ResendRequest
        ? this.execute(message)
        : this.askFrom(this.session.nextInbound, seqNum);
    // A Logout is processed at once. The expected number does not advance, so the next logon recovers the gap.
    if (message.msgType === MsgType.Logout) return this.execute(message);
    // A ResendRequest is processed at once. Otherwise, gaps on both sides would deadlock the session.
    const urgent = message.msgType === MsgType.ResendRequest;
    if (urgent) this.execute(message);
    this.gap.hold(seqNum, urgent ? undefined : bytes);
    if (this.gap.isOverfull) {
      this.abort(`Too many messages wait behind the gap at ${this.session.nextInbound}. Answer the ResendRequest.`);
    }
  }

  private behind(message: Message, seqNum: number): void {
    if (message.flag(Tag.PossDupFlag)) {
      const violation = this.checkPossDup(message);
      if (violation) this.reject(message, violation);
    } else if (message.msgType === MsgType.ResendRequest && this.rules.seqNumTooLow === 'logout') {
      // Answering an old ResendRequest is harmless, and the client may need the resend to recover.
      this.execute(message);
    } else {
      const refusal = tooLow(this.session.nextInbound, seqNum, this.decoder.dialect);
      if (!refusal.rejects) return this.abort(refusal.text);
      this.party.reject(message, refusal.rejects);
      this.end(`was disconnected: ${refusal.text}`, 'warn');
    }
  }

  private checkPossDup(message: Message): Violation | undefined {
    return this.rules.origSendingTime === 'required' ? checkOrigSendingTime(message, this.names) : undefined;
  }

  private catchUp(now: number): void {
    while (!this.isOver) {
      const held = this.gap.release(this.session.nextInbound);
      if (!held) return this.requestResend(now);
      if (held === 'handled') this.session.nextInbound++;
      else this.inSequence(held, now);
    }
  }

  private requestResend(now: number): void {
    const { session } = this;
    const first = session.nextInbound;
    const patienceMs = Math.max(this.heartbeatMs, MIN_RESEND_PATIENCE_MS);
    const last = this.gap.request(first, now, patienceMs, this.party.style.resendRange);
    if (last !== undefined) this.askFrom(first, last);
  }

  private askFrom(first: number, last: number): void {
    const { session } = this;
    if (!session.openLink) return;
    this.host.log.warn(`${session.compId} has a gap: asking for a resend from ${first}`);
    this.party.requestResend(first, last);
  }

  private sendTestRequest(): void {
    const { session } = this;
    this.party.sendOnce(new Draft(MsgType.TestRequest).add(Tag.TestReqID, `TEST-${session.nextOutbound}`));
  }

  private execute(message: Message): void {
    const violation =
      this.decoder.validate(message) ??
      (message.flag(Tag.PossDupFlag) ? this.checkPossDup(message) : undefined) ??
      this.dispatch(message);
    if (violation) this.reject(message, violation);
  }

  private dispatch(message: Message): Violation | undefined {
    const { host, session } = this;
    switch (message.msgType) {
      case MsgType.Heartbeat:
        break;
      case MsgType.TestRequest:
        return this.answerTestRequest(message);
      case MsgType.ResendRequest:
        return this.resend(message);
      case MsgType.SequenceReset:
        return this.moveSequence(message);
      case MsgType.Reject:
      case MsgType.BusinessMessageReject: {
        const text = shorten(message.text(Tag.Text) ?? 'it gave no reason', MAX_LOGGED_TEXT);
        host.log.warn(`${session.compId} rejected the venue's message ${message.count(Tag.RefSeqNum) ?? '?'}: ${text}`);
        host.application.onReject?.(this.party, message);
        break;
      }
      case MsgType.Logout:
        this.party.sendOnce(answerTo(message, MsgType.Logout, 'logoutAnswered'));
        this.end('logged out');
        break;
      case MsgType.Logon:
        if (message.flag(Tag.PossDupFlag)) break;
        return {
          reason: Reason.Other,
          text:
            this.rules.resetSeqNumFlag === 'reset'
              ? `Already logged on. To start again, set ${this.names.label(Tag.ResetSeqNumFlag)}=Y.`
              : 'Already logged on.',
        };
      default:
        host.application.onMessage(this.party, message);
    }
    return undefined;
  }

  private answerTestRequest(message: Message): Violation | undefined {
    const id = message.text(Tag.TestReqID) ?? '';
    if (id.length > MAX_ECHOED_BYTES) {
      const text = `${this.names.label(Tag.TestReqID)} is ${id.length} bytes long. The limit is ${MAX_ECHOED_BYTES}.`;
      return { reason: Reason.ValueIncorrect, tag: Tag.TestReqID, text };
    }
    this.party.sendOnce(answerTo(message, MsgType.Heartbeat).add(Tag.TestReqID, id));
    return undefined;
  }

  private resend(message: Message): Violation | undefined {
    const newest = this.session.nextOutbound - 1;
    const first = message.count(Tag.BeginSeqNo) ?? Infinity;
    const last = message.count(Tag.EndSeqNo) || Infinity;
    if (first < 1 || first > newest) {
      const text = `${this.names.label(Tag.BeginSeqNo)} must be from 1 to ${newest}, the last number that the venue has sent.`;
      return { reason: Reason.ValueIncorrect, tag: Tag.BeginSeqNo, text };
    }
    if (last < first) {
      const text = `${this.names.label(Tag.EndSeqNo)} is below ${this.names.label(Tag.BeginSeqNo)}. Send 0 to ask for everything.`;
      return { reason: Reason.ValueIncorrect, tag: Tag.EndSeqNo, text };
    }
    this.party.resender.start(first, Math.min(last, newest), this.party.style.gapFills, reverseRoute(message));
    return undefined;
  }

  private moveSequence(message: Message): Violation | undefined {
    const { session } = this;
    const next = message.count(Tag.NewSeqNo);
    if (next === undefined || next < session.nextInbound || next > MAX_INBOUND_SEQ_NUM) {
      const text = `${this.names.label(Tag.NewSeqNo)} is out of range. It must be from ${session.nextInbound} to ${MAX_INBOUND_SEQ_NUM}.`;
      return { reason: Reason.ValueIncorrect, tag: Tag.NewSeqNo, text };
    }
    this.gap.skip(next);
    session.nextInbound = next;
    return undefined;
  }

  private reject(message: Message, { reason, tag, text, cause }: Violation): void {
    const { session } = this;
    const seqNum = message.count(Tag.MsgSeqNum);
    this.party.reject(message, { reason, tag, text });
    this.host.application.onInvalidMessage(this.party, message);
    // FIX requires a Logout after a Reject for a wrong CompID or an inaccurate SendingTime.
    if (reason === Reason.CompIdProblem || reason === Reason.SendingTimeAccuracy) this.abort(text);
    else this.host.log.warn(`Rejected message ${seqNum ?? '?'} from ${session.compId}: ${text}`, cause);
  }
}

function answerTo(message: Message, msgType: string, event?: string): Draft {
  return new Draft(msgType, reverseRoute(message)).on({ event, request: message });
}

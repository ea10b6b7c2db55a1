import type { Socket } from 'node:net';
import { Envelope } from '../../fix/codec/envelope.js';
import { FieldList } from '../../fix/codec/field-list.js';
import { joinPairs } from '../../fix/codec/pairs.js';
import { spanOf } from '../../fix/codec/span.js';
import { parseTimestamp } from '../../fix/codec/time.js';
import { FieldWriter } from '../../fix/codec/writer.js';
import { plainDialect } from '../../fix/dialect/dialect.js';
import { Draft } from '../../fix/dialect/draft.js';
import { Encoder } from '../../fix/dialect/encoder.js';
import { NO_SPEAKER } from '../../fix/dialect/steps.js';
import type { FixVersion } from '../../fix/dialect/version.js';
import { MsgType, Tag } from '../../fix/tags.js';
import type { HasDefect } from './defects.js';
import type { Voice } from './voice.js';
import { type Body, inbound, type Inbound, pairsIn, readMessages } from './wire.js';

const SILENCE_FACTOR = 1.2;
const MAX_CLOCK_SKEW_MS = 120_000;
const VALUE_IS_INCORRECT = 5;
/** Stands in the queue for a message that was handled as soon as it came. */
const HANDLED = inbound([[Tag.MsgType, MsgType.Heartbeat]]);

export interface Identity {
  readonly senderCompId: string;
  readonly targetCompId: string;
  readonly version: FixVersion;
  readonly heartBtInt: number;
  /** Set for a session with an exchange. Its application messages come here already in the exchange's FIX. */
  readonly voice?: Voice;
}

interface Sent {
  readonly msgType: string;
  readonly body: Body;
  readonly sendingTime: number;
}

/** The FIX session protocol, for either end of a connection. It outlives its connections. */
export class FixSession {
  isLoggedOn = false;
  private socket: Socket | undefined;
  private nextIn = 1;
  private nextOut = 1;
  private readonly sent = new Map<number, Sent>();
  /** Messages that arrived after a gap and wait for it to be filled, by MsgSeqNum. */
  private readonly queued = new Map<number, Inbound>();
  private lastSentAt = 0;
  private lastReceivedAt = 0;
  private hasSentTestRequest = false;
  private hasSentLogout = false;

  constructor(
    public identity: Identity,
    private readonly has: HasDefect,
    /** Gets each application message and session Reject once, and in sequence. */
    private readonly onMessage: (message: Inbound) => void,
  ) {}

  get isConnected(): boolean {
    return this.socket !== undefined;
  }

  /** The application message that was sent under a sequence number. */
  sentAs(seqNum: number): Inbound | undefined {
    const message = this.sent.get(seqNum);
    return message && inbound(pairsIn(message.body));
  }

  /** Takes over a connection. An acceptor, which has already read the Logon, passes it to `answerLogon` next. */
  attach(socket: Socket): void {
    this.socket = socket;
    this.lastReceivedAt = Date.now();
    this.hasSentLogout = false;
    socket.on('error', () => socket.destroy());
    socket.on('close', () => this.socket === socket && this.disconnect());
    readMessages(socket, (message, isGarbled) => {
      if (this.socket === socket && (!isGarbled || this.has('ignores-checksum'))) this.receive(message);
    });
  }

  logOn(resets: boolean): void {
    if (resets) {
      this.nextIn = this.nextOut = 1;
      this.sent.clear();
    }
    const body: Body = [
      [Tag.EncryptMethod, 0],
      [Tag.HeartBtInt, this.identity.heartBtInt],
      [Tag.ResetSeqNumFlag, resets ? 'Y' : undefined],
    ];
    this.sendNow(MsgType.Logon, this.identity.voice?.write(MsgType.Logon, body).body ?? body);
  }

  answerLogon(logon: Inbound): void {
    const resets = logon.get(Tag.ResetSeqNumFlag) === 'Y';
    if (resets || Number(logon.get(Tag.MsgSeqNum)) >= this.nextIn || this.has('ignores-low-sequence'))
      this.logOn(resets);
    this.receive(logon);
  }

  logOut(text?: string): void {
    if (!this.isLoggedOn) return this.disconnect();
    this.hasSentLogout = true;
    this.sendNow(MsgType.Logout, [[Tag.Text, text]]);
  }

  disconnect(): void {
    this.socket?.end();
    this.socket = undefined;
    this.isLoggedOn = false;
    this.queued.clear();
  }

  /** While logged off, an application message is only numbered and stored. It goes out in a later resend. */
  send(msgType: string, body: Body): void {
    const sendingTime = Date.now();
    if (!this.isLoggedOn && this.has('drops-messages-while-down')) return;
    if (this.has('keeps-1000-sent-messages')) this.sent.delete(this.nextOut - 1000);
    this.sent.set(this.nextOut, { msgType, body, sendingTime });
    if (this.isLoggedOn && !this.hasSentLogout) this.write(msgType, this.nextOut, body, sendingTime);
    this.nextOut++;
  }

  /** Sends heartbeats, and gives up a connection that has gone silent. Call it several times a second. */
  tick(): void {
    const intervalMs = this.identity.heartBtInt * 1000;
    const silentMs = this.has('waits-on-a-dead-line') ? 0 : Date.now() - this.lastReceivedAt;
    if (silentMs > 2 * SILENCE_FACTOR * intervalMs) return this.disconnect();
    if (!this.isLoggedOn) return;
    if (silentMs > SILENCE_FACTOR * intervalMs && !this.hasSentTestRequest) {
      this.hasSentTestRequest = true;
      this.sendNow(MsgType.TestRequest, [[Tag.TestReqID, `ARE-YOU-THERE-${this.nextOut}`]]);
    } else if (Date.now() - this.lastSentAt >= intervalMs && !this.has('sends-no-heartbeats'))
      this.sendNow(MsgType.Heartbeat, []);
  }

  receive(message: Inbound): void {
    const { msgType, get } = message;
    const { has } = this;
    const fault = !has('ignores-bad-header') && this.headerFault(message);
    if (fault) return this.abort(fault);
    const seqNum = Number(get(Tag.MsgSeqNum));
    const isResent = get(Tag.PossDupFlag) === 'Y';
    this.lastReceivedAt = Date.now();
    this.hasSentTestRequest = false;

    // These are handled at once, even if there is a gap before them.
    if (msgType === MsgType.Logout) return this.onLogout(seqNum);
    if (msgType === MsgType.Logon) this.isLoggedOn = true;
    if (this.hasSentLogout && has('deaf-after-its-logout')) return void (this.nextIn = seqNum + 1);
    if (msgType === MsgType.ResendRequest) this.resend(Number(get(Tag.BeginSeqNo)), Number(get(Tag.EndSeqNo)));
    if (seqNum > this.nextIn && has('never-asks-for-resend')) this.nextIn = seqNum;

    if (msgType === MsgType.SequenceReset && get(Tag.GapFillFlag) !== 'Y') this.moveSequence(message);
    else if (seqNum >= this.nextIn) this.enqueue(message, seqNum);
    else if (!isResent && !has('ignores-low-sequence'))
      return this.abort(`MsgSeqNum too low, expecting ${this.nextIn} but received ${seqNum}`);
    else if (has('books-resent-fill-twice')) this.onMessage(message);
    this.catchUp();
  }

  /** Sends a session message, which is never resent. */
  sendNow(msgType: string, body: Body): void {
    this.write(msgType, this.nextOut++, body, Date.now());
  }

  private write(ownType: string, seqNum: number, body: Body, sendingTime: number, firstSendingTime?: number): void {
    const { senderCompId, targetCompId, version, voice } = this.identity;
    const dialect = plainDialect(version);
    const draft = new Draft(ownType, FieldList.of(pairsIn(body)));
    if (!voice) new Encoder(dialect, NO_SPEAKER).adapt(draft);
    const message = { msgType: draft.msgType, sentAt: sendingTime, body: spanOf(joinPairs(draft.toPairs(dialect))) };
    const out = new FieldWriter(0);
    new Envelope(version.beginString, senderCompId, targetCompId).write(
      out,
      message,
      seqNum,
      undefined,
      firstSendingTime,
    );
    const bytes = out.take();
    if (ownType === MsgType.OrderCancelRequest && this.has('wrong-checksum-on-cancel'))
      bytes.write('999', bytes.length - 4);
    this.socket?.write(bytes);
    this.lastSentAt = Date.now();
  }

  private headerFault({ get }: Inbound): string | undefined {
    const { senderCompId, targetCompId, version } = this.identity;
    if (get(Tag.BeginString) !== version.beginString) return 'Incorrect BeginString';
    if (get(Tag.SenderCompID) !== targetCompId || get(Tag.TargetCompID) !== senderCompId) return 'CompID problem';
    const skewMs = Math.abs(parseTimestamp(get(Tag.SendingTime)) - Date.now());
    return skewMs > MAX_CLOCK_SKEW_MS ? 'SendingTime accuracy problem' : undefined;
  }

  private abort(text: string): void {
    this.logOut(text);
    this.disconnect();
  }

  private onLogout(seqNum: number): void {
    if (seqNum === this.nextIn) this.nextIn++;
    if (this.has('ignores-logout') && !this.hasSentLogout) return;
    if (!this.hasSentLogout) this.logOut();
    this.disconnect();
  }

  private enqueue(message: Inbound, seqNum: number): void {
    const isPastGap = seqNum > this.nextIn;
    if (isPastGap && this.queued.size === 0) {
      this.sendNow(MsgType.ResendRequest, [
        [Tag.BeginSeqNo, this.nextIn],
        [Tag.EndSeqNo, 0],
      ]);
    }
    if (this.queued.get(seqNum) === HANDLED) return;
    const isActedOn = isPastGap && this.has('acts-past-a-gap') && message.msgType === MsgType.ExecutionReport;
    if (isActedOn) this.onMessage(message);
    this.queued.set(seqNum, isActedOn ? HANDLED : message);
  }

  private catchUp(): void {
    const { has } = this;
    for (let message; (message = this.queued.get(this.nextIn));) {
      const { msgType, get } = message;
      this.queued.delete(this.nextIn);
      if (msgType === MsgType.SequenceReset && has('ignores-gap-fill')) return;
      this.nextIn++;
      if (msgType === MsgType.SequenceReset) this.moveSequence(message);
      else if (msgType === MsgType.TestRequest && !has('ignores-test-request'))
        this.sendNow(MsgType.Heartbeat, [[Tag.TestReqID, get(Tag.TestReqID)]]);
      else if (!(get(Tag.PossDupFlag) === 'Y' && has('drops-every-poss-dup'))) this.onMessage(message);
    }
  }

  private moveSequence({ get }: Inbound): void {
    const next = Number(get(Tag.NewSeqNo));
    if (next >= this.nextIn) {
      for (let seqNum = this.nextIn; seqNum < next && this.queued.size > 0; seqNum++) this.queued.delete(seqNum);
      this.nextIn = next;
    } else {
      this.send(MsgType.Reject, [
        [Tag.RefSeqNum, get(Tag.MsgSeqNum)],
        [Tag.SessionRejectReason, VALUE_IS_INCORRECT],
      ]);
    }
  }

  /** Resends application messages, and covers each run of session messages with a GapFill. */
  private resend(first: number, endSeqNo: number): void {
    const { has } = this;
    if (has('ignores-resend-request')) return;
    const last = Math.min((!has('ignores-end-seq-no') && endSeqNo) || Infinity, this.nextOut - 1);
    const now = Date.now();
    for (let seqNum = first; seqNum <= last;) {
      const start = seqNum++;
      const message = this.sent.get(start);
      if (message) {
        const firstSendingTime = has('false-orig-sending-time') ? now : message.sendingTime;
        this.write(message.msgType, start, message.body, now, has('resends-as-new') ? undefined : firstSendingTime);
      } else if (has('resends-heartbeats')) this.write(MsgType.Heartbeat, start, [], now, now);
      else {
        while (seqNum <= last && !this.sent.has(seqNum)) seqNum++;
        const overshoots = has('gap-fill-overlaps-an-order') && seqNum <= last;
        if (has('gap-fill-skips-an-order') && seqNum <= last) seqNum++;
        const gapFill: Body = [
          [Tag.GapFillFlag, 'Y'],
          [Tag.NewSeqNo, has('gap-fill-off-by-one') ? seqNum - 1 : seqNum + Number(overshoots)],
        ];
        this.write(MsgType.SequenceReset, start, gapFill, now, now);
      }
    }
  }
}

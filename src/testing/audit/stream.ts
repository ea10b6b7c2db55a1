import { ENVELOPE_TAGS, joinPairs, valueOf } from '../../fix/codec/pairs.js';
import { MsgType, SESSION_MSG_TYPES, Tag } from '../../fix/tags.js';
import { ascending, SortedMap } from '../../market/engine/sorted-map.js';
import { ConductCheck } from './conduct-check.js';
import type { ExchangeChecks } from './exchange-checks.js';
import { type Flag, MESSAGES_IN_FLIGHT, numberIn, type Seen } from './findings.js';
import { ResendCheck } from './resend-check.js';

const RESEND_TAGS: readonly number[] = [...ENVELOPE_TAGS, Tag.PossDupFlag, Tag.OrigSendingTime, Tag.PossResend, 369];

const sorted = (content: string): string =>
  content
    .split('\x01')
    .sort((a, b) => parseInt(a) - parseInt(b))
    .join();

/** One direction of a session. It checks the sequence, and passes each application message on once, in order. */
export class Stream {
  /** The other direction. */
  peer: Stream | undefined;
  /** The places of the messages that an exchange threw away because of a gap, and that have not been resent. */
  readonly discarded = new Set<string>();
  private next: number | undefined;
  private gapFilledTo = 0;
  private nextBeforeRestart: number | undefined;
  /** A client's Logon that an exchange may still refuse, and the number that was due before it. */
  private logon: { readonly message: Seen; readonly due: number | undefined } | undefined;
  /** An exchange's refusal of a Logon may or may not use up its number. This is the number after the last refusal. */
  private afterRefusal = 0;
  private readonly held = new SortedMap<number, Seen>(undefined, ascending);
  private readonly sent = new Map<number, string>();
  /** For logs: the gaps that are no party's fault. The key is the start of a gap, and the value is its end. */
  private readonly excusedGaps = new Map<number, number>();
  /** The message that showed a gap, until the gap closes. */
  private gap: Seen | undefined;
  /** The last number of that gap that the receiver has asked for, and how many messages it has sent since the gap. */
  private askedUpTo = 0;
  private answersSinceGap = 0;
  /** The peer's requests that this side has not answered yet. */
  private resendRequest: Seen | undefined;
  private readonly testRequests = new Map<string, Seen>();
  /** How many messages this side has sent since the peer's request. */
  private messagesSinceAsked = 0;
  private messagesSinceResend = 0;

  private readonly resends: ResendCheck;
  private readonly conduct: ConductCheck;

  constructor(
    private readonly flag: Flag,
    private readonly deliver: (message: Seen) => void,
    private readonly exchange?: ExchangeChecks,
  ) {
    this.resends = new ResendCheck(flag);
    this.conduct = new ConductCheck(flag);
  }

  see(message: Seen): void {
    const { msgType, pairs } = message;
    const seqNum = numberIn(message, Tag.MsgSeqNum);
    if (Number.isNaN(seqNum)) return this.deliver(message);
    const isDuplicate = valueOf(pairs, Tag.PossDupFlag) === 'Y';
    if (this.exchange && !isDuplicate && this.isRefusal(message, seqNum, this.exchange)) return;
    const isDiscarded = this.discardsPastGap(message) && seqNum > (this.next ?? seqNum);
    if (!isDiscarded || msgType === MsgType.ResendRequest) this.noteRequests(message, isDuplicate);
    if (msgType === MsgType.Logon && !isDuplicate && seqNum === 1) this.restart();
    // A log may start in the middle of a resend.
    if (this.next === undefined && isDuplicate) return this.deliver(message);
    const isUnused = seqNum > this.resends.highest;
    this.resends.see(message, seqNum, isDuplicate);
    if (msgType === MsgType.SequenceReset) this.gapFilledTo = numberIn(message, Tag.NewSeqNo);
    if (!isDuplicate) this.conduct.see(message, seqNum);
    this.next ??= seqNum;
    if (isDuplicate) this.checkDuplicate(message, seqNum);

    if (msgType === MsgType.SequenceReset && valueOf(pairs, Tag.GapFillFlag) !== 'Y') this.moveTo(message);
    else if (seqNum < this.next) {
      if (isDuplicate && msgType === MsgType.SequenceReset)
        this.next = Math.max(this.next, numberIn(message, Tag.NewSeqNo) || 0);
      if (!isDuplicate)
        this.flag(
          message,
          'sequence',
          this.gapFilledTo === this.next && isUnused
            ? `MsgSeqNum is ${seqNum}, but a GapFill has moved the sequence to ${this.next}. Its NewSeqNo(36) must not pass the number of the next message.`
            : `MsgSeqNum is ${seqNum} where ${this.next} was due, without PossDupFlag(43)=Y. A resend must set it, and a new message needs a new number.`,
        );
    } else {
      if (seqNum > this.next && this.held.size === 0)
        [this.gap, this.askedUpTo, this.answersSinceGap] = [message, 0, 0];
      this.hold(message, seqNum, isDuplicate);
      if (isDiscarded && this.askedUpTo > 0) this.discarded.add(message.place);
    }
    this.catchUp();
  }

  /** For logs: the numbers from `from` up to `to` were sent, but the log lacks them. */
  excuseGap(from: number, to: number): void {
    this.excusedGaps.set(from, to);
  }

  /** For logs: a message could not be read here, so it may have been the answer to a recent request. */
  assumeAnswered(): void {
    this.resends.forgetRequests();
    const isRecent = this.messagesSinceAsked <= MESSAGES_IN_FLIGHT;
    if (this.askedUpTo > 0 && (isRecent || this.messagesSinceResend === 0)) this.gap = undefined;
    if (!isRecent) return;
    this.resendRequest = undefined;
    this.testRequests.clear();
  }

  /** Flags unanswered requests and unfilled gaps. A side that has sent only a few messages since is not blamed. */
  settle(): void {
    const isAskedFor = this.askedUpTo >= (this.next ?? 0);
    if (
      this.gap &&
      isAskedFor &&
      !this.resendRequest &&
      this.held.size > MESSAGES_IN_FLIGHT + 1 &&
      this.messagesSinceResend > MESSAGES_IN_FLIGHT
    ) {
      this.flag(
        this.gap,
        'resend',
        `Message ${this.next ?? 0} was asked for, and never resent or gap-filled. Answer the whole range.`,
      );
    } else if (this.gap && !isAskedFor && (this.held.size > 1 || this.answersSinceGap > MESSAGES_IN_FLIGHT)) {
      this.flag(
        this.gap,
        'sequence',
        `Message ${this.next ?? 0} from ${this.gap.sender} is missing, and no ResendRequest asked for it. Ask as soon as a MsgSeqNum is too high.`,
        this.gap.target,
      );
    }
    this.gap = undefined;
    this.resends.settle(this.next ?? 0);
    this.settleRequests();
  }

  private settleRequests(): void {
    const hadItsChance = this.messagesSinceAsked > MESSAGES_IN_FLIGHT;
    if (this.resendRequest && hadItsChance) {
      this.flag(
        this.resendRequest,
        'resend',
        'The ResendRequest was never answered. Resend with PossDupFlag(43)=Y, or send a GapFill.',
        this.resendRequest.target,
      );
    }
    for (const request of hadItsChance ? this.testRequests.values() : []) {
      this.flag(
        request,
        'testRequest',
        'The TestRequest was never answered. Send a Heartbeat with the same TestReqID(112).',
        request.target,
      );
    }
    this.resendRequest = undefined;
    this.testRequests.clear();
  }

  /** Ends the sequence. Messages that wait behind a gap are delivered anyway. */
  restart(): void {
    this.settle();
    for (const message of this.held.valuesArray()) if (!this.discarded.has(message.place)) this.deliver(message);
    this.held.clear();
    this.sent.clear();
    this.resends.restart();
    this.excusedGaps.clear();
    this.nextBeforeRestart = this.next ?? this.nextBeforeRestart;
    this.next = undefined;
    this.afterRefusal = 0;
  }

  private discardsPastGap(message: Seen): boolean {
    return this.exchange?.sessionRules.pastGap === 'discard' && this.exchange.senderOf(message) === 'client';
  }

  private hold(message: Seen, seqNum: number, isDuplicate: boolean): void {
    const first = this.held.get(seqNum);
    if (first && !this.discarded.has(first.place)) return;
    if (first && isDuplicate && first.msgType === message.msgType) this.discarded.delete(first.place);
    this.held.set(seqNum, message);
  }

  /** Follows a Logon to an exchange. Returns true for the message that refuses it, which puts the numbers back. */
  private isRefusal(message: Seen, seqNum: number, exchange: ExchangeChecks): boolean {
    const { msgType } = message;
    const { peer } = this;
    const logon = peer?.logon;
    const rule = exchange.sessionRules.resetSeqNumFlag;
    const refusesReset = (each: Seen): boolean => rule === 'refuse' && valueOf(each.pairs, Tag.ResetSeqNumFlag) === 'Y';
    if (peer) peer.logon = undefined;
    if (peer && logon && (msgType === MsgType.Logout || msgType === MsgType.Reject)) {
      const { due = 1 } = logon;
      if (due > 1 && seqNum > 1 && numberIn(logon.message, Tag.MsgSeqNum) === 1 && !refusesReset(logon.message)) {
        const advice = rule === 'reset' ? '' : ` ${exchange.name} does not reset its numbers at a Logon.`;
        this.flag(logon.message, 'sequence', `MsgSeqNum is 1 where ${due} was due.${advice} Continue from ${due}.`);
      }
      peer.next = logon.due;
      peer.held.delete(numberIn(logon.message, Tag.MsgSeqNum));
      if (peer.gap === logon.message) peer.gap = undefined;
      this.afterRefusal = seqNum + 1;
      // The client's number may be used up too, and then the exchange never asks for it.
      if (numberIn(logon.message, Tag.MsgSeqNum) === due) peer.afterRefusal = due + 1;
      return true;
    }
    if (seqNum <= this.afterRefusal && seqNum > (this.next ?? seqNum)) this.next = seqNum;
    if (msgType !== MsgType.Logon || logon || exchange.senderOf(message) === 'exchange') return false;
    this.logon = { message, due: this.next ?? this.nextBeforeRestart };
    if (refusesReset(message))
      this.flag(message, 'sequence', `${exchange.name} refuses a Logon with ResetSeqNumFlag(141)=Y. Leave it out.`);
    return false;
  }

  private contentOf({ pairs }: Seen): string {
    const mayChange = (tag: number): boolean =>
      RESEND_TAGS.includes(tag) || this.exchange?.sendingTimeTags.includes(tag) === true;
    return joinPairs(pairs.filter(([tag]) => !mayChange(tag)));
  }

  private noteRequests(message: Seen, isDuplicate: boolean): void {
    const { msgType, pairs } = message;
    const { peer } = this;
    // Requests from the previous connection need no answer on a new one.
    if (msgType === MsgType.Logon) this.settleRequests();
    this.messagesSinceAsked++;
    this.messagesSinceResend = isDuplicate ? 0 : this.messagesSinceResend + 1;
    if (isDuplicate || msgType === MsgType.SequenceReset || msgType === MsgType.Reject) this.resendRequest = undefined;
    if (msgType === MsgType.Heartbeat) this.testRequests.delete(valueOf(pairs, Tag.TestReqID) ?? '');
    if (msgType === MsgType.ResendRequest) this.testRequests.clear();
    if (!peer || isDuplicate) return;
    peer.answersSinceGap++;
    if (msgType === MsgType.ResendRequest || valueOf(pairs, Tag.NextExpectedMsgSeqNum) !== undefined)
      peer.askedUpTo = Math.max(peer.askedUpTo, numberIn(message, Tag.EndSeqNo) || Infinity);
    if (msgType === MsgType.ResendRequest) {
      peer.resendRequest ??= message;
      peer.resends.asked(message);
      for (const held of peer.held.valuesArray()) if (peer.discardsPastGap(held)) peer.discarded.add(held.place);
      // The Heartbeat that answered a TestRequest may have been lost in the gap.
      peer.testRequests.clear();
    }
    if (msgType === MsgType.Logout) peer.conduct.askedToLeave(message);
    if (msgType === MsgType.TestRequest) peer.testRequests.set(valueOf(pairs, Tag.TestReqID) ?? '', message);
    if ((msgType === MsgType.ResendRequest || msgType === MsgType.TestRequest) && peer.testRequests.size <= 1)
      peer.messagesSinceAsked = 0;
  }

  private checkDuplicate(message: Seen, seqNum: number): void {
    if (message.msgType === MsgType.SequenceReset) return;
    const needsTime = this.exchange?.sessionRules.origSendingTime !== 'optional';
    if (needsTime && valueOf(message.pairs, Tag.OrigSendingTime) === undefined)
      this.flag(message, 'resend', 'A resent message has no OrigSendingTime(122). Give it the first SendingTime.');
    const first = this.sent.get(seqNum);
    const again = first === undefined ? first : this.contentOf(message);
    // The fields may come in another order.
    if (first !== undefined && again !== undefined && first !== again && sorted(first) !== sorted(again))
      this.flag(message, 'resend', `The resent message ${seqNum} differs from the first. Resend it unchanged.`);
  }

  private moveTo(reset: Seen): void {
    const next = numberIn(reset, Tag.NewSeqNo);
    if (next >= (this.next ?? 0)) this.next = next;
    else
      this.flag(reset, 'sequence', `NewSeqNo(36) is ${next}, which would lower the sequence from ${this.next ?? 0}.`);
  }

  private catchUp(): void {
    while (this.next !== undefined) {
      this.next = this.excusedGaps.get(this.next) ?? this.next;
      const message = this.held.get(this.next);
      if (!message || this.discarded.has(message.place)) break;
      if (!SESSION_MSG_TYPES.includes(message.msgType)) this.sent.set(this.next, this.contentOf(message));
      this.held.delete(this.next++);
      if (message.msgType === MsgType.SequenceReset)
        this.next = Math.max(this.next, numberIn(message, Tag.NewSeqNo) || 0);
      else this.deliver(message);
    }
    if (this.held.size > 0) this.held.deleteRange(-Number.MAX_VALUE, this.next ?? 0, false);
    if (this.held.size === 0) this.gap = undefined;
  }
}

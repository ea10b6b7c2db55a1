import { valueOf } from '../../fix/codec/pairs.js';
import { parseTimestamp } from '../../fix/codec/time.js';
import { MsgType, SESSION_MSG_TYPES, Tag } from '../../fix/tags.js';
import { countUpTo } from '../logs/entry.js';
import { type Flag, MESSAGES_IN_FLIGHT, numberIn, type Seen } from './findings.js';

/** An engine may read its clock once for the wire and again for its store. */
const CLOCK_TOLERANCE_MS = 250;

/** Each message is compared with every open ResendRequest, so only this many are followed one by one. */
const MAX_OPEN_RANGES = 100;

/** A ResendRequest that its receiver is still answering. */
interface Range {
  readonly request: Seen;
  readonly begin: number;
  /** Infinity for an open range. */
  readonly end: number;
  /** The last number in the range that had been sent when the request was made. */
  readonly last: number;
  /** The first number that has not been resent or gap-filled yet. */
  next: number;
  /** The first number that the answer has covered although `next` was due. */
  jumpedTo?: number;
  /** Whether it was a GapFill that moved `next` last. */
  endsInGapFill?: boolean;
}

/** Whether `a` is later than `b` by more than their precision and the tolerance can explain. */
function isLater(a: string, b: string): boolean {
  const precisionMs = a.includes('.') && b.includes('.') ? 0 : 1000;
  return parseTimestamp(a) - parseTimestamp(b) > precisionMs + CLOCK_TOLERANCE_MS;
}

/** Checks how one side of a session resends its messages. */
export class ResendCheck {
  /** The SendingTime of each application message, by MsgSeqNum. */
  private readonly sendingTimes = new Map<number, string>();
  /** The keys of `sendingTimes`, in ascending order. */
  private applicationSeqNums: number[] = [];
  private readonly sessionSeqNums = new Set<number>();
  private latestSendingTime = '';
  /** The highest number that has been sent as new. */
  highest = 0;
  private ranges: Range[] = [];
  /** The span of the requests that did not fit in `ranges`. Anything within it may be resent. */
  private overflow: Pick<Range, 'begin' | 'end'> | undefined;
  /** The BeginSeqNo of each request whose answer has not started. */
  private unstarted: number[] = [];
  /** How far the answer in progress has come, and whether it got there by a GapFill. */
  private answer: { readonly from: number; readonly until: number; readonly isGapFill: boolean } | undefined;
  private messagesSinceResend = 0;

  constructor(private readonly flag: Flag) {}

  /** The other side has sent a ResendRequest. */
  asked(request: Seen): void {
    const [begin, end] = [numberIn(request, Tag.BeginSeqNo), numberIn(request, Tag.EndSeqNo) || Infinity];
    const { overflow = { begin, end } } = this;
    if (this.unstarted.length < MAX_OPEN_RANGES) this.unstarted.push(begin);
    if (this.ranges.length < MAX_OPEN_RANGES)
      this.ranges.push({ request, begin, end, last: Math.min(end, this.highest), next: begin });
    else this.overflow = { begin: Math.min(begin, overflow.begin), end: Math.max(end, overflow.end) };
  }

  see(message: Seen, seqNum: number, isDuplicate: boolean): void {
    const { msgType, pairs } = message;
    const sendingTime = valueOf(pairs, Tag.SendingTime) ?? '';
    const isGapFill = msgType === MsgType.SequenceReset && valueOf(pairs, Tag.GapFillFlag) === 'Y';
    if (isGapFill) return this.checkGapFill(message, seqNum);
    if (isDuplicate) return this.checkResent(message, seqNum, sendingTime);
    if (msgType === MsgType.Logon || msgType === MsgType.SequenceReset || msgType === MsgType.Reject)
      this.forgetRequests();
    if (!SESSION_MSG_TYPES.includes(msgType) && seqNum > this.highest) {
      this.sendingTimes.set(seqNum, sendingTime);
      this.applicationSeqNums.push(seqNum);
    } else if (seqNum > this.highest && msgType !== MsgType.Reject) this.sessionSeqNums.add(seqNum);
    this.highest = Math.max(this.highest, seqNum);
    this.latestSendingTime = sendingTime;
    this.messagesSinceResend++;
    this.answer = undefined;
    if (this.ranges.length > 0) this.ranges = this.ranges.filter(({ next, last }) => next <= last);
  }

  /**
   * Flags each answer that stopped short. `missingFrom` is the first number that the receiver lacks. A hole from there
   * on is reported as a gap instead.
   */
  settle(missingFrom: number): void {
    if (this.messagesSinceResend <= MESSAGES_IN_FLIGHT) return;
    for (const { request, begin, next, last, jumpedTo, endsInGapFill } of this.ranges) {
      if ((next === begin && jumpedTo === undefined) || next > last || next >= missingFrom) continue;
      const hint = endsInGapFill ? ` The GapFill before it has NewSeqNo(36) ${next}, and so does not cover it.` : '';
      const text = `Message ${next} was asked for, and never resent or gap-filled.${hint} Answer the whole range.`;
      this.flag(request, 'resend', text, request.target);
    }
    this.forgetRequests();
  }

  forgetRequests(): void {
    this.ranges = [];
    this.unstarted = [];
    this.overflow = this.answer = undefined;
  }

  restart(): void {
    this.sendingTimes.clear();
    this.applicationSeqNums = [];
    this.sessionSeqNums.clear();
    this.highest = 0;
    this.forgetRequests();
  }

  private checkGapFill(message: Seen, seqNum: number): void {
    const newSeqNo = numberIn(message, Tag.NewSeqNo);
    if (newSeqNo <= seqNum) {
      const text = `The GapFill has MsgSeqNum ${seqNum} and NewSeqNo(36) ${newSeqNo}, so it fills nothing. NewSeqNo must be the number after the last one that it covers.`;
      this.forgetRequests();
      return this.flag(message, 'sequence', text);
    }
    const end =
      this.ranges.length > 0
        ? this.ranges.reduce((most, range) => Math.max(most, range.end), this.overflow?.end ?? -Infinity)
        : Infinity;
    const skipped = this.applicationSeqNums[countUpTo(this.applicationSeqNums, end)];
    if (skipped !== undefined && skipped < newSeqNo)
      this.flag(
        message,
        'resend',
        `The GapFill skips message ${skipped}, although EndSeqNo(16) was ${end}. Stop at EndSeqNo.`,
      );
    this.cover(message, seqNum, newSeqNo, true);
  }

  private checkResent(message: Seen, seqNum: number, sendingTime: string): void {
    const { msgType, pairs } = message;
    const [first, claimed] = [this.sendingTimes.get(seqNum), valueOf(pairs, Tag.OrigSendingTime)];
    const flag = (text: string): void => this.flag(message, 'resend', text);
    const [range] = this.ranges;
    const isOutside = ({ begin, end }: Pick<Range, 'begin' | 'end'>): boolean => seqNum < begin || seqNum > end;
    if (SESSION_MSG_TYPES.includes(msgType) && msgType !== MsgType.Reject && msgType !== MsgType.SequenceReset)
      flag(`A session message, MsgType(35) ${msgType}, was resent. Send a GapFill in its place.`);
    else if (this.sessionSeqNums.has(seqNum) && !SESSION_MSG_TYPES.includes(msgType))
      flag(
        `Message ${seqNum} was a session message, but another was resent under its number. Empty the store at a reset.`,
      );
    else if (first !== undefined && claimed !== undefined && (isLater(claimed, first) || isLater(first, claimed)))
      flag(`OrigSendingTime(122) is ${claimed}, but message ${seqNum} was first sent at ${first}. Give it that time.`);
    else if (isLater(this.latestSendingTime, sendingTime) && !(first !== undefined && isLater(sendingTime, first)))
      flag(`The resent message ${seqNum} has its old SendingTime(52). Give it the time at which it is resent.`);
    else if (range && this.ranges.every(isOutside) && isOutside(this.overflow ?? range)) {
      const asked = `BeginSeqNo(7) ${range.begin} and EndSeqNo(16) ${Number.isFinite(range.end) ? range.end : 0}`;
      flag(`Message ${seqNum} was resent, although the ResendRequest had ${asked}. Resend only that range.`);
      this.forgetRequests();
    }
    this.cover(message, seqNum, seqNum + 1, false);
  }

  private cover(message: Seen, from: number, until: number, isGapFill: boolean): void {
    this.messagesSinceResend = 0;
    for (const range of this.ranges) {
      if (from <= range.next && until > range.next) [range.next, range.endsInGapFill] = [until, isGapFill];
      else if (from > range.next && from <= range.last) range.jumpedTo ??= from;
    }
    const { answer, unstarted } = this;
    const started = answer?.until === from ? -1 : unstarted.indexOf(from);
    if (started >= 0) unstarted.splice(started, 1);
    const isOverlap = answer && started < 0 && from < answer.until && !this.overflow;
    this.answer = (answer ?? started >= 0) && !isOverlap ? { from, until, isGapFill } : undefined;
    if (!isOverlap) return;
    const before = answer.isGapFill
      ? `a GapFill from ${answer.from} with NewSeqNo(36) ${answer.until}`
      : `the resend of message ${answer.from}`;
    const now = isGapFill ? `A GapFill starts at ${from}` : `Message ${from} is resent`;
    this.flag(
      message,
      'resend',
      `${now} after ${before}, so the receiver ignores it. Cover each number once, in order.`,
    );
  }
}

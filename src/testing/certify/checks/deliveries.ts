import { type Pair, valueOf } from '../../../fix/codec/pairs.js';
import { parseTimestamp } from '../../../fix/codec/time.js';
import type { Fault } from '../../../fix/session/faults.js';
import { MsgType, SESSION_MSG_TYPES, Tag } from '../../../fix/tags.js';

/** What was unusual about the way in which a message reached the OMS. */
export type Manner =
  | 'resent'
  | 'resentLate'
  | 'pastGap'
  | 'fragmented'
  | 'bytewise'
  | 'edited'
  | 'possResend'
  | 'withLogon'
  | 'afterLogout'
  | 'duringResend'
  | 'long'
  | 'awkwardText';

/** What else may put an OMS out of step. */
export type Disturbance = Manner | 'garbled' | 'gapFill' | 'sequenceReset' | 'repeat' | 'highSeqNum';

/** How often each of these has happened so far. */
export interface Era {
  readonly logons: number;
  readonly restarts: number;
  readonly resets: number;
  readonly days: number;
}

/** One sound message to the OMS, and how it got there. */
export interface Delivery {
  readonly wire: readonly Pair[];
  readonly at: number;
  readonly era: Era;
  /** Counts the session's application messages. */
  readonly serial: number;
  /** Counts them since the OMS was last in sync. */
  readonly inBurst: number;
  readonly manners: Manner[];
  /** A garbled copy that came first. */
  readonly garbled?: readonly Pair[];
  /** Set if the OMS has had this message before. */
  readonly repeats?: { readonly first: Delivery; readonly as: 'possDup' | 'possResend' | 'unmarked' };
}

/** Numbers that the OMS has not been sent, although a later one has. */
export interface Gap {
  readonly from: number;
  readonly shownBy: readonly Pair[];
  /** Counts the gaps of the case. */
  readonly number: number;
  /** The OMS's latest ResendRequest since the gap showed. */
  request?: readonly Pair[];
}

const LATE_MS = 30_000;
const LONG_VALUE = 1000;
const HIGH_SEQ_NUM = 32_768;

const BY_WIRE = new WeakMap<readonly Pair[], Delivery>();

/** How one of our messages reached the OMS. */
export const deliveryOf = (wire: readonly Pair[] | undefined): Delivery | undefined => wire && BY_WIRE.get(wire);

/** The deliveries of one case. */
export class DeliveryLog {
  readonly bySeqNum = new Map<number, Delivery>();
  readonly byExecId = new Map<string, Delivery>();
  readonly byClOrdId = new Map<string, Delivery>();
  readonly garbled = new Map<number, readonly Pair[]>();
  gaps = 0;
  /** A gap with an application message in it, past which the OMS went on. */
  skipped: (Gap & { readonly seqNum: number }) | undefined;
}

/** Follows our messages as a correct receiver would, so that a diagnosis can say how each one reached the OMS. */
export class Deliveries {
  log = new DeliveryLog();
  era: Era = { logons: 0, restarts: 0, resets: 0, days: 0 };
  gap: Gap | undefined;
  /** These two cover the time since the OMS was last in sync. */
  readonly disturbances = new Set<Disturbance>();
  burst = 0;
  /** The first number that the OMS lacks. */
  next = 1;
  /** For each message past the gap, the number that follows it. */
  private readonly ahead = new Map<number, number>();
  private highestAhead = 0;
  private serial = 0;
  /** What applies to the next message alone, and what applies until the OMS is next in sync. */
  private impairment: Manner | undefined;
  private readonly phase = new Set<Manner>();

  /** What the session is in the middle of, if anything. */
  get state(): string | undefined {
    if (this.phase.has('afterLogout')) return 'its Logout was unanswered';
    if (this.phase.has('withLogon')) return 'its Logon was unanswered';
    return this.gap && 'it was waiting for a resend';
  }

  note(event: Exclude<keyof Era, 'logons' | 'resets'>): void {
    this.era = { ...this.era, [event]: this.era[event] + 1 };
  }

  noteFault({ kind, numbers }: Fault): void {
    this.impairment =
      kind === 'fragment' ? (numbers ? 'bytewise' : 'fragmented') : kind === 'edit' ? 'edited' : undefined;
  }

  /** `isStored` says whether a number belongs to an application message. */
  noteInSync(nextOutbound: number, isStored: (seqNum: number) => boolean): void {
    const { gap, ahead } = this;
    for (let seqNum = this.next; gap && seqNum < nextOutbound && !this.log.skipped; seqNum++)
      if (!ahead.has(seqNum) && isStored(seqNum)) this.log.skipped = { ...gap, seqNum };
    this.startAt(nextOutbound);
    this.disturbances.clear();
    this.phase.clear();
    this.burst = 0;
  }

  seeFromOms(pairs: readonly Pair[], msgType: string): void {
    if (msgType === MsgType.Logout) this.phase.add('afterLogout');
    if (msgType !== MsgType.ResendRequest) return;
    if (this.gap) this.gap.request = pairs;
    // A message that was written to a connection may still have been lost with it.
    const first = this.log.bySeqNum.get(Number(valueOf(pairs, Tag.BeginSeqNo)));
    if (first && first.era.logons < this.era.logons) first.manners.push('resent');
  }

  see(wire: readonly Pair[], msgType: string, isGarbled: boolean): void {
    const seqNum = Number(valueOf(wire, Tag.MsgSeqNum));
    const isResent = valueOf(wire, Tag.PossDupFlag) === 'Y';
    const { impairment, disturbances } = this;
    this.impairment = undefined;
    if (isGarbled) {
      disturbances.add('garbled');
      return void this.log.garbled.set(seqNum, wire);
    }
    if (msgType === MsgType.Logon) this.seeLogon(seqNum);
    const isReset = msgType === MsgType.SequenceReset && valueOf(wire, Tag.GapFillFlag) !== 'Y';
    const manners = [...(impairment ? [impairment] : []), ...this.mannersOf(wire, seqNum, isResent)];
    if (msgType === MsgType.SequenceReset) disturbances.add(isReset ? 'sequenceReset' : 'gapFill');
    if (seqNum < this.next && !isReset) disturbances.add('repeat');
    if (seqNum >= HIGH_SEQ_NUM) disturbances.add('highSeqNum');
    if (impairment) disturbances.add(impairment);
    if (msgType === MsgType.ResendRequest) this.phase.add('duringResend');
    if (!SESSION_MSG_TYPES.includes(msgType) || msgType === MsgType.Reject)
      this.record(wire, seqNum, manners, isResent);
    const following = Number(valueOf(wire, Tag.NewSeqNo) ?? seqNum + 1);
    if (isReset) this.startAt(Math.max(this.next, following));
    else this.count(wire, seqNum, following);
  }

  private seeLogon(seqNum: number): void {
    const { era, log } = this;
    this.era = { ...era, logons: era.logons + 1, resets: era.resets + (seqNum === 1 ? 1 : 0) };
    this.phase.clear();
    this.phase.add('withLogon');
    if (seqNum !== 1) return;
    this.startAt(1);
    log.bySeqNum.clear();
    log.garbled.clear();
  }

  private mannersOf(wire: readonly Pair[], seqNum: number, isResent: boolean): Manner[] {
    const manners: Manner[] = isResent ? ['resent'] : [...this.phase];
    if (isResent && Date.now() - parseTimestamp(valueOf(wire, Tag.OrigSendingTime)) > LATE_MS)
      manners.push('resentLate');
    const text = valueOf(wire, Tag.Text) ?? '';
    if (seqNum > this.next) manners.push('pastGap');
    if (valueOf(wire, Tag.PossResend) === 'Y') manners.push('possResend');
    if (text.length > LONG_VALUE) manners.push('long');
    if (/\d=|[^ -~]/.test(text)) manners.push('awkwardText');
    return manners;
  }

  private record(wire: readonly Pair[], seqNum: number, all: Manner[], isResent: boolean): void {
    const { log } = this;
    // Each of these says more than the edit that made it.
    const isExplained = all.includes('resentLate') || all.includes('long') || all.includes('awkwardText');
    const manners = isExplained ? all.filter((each) => each !== 'edited') : all;
    const [execId, clOrdId] = [valueOf(wire, Tag.ExecID), valueOf(wire, Tag.ClOrdID)];
    const sameId = execId === undefined ? log.byClOrdId.get(clOrdId ?? '') : log.byExecId.get(execId);
    const sameNumber = log.bySeqNum.get(seqNum);
    const first = sameNumber ?? (manners.includes('possResend') ? sameId : undefined);
    const as = !sameNumber ? 'possResend' : isResent ? 'possDup' : 'unmarked';
    const delivery: Delivery = {
      wire,
      at: performance.now(),
      era: this.era,
      serial: ++this.serial,
      inBurst: ++this.burst,
      manners,
      garbled: log.garbled.get(seqNum),
      repeats: first && { first: first.repeats?.first ?? first, as },
    };
    for (const manner of manners) this.disturbances.add(manner);
    BY_WIRE.set(wire, delivery);
    if (!sameNumber) log.bySeqNum.set(seqNum, delivery);
    if (!sameId) (execId === undefined ? log.byClOrdId : log.byExecId).set(execId ?? clOrdId ?? '', delivery);
  }

  private count(wire: readonly Pair[], seqNum: number, following: number): void {
    const { ahead } = this;
    if (seqNum > this.next) {
      ahead.set(seqNum, following);
      this.highestAhead = Math.max(this.highestAhead, seqNum);
      this.gap ??= { from: this.next, shownBy: wire, number: ++this.log.gaps };
      return;
    }
    this.next = Math.max(this.next, following);
    for (let after; (after = ahead.get(this.next)) !== undefined && after > this.next;) this.next = after;
    if (this.gap && this.next > this.highestAhead) this.startAt(this.next);
  }

  private startAt(seqNum: number): void {
    this.next = seqNum;
    this.ahead.clear();
    this.highestAhead = 0;
    this.gap = undefined;
  }
}

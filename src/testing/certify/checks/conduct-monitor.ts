import { valueOf, type Pair } from '../../../fix/codec/pairs.js';
import { parseTimestamp } from '../../../fix/codec/time.js';
import type { Link } from '../../../fix/session/link.js';
import { CHANGES, MsgType, NEW_ORDERS, Tag } from '../../../fix/tags.js';
import type { Problem } from './problem.js';
import type { Side } from './side.js';

const MAX_TRANSACT_TIME_AGE_MS = 120_000;
const ANSWERS_TO_ORDERS: readonly string[] = [MsgType.ExecutionReport, MsgType.OrderCancelReject];

/** What the monitor knows about one connection. */
interface Line {
  readonly link: Link;
  /** Whether the OMS has a reason to end this connection. */
  mayEnd: boolean;
  hasSeenLogout: boolean;
  hasSentTestRequest: boolean;
}

/**
 * Checks the duties that depend on what we did, or on what the OMS was asked to do. A log cannot show that, so
 * the auditor leaves these out.
 */
export class ConductMonitor {
  /** The HeartBtInt that the OMS was told to use, if it was told one. */
  heartBtInt: number | undefined;
  /** Whether the next Logon may start the sequence again. */
  mayReset = true;
  /** Whether the OMS has been told to log out, and not yet to log on. */
  mustStayOut = false;
  /** What the current case has allowed with `oms may`. */
  readonly allowed = new Set<'leave' | 'reject'>();
  /** Whether a Logon in the current case has reset the sequence, although the OMS was to keep it. */
  hasResetUnasked = false;
  private line: Line | undefined;
  /** Whether we have sent each ExecID of the current case more than once. */
  private readonly isRepeated = new Map<string, boolean>();
  private ownNext = 0;
  /** Our next number when the OMS was last in sync. */
  private inSyncNext = 0;
  private omsNext = 0;
  private wasLogon = false;
  /** These three hold until the OMS is next in sync. */
  hasOwnGap = true;
  private hasGarbled = false;
  private hasAskedForResend = false;
  /** Our Logon, if its MsgSeqNum was too low and the OMS has yet to answer. */
  private lowLogon: number | undefined;
  /** How many more Heartbeats may carry each TestReqID. */
  private readonly testReqIds = new Map<string, number>();
  /** The OMS's latest message, unless a fault is waiting to reject it. */
  private rejectable: readonly Pair[] | undefined;

  constructor(
    private readonly side: Side,
    private readonly report: (problem: Problem) => void,
    private readonly note: (text: string) => void,
  ) {}

  beginCase(): void {
    this.allowed.clear();
    this.isRepeated.clear();
    this.hasResetUnasked = false;
  }

  /** The OMS has been told to log out or to restart. */
  expectEnd(): void {
    this.poll();
    if (this.line) this.line.mayEnd = true;
  }

  noteInSync(): void {
    if (this.line) this.line.mayEnd = this.line.hasSeenLogout;
    this.hasOwnGap = this.hasGarbled = this.mayReset = this.hasAskedForResend = false;
    this.inSyncNext = this.ownNext;
    if (this.testReqIds.size > 100) this.testReqIds.clear();
  }

  /** Notices that a connection has ended. */
  poll(): void {
    const { line } = this;
    const { link } = this.side.party.session;
    if (line?.link === link) return;
    this.line = link && { link, mayEnd: false, hasSeenLogout: false, hasSentTestRequest: false };
    if (!line?.link.wasDroppedByClient || line.mayEnd || this.allowed.has('leave')) return;
    if (!line.link.wasMuted)
      this.report({
        rule: 'leaving',
        text: `The OMS dropped the connection, and the ${this.side.us} had given it no cause.`,
      });
    else if (!line.hasSentTestRequest && !line.hasSeenLogout) {
      const text = 'The OMS gave up a silent connection without sending a TestRequest first.';
      this.report({ rule: 'heartbeat', text, isAdvised: true });
    }
  }

  seeFromUs(pairs: readonly Pair[], isGarbled: boolean): void {
    this.poll();
    const get = (tag: number): string => valueOf(pairs, tag) ?? '';
    const [msgType, seqNum] = [get(Tag.MsgType), Number(get(Tag.MsgSeqNum))];
    const isNew = get(Tag.PossDupFlag) !== 'Y';
    // FIX says to ignore the MsgSeqNum of a SequenceReset in Reset mode.
    const isReset = msgType === MsgType.SequenceReset && get(Tag.GapFillFlag) !== 'Y';
    if (msgType === MsgType.Logon) {
      const isLow = this.side.us === 'customer' && seqNum < this.inSyncNext && get(Tag.ResetSeqNumFlag) !== 'Y';
      [this.lowLogon, this.ownNext] = [isLow ? seqNum : undefined, seqNum];
      if (!isLow && seqNum === 1) this.inSyncNext = 0;
    }
    this.hasAskedForResend ||= msgType === MsgType.ResendRequest || msgType === MsgType.Logon;
    if (msgType === MsgType.TestRequest) this.testReqIds.set(get(Tag.TestReqID), 1);
    if (msgType === MsgType.ExecutionReport && !isGarbled)
      this.isRepeated.set(get(Tag.ExecID), this.isRepeated.has(get(Tag.ExecID)));
    this.hasGarbled ||= isGarbled;
    this.hasOwnGap ||= isGarbled || msgType === MsgType.Logon || (isNew && seqNum > this.ownNext);
    if (this.line) {
      this.line.hasSeenLogout ||= msgType === MsgType.Logout;
      this.line.mayEnd ||= isGarbled || msgType === MsgType.Logout || (isNew && seqNum < this.ownNext && !isReset);
    }
    if (isNew) this.ownNext = Math.max(seqNum + 1, Number(get(Tag.NewSeqNo)));

    const { rejectable } = this;
    if (msgType === MsgType.Reject && rejectable && get(Tag.RefSeqNum) === valueOf(rejectable, Tag.MsgSeqNum))
      this.report({ rule: 'dictionary', text: get(Tag.Text), pairs: rejectable });
    this.rejectable = undefined;
  }

  seeFromOms(pairs: readonly Pair[]): void {
    this.poll();
    const get = (tag: number): string => valueOf(pairs, tag) ?? '';
    const [msgType, seqNum] = [get(Tag.MsgType), Number(get(Tag.MsgSeqNum))];
    const flag = (rule: string, text: string, isAdvised = false): void => this.report({ rule, text, pairs, isAdvised });
    // An exchange may answer a MsgSeqNum that is too low with a Reject.
    const rejecting = msgType === MsgType.Logon ? ['sessionReject', 'logonTooLow'] : ['sessionReject'];
    this.rejectable = this.side.party.faults.waiting.some(({ kind }) => rejecting.includes(kind)) ? undefined : pairs;
    if (msgType === MsgType.SequenceReset && get(Tag.GapFillFlag) !== 'Y')
      flag('resend', 'The OMS sent a SequenceReset in Reset mode, which is for disasters. Send a GapFill.', true);
    if (get(Tag.PossDupFlag) === 'Y' && msgType !== MsgType.SequenceReset && seqNum === this.omsNext) {
      const text = 'A message has PossDupFlag(43)=Y although its MsgSeqNum is new, and no resend was asked for.';
      if (!this.hasAskedForResend)
        flag('resend', `${text} Set it only on a resend, and copy it from no other session.`, true);
      this.omsNext++;
    }
    if (msgType === MsgType.SequenceReset) this.omsNext = Math.max(this.omsNext, Number(get(Tag.NewSeqNo)) || 0);
    if (get(Tag.PossDupFlag) === 'Y' || msgType === MsgType.SequenceReset) return;

    if (msgType === MsgType.Logon) this.checkLogon(get, flag);
    // An engine may store a request under a number while its Logon is unanswered, and leave it to a resend.
    else if (seqNum > this.omsNext && !this.wasLogon)
      flag('sequence', `The OMS skipped from MsgSeqNum ${this.omsNext - 1} to ${seqNum} within one connection.`, true);
    [this.omsNext, this.wasLogon] = [seqNum + 1, msgType === MsgType.Logon];
    if (msgType === MsgType.Logout) this.checkLogout(get(Tag.Text), flag);
    if (msgType === MsgType.TestRequest && this.line) this.line.hasSentTestRequest = true;
    if (msgType === MsgType.Heartbeat && get(Tag.TestReqID)) this.checkTestReqId(get(Tag.TestReqID));
    if (msgType === MsgType.ResendRequest) this.checkResendRequest(flag);
    if ([MsgType.Reject, MsgType.BusinessMessageReject, MsgType.DontKnowTrade].some((each) => each === msgType))
      this.checkReject(get, flag);
    const ageMs = parseTimestamp(get(Tag.SendingTime)) - parseTimestamp(get(Tag.TransactTime));
    if ([...NEW_ORDERS, ...CHANGES].includes(msgType) && Math.abs(ageMs) > MAX_TRANSACT_TIME_AGE_MS)
      flag('time', `TransactTime(60) is ${get(Tag.TransactTime)}, which is not when the request was made.`, true);
  }

  private checkLogon(get: Get, flag: Flag): void {
    const [heartBtInt, asksReset] = [get(Tag.HeartBtInt), get(Tag.ResetSeqNumFlag) === 'Y'];
    if (this.heartBtInt !== undefined && Number(heartBtInt) !== this.heartBtInt)
      flag(
        'conduct',
        `The Logon has HeartBtInt(108) ${heartBtInt}, and the OMS was asked for ${this.heartBtInt}.`,
        true,
      );
    if (this.lowLogon !== undefined && Number(get(Tag.MsgSeqNum)) !== 1)
      flag('sequence', `The OMS accepted a Logon with MsgSeqNum ${this.lowLogon}, which is too low. Refuse it.`, true);
    if (this.mustStayOut)
      flag('conduct', 'The OMS logged on again by itself, although it had been told to stay out.', true);
    if (this.mayReset || Number(get(Tag.MsgSeqNum)) !== 1) return;
    this.hasResetUnasked = true;
    const { exchange, party } = this.side;
    if (exchange && party.dialect.sessionRules.resetSeqNumFlag !== 'reset')
      flag(
        'sequence',
        `The Logon has MsgSeqNum 1, and ResetSeqNumFlag(141) resets nothing on ${exchange.name}. Keep both sequence numbers.`,
      );
    // A reset is legal FIX, so it fails a case only if it loses something.
    else if (asksReset)
      flag('conduct', 'The Logon resets the sequence unasked, which loses any reports that are waiting.', true);
    else flag('sequence', 'The Logon has MsgSeqNum 1 without ResetSeqNumFlag(141)=Y. Keep both sequence numbers.');
  }

  private checkLogout(reason: string, flag: Flag): void {
    const { line } = this;
    if (!line) return;
    if (!line.mayEnd && !line.link.wasMuted && !this.allowed.has('leave'))
      flag(
        'leaving',
        `The OMS logged out, and the ${this.side.us} had given it no cause.${reason && ` It said: ${reason}`}`,
      );
    line.mayEnd = line.hasSeenLogout = true;
  }

  private checkTestReqId(id: string): void {
    const left = this.testReqIds.get(id) ?? 0;
    if (left === 0) this.note('a Heartbeat has a TestReqID(112) that answers no TestRequest, which FIX allows');
    // A TestRequest that came past a gap may be answered at once, and again when its turn comes.
    else if (!this.hasOwnGap) this.testReqIds.set(id, left - 1);
  }

  private checkResendRequest(flag: Flag): void {
    if (this.hasOwnGap || this.line?.link.wasMuted || this.allowed.has('leave')) return;
    flag(
      'sequence',
      'The OMS asked for a resend although nothing was missing. Count every message that is not garbled.',
      true,
    );
  }

  private checkReject(get: Get, flag: Flag): void {
    const msgType = get(Tag.MsgType);
    const isUnusedType = msgType === MsgType.BusinessMessageReject && !ANSWERS_TO_ORDERS.includes(get(Tag.RefMsgType));
    if (isUnusedType || this.allowed.has('reject')) return;
    const said = get(Tag.Text) && ` It said: ${get(Tag.Text)}`;
    if (this.hasGarbled) flag('conduct', `The OMS rejected a garbled message, which it should ignore.${said}`, true);
    else if (msgType === MsgType.DontKnowTrade && this.isRepeated.get(get(Tag.ExecID)))
      flag('conduct', `The OMS sent DontKnowTrade for a repeated report, which it should ignore.${said}`, true);
    else if (msgType === MsgType.DontKnowTrade) flag('conduct', `The OMS sent DontKnowTrade for its own order.${said}`);
    else
      flag('conduct', `The OMS rejected the ${this.side.us}'s message ${get(Tag.RefSeqNum)}, which was valid.${said}`);
  }
}

type Get = (tag: number) => string;
type Flag = (rule: string, text: string, isAdvised?: boolean) => void;

import { type Pair, valueOf } from '../../../fix/codec/pairs.js';
import { MsgType, NEW_ORDERS, Tag } from '../../../fix/tags.js';
import type { Problem } from './problem.js';
import { clOrdIdOf, type OmsMessage, type SessionLog } from './session-log.js';

const MAX_UNSEEN_RANGES = 100;
/** An order's age is known only to within this. */
const AGE_MARGIN_MS = 500;
const REPORTS: readonly string[] = [MsgType.ExecutionReport, MsgType.OrderCancelReject];
const FEW = 30;

/**
 * Checks what the OMS's GapFills leave out. FIX lets a sender skip an order that has gone stale, so the auditor accepts
 * any GapFill. That excuses neither a report, nor an order that is younger than one which has been resent.
 */
export class GapFillCheck {
  /** Runs of numbers that the OMS used without sending them to us, each as its first and last. */
  private unseen: [number, number][] = [];
  private next = 0;
  private askedAt = 0;
  /** The first order that the current answer has resent, of those that had not changed since. */
  private resent: OmsMessage | undefined;

  /** The greatest age at which the OMS has resent such an order. */
  private freshForMs = 0;

  constructor(private readonly report: (problem: Problem) => void) {}

  /** We have sent a ResendRequest. */
  asked(): void {
    [this.resent, this.askedAt] = [undefined, performance.now()];
  }

  see({ pairs, msgType }: OmsMessage, seqNum: number, log: SessionLog): void {
    if (msgType === MsgType.SequenceReset && valueOf(pairs, Tag.GapFillFlag) === 'Y')
      return this.seeGapFill(pairs, seqNum, log);
    const first = log.bySeqNum.get(seqNum);
    if (valueOf(pairs, Tag.PossDupFlag) === 'Y') {
      if (this.resent || !first || first.pairs === pairs || !isUntouched(first, log)) return;
      this.resent = first;
      this.freshForMs = Math.max(this.freshForMs, this.askedAt - first.receivedAt);
      return this.judgeStaleness(log);
    }
    if (seqNum < this.next && msgType === MsgType.Logon) this.unseen = [];
    if (seqNum > this.next && this.next > 0)
      this.unseen = [...this.unseen.slice(1 - MAX_UNSEEN_RANGES), [this.next, seqNum - 1]];
    this.next = seqNum + 1;
  }

  private seeGapFill(pairs: readonly Pair[], from: number, log: SessionLog): void {
    const until = Number(valueOf(pairs, Tag.NewSeqNo));
    if (this.unseen.some(([first, last]) => first < until && last >= from))
      log.skippedUnseen ??= `a GapFill from ${from} to ${until}`;
    // The newest message has the least excuse.
    for (let seqNum = Math.min(until, this.next) - 1; seqNum >= from; seqNum--) {
      const skipped = log.bySeqNum.get(seqNum);
      const isReport = REPORTS.includes(skipped?.msgType ?? '');
      if (!skipped || !(isReport || isUntouched(skipped, log))) continue;
      const why = isReport
        ? 'a report. Every report must be resent'
        : 'an open order. It cannot be stale, because the OMS has resent an older one';
      const text = `A GapFill from ${from} to ${until} takes the place of message ${seqNum}, which is ${why}.`;
      const depth = this.next - until;
      const details =
        Math.max(until - from, depth) > FEW
          ? [`It covers ${until - from} numbers, and ${depth} later ones had been sent.`]
          : [];
      const problem = {
        rule: 'resend',
        text,
        details,
        pairs,
        isAdvised: true,
        cause: `gap-filled ${skipped.msgType} ${String(details.length > 0)}`,
      };
      if (isReport || (this.resent && this.resent.receivedAt <= skipped.receivedAt)) return this.report(problem);
      const ageMs = performance.now() - skipped.receivedAt;
      if (ageMs < (log.youngestSkipped?.ageMs ?? Infinity)) log.youngestSkipped = { ageMs, problem };
      return this.judgeStaleness(log);
    }
  }

  private judgeStaleness(log: SessionLog): void {
    if (!log.youngestSkipped || log.youngestSkipped.ageMs + AGE_MARGIN_MS >= this.freshForMs) return;
    const { ageMs, problem } = log.youngestSkipped;
    const [skipped, resent] = [ageMs, this.freshForMs].map((ms) => (ms / 1000).toFixed(1));
    const ages = `That order was ${skipped ?? ''} s old. In another answer, the OMS resent one that was ${resent ?? ''} s old.`;
    this.report({ ...problem, details: [...(problem.details ?? []), ages] });
    log.youngestSkipped = undefined;
  }
}

/** Whether a message is an order that was acknowledged, and to which nothing has happened since. */
function isUntouched(order: OmsMessage, log: SessionLog): boolean {
  if (!NEW_ORDERS.includes(order.msgType)) return false;
  const answers = log.answersTo([order]);
  if (answers.length === 0 || answers.some(({ pairs }) => valueOf(pairs, Tag.ExecType) !== '0')) return false;
  return !log.changed.has(clOrdIdOf(order));
}

import { execTypeOf } from '../../fix/exec-type.js';
import { MsgType, Tag } from '../../fix/tags.js';
import { Money } from '../../market/model/price.js';
import { ORD_STATUSES, type ReportedState, type RequestedOrder } from '../driver-protocol.js';
import type { HasDefect } from './defects.js';
import { Fills, isLegReport } from './fills.js';
import type { Inbound } from './wire.js';

type Pending = 'pendingCancel' | 'pendingReplace';
type Phase = 'pendingNew' | 'working' | 'cancelled' | 'expired' | 'rejected';

export interface BookedOrder {
  readonly terms: RequestedOrder & { readonly account?: string };
  readonly firstClOrdId: string;
  /** The last ClOrdID that the venue accepted. */
  clOrdId: string;
  orderQty: number;
  phase: Phase;
  /** The cancels and replaces that await an answer, by ClOrdID, oldest first. */
  readonly pending: Map<string, Pending>;
  readonly fills: Fills;
  /** The latest OrderID that the venue gave. */
  orderId?: string;
  /** When the venue last reported on it. */
  reportedAt?: number;
}

export interface BookedState extends ReportedState {
  readonly cumQty: number;
  readonly leavesQty: number;
}

/** The phase for each QuoteStatus. FIX 4.2 says 1 where later versions say 6 or 7. */
const QUOTE_PHASES: Partial<Record<string, Phase>> = { 0: 'working', 1: 'cancelled', 5: 'rejected', 7: 'expired' };
const DUPLICATE_ORDER = '6';

/** The reference OMS's orders and positions. They are computed from the fills, never copied from CumQty or AvgPx. */
export class Books {
  /** Each order is stored under every ClOrdID that it has had. */
  private readonly orders = new Map<string, BookedOrder>();
  /** Each ExecID, and how many came before it. */
  private readonly execIds = new Map<string, number>();

  constructor(private readonly has: HasDefect) {}

  open(clOrdId: string, terms: RequestedOrder): BookedOrder {
    const order: BookedOrder = {
      terms,
      firstClOrdId: clOrdId,
      clOrdId,
      orderQty: terms.qty,
      phase: 'pendingNew',
      pending: new Map(),
      fills: new Fills(terms, this.has),
    };
    this.orders.set(clOrdId, order);
    return order;
  }

  find(clOrdId: string): BookedOrder | undefined {
    return this.orders.get(clOrdId);
  }

  /** Records that a cancel or a replace has been sent under `clOrdId`. */
  ask(order: BookedOrder, clOrdId: string, pending: Pending): void {
    this.orders.set(clOrdId, order);
    order.pending.set(clOrdId, pending);
  }

  stateOf({ fills, orderQty, phase, pending }: BookedOrder): BookedState {
    const { has } = this;
    const { cumQty, notional } = fills.totals();
    const total = has('overflows-notional') ? new Money(notional.times(100).toNumber() | 0).div(100) : notional;
    const average = (has('last-price-as-average') && fills.lastPrice) || total.div(cumQty || 1);
    const avgPx = average.toDecimalPlaces(8).toFixed();
    const leavesQty = phase === 'working' || phase === 'pendingNew' ? orderQty - cumQty : 0;
    if (phase !== 'working') return { status: phase, cumQty, leavesQty, avgPx };
    const [asked] = pending.values();
    return {
      status: leavesQty === 0 ? 'filled' : (asked ?? (cumQty > 0 ? 'partiallyFilled' : 'new')),
      cumQty,
      leavesQty,
      avgPx,
    };
  }

  positions(): Record<string, number> {
    const positions = new Map<string, number>();
    for (const { fills } of new Set(this.orders.values()))
      for (const [symbol, qty] of fills.positions()) positions.set(symbol, (positions.get(symbol) ?? 0) + qty);
    return Object.fromEntries(positions);
  }

  /** Applies a message that answers the request `clOrdId`. Returns the order, unless there is none or the message is a repeat. */
  book(clOrdId: string, message: Inbound): BookedOrder | undefined {
    const { msgType, get } = message;
    const order = this.orders.get(clOrdId);
    if (!order || (msgType === MsgType.ExecutionReport && this.execIds.has(this.keyOf(message)))) return undefined;
    const isOld = Date.now() - (order.reportedAt ?? Infinity) > 60_000;
    if (isOld && this.has('forgets-finished-orders') && this.stateOf(order).leavesQty === 0) return undefined;
    order.reportedAt = Date.now();
    const quoteStatus = get(Tag.QuoteStatus);
    const isIgnored = this.has(msgType === MsgType.Reject ? 'ignores-session-reject' : 'ignores-business-reject');
    if (msgType === MsgType.ExecutionReport) this.onReport(order, clOrdId, message);
    else if (quoteStatus !== undefined) order.phase = QUOTE_PHASES[quoteStatus] ?? order.phase;
    // Anything else rejects the request.
    else if (clOrdId !== order.firstClOrdId) order.pending.delete(clOrdId);
    else if (!isIgnored) order.phase = 'rejected';
    return order;
  }

  private onReport(order: BookedOrder, clOrdId: string, report: Inbound): void {
    const { get } = report;
    const { has } = this;
    const execType = execTypeOf(report.pairs);
    const execId = this.keyOf(report);
    this.execIds.set(execId, this.execIds.size);
    order.orderId = get(Tag.OrderID);

    const isLost =
      (has('loses-fill-during-pending-cancel') && [...order.pending.values()].includes('pendingCancel')) ||
      (has('loses-fill-before-ack') && order.phase === 'pendingNew') ||
      (has('loses-late-fill') && order.phase === 'cancelled');
    const takesBack = execType === 'H' ? !has('ignores-bust') : execType === 'G' && !has('books-correction-as-fill');
    const wasCumQty = takesBack ? order.fills.totals().cumQty : 0;
    if (takesBack) order.fills.remove(get(Tag.ExecRefID) ?? '');
    if ((execType === 'F' || execType === 'G') && !isLost) order.fills.add(execId, report);
    if (takesBack && order.phase === 'working' && order.fills.isBalanced) resize(order, report, wasCumQty);

    if (execType === '0' || (execType === 'F' && order.phase === 'pendingNew')) order.phase = 'working';
    if (execType === '8' && !has('ignores-order-reject')) {
      // The reject of a repeated ClOrdID says nothing about an order that is already working.
      if (get(Tag.OrdRejReason) !== DUPLICATE_ORDER || order.phase === 'pendingNew') order.phase = 'rejected';
    }
    if (execType === 'C' && !has('ignores-expiry')) order.phase = 'expired';
    if (execType === '3' && order.terms.timeInForce === 'day' && !has('ignores-done-for-day')) order.phase = 'expired';
    if (execType === '4' && !(has('ignores-unsolicited-cancel') && !get(Tag.OrigClOrdID))) order.phase = 'cancelled';

    const wasAsked = execType === '5' && order.pending.delete(clOrdId);
    if (wasAsked) order.clOrdId = clOrdId;
    const isRestated =
      execType === 'D' ? !has('ignores-restatement') : execType === '5' && !has('ignores-unsolicited-replace');
    if ((wasAsked || isRestated) && !isLegReport(report)) order.orderQty = Number(get(Tag.OrderQty));
  }

  /** Reports with the same key are one report. The key is the ExecID, unless a defect gets it wrong. */
  private keyOf({ get, pairs }: Inbound): string {
    const { has } = this;
    const seemsNew =
      (has('remembers-5000-exec-ids') &&
        this.execIds.size - (this.execIds.get(get(Tag.ExecID) ?? '') ?? Infinity) > 5000) ||
      (has('books-resent-fill-twice') && get(Tag.PossDupFlag) === 'Y') ||
      (has('books-poss-resend-twice') && get(Tag.PossResend) === 'Y');
    if (has('merges-identical-fills') && execTypeOf(pairs) === 'F')
      return [Tag.ClOrdID, Tag.Symbol, Tag.StrikePrice, Tag.LastQty, Tag.LastPx].map(get).join();
    return `${get(Tag.ExecID) ?? ''}${seemsNew ? ' again' : ''}`;
  }
}

/** A bust or a correction may itself take the freed quantity off the order, with no cancel or restatement after it. */
function resize(order: BookedOrder, report: Inbound, wasCumQty: number): void {
  const { fills, orderQty } = order;
  if (report.get(Tag.LeavesQty) !== undefined) {
    if (report.get(Tag.OrdStatus) === ORD_STATUSES.cancelled) order.phase = 'cancelled';
    else order.orderQty = fills.orderQtyIn(report) ?? orderQty;
    return;
  }
  // A report that does not say what is open leaves that as it was.
  const freed = wasCumQty - fills.totals().cumQty;
  if (freed <= 0) return;
  if (wasCumQty < orderQty) order.orderQty -= freed;
  else order.phase = 'cancelled';
}

import { execTypeOf } from '../../fix/exec-type.js';
import { MsgType, Tag } from '../../fix/tags.js';
import { ORD_STATUSES } from '../driver-protocol.js';
import type { BookedOrder, Books } from './books.js';
import { type HasDefect, NO_DEFECTS } from './defects.js';
import { isLegReport, type Totals } from './fills.js';
import { identityOf } from './order-messages.js';
import type { FixSession } from './session.js';
import type { Body, Inbound } from './wire.js';

/** The ExecType that announces each phase. */
const ANNOUNCED_BY = { pendingNew: 'A', working: '0', cancelled: '4', expired: 'C', rejected: '8' };
const MARKET_OPTION = 8;

/** An order that the hub has routed for a customer. It tells the customer whenever the hub's books change. */
export class CustomerOrder {
  /** The customer's cancels and replaces that await an answer, by the hub's own ClOrdID. */
  private readonly requests = new Map<string, { readonly clOrdId: string; readonly isCancel: boolean }>();
  private told: Pick<BookedOrder, 'phase' | 'orderQty'> & Totals;
  private reports = 0;

  constructor(
    private readonly session: FixSession,
    private clOrdId: string,
    readonly booked: BookedOrder,
    private readonly books: Books,
    private readonly has: HasDefect,
  ) {
    this.told = this.now();
  }

  onRequest(clOrdId: string, ownClOrdId: string, msgType: string): void {
    this.requests.set(ownClOrdId, { clOrdId, isCancel: msgType === MsgType.OrderCancelRequest });
    this.tellChanges();
  }

  onVenueMessage(message: Inbound): void {
    const { booked, told } = this;
    const { get } = message;
    const execType = execTypeOf(message.pairs);
    const { cumQty, notional } = booked.fills.totals();
    if (/^[FGH]$/.test(execType) && (cumQty !== told.cumQty || (execType === 'G' && !isLegReport(message)))) {
      // A fill that was reported by its legs becomes one fill of the whole order.
      const byLegs = [
        cumQty - told.cumQty,
        notional
          .minus(told.notional)
          .div(cumQty - told.cumQty)
          .toFixed(),
      ];
      const [lastQty, lastPx] = isLegReport(message) ? byLegs : [get(Tag.LastQty), get(Tag.LastPx)];
      const fill: Body = [
        [Tag.ExecRefID, get(Tag.ExecRefID)],
        [Tag.LastQty, lastQty],
        [Tag.LastPx, lastPx],
      ];
      this.report(execType, fill, get(Tag.ExecID));
    }
    for (const [ownClOrdId, { clOrdId, isCancel }] of this.requests) {
      const isDone = get(Tag.ClOrdID) === ownClOrdId && execType === (isCancel ? '4' : '5');
      if (!isDone && booked.pending.has(ownClOrdId)) continue;
      this.requests.delete(ownClOrdId);
      const origClOrdId = this.clOrdId;
      if (isDone) {
        this.clOrdId = clOrdId;
        this.report(execType, [[Tag.OrigClOrdID, origClOrdId]]);
      } else this.rejectChange(clOrdId, isCancel);
    }
    this.tellChanges();
  }

  private now(): CustomerOrder['told'] {
    const { phase, orderQty, fills } = this.booked;
    return { phase, orderQty, ...fills.totals() };
  }

  private tellChanges(): void {
    const { phase, orderQty } = this.booked;
    if (phase !== this.told.phase) this.report(ANNOUNCED_BY[phase], []);
    else if (orderQty !== this.told.orderQty) this.report('D', [[Tag.ExecRestatementReason, MARKET_OPTION]]);
  }

  private report(execType: string, more: Body, execId = `${this.booked.firstClOrdId}-${++this.reports}`): void {
    const { booked } = this;
    const { status, cumQty, leavesQty, avgPx } = this.books.stateOf(booked);
    const side = booked.terms.side === 'sellShort' && this.has('books-short-sale-as-buy') ? 'buy' : booked.terms.side;
    this.told = this.now();
    this.session.send(MsgType.ExecutionReport, [
      [Tag.OrderID, booked.firstClOrdId],
      [Tag.ClOrdID, this.clOrdId],
      [Tag.ExecID, execId],
      [Tag.ExecType, execType],
      [Tag.OrdStatus, ORD_STATUSES[status]],
      ...more,
      ...identityOf({ ...booked.terms, side, qty: booked.orderQty }, NO_DEFECTS),
      [Tag.CumQty, cumQty],
      [Tag.LeavesQty, leavesQty],
      [Tag.AvgPx, avgPx],
    ]);
  }

  private rejectChange(clOrdId: string, isCancel: boolean): void {
    this.session.send(MsgType.OrderCancelReject, [
      [Tag.OrderID, this.booked.firstClOrdId],
      [Tag.ClOrdID, clOrdId],
      [Tag.OrigClOrdID, this.clOrdId],
      [Tag.OrdStatus, ORD_STATUSES[this.books.stateOf(this.booked).status]],
      [Tag.CxlRejResponseTo, isCancel ? 1 : 2],
    ]);
  }
}

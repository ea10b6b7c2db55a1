import { execTypeOf } from '../../fix/exec-type.js';
import { MsgType, Tag } from '../../fix/tags.js';
import { Money } from '../../market/model/price.js';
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

/** A fill of the whole order, as the customer knows it. The venue may have reported it leg by leg. */
interface Execution {
  execId: string | undefined;
  totals: Totals;
}

const noExecution = (): Execution => ({ execId: undefined, totals: { cumQty: 0, notional: new Money(0) } });

/** An order that the hub has routed for a customer. It tells the customer whenever the hub's books change. */
export class CustomerOrder {
  /** The customer's cancels and replaces that await an answer, by the hub's own ClOrdID. */
  private readonly requests = new Map<string, { readonly clOrdId: string; readonly isCancel: boolean }>();
  private told: Pick<BookedOrder, 'phase' | 'orderQty'> & Totals;
  private readonly firstClOrdId: string;
  private reports = 0;
  /** By the ExecID of each of the venue's reports. */
  private readonly executions = new Map<string | undefined, Execution>();
  /** The fill that the customer will be told of next. */
  private next = noExecution();

  constructor(
    private readonly session: FixSession,
    private clOrdId: string,
    readonly booked: BookedOrder,
    private readonly books: Books,
    private readonly has: HasDefect,
    private readonly account: () => string | undefined,
  ) {
    this.firstClOrdId = clOrdId;
    this.told = this.now();
  }

  onRequest(clOrdId: string, ownClOrdId: string, msgType: string): void {
    this.requests.set(ownClOrdId, { clOrdId, isCancel: msgType === MsgType.OrderCancelRequest });
    this.tellChanges();
  }

  reportStatus(): void {
    this.report('I', [], '0');
  }

  onVenueMessage(message: Inbound): void {
    const { booked } = this;
    const { get } = message;
    const execType = execTypeOf(message.pairs);
    if (/^[FGH]$/.test(execType)) this.onExecution(execType, message);
    for (const [ownClOrdId, { clOrdId, isCancel }] of this.requests) {
      const isDone = get(Tag.ClOrdID) === ownClOrdId && execType === (isCancel ? '4' : '5');
      if (!isDone && booked.pending.has(ownClOrdId)) continue;
      this.requests.delete(ownClOrdId);
      const origClOrdId = this.clOrdId;
      if (isDone) {
        if (!(isCancel && this.has('confirms-cancel-under-order-id'))) this.clOrdId = clOrdId;
        this.report(execType, [[Tag.OrigClOrdID, origClOrdId]]);
      } else if (!this.has('swallows-cancel-reject')) this.rejectChange(clOrdId, isCancel);
    }
    this.tellChanges();
  }

  private onExecution(execType: string, message: Inbound): void {
    const { booked, told, executions } = this;
    const { get } = message;
    const { cumQty, notional } = booked.fills.totals();
    const isLeg = isLegReport(message);
    const execution = (execType === 'F' ? undefined : executions.get(get(Tag.ExecRefID))) ?? this.next;
    const isChanged = cumQty !== told.cumQty || (execType === 'G' && !(isLeg && notional.eq(told.notional)));
    if (isChanged || !booked.fills.isBalanced || execType !== 'F') executions.set(get(Tag.ExecID), execution);
    if (!isChanged || !booked.fills.isBalanced) return;
    const totals = {
      cumQty: execution.totals.cumQty + cumQty - told.cumQty,
      notional: execution.totals.notional.plus(notional).minus(told.notional),
    };
    const { cumQty: qty, notional: value } = execType === 'H' ? execution.totals : totals;
    const fill: Body = [
      [Tag.ExecRefID, execution.execId ?? get(Tag.ExecRefID)],
      [Tag.LastQty, isLeg ? qty : get(Tag.LastQty)],
      [Tag.LastPx, isLeg ? value.div(qty || 1).toFixed() : get(Tag.LastPx)],
    ];
    Object.assign(execution, { execId: get(Tag.ExecID), totals });
    if (execution === this.next) this.next = noExecution();
    this.report(execType, fill, get(Tag.ExecID));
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
      [Tag.ClOrdID, execType === 'F' && this.has('keeps-first-clordid') ? this.firstClOrdId : this.clOrdId],
      [Tag.Account, this.account()],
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

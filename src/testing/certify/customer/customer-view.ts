import { fromWire } from '../../../common/text.js';
import { execTypeOf } from '../../../fix/exec-type.js';
import { MsgType, Tag } from '../../../fix/tags.js';
import { ORD_STATUSES, type ReportedState, type Status, STATUSES } from '../../driver-protocol.js';
import { NO_DEFECTS } from '../../reference-oms/defects.js';
import { Fills, isLegReport } from '../../reference-oms/fills.js';
import type { Inbound } from '../../reference-oms/wire.js';
import { DECIMAL } from '../../script/values.js';
import type { AskedOrder } from '../placed-orders.js';

const REPLACED = '5';
const DUPLICATE_ORDER = '6';

/** An order, a cancel or a replace that the customer has sent. */
export interface CustomerRequest {
  readonly kind: 'order' | 'cancel' | 'replace';
  readonly clOrdId: string;
  readonly origClOrdId?: string;
  /** The order's quantity and price if the request is carried out. */
  readonly qty: number;
  readonly price: string | undefined;
  /** Undefined for a request that the OMS ought to refuse. */
  readonly view: CustomerView | undefined;
  /** The message that accepted or refused it. */
  answer?: Inbound;
}

/** One order as a customer sees it, from the OMS's reports alone. */
export class CustomerView {
  state: ReportedState;
  orderQty: number;
  rejectText: string | undefined;
  readonly order: CustomerRequest;
  /** The order itself, and then its cancels and replaces. */
  readonly requests: CustomerRequest[];
  /** The last request that was accepted, then the cancels and replaces that await an answer. */
  chain: CustomerRequest[];
  private readonly fills: Fills;
  private hasWholeFills = false;

  constructor(
    clOrdId: string,
    readonly terms: AskedOrder,
  ) {
    const { qty, price } = terms;
    this.state = { status: 'pendingNew', cumQty: 0, leavesQty: qty, avgPx: 0 };
    this.orderQty = qty;
    this.order = { kind: 'order', clOrdId, qty, price, view: this };
    this.requests = [this.order];
    this.chain = [this.order];
    this.fills = new Fills(terms, NO_DEFECTS);
  }

  /** FIX chains a request to the one before it, even while that one is pending. */
  get latestClOrdId(): string {
    return this.chain.at(-1)?.clOrdId ?? '';
  }

  ask(request: CustomerRequest): void {
    this.requests.push(request);
    this.chain.push(request);
  }

  /** Applies a message that has the ClOrdID of `request`, or that rejects it. */
  see(request: CustomerRequest, message: Inbound): void {
    const { msgType, get } = message;
    if (msgType === MsgType.ExecutionReport) return this.onReport(request, message);
    if (request.kind === 'order') {
      this.state = { ...this.state, status: 'rejected', leavesQty: 0 };
      this.rejectText = fromWire(get(Tag.Text) ?? '');
    } else {
      this.chain = this.chain.filter((each, index) => index === 0 || each !== request);
      if (/^pending[CR]/.test(this.state.status))
        this.state = { ...this.state, status: this.statusIn(message) ?? this.working() };
    }
  }

  private onReport(request: CustomerRequest, report: Inbound): void {
    const { get } = report;
    const execType = execTypeOf(report.pairs);
    if (/^[GH]$/.test(execType)) this.fills.remove(get(Tag.ExecRefID) ?? '');
    if (/^[FG]$/.test(execType) && DECIMAL.test(get(Tag.LastPx) ?? '')) this.fills.add(get(Tag.ExecID) ?? '', report);
    if (isLegReport(report)) return this.onLegReport(execType, report);
    const figure = (tag: number): string => (DECIMAL.test(get(tag) ?? '') ? (get(tag) ?? '') : '0');
    this.hasWholeFills ||= execType === 'F';
    if (execType === REPLACED) this.chain = this.chain.slice(Math.max(0, this.chain.indexOf(request)));
    const asDuplicate = get(Tag.OrdRejReason) === DUPLICATE_ORDER ? ' (OrdRejReason 6, duplicate ClOrdID)' : '';
    if (execType === '8') this.rejectText = `${fromWire(get(Tag.Text) ?? '')}${asDuplicate}`.trim();
    this.orderQty = Number(get(Tag.OrderQty) ?? this.orderQty);
    this.state = {
      ...this.state,
      cumQty: figure(Tag.CumQty),
      leavesQty: figure(Tag.LeavesQty),
      avgPx: get(Tag.AvgPx) === undefined ? this.averageOfFills() : figure(Tag.AvgPx),
    };
    this.state = { ...this.state, status: this.statusIn(report) ?? this.working() };
  }

  /** FIX 5.0 makes AvgPx optional. A report without it leaves the customer to work it out. */
  private averageOfFills(): string {
    const { cumQty, notional } = this.fills.totals();
    return notional.div(cumQty || 1).toFixed();
  }

  /** An OMS may pass on only the legs of a fill, as its venue did. The order's figures then follow from them. */
  private onLegReport(execType: string, report: Inbound): void {
    if (this.hasWholeFills) return;
    const { cumQty } = this.fills.totals();
    // A bust or a correction may itself lower the order's quantity, or end the order.
    const isAdjusted = /^[GH]$/.test(execType);
    if (isAdjusted) this.orderQty = this.fills.orderQtyIn(report) ?? this.orderQty;
    const isEnded = isAdjusted && this.statusIn(report) === 'cancelled';
    const leavesQty = isEnded ? 0 : this.orderQty - cumQty;
    this.state = { ...this.state, cumQty, leavesQty, avgPx: this.averageOfFills() };
    this.state = { ...this.state, status: isEnded ? 'cancelled' : this.working() };
  }

  /** Undefined for FIX 4.2's "replaced", and for any other status that says nothing about the order's progress. */
  private statusIn({ get }: Inbound): Status | undefined {
    return STATUSES.find((status) => ORD_STATUSES[status] === get(Tag.OrdStatus));
  }

  private working(): Status {
    const { cumQty, leavesQty } = this.state;
    return Number(leavesQty) === 0 ? 'filled' : Number(cumQty) > 0 ? 'partiallyFilled' : 'new';
  }
}

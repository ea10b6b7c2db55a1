import { fromWire } from '../../../common/text.js';
import { execTypeOf } from '../../../fix/exec-type.js';
import { MsgType, Tag } from '../../../fix/tags.js';
import { ORD_STATUSES, type ReportedState, type RequestedOrder, type Status, STATUSES } from '../../driver-protocol.js';
import { NO_DEFECTS } from '../../reference-oms/defects.js';
import { Fills, isLegReport } from '../../reference-oms/fills.js';
import { SIDES } from '../../reference-oms/order-messages.js';
import type { Inbound } from '../../reference-oms/wire.js';
import { DECIMAL } from '../../script/values.js';

const REPLACED = '5';

/** One order as a customer sees it, from the OMS's reports alone. */
export class CustomerView {
  state: ReportedState;
  orderQty: number;
  rejectText: string | undefined;
  /** The last accepted ClOrdID, then those of the cancels and replaces that await an answer. */
  private chain: string[];
  private readonly fills: Fills;
  private hasWholeFills = false;

  constructor(
    private readonly firstClOrdId: string,
    readonly terms: RequestedOrder,
  ) {
    this.state = { status: 'pendingNew', cumQty: 0, leavesQty: terms.qty, avgPx: 0 };
    this.orderQty = terms.qty;
    this.chain = [firstClOrdId];
    this.fills = new Fills(terms, NO_DEFECTS);
  }

  /** Notes a new cancel or replace, and returns its OrigClOrdID. */
  ask(clOrdId: string): string {
    this.chain.push(clOrdId);
    return this.chain.at(-2) ?? '';
  }

  /** Applies a message about the request `clOrdId`. Returns what is wrong with the message, if anything. */
  see(clOrdId: string, message: Inbound): string | undefined {
    const { msgType, get } = message;
    if (msgType === MsgType.ExecutionReport) return this.onReport(clOrdId, message);
    if (clOrdId === this.firstClOrdId) {
      this.state = { ...this.state, status: 'rejected', leavesQty: 0 };
      this.rejectText = fromWire(get(Tag.Text) ?? '');
    } else {
      this.chain = this.chain.filter((each, index) => index === 0 || each !== clOrdId);
      if (/^pending[CR]/.test(this.state.status))
        this.state = { ...this.state, status: this.statusIn(message) ?? this.working() };
    }
    return undefined;
  }

  private onReport(clOrdId: string, report: Inbound): string | undefined {
    const { get } = report;
    const execType = execTypeOf(report.pairs);
    if (/^[GH]$/.test(execType)) this.fills.remove(get(Tag.ExecRefID) ?? '');
    if (/^[FG]$/.test(execType) && DECIMAL.test(get(Tag.LastPx) ?? '')) this.fills.add(get(Tag.ExecID) ?? '', report);
    if (isLegReport(report)) {
      this.onLegReport(execType, report);
      return undefined;
    }
    const figure = (tag: number): string => (DECIMAL.test(get(tag) ?? '') ? (get(tag) ?? '') : '0');
    this.hasWholeFills ||= execType === 'F';
    if (execType === REPLACED) this.chain = this.chain.slice(Math.max(0, this.chain.indexOf(clOrdId)));
    if (execType === '8') this.rejectText = fromWire(get(Tag.Text) ?? '');
    this.orderQty = Number(get(Tag.OrderQty) ?? this.orderQty);
    this.state = {
      ...this.state,
      cumQty: figure(Tag.CumQty),
      leavesQty: figure(Tag.LeavesQty),
      avgPx: get(Tag.AvgPx) === undefined ? this.averageOfFills() : figure(Tag.AvgPx),
    };
    this.state = { ...this.state, status: this.statusIn(report) ?? this.working() };
    const [side, own] = [get(Tag.Side), SIDES[this.terms.side]];
    return this.terms.legs || side === own
      ? undefined
      : `A report has Side(54) ${side ?? ''}, and the order has ${own}.`;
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

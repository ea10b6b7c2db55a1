import { FieldList, NO_FIELDS } from '../../fix/codec/field-list.js';
import type { Fields, Message } from '../../fix/codec/message.js';
import type { Pair } from '../../fix/codec/pairs.js';
import { reverseRoute } from '../../fix/codec/route.js';
import { Tag } from '../../fix/tags.js';
import type { AdjustedEvent, FillEvent, LegFill } from '../../market/model/events.js';
import { formatAverage } from '../../market/model/notional.js';
import type { OrderState } from '../../market/model/order.js';
import { parseScaled } from '../../market/model/price.js';
import { statusOf } from '../../market/model/status.js';
import { SHORT_SIDES, SIDE, type ExecType } from '../codes.js';
import { inFormOf, type WireIds, type WireId } from '../ids.js';
import { copyInstrument, describeSingle } from '../instrument-as-sent.js';
import type { MarketPort } from '../market-port.js';
import type { OrderContext } from '../order-context.js';
import type { Change } from '../pending-requests.js';
import { readEchoFields, readParties } from '../read/echo-fields.js';
import { translationOf } from '../translation.js';
import type { CancelReject, Execution, NoOrderReport, OrderReport, ReportDetails } from './report.js';

type Fill = Pick<
  FillEvent,
  'order' | 'at' | 'fillId' | 'price' | 'qty' | 'liquidity' | 'legs' | 'tradeId' | 'refilledQty'
> &
  Partial<Pick<FillEvent, 'basis'>>;
/** Where one leg of a multileg order stands. */
type LegState = Omit<LegFill, 'price' | 'qty'>;

const ECHOED_TERMS = [Tag.OrdType, Tag.Price, Tag.StopPx, Tag.TimeInForce, Tag.MinQty, Tag.MaxFloor];

/** Makes typed reports from the market's events and from rejected requests. It sends nothing. */
export class ReportMaker {
  constructor(
    private readonly ids: WireIds,
    private readonly feeFor: MarketPort['feeFor'],
  ) {}

  /** Makes a report on an order. Pass `clOrdId` when the report answers a pending or rejected request. */
  order(
    context: OrderContext,
    order: OrderState,
    execType: ExecType,
    at: number,
    details?: ReportDetails,
    clOrdId = order.clOrdId,
  ): OrderReport {
    return this.make(
      context,
      order,
      execType,
      this.ids.execIdFor(execType, context.orderId),
      at,
      clOrdId,
      details,
      undefined,
    );
  }

  /** Makes the reports for a fill. A multileg order gets one for the whole order, then one for each leg and price. */
  fill(context: OrderContext, fill: FillEvent): OrderReport[] {
    return this.executions(context, fill, 'trade', undefined, 0);
  }

  adjustment(context: OrderContext, { order, at, fillId, was, now, legs }: AdjustedEvent): OrderReport[] {
    const { price, qty } = now ?? was;
    const fill = { order, at, fillId, price, qty, liquidity: was.liquidity, legs, tradeId: was.tradeId };
    const corrections = (was.corrections ?? 0) + (now ? 1 : 0);
    return this.executions(context, fill, now ? 'tradeCorrect' : 'tradeCancel', was.fillId, corrections);
  }

  /** Repeats, for one leg, a report on a multileg order that is not of a trade. */
  ofLeg(whole: OrderReport, leg: LegState): OrderReport {
    const execId = this.ids.execIdFor(whole.execType, whole.context.orderId);
    return { ...legReport(whole, whole.order, leg, execId, undefined), status: whole.status };
  }

  /** Makes a report for a request that has no order. For a NewOrderCross, `side` is the NoSides entry to report on. */
  noOrder(
    request: Message,
    execType: ExecType,
    at: number,
    details: ReportDetails,
    side: Fields = request,
  ): NoOrderReport {
    const own = translationOf(request)?.asSent;
    const asSent = own && side !== request ? FieldList.of([...side.entries(), ...own]) : own;
    return {
      kind: 'noOrder',
      status: 'rejected',
      execType,
      execId: this.ids.execIdFor(execType),
      clOrdId: side.text(Tag.ClOrdID),
      at,
      instrument: copyInstrument(request),
      side: side.text(Tag.Side),
      multileg: request.has(Tag.NoLegs) ? 'strategy' : undefined,
      details,
      context: {
        route: reverseRoute(request),
        echo: readEchoFields(side),
        parties: readParties(side) ?? NO_FIELDS,
        asSent,
      },
      orderQty: side.text(Tag.OrderQty) ?? (asSent && request.text(Tag.OrderQty)),
      termsAsSent: ECHOED_TERMS.flatMap((tag): Pair[] => (request.has(tag) ? [[tag, request.text(tag) ?? '']] : [])),
    };
  }

  /**
   * Turns a report on an order that has not been accepted into a pending report. Returns undefined if the order's
   * quantity is invalid, because the report could then have no LeavesQty.
   */
  pendingOf(report: NoOrderReport, status: 'pendingNew' | Change['execType']): NoOrderReport | undefined {
    if (!((parseScaled(report.orderQty ?? '', 0) ?? 0) > 0)) return undefined;
    const details = { crossId: report.details?.crossId };
    return { ...report, execType: status, status, execId: this.ids.execIdFor(status), details };
  }

  pendingChange({ execType, clOrdId, order, context }: Change, at: number, keptPriority?: boolean): OrderReport {
    return {
      ...this.order(context, order, execType, at, { origClOrdId: order.clOrdId, keptPriority }, clOrdId),
      status: execType,
    };
  }

  cancelReject(
    order: OrderState | undefined,
    context: OrderContext | undefined,
    reject: Omit<CancelReject, 'kind' | 'orderId' | 'order' | 'status' | 'account' | 'asSent'>,
  ): CancelReject {
    return {
      kind: 'cancelReject',
      orderId: order && (context?.orderId ?? this.ids.order(order.id)),
      order,
      status: order ? statusOf(order) : 'rejected',
      account: order?.terms.instructions.account,
      asSent: context?.asSent,
      ...reject,
    };
  }

  /** `refFillId` is the fill that a bust or a correction refers to. */
  private executions(
    context: OrderContext,
    fill: Fill,
    execType: ExecType,
    refFillId: number | undefined,
    corrections: number,
  ): OrderReport[] {
    const execIdOf = (id: number, leg?: number): WireId =>
      inFormOf(context.orderId, leg === undefined ? this.ids.numbered('fill', id) : this.ids.fill(id, leg));
    const { order, at, fillId, price, qty, liquidity, legs } = fill;
    const fee = execType === 'tradeCancel' ? undefined : this.feeFor(order.terms, fill);
    const execRefId = refFillId === undefined ? undefined : execIdOf(refFillId);
    const { tradeId, basis, refilledQty } = fill;
    const execution = {
      tradeId,
      corrections,
      instrument: order.terms.instrument,
      rule: basis?.rule,
      refilledQty,
      qty,
      price,
      liquidity,
      fee,
      execRefId,
      strategyExecId: undefined,
    };
    const whole = this.make(context, order, execType, execIdOf(fillId), at, order.clOrdId, undefined, execution);
    if (!legs) return [whole];
    const legReports = legs.map((leg, index) =>
      legReport(whole, order, leg, execIdOf(fillId, index + 1), {
        ...execution,
        instrument: leg.instrument,
        qty: leg.qty,
        price: leg.price,
        fee: undefined,
        execRefId: refFillId === undefined ? undefined : execIdOf(refFillId, index + 1),
        strategyExecId: whole.execId,
      }),
    );
    return [whole, ...legReports];
  }

  private make(
    context: OrderContext,
    order: OrderState,
    execType: ExecType,
    execId: WireId,
    at: number,
    clOrdId: string,
    details: ReportDetails | undefined,
    execution: Execution | undefined,
  ): OrderReport {
    const { terms, orderQty, cumQty, leavesQty } = order;
    const { instrument } = context;
    return {
      kind: 'order',
      execType,
      execId,
      clOrdId,
      at,
      instrument,
      side: context.side ?? SIDE[terms.side],
      multileg: instrument.legs && 'strategy',
      details,
      orderId: context.orderId ?? this.ids.numbered('order', order.id),
      status: statusOf(order),
      order,
      context,
      orderQty,
      cumQty,
      leavesQty,
      avgPx: formatAverage(order.notional, cumQty),
      execution,
    };
  }
}

/** A leg's report has the leg's own instrument, side and quantities. */
function legReport(
  whole: OrderReport,
  order: OrderState,
  leg: LegState,
  execId: WireId,
  execution: Execution | undefined,
): OrderReport {
  const { instrument, side } = order.terms;
  const ratio = (instrument.kind === 'strategy' && instrument.legs[leg.index]?.ratio) || 1;
  const sent = whole.instrument.legs?.[leg.index];
  const { cumQty } = leg;
  const orderQty = order.orderQty * ratio;
  const leavesQty = order.ending ? 0 : orderQty - cumQty;
  const single = describeSingle(leg.instrument);
  // Selling the strategy reverses its legs. The order's own Side then says how the stock is sold.
  const sellsStock = leg.side === 'sell' && leg.instrument.kind === 'equity' && SHORT_SIDES.includes(whole.side ?? '');
  const sideAsSent = side === 'buy' ? sent?.side : sellsStock ? whole.side : undefined;
  return {
    ...whole,
    execId,
    // If the client sent LegRefID or LegPositionEffect, a NoLegs group with this one leg echoes them.
    instrument: sent && (sent.refId ?? sent.positionEffect) !== undefined ? { ...single, legs: [sent] } : single,
    // The side is echoed as sent where possible, so that a short sale is reported as a short sale.
    side: sideAsSent ?? SIDE[leg.side],
    multileg: 'leg',
    status: statusOf({ ending: order.ending, pending: order.pending, hold: order.hold, cumQty, leavesQty }),
    orderQty,
    cumQty,
    leavesQty,
    avgPx: formatAverage(leg.notional, cumQty),
    execution,
  };
}

import type { Decimal } from 'decimal.js';
import { quoted } from '../../fix/codec/bytes.js';
import { valueOf } from '../../fix/codec/pairs.js';
import { execTypeOf } from '../../fix/exec-type.js';
import { CHANGES, MsgType, NEW_ORDERS, Tag } from '../../fix/tags.js';
import { Money } from '../../market/model/price.js';
import type { ExchangeChecks } from './exchange-checks.js';
import type { Flag, Seen } from './findings.js';
import { Repeats } from './repeats.js';

/** The fills of an order, or of one of its legs. */
interface Tally {
  /** The log has the order from its start, so its fills can be added up. */
  isWhole: boolean;
  /** A bust has come without a CumQty. It is then not known whether later totals count the busted fill. */
  hasBareBust?: boolean;
  cumQty: Decimal;
  notional: Decimal;
  /** By ExecID. */
  readonly fills: Map<string, readonly [qty: Decimal, price: Decimal]>;
}

interface Order extends Tally {
  /** The last ClOrdID that the venue accepted. `pendingIds` holds the ClOrdIDs of the requests since then. */
  clOrdId: string;
  readonly pendingIds: Set<string>;
  side: string | undefined;
  /** The ExecType that ended it. */
  ended?: string;
  isReported?: boolean;
  /** Whether its last report left nothing open. */
  isClosed?: boolean;
  /** Whether a later request used one of its ClOrdIDs again. */
  isDuplicated?: boolean;
  /** For an order that is known only from its reports: the OrderID of its acknowledgement. */
  reportedOrderId?: string;
  /** The highest OrderQty of its requests. */
  mostAsked: Decimal;
  /** The SecondaryExecIDs of leg reports for which no report on the whole order has come. */
  readonly unpairedLegs: Set<string>;
  /** For an exchange that reports fills only for the legs. */
  legs?: Map<string, Tally>;
}

/** Done for day, cancelled, rejected and expired: LeavesQty may then be zero. */
const INACTIVE = /^[348BC]$/;
const ENDINGS: Record<string, string> = { 4: 'been cancelled', 8: 'been rejected', C: 'expired' };
const ZERO = new Money(0);
const UNLIMITED = new Money(Infinity);
/** The value of both OrdRejReason and CxlRejReason for a ClOrdID that has been used before. */
const DUPLICATE_CL_ORD_ID = '6';

/** The fields that tell the legs of one order apart. */
const LEG_TAGS = [Tag.Symbol, Tag.MaturityMonthYear, Tag.MaturityDay, Tag.MaturityDate, Tag.PutOrCall, Tag.StrikePrice];

/** How a log differs from a complete FIX 4.4 stream. */
export interface LogTraits {
  readonly version?: string;
  readonly mayLackRequests?: boolean;
  readonly exchange?: ExchangeChecks;
}

function decimalIn({ pairs }: Seen, tag: number): Decimal | undefined {
  const text = valueOf(pairs, tag) ?? '';
  return /^-?(\d+\.?\d*|\.\d+)$/.test(text) ? new Money(text) : undefined;
}

/** Checks one client's orders against FIX's order state model. */
export class OrderModel {
  /** Each order is stored under every ClOrdID that it has had. */
  private readonly orders = new Map<string, Order>();
  /** The date on which each ClOrdID was used. */
  private readonly used = new Map<string, string>();
  /** The ExecIDs seen, each with and without its date, because an ExecID need only be unique within a day. */
  private readonly execIds = new Set<string>();

  /** The OrderIDs of the orders that are known only from their reports. */
  private readonly orderIds = new Set<string>();
  /** The orders that `doubtAll` has not yet marked, so that it need not go through all of them each time. */
  private readonly undoubted: Order[] = [];
  /** Where ClOrdIDs may be used again, only its OrderID says for sure which order a report is about. */
  private readonly byOrderId = new Map<string | undefined, Order>();
  private readonly repeats = new Repeats();

  constructor(
    private readonly flag: Flag,
    private readonly log: LogTraits = {},
  ) {}

  /** The CompID whose orders a message is about. */
  static clientOf({ msgType, sender, target }: Seen): string {
    return msgType === MsgType.ExecutionReport || msgType === MsgType.OrderCancelReject ? target : sender;
  }

  see(message: Seen): void {
    if (this.log.exchange?.reusesClOrdIds && OrderModel.clientOf(message) === message.target) this.judgeRepeat(message);
    if (message.msgType === MsgType.ExecutionReport) this.report(message);
    else if (message.msgType === MsgType.OrderCancelReject) this.cancelReject(message);
    else this.request(message);
  }

  /** A message about this order could not be read, so its fills can no longer be added up. */
  doubt(clOrdId: string): void {
    const order = this.orders.get(clOrdId);
    if (order) order.isWhole = false;
  }

  /** A message is missing that may have been about any order so far. */
  doubtAll(): void {
    for (const order of this.undoubted.splice(0)) order.isWhole = false;
  }

  private open(message: Seen, clOrdId: string, isWhole: boolean): Order {
    const order = newOrder(message, clOrdId, isWhole);
    this.orders.set(clOrdId, order);
    this.undoubted.push(order);
    return order;
  }

  private request(message: Seen): void {
    const { msgType, pairs } = message;
    const clOrdId = valueOf(pairs, Tag.ClOrdID);
    if (clOrdId === undefined || ![...NEW_ORDERS, ...CHANGES].includes(msgType)) return;
    const date = valueOf(pairs, Tag.SendingTime)?.slice(0, 8) ?? '';
    const { exchange } = this.log;
    const first = this.orders.get(clOrdId);
    if (exchange?.reusesClOrdIds) {
      if (!first || !holds(first, clOrdId)) {
        this.repeats.forget(clOrdId);
        return this.accept(message, clOrdId);
      }
      // If the first request never arrived, the reports are about this one.
      if (!first.isReported) [first.mostAsked, first.side] = [UNLIMITED, undefined];
      return this.repeats.add(clOrdId, message);
    }
    if (this.used.get(clOrdId) !== date) {
      this.used.set(clOrdId, date);
      return this.accept(message, clOrdId);
    }
    if (first) first.isDuplicated = true;
    const silence =
      exchange?.ignoresDuplicates && NEW_ORDERS.includes(msgType) ? `, so ${exchange.name} ignores the order` : '';
    if (valueOf(pairs, Tag.PossResend) !== 'Y')
      this.flag(
        message,
        'clOrdId',
        `ClOrdID(11) ${quoted(clOrdId)} has been used before${silence}. Every order, cancel and replace needs a new one.`,
      );
  }

  /** If a reply answers a request whose ClOrdID was in doubt, that request takes effect now. */
  private judgeRepeat(reply: Seen): void {
    const clOrdId = valueOf(reply.pairs, Tag.ClOrdID) ?? '';
    const first = this.orders.get(clOrdId);
    if (!first?.isReported && !first?.isClosed) return;
    const execType = valueOf(reply.pairs, Tag.ExecType);
    const isNewOrder = /^[0A]$/.test(execType ?? '') && !this.byOrderId.has(valueOf(reply.pairs, Tag.OrderID));
    const request = this.repeats.takeAnswered(reply, isNewOrder);
    if (!request) return;
    const isTaken = holds(first, clOrdId);
    if (isTaken && valueOf(request.pairs, Tag.PossResend) !== 'Y')
      this.flag(request, 'clOrdId', `ClOrdID(11) ${quoted(clOrdId)} is that of an open order. Send a new one.`);
    if (!isTaken || (execType !== undefined && execType !== '8')) this.accept(request, clOrdId);
  }

  private accept(message: Seen, clOrdId: string): void {
    const { msgType, pairs } = message;
    if (NEW_ORDERS.includes(msgType)) return void this.open(message, clOrdId, true);

    const origClOrdId = valueOf(pairs, Tag.OrigClOrdID) ?? '';
    const order = this.orders.get(origClOrdId);
    // The order may be older than the log. The venue's answer will show whether it exists.
    if (!order) return;
    if (origClOrdId !== order.clOrdId && !order.pendingIds.has(origClOrdId) && !order.ended) {
      this.flag(
        message,
        'chain',
        `OrigClOrdID(41) is ${quoted(origClOrdId)}, but the order's last accepted ClOrdID is ${quoted(order.clOrdId)}. Name that one.`,
      );
    }
    const side = valueOf(pairs, Tag.Side);
    // An exchange may take a request that has no Side.
    const hasSides = !this.log.exchange || (side !== undefined && order.side !== undefined);
    if (order.isWhole && hasSides && isBuy(side) !== isBuy(order.side))
      this.flag(message, 'chain', 'Side(54) differs from that of the order.');
    order.pendingIds.add(clOrdId);
    order.mostAsked = Money.max(order.mostAsked, decimalIn(message, Tag.OrderQty) ?? ZERO);
    this.orders.set(clOrdId, order);
  }

  private cancelReject(message: Seen): void {
    const { pairs } = message;
    const clOrdId = valueOf(pairs, Tag.ClOrdID) ?? '';
    const origClOrdId = valueOf(pairs, Tag.OrigClOrdID) ?? '';
    const reason = valueOf(pairs, Tag.CxlRejReason);
    const order = this.orders.get(clOrdId);
    // The first request with a repeated ClOrdID may still be pending.
    if (reason !== DUPLICATE_CL_ORD_ID || !order?.isDuplicated) order?.pendingIds.delete(clOrdId);
    if (order || this.orders.has(origClOrdId) || reason !== '1' || this.log.mayLackRequests) return;
    this.flag(
      message,
      'chain',
      `OrigClOrdID(41) ${quoted(origClOrdId)} names no order that the log or the venue knows.`,
      message.target,
    );
  }

  private report(message: Seen): void {
    const field = (tag: number): string => valueOf(message.pairs, tag) ?? '';
    const execType = execTypeOf(message.pairs, this.log.version);
    const { exchange } = this.log;
    const isShared = exchange?.sharesExecIds && execType === 'F';
    const execId = isShared ? `${field(Tag.ExecID)} ${String(isBuy(field(Tag.Side)))}` : field(Tag.ExecID);
    const datedExecId = `${field(Tag.SendingTime).slice(0, 8)} ${execId}`;
    const isResent = field(Tag.PossResend) === 'Y';
    // A PossResend may come on a later date than its original.
    if (execType !== 'I' && this.execIds.has(isResent ? execId : datedExecId)) {
      if (!isResent) this.flag(message, 'execId', `ExecID(17) ${quoted(field(Tag.ExecID))} has been used before.`);
      return;
    }
    // A status report has ExecID 0, which names no execution.
    if (execType !== 'I') this.execIds.add(datedExecId).add(execId);
    this.checkQuantities(message, execType, field(Tag.OrdStatus));
    const clOrdId = field(Tag.ClOrdID);
    const known = this.byOrderId.get(field(Tag.OrderID)) ?? this.orders.get(clOrdId);
    const rejectsDuplicate = execType === '8' && field(Tag.OrdRejReason) === DUPLICATE_CL_ORD_ID;
    // The reject of a repeated ClOrdID leaves the first order alive. If no repeat was seen, that order predates the log.
    if (rejectsDuplicate && known && !known.isDuplicated && !known.isReported) known.isWhole = false;
    else if (execType === '8' && !rejectsDuplicate && known?.isWhole && !known.isReported) known.ended = execType;
    if (execType === '8' && known && !known.isReported) known.isClosed = true;
    // A leg report has the leg's quantities, not the order's. A reject describes no live order.
    if (field(Tag.MultiLegReportingType) === '2')
      return exchange?.fillsOnlyLegs
        ? this.checkLeg(message, known, execType)
        : this.noteLeg(known, field(Tag.SecondaryExecID));
    if (field(Tag.OrdStatus) === '8') return;
    const order = this.orderOf(message, clOrdId, execType);
    if (/^[FGH]$/.test(execType)) for (const id of [field(Tag.ExecID), '']) order.unpairedLegs.delete(id);
    // A venue may report only the legs of a fill. The order's own fills then cannot be added up.
    if (order.unpairedLegs.size > 0) order.isWhole = false;
    if (order.isWhole) this.checkHistory(message, order, execType);
    order.isReported = true;
    order.isClosed = decimalIn(message, Tag.LeavesQty)?.isZero() ?? order.isClosed;
    if (exchange?.reusesClOrdIds && field(Tag.OrderID) !== '') this.byOrderId.set(field(Tag.OrderID), order);
    if (execType === '5') {
      order.clOrdId = clOrdId;
      order.pendingIds.delete(clOrdId);
    }
    if (order.isWhole && !order.legs) this.checkFills(message, order, execType);
    if (/^[4C]$/.test(execType)) order.ended = execType;
    else this.noteFinalBust(message, order, execType);
  }

  private checkLeg(message: Seen, order: Order | undefined, execType: string): void {
    if (!order || !/^[FGH]$/.test(execType)) return;
    order.isClosed = decimalIn(message, Tag.LeavesQty)?.isZero();
    const key = LEG_TAGS.map((tag) => valueOf(message.pairs, tag)).join();
    const leg = (order.legs ??= new Map<string, Tally>()).get(key) ?? newTally(true);
    order.legs.set(key, leg);
    if (order.isWhole) this.checkStillOpen(message, order, execType);
    if (order.isWhole && leg.isWhole) this.checkFills(message, leg, execType);
    this.noteFinalBust(message, order, execType);
  }

  /** On an exchange, a bust or a correction may end an order with no cancel after it. */
  private noteFinalBust({ pairs }: Seen, order: Order, execType: string): void {
    if (this.log.exchange && /^[GH]$/.test(execType) && valueOf(pairs, Tag.OrdStatus) === '4') order.ended ??= '4';
  }

  private noteLeg(order: Order | undefined, strategyExecId: string): void {
    const isPaired = strategyExecId === '' ? Boolean(order?.fills.size) : this.execIds.has(strategyExecId);
    if (!isPaired) order?.unpairedLegs.add(strategyExecId);
  }

  private orderOf(message: Seen, clOrdId: string, execType: string): Order {
    const orderId = valueOf(message.pairs, Tag.OrderID);
    const identified = this.byOrderId.get(orderId);
    if (identified) {
      if (this.log.mayLackRequests && this.orders.get(clOrdId) !== identified) identified.mostAsked = UNLIMITED;
      if (execType === '5') this.orders.set(clOrdId, identified);
      return identified;
    }
    const origClOrdId = valueOf(message.pairs, Tag.OrigClOrdID) ?? '';
    const [own, replaced] = [this.orders.get(clOrdId), this.orders.get(origClOrdId)];
    // Without the request, a replace's ClOrdID may still lead to the closed order that had it before.
    const isStale = this.log.exchange?.reusesClOrdIds && replaced && own !== replaced && holds(replaced, origClOrdId);
    const named = isStale ? undefined : own;
    const known = named ?? replaced;
    // Without the request, as in a drop copy or the venue's direction alone, the acknowledgement starts the order.
    const isAcknowledgement = /^[0A]$/.test(execType) && clOrdId !== '' && decimalIn(message, Tag.CumQty)?.isZero();
    if (isAcknowledgement && orderId !== undefined && (!known || known.reportedOrderId !== undefined)) {
      this.orderIds.add(orderId);
      return Object.assign(this.open(message, clOrdId, true), { reportedOrderId: orderId, mostAsked: UNLIMITED });
    }
    if (!known) return this.open(message, clOrdId, false);
    // A venue may give an order a new OrderID when it is replaced.
    if (execType === '5' && known.reportedOrderId !== undefined && !this.orderIds.has(orderId ?? ''))
      known.reportedOrderId = orderId;
    // A drop copy mixes several clients, whose ClOrdIDs may be the same.
    if (known.reportedOrderId !== undefined && known.reportedOrderId !== orderId) {
      known.isWhole = false;
      this.doubt(origClOrdId);
    }
    if (!named && this.log.mayLackRequests) known.mostAsked = UNLIMITED;
    this.orders.set(clOrdId, known);
    return known;
  }

  private checkStillOpen(message: Seen, order: Order, execType: string): void {
    const { pairs } = message;
    // A late fill is legal if its OrdStatus shows that the order is still finished.
    const isLateFill = execType === 'F' && /^[34C]$/.test(valueOf(pairs, Tag.OrdStatus) ?? '');
    if (order.ended && /^[05F]$/.test(execType) && !isLateFill)
      this.flag(
        message,
        'state',
        `ExecType(150) ${valueOf(pairs, Tag.ExecType) ?? execType} came after the order had ${ENDINGS[order.ended] ?? 'ended'}.`,
      );
  }

  private checkHistory(message: Seen, order: Order, execType: string): void {
    const { pairs } = message;
    const origClOrdId = valueOf(pairs, Tag.OrigClOrdID);
    const isOwn = (clOrdId: string): boolean =>
      this.orders.get(clOrdId) === order || (this.log.exchange?.reusesClOrdIds === true && order.clOrdId === clOrdId);
    if (/^[45]$/.test(execType) && origClOrdId !== undefined && !isOwn(origClOrdId))
      this.flag(message, 'chain', `OrigClOrdID(41) ${quoted(origClOrdId)} is not a ClOrdID of this order.`);
    this.checkStillOpen(message, order, execType);
    const orderQty = decimalIn(message, Tag.OrderQty);
    const isUnsolicited =
      execType === 'D' ||
      (execType === '5' && (valueOf(pairs, Tag.ExecRestatementReason) !== undefined || origClOrdId === undefined));
    if (isUnsolicited && orderQty) order.mostAsked = Money.max(order.mostAsked, orderQty);
    if (orderQty?.gt(order.mostAsked)) {
      this.flag(
        message,
        'quantity',
        `OrderQty(38) is ${orderQty.toFixed()}, but no more than ${order.mostAsked.toFixed()} was asked for.`,
      );
      order.mostAsked = orderQty;
    }
  }

  private checkQuantities(message: Seen, execType: string, ordStatus: string): void {
    const [orderQty, cumQty, leavesQty] = [Tag.OrderQty, Tag.CumQty, Tag.LeavesQty].map((tag) =>
      decimalIn(message, tag),
    );
    if (!orderQty || !cumQty || !leavesQty || ordStatus === '8') return;
    const shown = `OrderQty(38) ${orderQty.toFixed()}, CumQty(14) ${cumQty.toFixed()} and LeavesQty(151) ${leavesQty.toFixed()}`;
    const addsUp =
      cumQty.plus(leavesQty).eq(orderQty) || (INACTIVE.test(ordStatus) && leavesQty.isZero() && cumQty.lte(orderQty));
    if (/^[4C]$/.test(execType) && /^[01]$/.test(ordStatus))
      this.flag(message, 'state', `OrdStatus(39) ${ordStatus} does not fit ExecType(150) ${execType}.`);
    else if (!addsUp || leavesQty.isNegative()) this.flag(message, 'quantity', `${shown} do not add up.`);
    else if (
      (ordStatus === '2' && !leavesQty.isZero()) ||
      (ordStatus === '0' && !cumQty.isZero()) ||
      (ordStatus === '1' && (cumQty.isZero() || leavesQty.isZero()))
    ) {
      this.flag(message, 'state', `OrdStatus(39) ${ordStatus} does not fit ${shown}.`);
    }
  }

  private checkFills(message: Seen, order: Tally, execType: string): void {
    const add = ([qty, price]: readonly [Decimal, Decimal], sign: number): void => {
      order.cumQty = order.cumQty.plus(qty.times(sign));
      order.notional = order.notional.plus(qty.times(price).times(sign));
    };
    if (execType === 'G' || execType === 'H') {
      const reference = valueOf(message.pairs, Tag.ExecRefID) ?? '';
      const was = order.fills.get(reference);
      if (was) add(was, -1);
      else this.flag(message, 'execId', `ExecRefID(19) ${quoted(reference)} names no standing fill of this order.`);
      order.fills.delete(reference);
    }
    if (execType === 'F' || execType === 'G') {
      const fill = [decimalIn(message, Tag.LastQty) ?? ZERO, decimalIn(message, Tag.LastPx) ?? ZERO] as const;
      order.fills.set(valueOf(message.pairs, Tag.ExecID) ?? '', fill);
      add(fill, 1);
    }
    const [cumQty, avgPx] = [Tag.CumQty, Tag.AvgPx].map((tag) => decimalIn(message, tag));
    if (this.log.exchange && execType === 'H' && !cumQty) order.hasBareBust = true;
    if (order.hasBareBust) return;
    if (cumQty && !cumQty.eq(order.cumQty)) {
      this.flag(
        message,
        'quantity',
        `CumQty(14) is ${cumQty.toFixed()}, but the order's fills add up to ${order.cumQty.toFixed()}.`,
      );
      // Every later report would be flagged for the same fault.
      order.isWhole = false;
    } else if (avgPx && !avgPx.isZero() && cumQty?.gt(0)) {
      const exact = order.notional.div(cumQty);
      if (
        exact
          .minus(avgPx)
          .abs()
          .gte(`1e-${Math.max(2, avgPx.decimalPlaces())}`)
      ) {
        this.flag(
          message,
          'price',
          `AvgPx(6) is ${avgPx.toFixed()}, but the order's fills average ${exact.toDecimalPlaces(8).toFixed()}.`,
        );
      }
    }
  }
}

function newOrder(message: Seen, clOrdId: string, isWhole: boolean): Order {
  const { pairs } = message;
  return {
    mostAsked: decimalIn(message, Tag.OrderQty) ?? UNLIMITED,
    clOrdId,
    pendingIds: new Set(),
    side: valueOf(pairs, Tag.Side),
    unpairedLegs: new Set(),
    ...newTally(isWhole),
  };
}

function newTally(isWhole: boolean): Tally {
  return { isWhole, cumQty: ZERO, notional: ZERO, fills: new Map() };
}

/** Whether an order is open under this ClOrdID. */
function holds(order: Order, clOrdId: string): boolean {
  return order.clOrdId === clOrdId && !order.isClosed;
}

function isBuy(side: string | undefined): boolean {
  return side === '1' || side === '3' || side === 'B';
}

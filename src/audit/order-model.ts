import type { Decimal } from 'decimal.js';
import { Money } from '../engine/price.js';
import { quoted } from '../fix/bytes.js';
import { valueOf } from '../fix/pairs.js';
import { CHANGES, NEW_ORDERS, Tag } from '../fix/tags.js';
import type { Flag, Seen } from './findings.js';

interface Order {
  /** The last that the venue accepted, and those asked for since. */
  clOrdId: string;
  readonly pendingIds: Set<string>;
  readonly side: string | undefined;
  /** The log has the order from its start, so its fills can be added up. */
  isWhole: boolean;
  /** The ExecType that ended it. */
  ended?: string;
  isReported?: boolean;
  /** The highest OrderQty of its requests. */
  mostAsked: Decimal;
  cumQty: Decimal;
  notional: Decimal;
  /** By ExecID. */
  readonly fills: Map<string, readonly [qty: Decimal, price: Decimal]>;
}

/** Done for day, cancelled, rejected and expired: LeavesQty may then be zero. */
const INACTIVE = /^[348BC]$/;
const ENDINGS: Record<string, string> = { 4: 'been cancelled', 8: 'been rejected', C: 'expired' };
const ZERO = new Money(0);

function decimalIn({ pairs }: Seen, tag: number): Decimal | undefined {
  const text = valueOf(pairs, tag) ?? '';
  return /^-?(\d+\.?\d*|\.\d+)$/.test(text) ? new Money(text) : undefined;
}

/** One client's orders, held against FIX's order state model. */
export class OrderModel {
  /** By every ClOrdID that each has had. */
  private readonly orders = new Map<string, Order>();
  /** The date on which each ClOrdID was used. */
  private readonly used = new Map<string, string>();
  /** Each with its date, since an ExecID need only be unique within a day. */
  private readonly execIds = new Set<string>();

  constructor(private readonly flag: Flag) {}

  request(message: Seen): void {
    const { msgType, pairs } = message;
    const clOrdId = valueOf(pairs, Tag.ClOrdID);
    if (clOrdId === undefined || ![...NEW_ORDERS, ...CHANGES].includes(msgType)) return;
    const date = valueOf(pairs, Tag.SendingTime)?.slice(0, 8) ?? '';
    if (this.used.get(clOrdId) === date) {
      if (valueOf(pairs, Tag.PossResend) !== 'Y')
        this.flag(
          message,
          'clOrdId',
          `ClOrdID(11) ${quoted(clOrdId)} has been used before. Every order, cancel and replace needs a new one.`,
        );
      return;
    }
    this.used.set(clOrdId, date);
    if (NEW_ORDERS.includes(msgType)) return void this.orders.set(clOrdId, newOrder(message, clOrdId, true));

    const origClOrdId = valueOf(pairs, Tag.OrigClOrdID) ?? '';
    const order = this.orders.get(origClOrdId);
    // It may be from before the log. The venue's answer will tell.
    if (!order) return;
    if (origClOrdId !== order.clOrdId && !order.pendingIds.has(origClOrdId) && !order.ended) {
      this.flag(
        message,
        'chain',
        `OrigClOrdID(41) is ${quoted(origClOrdId)}, but the order's last accepted ClOrdID is ${quoted(order.clOrdId)}. Name that one.`,
      );
    }
    if (order.isWhole && isBuy(valueOf(pairs, Tag.Side)) !== isBuy(order.side))
      this.flag(message, 'chain', 'Side(54) differs from that of the order.');
    order.pendingIds.add(clOrdId);
    order.mostAsked = Money.max(order.mostAsked, decimalIn(message, Tag.OrderQty) ?? ZERO);
    this.orders.set(clOrdId, order);
  }

  cancelReject(message: Seen): void {
    const { pairs } = message;
    const clOrdId = valueOf(pairs, Tag.ClOrdID) ?? '';
    const origClOrdId = valueOf(pairs, Tag.OrigClOrdID) ?? '';
    this.orders.get(clOrdId)?.pendingIds.delete(clOrdId);
    if (this.orders.has(origClOrdId) || valueOf(pairs, Tag.CxlRejReason) !== '1') return;
    this.flag(
      message,
      'chain',
      `OrigClOrdID(41) ${quoted(origClOrdId)} names no order that the log or the venue knows.`,
      message.target,
    );
  }

  report(message: Seen): void {
    const field = (tag: number): string => valueOf(message.pairs, tag) ?? '';
    const execType = field(Tag.ExecType);
    const datedExecId = `${field(Tag.SendingTime).slice(0, 8)} ${field(Tag.ExecID)}`;
    const isResent = field(Tag.PossResend) === 'Y';
    // A PossResend may come on a later date than its original.
    if (execType !== 'I' && this.execIds.has(isResent ? field(Tag.ExecID) : datedExecId)) {
      if (!isResent) this.flag(message, 'execId', `ExecID(17) ${quoted(field(Tag.ExecID))} has been used before.`);
      return;
    }
    this.execIds.add(datedExecId).add(field(Tag.ExecID));
    this.checkQuantities(message, field(Tag.OrdStatus));
    const clOrdId = field(Tag.ClOrdID);
    const known = this.orders.get(clOrdId);
    // The reject of a repeated ClOrdID says nothing of the first order.
    if (execType === '8' && known?.isWhole && !known.isReported) known.ended = execType;
    // A leg's quantities are its own, and a reject is about no order.
    if (field(Tag.MultiLegReportingType) === '2' || field(Tag.OrdStatus) === '8') return;
    const order =
      this.orders.get(clOrdId) ?? this.orders.get(field(Tag.OrigClOrdID)) ?? newOrder(message, clOrdId, false);
    this.orders.set(clOrdId, order);
    if (order.isWhole) this.checkHistory(message, order, execType);
    order.isReported = true;
    if (execType === '5') {
      order.clOrdId = clOrdId;
      order.pendingIds.delete(clOrdId);
    }
    if (order.isWhole) this.checkFills(message, order, execType);
    if (/^[4C]$/.test(execType)) order.ended = execType;
  }

  private checkHistory(message: Seen, order: Order, execType: string): void {
    const { pairs } = message;
    const origClOrdId = valueOf(pairs, Tag.OrigClOrdID);
    if (/^[45]$/.test(execType) && origClOrdId !== undefined && this.orders.get(origClOrdId) !== order)
      this.flag(message, 'chain', `OrigClOrdID(41) ${quoted(origClOrdId)} is no ClOrdID of this order.`);
    if (order.ended && /^[05F]$/.test(execType))
      this.flag(
        message,
        'state',
        `ExecType(150) ${execType} came after the order had ${ENDINGS[order.ended] ?? 'ended'}.`,
      );
    const orderQty = decimalIn(message, Tag.OrderQty);
    if (execType === 'D' && orderQty) order.mostAsked = Money.max(order.mostAsked, orderQty);
    if (orderQty?.gt(order.mostAsked)) {
      this.flag(
        message,
        'quantity',
        `OrderQty(38) is ${orderQty.toFixed()}, but no more than ${order.mostAsked.toFixed()} was asked for.`,
      );
      order.mostAsked = orderQty;
    }
  }

  private checkQuantities(message: Seen, ordStatus: string): void {
    const [orderQty, cumQty, leavesQty] = [Tag.OrderQty, Tag.CumQty, Tag.LeavesQty].map((tag) =>
      decimalIn(message, tag),
    );
    if (!orderQty || !cumQty || !leavesQty || ordStatus === '8') return;
    const shown = `OrderQty(38) ${orderQty.toFixed()}, CumQty(14) ${cumQty.toFixed()} and LeavesQty(151) ${leavesQty.toFixed()}`;
    const addsUp =
      cumQty.plus(leavesQty).eq(orderQty) || (INACTIVE.test(ordStatus) && leavesQty.isZero() && cumQty.lte(orderQty));
    const execType = valueOf(message.pairs, Tag.ExecType) ?? '';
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

  private checkFills(message: Seen, order: Order, execType: string): void {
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
    mostAsked: decimalIn(message, Tag.OrderQty) ?? new Money(Infinity),
    clOrdId,
    pendingIds: new Set(),
    side: valueOf(pairs, Tag.Side),
    isWhole,
    cumQty: ZERO,
    notional: ZERO,
    fills: new Map(),
  };
}

function isBuy(side: string | undefined): boolean {
  return side === '1' || side === '3' || side === 'B';
}

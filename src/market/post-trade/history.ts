import type { OrderEvent, PastFill } from '../model/events.js';
import type { OrderState } from '../model/order.js';

type WithProgress<Event> = Event extends unknown
  ? Omit<Event, 'order'> & { readonly order: Pick<OrderState, 'id' | 'cumQty' | 'leavesQty'> }
  : never;

/** One thing that happened to an order: its event, with no more of the order than its ID and its quantities. */
export type HistoryEntry = WithProgress<OrderEvent>;

/** The history of orders and trades. The store implements this, because the engine keeps only open orders. */
export interface History {
  finishedOrder(orderId: number): OrderState | undefined;
  /** Returns an order's history, oldest entry first. */
  entriesOf(orderId: number): HistoryEntry[];
  /** Undefined if that part of the history has been deleted. */
  acceptedAt(orderId: number): number | undefined;
  /** Returns order IDs, newest first. Without `logins`, it covers every session. */
  newestOrderIds(count: number, logins?: readonly string[]): number[];
  /** Returns trade IDs, newest first. */
  newestTradeIds(count: number): number[];
  /** A trade's fills as first reported. Empty for an unknown trade. */
  originalFillsOf(tradeId: number): readonly PastFill[];
  /** A trade's fills as corrected. Empty after a bust, and undefined if the trade was never adjusted. */
  adjustedFillsOf(tradeId: number): readonly PastFill[] | undefined;
  tradeOfFill(fillId: number): number | undefined;
  orderIdOfFill(fillId: number): number | undefined;
}

/** Returns a trade's fills after any corrections. Empty if the trade is busted or unknown. */
export function standingFillsOf(history: History, tradeId: number): readonly PastFill[] {
  return history.adjustedFillsOf(tradeId) ?? history.originalFillsOf(tradeId);
}

/**
 * Returns a trade's fills once one of them is adjusted. A correction adjusts several fills, each of which brings the
 * count from before the correction, so the correction counts once.
 */
export function fillsAfter(history: History, entry: HistoryEntry & { kind: 'adjusted' }): PastFill[] {
  const { was, now, fillId, legs } = entry;
  const others = standingFillsOf(history, was.tradeId).filter((fill) => fill.fillId !== was.fillId);
  if (!now) return others;
  const corrections = (was.corrections ?? 0) + 1;
  return [...others, { ...was, price: now.price, qty: now.qty, fillId, legs }].map((fill) => ({
    ...fill,
    corrections,
  }));
}

export function pastFillOf({
  at,
  order,
  fillId,
  tradeId,
  price,
  qty,
  liquidity,
  legs,
}: HistoryEntry & { kind: 'fill' }): PastFill {
  return { at, orderId: order.id, fillId, tradeId, price, qty, liquidity, legs };
}

/** Whether the venue has accepted this ClOrdID for the order, a replace of it, or a cancel. */
export function hasHadClOrdId(history: History, order: OrderState, clOrdId: string): boolean {
  if (clOrdId === order.clOrdId || clOrdId === order.terms.clOrdId) return true;
  return history.entriesOf(order.id).some((entry) => {
    if (entry.kind === 'replaced') return entry.before.clOrdId === clOrdId;
    if (entry.kind !== 'changePending') return false;
    return (entry.change.kind === 'cancel' ? entry.change : entry.change.terms).clOrdId === clOrdId;
  });
}

import { AWAITS_OPEN, type Order } from '../../model/order.js';
import { isForCross, mayAwaitOpen } from '../../model/terms.js';
import type { Market } from '../market.js';

/** Call this for an order that is about to enter its book. Returns true if the order waits for the open instead. */
export function holdForOpen({ ledger, status }: Market, order: Order): boolean {
  order.awaitsOpen = mayAwaitOpen(order.terms) && !status.trades(order.terms.instrument.symbol);
  if (!order.awaitsOpen) return false;
  order.peggedPrice = undefined;
  ledger.note(order, AWAITS_OPEN);
  return true;
}

/** Whether an order that has waited for the open takes part in the opening cross. */
export function joinsOpeningCross({ awaitsOpen, hold, triggered, terms }: Order): boolean {
  const { stopPrice, peg } = terms.instructions;
  const isMarketOrLimit = !peg && (stopPrice === undefined || triggered);
  return awaitsOpen && !hold && terms.instrument.kind === 'equity' && isMarketOrLimit && !isForCross(terms);
}

import type { Order, Reason } from '../../model/order.js';
import { isForCross, isImmediate } from '../../model/terms.js';
import type { Market } from '../market.js';
import { WORK_LIMIT } from '../work-limit.js';

const IOC: Reason = { code: 'IOC', text: 'The balance of an immediate-or-cancel order does not rest.' };
const MIN_QTY: Reason = { code: 'IOC', text: 'Less than the minimum quantity could trade at once.' };
const FOK: Reason = { code: 'FOK', text: 'The whole quantity could not trade at once.' };
const NO_LIQUIDITY: Reason = {
  code: 'NO_LIQUIDITY',
  text: 'Nothing is left to trade with, and a market order does not rest.',
};
const NOT_QUOTED: Reason = {
  ...NO_LIQUIDITY,
  text: `${NO_LIQUIDITY.text} The house quotes a symbol that --open lists only if you start the venue with --quote-open.`,
};

/**
 * Runs `match`, and undoes it if a FOK or MinQty condition is not met. An order that the work limit stopped is
 * cancelled, because resting would cross the book.
 */
export function matchOrder({ ledger, work }: Market, order: Order, match: () => void): void {
  const { requiredQty } = order;
  const target = order.cumQty + requiredQty;
  work.beginOrder();
  if (requiredQty === 0) match();
  else
    ledger.attempt(() => {
      match();
      return order.cumQty >= target;
    });
  if (work.hasStoppedOrder && order.isOpen) ledger.cancel(order, WORK_LIMIT);
}

export function mayRest(order: Order): boolean {
  const { terms } = order;
  return (order.limit !== undefined || terms.type === 'pegged') && !isImmediate(terms) && !isForCross(terms);
}

/** Rests or cancels the balance of an order. `collar` is the cancel reason if the collar stopped the order. */
export function restOrCancel({ ledger, listings }: Market, order: Order, collar?: Reason): void {
  if (!order.isOpen) return;
  if (mayRest(order)) return ledger.rest(order);
  const { timeInForce } = order.terms;
  if (order.requiredQty > 0) ledger.cancel(order, timeInForce === 'fok' ? FOK : MIN_QTY);
  else if (collar ?? timeInForce === 'ioc') ledger.cancel(order, collar ?? IOC);
  else ledger.cancel(order, listings.isOpenListing(order.terms.instrument.symbol) ? NOT_QUOTED : NO_LIQUIDITY);
}

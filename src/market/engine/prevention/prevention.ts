import type { Order } from '../../model/order.js';
import type { Price } from '../../model/price.js';
import type { Market } from '../market.js';
import { applyAiq, sharesIdentifier } from './aiq.js';
import { applyMmtp, sameMarketMaker } from './mmtp.js';

/** Whether AIQ or MMTP forbids a trade between two orders. */
export function isPrevented({ terms: a }: Order, { terms: b }: Order): boolean {
  return sharesIdentifier(a, b) || sameMarketMaker(a, b) !== undefined || sameMarketMaker(b, a) !== undefined;
}

/**
 * Whether an order carries AIQ or MMTP. If it carries neither, nothing in a book can be forbidden to it, because MMTP
 * orders never rest.
 */
export function isMarked({ terms: { instructions } }: Order): boolean {
  return instructions.aiq !== undefined || instructions.mmtp === true;
}

/**
 * Applies AIQ or MMTP to two orders that may not trade. At least one is cancelled. `price` is the price at which an
 * equity or an option would have traded. For a complex order, the units are its ratio in the leg.
 */
export function prevent(
  market: Market,
  incomingOrder: Order,
  restingOrder: Order,
  price: Price | undefined,
  incomingUnits = 1,
  restingUnits = 1,
): void {
  const incoming = { order: incomingOrder, unitsEach: incomingUnits };
  const resting = { order: restingOrder, unitsEach: restingUnits };
  // Both directions are checked, because in an auction the MMTP order can be the waiting one.
  for (const [mmtp, own] of [
    [incoming, resting],
    [resting, incoming],
  ] as const) {
    const shared = sameMarketMaker(mmtp.order.terms, own.order.terms);
    if (shared) return applyMmtp(market.ledger, mmtp, own, shared);
  }
  const { aiq } = incomingOrder.terms.instructions;
  if (!aiq) throw new Error(`Nothing prevents order ${incomingOrder.id} from trading with ${restingOrder.id}`);
  applyAiq(market, aiq, incoming, resting, price);
}

/**
 * Applies AIQ and MMTP to every order in a pro rata tier, because none is ahead of another. Returns the orders that may
 * still trade.
 */
export function clearTier(market: Market, incoming: Order, tier: readonly Order[]): Order[] {
  for (const resting of tier)
    if (incoming.isOpen && isPrevented(incoming, resting)) prevent(market, incoming, resting, resting.limit);
  return incoming.isOpen ? tier.filter((resting) => resting.isOpen) : [];
}

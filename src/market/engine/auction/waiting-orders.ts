import { byPriceTime, type Order } from '../../model/order.js';
import type { Price } from '../../model/price.js';
import { opposite, prefers, reaches } from '../../model/side.js';
import { legOffer, type ComplexOrder } from '../complex/legging.js';
import { bestRestingPrice, matchComplexOrder } from '../complex/matching.js';
import type { Market } from '../market.js';
import type { Auction } from './auction.js';

const openQty = (orders: readonly Order[]): number => orders.reduce((sum, order) => sum + order.leavesQty, 0);

/**
 * A waiting order must never get a worse price in the auction than the complex book offers it. So before `taker` is
 * allocated, the waiting orders trade with each level of the complex book that they would reach anyway. That is a level
 * that pays more than the taker's limit, or one smaller than the quantity that the auctioned orders will leave them.
 * Without this step, a single lot in the book would raise the price of every waiting order, and the taker would skip
 * them all.
 */
export function tradeWaitingOrdersWithBook(
  market: Market,
  auction: Auction,
  taker: ComplexOrder,
  later: readonly ComplexOrder[],
): void {
  const { side, limit, isOpen } = taker.order;
  const ladder = auction.book.own(side);
  const waiting = isOpen && ladder.best ? auction.waiting.toSorted((a, b) => byPriceTime(a.order, b.order)) : [];
  const demand = openQty([taker, ...later].map(({ order }) => order));
  for (let level; waiting.length > 0 && (level = ladder.best) && !market.work.isSpent;) {
    // A complex-only order may trade at a price short of its level's.
    const price =
      (level.complexOnlyQty > 0 ? bestRestingPrice(auction.book, opposite(side), false) : undefined) ?? level.price;
    market.work.countWeighings(waiting.length + auction.responses.length);
    const bettered = waiting.filter(
      ({ order }) => order.isOpen && (order.limit === undefined || prefers(side, order.limit, price)),
    );
    const surplus =
      openQty(bettered.map(({ order }) => order)) - Math.max(0, demand - qtyBetterThan(price, auction, taker));
    if (reaches(side, limit, price) && surplus <= level.totalQty) return;
    for (const each of bettered)
      if (each.order.limit === undefined || reaches(side, limit, each.order.limit))
        matchComplexOrder(market, each, (at) => reaches(side, at, price));
    if (ladder.best === level) return;
  }
}

/** The quantity that the responses and the leg books offer the taker at a price better than `price`. */
function qtyBetterThan(price: Price, { responses }: Auction, taker: ComplexOrder): number {
  const { side } = taker.order;
  const legs = legOffer(taker);
  const better = responses.filter(
    (each) => each.side !== side && each.limit !== undefined && prefers(side, each.limit, price),
  );
  return openQty(better) + (legs && prefers(side, legs.price, price) ? legs.units : 0);
}

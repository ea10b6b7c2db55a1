import { byArrival, type Order } from '../../model/order.js';
import type { Price } from '../../model/price.js';
import { opposite, prefers, reaches } from '../../model/side.js';
import { bestNetPrice, legPrices } from '../complex/leg-prices.js';
import type { ComplexOrder } from '../complex/legging.js';
import { bestRestingPrice } from '../complex/matching.js';

/** The complex orders and responses that an order can trade with at the end of an auction, grouped by net price. */
export type Contras = Map<Price, Order[]>;

type Pricer = (contra: Order) => Price | undefined;

/** Groups the candidates within the taker's limit by price, best price first. Each group is in time order. */
export function contrasByPrice(taker: ComplexOrder, candidates: readonly Order[]): Contras {
  const { side, limit } = taker.order;
  const opposed = candidates.filter((each) => each.isOpen && each.side !== side).sort(byArrival);
  const contras: Contras = new Map();
  if (opposed.length === 0) return contras;
  // The short sale price test narrows the stock's prices, so the orders that it binds are priced apart.
  const pricers = new Map<boolean, Pricer>();
  for (const contra of opposed) {
    const isTested = taker.book.isTested(contra);
    const priceOf = pricers.get(isTested) ?? pricerFor(taker, opposed, isTested);
    pricers.set(isTested, priceOf);
    const price = priceOf(contra);
    if (price === undefined || !reaches(side, limit, price)) continue;
    const group = contras.get(price);
    if (group) group.push(contra);
    else contras.set(price, [contra]);
  }
  return new Map([...contras].sort(([a], [b]) => (side === 'buy' ? a - b : b - a)));
}

/** A contra order trades at its own limit, unless the leg markets or the complex book guarantee it a better price. */
function pricerFor(taker: ComplexOrder, opposed: readonly Order[], isContraTested: boolean): Pricer {
  const { book, order } = taker;
  const isShort = isContraTested || book.isTested(order);
  const contraSide = opposite(order.side);
  const bestForContra = (...prices: (Price | undefined)[]): Price | undefined =>
    prices.reduce((best, price) =>
      best === undefined || (price !== undefined && prefers(contraSide, price, best)) ? price : best,
    );
  // No leg prices exist beyond this edge. A contra order priced through the edge trades at the edge, or it would be
  // skipped.
  const edge = bestNetPrice(book, order.side, isShort);
  const inBook = opposed.some(({ inAuction }) => inAuction) ? guaranteedByBook(taker, isContraTested) : undefined;
  const hasMarketOrder = opposed.some(({ limit }) => limit === undefined);
  const hasDerivedMarket = book.derivedFor(contraSide) !== undefined;
  const atMarket = hasMarketOrder
    ? ((hasDerivedMarket ? edge : undefined) ?? bestLimitAmong(taker, opposed, isShort))
    : undefined;

  return ({ limit, inAuction }) => {
    const own = limit === undefined ? atMarket : bestForContra(limit, edge);
    return inAuction ? bestForContra(own, inBook) : own;
  };
}

/** The price that the complex book offers a waiting order, capped at the taker's limit. */
function guaranteedByBook({ book, order: { side, limit } }: ComplexOrder, isShort: boolean): Price | undefined {
  const price = bestRestingPrice(book, opposite(side), isShort);
  return price === undefined || reaches(side, limit, price) ? price : limit;
}

/**
 * Prices a waiting market order when there is no derived market: it trades at the limit, among all the orders, that is
 * best for the taker.
 */
function bestLimitAmong(
  { book, order: { side, limit } }: ComplexOrder,
  opposed: readonly Order[],
  isShort: boolean,
): Price | undefined {
  return [...new Set([limit, ...opposed.map((each) => each.limit)])]
    .filter((price) => price !== undefined)
    .sort((a, b) => (side === 'buy' ? a - b : b - a))
    .find((price) => legPrices(book, price, isShort));
}

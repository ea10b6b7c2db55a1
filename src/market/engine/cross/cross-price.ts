import { DOLLAR, MAX_PRICE, type Price } from '../../model/price.js';
import type { Bands } from '../../model/rulebook.js';
import type { Side } from '../../model/side.js';

/** One order in a cross. It has no limit if it is a market order. */
export interface Interest {
  readonly side: Side;
  readonly limit: Price | undefined;
  readonly qty: number;
}

interface Candidate {
  readonly price: Price;
  readonly volume: number;
  readonly imbalance: number;
}

const LEAST_THRESHOLD = DOLLAR / 2;
const THRESHOLD_PERCENT = 10;
const ANY_PRICE: Bands = { lower: 1, upper: MAX_PRICE };

/**
 * A cross may go beyond the bid or the offer by 10% of their midpoint, or by $0.50 if that is more.
 * The last trade stands in for one missing side. Without two prices there is no midpoint, and so no threshold.
 */
export function crossRange(bid: Price | undefined, ask: Price | undefined, last: Price | undefined): Bands {
  const [one, other] = [bid, ask, last].filter((price) => price !== undefined);
  if (one === undefined || other === undefined) return ANY_PRICE;
  const threshold = Math.max(LEAST_THRESHOLD, Math.floor(((one + other) * THRESHOLD_PERCENT) / 200));
  return {
    lower: Math.max(1, Math.min(one, other) - threshold),
    upper: Math.min(MAX_PRICE, Math.max(one, other) + threshold),
  };
}

/**
 * Finds the price on the tick, within `range`, that trades the most. Among those, it leaves the smallest imbalance, and then is nearest to
 * `reference`. Without a reference, the middle of those prices stands in for it. Of two prices that are equally near, the
 * lower wins. Returns undefined if nothing can trade.
 */
export function crossPrice(
  interest: readonly Interest[],
  reference: Price | undefined,
  tickAt: (price: Price) => Price,
  range = ANY_PRICE,
): Price | undefined {
  const limits = [...new Set(interest.flatMap(({ limit }) => limit ?? []))].sort((a, b) => a - b);
  const { lower, upper } = range;
  // A price beyond the range is moved to its edge, which may then be the best price.
  const pivots = (reference === undefined ? limits : [...limits, reference]).map((price) =>
    Math.min(Math.max(price, lower), upper),
  );
  const best = bestAmong(
    interest,
    nearTicks(pivots, tickAt).filter((price) => price >= lower && price <= upper),
  );
  const [lowest, highest] = [best[0], best.at(-1)];
  if (lowest === undefined || highest === undefined) return undefined;
  if (reference !== undefined)
    return best.reduce((nearest, price) =>
      Math.abs(price - reference) < Math.abs(nearest - reference) ? price : nearest,
    );
  // Market orders can make every price beyond the limits equally good, so the middle is taken within the limits.
  const withinLimits = (price: Price): Price => Math.min(Math.max(price, limits[0] ?? price), limits.at(-1) ?? price);
  return crossPrice(interest, (withinLimits(lowest) + withinLimits(highest)) / 2, tickAt, range);
}

/** Volume and imbalance change only at a limit, so the best price is always a tick at or beside one of `prices`. */
function nearTicks(prices: readonly Price[], tickAt: (price: Price) => Price): Price[] {
  const floor = (price: Price): Price => Math.floor(price / tickAt(price)) * tickAt(price);
  const near = prices.map(floor).flatMap((price) => [floor(price - 1), price, price + tickAt(price)]);
  return [...new Set(near)].sort((a, b) => a - b);
}

/** The prices with the most volume and then the least imbalance. Both lists go from low to high. */
function bestAmong(interest: readonly Interest[], prices: readonly Price[]): Price[] {
  const sorted = (side: Side, none: Price): { limit: Price; qty: number }[] =>
    interest
      .flatMap((each) => (each.side === side ? { limit: each.limit ?? none, qty: each.qty } : []))
      .sort((a, b) => a.limit - b.limit);
  const [buys, sells] = [sorted('buy', MAX_PRICE), sorted('sell', 0)];
  let [demand, supply, nextBuy, nextSell] = [buys.reduce((sum, { qty }) => sum + qty, 0), 0, 0, 0];
  const candidates = prices.map((price): Candidate => {
    for (let buy; (buy = buys[nextBuy]) && buy.limit < price; nextBuy++) demand -= buy.qty;
    for (let sell; (sell = sells[nextSell]) && sell.limit <= price; nextSell++) supply += sell.qty;
    return { price, volume: Math.min(demand, supply), imbalance: Math.abs(demand - supply) };
  });
  const [first] = candidates.toSorted((a, b) => b.volume - a.volume || a.imbalance - b.imbalance);
  if (!first || first.volume === 0) return [];
  return candidates.flatMap(({ price, volume, imbalance }) =>
    volume === first.volume && imbalance === first.imbalance ? price : [],
  );
}

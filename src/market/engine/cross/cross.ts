import type { Basis } from '../../model/events.js';
import type { Order, Reason } from '../../model/order.js';
import type { Price } from '../../model/price.js';
import { reaches, type Side } from '../../model/side.js';
import { isForCross } from '../../model/terms.js';
import { allowedPrices } from '../book/price-check.js';
import type { SingleBook } from '../book/single-book.js';
import type { Market } from '../market.js';
import { isPrevented, prevent } from '../prevention/prevention.js';
import { crossPrice, crossRange } from './cross-price.js';

export type CrossKind = 'openingCross' | 'closingCross';

export const UNFILLED_IN_CROSS: Reason = {
  code: 'CROSS',
  text: 'The order was for one cross only, and this much did not trade in it.',
};

/** The displayed or the hidden size of an order. A reserve order has both. An order for the cross counts as displayed. */
interface Entrant {
  readonly order: Order;
  readonly limit: Price | undefined;
  readonly isHidden: boolean;
}

/** The size that an order still has to trade at one place in the cross's priority. */
interface Turn {
  readonly order: Order;
  qty: number;
}

/**
 * Trades the orders that waited for a cross, and the resting book, at one price. It then cancels what is left of the
 * orders that were for this cross only.
 */
export function runCross(market: Market, book: SingleBook, waiting: readonly Order[], kind: CrossKind): void {
  const { ledger, work } = market;
  const basis: Basis = { rule: kind };
  const [buys, sells] = [entrants(book, waiting, 'buy'), entrants(book, waiting, 'sell')];
  const [bid, ask, last] = [book.nationalBest('buy'), book.nationalBest('sell'), book.lastPrice ?? book.closePrice];
  const reference = last ?? (bid === undefined || ask === undefined ? undefined : (bid + ask) / 2);
  const range = crossRange(bid, ask, last);
  const findPrice = (): Price | undefined => {
    const interest = [...buys, ...sells].flatMap((entrant) => {
      const qty = qtyOf(entrant);
      return qty > 0 ? { side: entrant.order.side, limit: entrant.limit, qty } : [];
    });
    work.countWeighings(interest.length);
    return crossPrice(interest, reference, (price) => book.tickAt(price), range);
  };

  // AIQ takes orders out, which can move the price. So it is applied first, one pair at a time.
  work.beginCommand();
  let price = findPrice();
  for (
    let pair;
    price !== undefined && !work.isSpent && (pair = firstPrevented(buys, sells, price));
    price = findPrice()
  )
    prevent(market, ...newerFirst(...pair), price);

  for (const [buy, sell, qty] of pairs(buys, sells, price)) {
    const [newer, older] = newerFirst(buy.order, sell.order);
    if (isPrevented(newer, older)) prevent(market, newer, older, price);
    else if (price !== undefined) {
      ledger.trade(book, newer, older, price, qty, basis);
      useUp(buy, sell, qty);
    }
  }
  for (const order of waiting) if (order.isOpen && isForCross(order.terms)) ledger.cancel(order, UNFILLED_IN_CROSS);
  // The stop orders that the cross triggers get the usual allowance of work.
  work.beginCommand();
}

/** One side's orders in priority: market orders, then by price, then displayed before hidden, then by time. */
function entrants(book: SingleBook, waiting: readonly Order[], side: Side): Entrant[] {
  const resting = [...book.own(side)].flatMap((level) => [...level]);
  const lowestShort = allowedPrices(book, true, true).lower;
  const rank = ({ limit }: Entrant): number =>
    limit === undefined ? -Number.MAX_SAFE_INTEGER : side === 'buy' ? -limit : limit;
  return [...waiting.filter((order) => order.side === side), ...resting]
    .flatMap((order) =>
      [false, true].map((isHidden): Entrant => {
        const isTested = book.isTested(order, isHidden ? Infinity : order.availableQty);
        return {
          order,
          isHidden,
          limit: isTested && lowestShort > 1 ? Math.max(order.limit ?? 0, lowestShort) : order.limit,
        };
      }),
    )
    .filter((entrant) => qtyOf(entrant) > 0)
    .sort(
      (a, b) => rank(a) - rank(b) || Number(a.isHidden) - Number(b.isHidden) || a.order.priority - b.order.priority,
    );
}

function qtyOf({ order, isHidden }: Entrant): number {
  const { isResting, displayedQty, leavesQty, terms } = order;
  // An order that waited ranks by the size that it would display.
  const shown = isResting ? displayedQty : Math.min(terms.instructions.maxFloor ?? Infinity, leavesQty);
  return isHidden ? leavesQty - shown : shown;
}

/** The entrants that can trade at `price`. If nothing stands between the two sizes of an order, they trade as one. */
function turns(side: readonly Entrant[], price: Price): Turn[] {
  const all: Turn[] = [];
  for (const entrant of side) {
    const { order, limit } = entrant;
    const qty = qtyOf(entrant);
    if (qty === 0 || !reaches(order.side, limit, price)) continue;
    const last = all.at(-1);
    if (last?.order === order) last.qty += qty;
    else all.push({ order, qty });
  }
  return all;
}

/** Yields each buyer and seller that meet, with what they can trade. The caller must use that up, or cancel an order. */
function* pairs(
  buys: readonly Entrant[],
  sells: readonly Entrant[],
  price: Price | undefined,
): Generator<[Turn, Turn, number]> {
  if (price === undefined) return;
  const [buyers, sellers] = [turns(buys, price), turns(sells, price)];
  const left = ({ order, qty }: Turn): number => Math.min(qty, order.leavesQty);
  for (let buyAt = 0, sellAt = 0, buy, sell; (buy = buyers[buyAt]) && (sell = sellers[sellAt]);) {
    if (left(buy) === 0) buyAt++;
    else if (left(sell) === 0) sellAt++;
    else yield [buy, sell, Math.min(left(buy), left(sell))];
  }
}

function useUp(buy: Turn, sell: Turn, qty: number): void {
  buy.qty -= qty;
  sell.qty -= qty;
}

/** Pairs the orders as the cross would, without trading. Returns the first pair that AIQ forbids. */
function firstPrevented(buys: readonly Entrant[], sells: readonly Entrant[], price: Price): [Order, Order] | undefined {
  for (const [buy, sell, qty] of pairs(buys, sells, price)) {
    if (isPrevented(buy.order, sell.order)) return [buy.order, sell.order];
    useUp(buy, sell, qty);
  }
  return undefined;
}

/** The later of two orders counts as the incoming one, for AIQ and for who took liquidity. */
function newerFirst(a: Order, b: Order): [Order, Order] {
  return a.arrival > b.arrival ? [a, b] : [b, a];
}

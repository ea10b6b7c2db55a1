import type { Order } from '../../model/order.js';
import type { Price } from '../../model/price.js';
import { marketRejection } from '../../model/rejections.js';
import type { Bands } from '../../model/rulebook.js';
import { opposite, prefers, type Side } from '../../model/side.js';
import type { OrderTerms } from '../../model/terms.js';
import type { Book } from './book.js';

/** What a peg needs to know of its book. */
export interface PegBook extends Book {
  readonly bands: Bands | undefined;
  readonly hasShortSaleTest: boolean;
  tickAt(price: Price): Price;
  nationalBest(side: Side): Price | undefined;
  betterOfAway(side: Side, here: Price | undefined): Price | undefined;
}

/** The price that a peg follows: the bid, the offer or the midpoint. */
export type Reference = Side | 'midpoint';

export function referenceOf({ side, terms }: Pick<Order, 'side' | 'terms'>): Reference | undefined {
  const to = terms.instructions.peg?.to;
  return to === 'primary' ? side : to === 'market' ? opposite(side) : to;
}

/** The price at which a pegged order works now. Undefined while there is nothing to peg to. */
export function peggedPrice(book: PegBook, order: Order): Price | undefined {
  const { side, terms } = order;
  const { peg, isShortSale } = terms.instructions;
  const followed = referenceOf(order);
  const reference = followed && referencePrice(book, followed);
  if (!peg || reference === undefined) return undefined;
  const wanted = reference + (peg.offset ?? 0);
  // Rounding always makes the order less aggressive.
  const step = peg.to === 'midpoint' ? 1 : book.tickAt(wanted);
  let price = (side === 'buy' ? Math.floor(wanted / step) : Math.ceil(wanted / step)) * step;

  const bid = isShortSale && book.hasShortSaleTest ? book.nationalBest('buy') : undefined;
  const aboveBid = bid !== undefined && price <= bid ? bid + book.tickAt(bid) : undefined;
  for (const cap of [terms.price, side === 'buy' ? book.bands?.upper : book.bands?.lower, aboveBid])
    if (cap !== undefined && prefers(side, cap, price)) price = cap;
  return price > 0 ? price : undefined;
}

/**
 * The bid and the offer leave out the pegged orders, which would otherwise follow themselves. A market that is one-sided
 * or crossed has no midpoint.
 */
export function referencePrice(book: PegBook, reference: Reference): number | undefined {
  if (reference !== 'midpoint') return book.betterOfAway(reference, book.own(reference).bestUnpegged?.price);
  const [bid, ask] = [book.nationalBest('buy'), book.nationalBest('sell')];
  return bid === undefined || ask === undefined || bid > ask ? undefined : (bid + ask) / 2;
}

/** Throws a Rejection if a new pegged order has nothing to follow. */
export function checkPegPrice(book: PegBook, terms: OrderTerms): void {
  const followed = referenceOf({ side: terms.side, terms });
  if (!followed || referencePrice(book, followed) !== undefined) return;
  const isCrossed =
    followed === 'midpoint' && (book.nationalBest('buy') ?? 0) > (book.nationalBest('sell') ?? Infinity);
  throw marketRejection(isCrossed ? 'crossedMidpoint' : 'noPegPrice', { symbol: terms.instrument.symbol });
}

import type { Order } from '../../model/order.js';
import { CENT } from '../../model/price.js';
import { opposite, reaches, SIDES } from '../../model/side.js';
import { isAppointed, type Participant } from '../../model/terms.js';
import type { ComplexBook } from '../complex/complex-book.js';

/** Rule 980NY(e)(1): returns the reason why an order is not eligible for an auction, or undefined if it is eligible. */
export function ineligibility(book: ComplexBook, order: Order): string | undefined {
  const { coa } = book.rules;
  const { origin } = order.terms;
  if (!coa) return 'the class has no auctions';
  const { minQty = 0, maxLegs = Infinity, origins, ticks } = coa;
  if (order.leavesQty < minQty) return `the class auctions ${minQty} or more`;
  if (book.optionLegs.length > maxLegs) return `the class auctions ${maxLegs} series at most`;
  if (origins && !origins.includes(origin)) return `the class does not auction origin ${origin}`;
  if (ticks !== undefined && !isWithinTicks(book, order, ticks))
    return `it is not within ${ticks} ticks of the derived market`;
  return undefined;
}

/**
 * Whether the order's limit is within `ticks` of the opposite side of the derived market. A marketable order always is.
 */
export function isWithinTicks(book: ComplexBook, { side, limit }: Order, ticks: number): boolean {
  if (limit === undefined) return true;
  const far = book.derivedFor(side);
  return far !== undefined && reaches(side, limit + (side === 'buy' ? ticks : -ticks) * CENT, far);
}

/** Whether the order's price reaches the opposite side of the complex book, or a derived market that it may take. */
export function isMarketable(book: ComplexBook, { side, limit, isComplexOnly }: Order): boolean {
  const prices = [isComplexOnly ? undefined : book.derivedFor(side), book.contra(side).best?.price];
  return prices.some((price) => price !== undefined && reaches(side, limit, price));
}

/** Whether the derived market on the order's own side is better than its limit. */
export function isOutbid(book: ComplexBook, { side, limit }: Order): boolean {
  const own = book.derivedFor(opposite(side));
  return own !== undefined && !reaches(side, limit, own);
}

/**
 * Rule 980NY(e)(4): only an appointed Market-Maker may respond, or the agent for an order at the top of the book in one
 * of the series.
 */
export function mayRespond(book: ComplexBook, participant: Participant): boolean {
  if (isAppointed(participant, book.instrument.symbol)) return true;
  const isAgency = ({ terms, displayedQty }: Order): boolean =>
    displayedQty > 0 && terms.capacity === 'agency' && terms.participant.member === participant.member;
  return book.optionLegs.some((leg) =>
    SIDES.some((side) => [...(leg.book.own(side).bestDisplayed ?? [])].some(isAgency)),
  );
}

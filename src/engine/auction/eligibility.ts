import type { ComplexBook } from '../complex/complex-book.js';
import type { Order } from '../order.js';
import { CENT } from '../price.js';
import { opposite, reaches, SIDES } from '../side.js';
import { isAppointed, type Participant } from '../terms.js';

/** Rule 980NY(e)(1) and (2): the class's limits admit the order, and its sender asks for an auction. */
export function isEligible(book: ComplexBook, order: Order): boolean {
  const { coa } = book.rules;
  const { origin, instructions } = order.terms;
  if (!coa || !instructions.wantsAuction || instructions.mmtp) return false;
  return (
    order.leavesQty >= (coa.minQty ?? 0) &&
    book.optionLegs.length <= (coa.maxLegs ?? Infinity) &&
    (coa.origins?.includes(origin) ?? true) &&
    (coa.ticks === undefined || isWithinTicks(book, order, coa.ticks))
  );
}

/** Of the far side of the derived market. A marketable order is within any number. */
export function isWithinTicks(book: ComplexBook, { side, limit }: Order, ticks: number): boolean {
  if (limit === undefined) return true;
  const far = book.derivedFor(side);
  return far !== undefined && reaches(side, limit + (side === 'buy' ? ticks : -ticks) * CENT, far);
}

/** Whether its price reaches the derived market or the other side of the complex book. */
export function isMarketable(book: ComplexBook, { side, limit }: Order): boolean {
  const prices = [book.derivedFor(side), book.contra(side).best?.price];
  return prices.some((price) => price !== undefined && reaches(side, limit, price));
}

/** Whether the derived market on the order's own side is better than its limit. */
export function isOutbid(book: ComplexBook, { side, limit }: Order): boolean {
  const own = book.derivedFor(opposite(side));
  return own !== undefined && !reaches(side, limit, own);
}

/** Rule 980NY(e)(4): an appointed Market-Maker, or the agent for an order at the top of the book in one of the series. */
export function mayRespond(book: ComplexBook, participant: Participant): boolean {
  if (isAppointed(participant, book.instrument.symbol)) return true;
  const isAgency = ({ terms, displayedQty }: Order): boolean =>
    displayedQty > 0 && terms.capacity === 'agency' && terms.participant.member === participant.member;
  return book.optionLegs.some((leg) =>
    SIDES.some((side) => [...(leg.book.own(side).bestDisplayed ?? [])].some(isAgency)),
  );
}

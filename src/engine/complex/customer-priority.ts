import { CENT } from '../price.js';
import type { Side } from '../side.js';
import type { Unknown } from './bounded-sum.js';
import { legSide, type BookLeg, type ComplexBook } from './complex-book.js';

/**
 * NYSE Amex Rules 963NY(d) and 980NY Commentary .02: when two packages trade, one option leg must better any Customer
 * at its best bid or offer. Returns the prices, in cents, at which this leg would be that one.
 */
export function betteringCustomers(book: ComplexBook, { book: leg }: BookLeg, range: Unknown): Unknown {
  const bid = leg.bids.bestDisplayed;
  const ask = leg.asks.bestDisplayed;
  const step = (price: number): number => (book.rules.coa ? CENT : leg.tickAt(price)) / CENT;
  return {
    ...range,
    low: bid?.displayedCustomerQty ? range.low + step(bid.price) : range.low,
    // One tick down from $3.00 is the smaller tick.
    high: ask?.displayedCustomerQty ? range.high - step(ask.price - 1) : range.high,
  };
}

/**
 * Whether, at one net price, an order on `side` meets the leg books before other packages. A package with stock does so
 * only when Customers are at the best price on every option leg (980NY Commentary .03).
 */
export function legsGoFirst(book: ComplexBook, side: Side): boolean {
  if (!book.stockLeg) return true;
  return book.optionLegs.every((leg) => leg.book.contra(legSide(leg, side)).bestDisplayed?.displayedCustomerQty);
}

import { CENT } from '../../model/price.js';
import type { ClassRules, Increment } from '../../model/rulebook.js';
import type { Side } from '../../model/side.js';
import type { Unknown } from './bounded-sum.js';
import { legSide, type BookLeg, type ComplexBook } from './complex-book.js';

/** Rule 980NY Commentary .02: in a class with auctions, improving on a Customer's price by $0.01 is enough. */
export function electronicIncrement({ coa }: ClassRules): Increment {
  return coa ? 'penny' : 'tick';
}

/** Rule 963NY(d): in open outcry, each class chooses the increment. */
export function openOutcryIncrement(rules: ClassRules): Increment {
  return rules.openOutcryIncrement ?? electronicIncrement(rules);
}

/**
 * Rules 963NY(d) and 980NY Commentary .02: in at least one option leg, a complex order must improve on the
 * price of any Customer on its own side. This narrows a leg's price range, in cents, to the prices at which the order
 * on `side` does that.
 */
export function betteringCustomer(leg: BookLeg, side: Side, range: Unknown, increment: Increment): Unknown {
  const buysLeg = legSide(leg, side) === 'buy';
  const best = leg.book.own(buysLeg ? 'buy' : 'sell').bestDisplayed;
  if (!best?.displayedCustomerQty) return range;
  // The tick size changes at $3.00, and a step down from there uses the smaller tick.
  const step = increment === 'penny' ? CENT : leg.book.tickAt(buysLeg ? best.price : best.price - 1);
  return buysLeg ? { ...range, low: (best.price + step) / CENT } : { ...range, high: (best.price - step) / CENT };
}

/**
 * Whether the leg books have priority over the complex book at the same net price. For a strategy with stock, they do
 * only if Customers are at the best price on every option leg (980NY Commentary .03).
 */
export function legsGoFirst(book: ComplexBook, side: Side): boolean {
  if (!book.stockLeg) return true;
  return book.optionLegs.every((leg) => leg.book.contra(legSide(leg, side)).bestDisplayed?.displayedCustomerQty);
}

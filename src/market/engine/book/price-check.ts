import type { Reason } from '../../model/order.js';
import { formatPrice, type Price } from '../../model/price.js';
import { priceTestText, type PriceLimits } from '../../model/rejections.js';
import type { Bands } from '../../model/rulebook.js';
import type { SingleBook } from './single-book.js';

// The price bands and the short sale price test. Matching asks here which prices it may use, and the Ledger holds every
// fill to the same answer. `isShort` says whether the price test binds the seller.

/**
 * The lowest and the highest price at which a book's shares may trade now. The Limit Up-Limit Down Plan excepts opening,
 * reopening and closing crosses from its bands. Regulation SHO Rule 201 makes no such exception.
 */
export function allowedPrices(book: SingleBook, isShort: boolean, isCross = false): Bands {
  const { lower = 1, upper = Infinity } = (isCross ? undefined : book.bands) ?? {};
  const bid = isShort ? book.nationalBest('buy') : undefined;
  return { lower: bid === undefined ? lower : Math.max(lower, bid + 1), upper };
}

/** The rule that a trade at `price` would break, as the reason to cancel an order. Undefined if it may be made. */
export function breachOf(book: SingleBook, price: Price, isShort: boolean, isCross = false): Reason | undefined {
  const { lower, upper } = allowedPrices(book, isShort, isCross);
  if (price >= lower && price <= upper) return undefined;
  const band = allowedPrices(book, false, isCross).lower;
  if (price >= band && price <= upper) return { code: 'SHORT_SALE', text: priceTestText(lower - 1) };
  const where = price > upper ? 'above the upper' : 'below the lower';
  const text = `The rest would trade or rest ${where} price band, ${formatPrice(price > upper ? upper : band)}.`;
  return { code: 'PRICE_BAND', text };
}

/** The rules that limit the book's prices now. */
export function limitsOf(book: SingleBook | undefined, isShort: boolean): PriceLimits {
  return { bands: book?.bands, bid: isShort ? book?.nationalBest('buy') : undefined };
}

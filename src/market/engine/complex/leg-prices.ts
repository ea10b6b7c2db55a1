import { SHARES_PER_LOT } from '../../model/instrument.js';
import { CENT, MAX_PRICE, type Price } from '../../model/price.js';
import type { Increment } from '../../model/rulebook.js';
import { SIDES, type Side } from '../../model/side.js';
import { allowedPrices } from '../book/price-check.js';
import { solveBoundedSum, type Unknown } from './bounded-sum.js';
import type { BookLeg, ComplexBook } from './complex-book.js';
import { betteringCustomer, electronicIncrement } from './customer-priority.js';

/**
 * A price for each of the strategy's legs when two multileg orders trade at `net`, or undefined when they cannot trade.
 * Options are priced in cents within their best bid and offer, and stock in $0.0001 within its NBBO and the price check.
 * `isShort` says whether the short sale price test binds the order that sells the stock.
 */
export function legPrices(
  book: ComplexBook,
  net: Price,
  isShort: boolean,
  increment = electronicIncrement(book.rules),
): Price[] | undefined {
  if (net % CENT !== 0) return undefined;
  return solveWithCustomerPriority(book, unknownsOf(book, isShort), net / CENT, increment)?.map((value, index) => {
    const leg = book.legs[index];
    return leg && leg === book.stockLeg ? sharePrice(leg, value) : value * CENT;
  });
}

/**
 * The best net price at which an order on `side` can trade with another complex order. It is the edge of the leg
 * markets. If Customers are at that edge, it is the nearest price that improves on one of them.
 */
export function bestNetPrice(book: ComplexBook, side: Side, isShort: boolean): Price | undefined {
  const unknowns = unknownsOf(book, isShort);
  const inward = side === 'buy' ? 1 : -1;
  const edge = unknowns.reduce((sum, { weight, low, high }) => sum + weight * (weight * inward > 0 ? low : high), 0);
  // Improving on a Customer by one cent in a leg moves the net price by that leg's ratio, in cents.
  const steps = new Set([0, ...book.optionLegs.map(({ ratio }) => ratio)]);
  // A class without auctions asks for a whole tick.
  for (const [index, leg] of book.legs.entries()) {
    const range = unknowns[index];
    if (!range || leg === book.stockLeg) continue;
    const { low, high } = betteringCustomer(leg, side, range, electronicIncrement(book.rules));
    steps.add(leg.ratio * (low - range.low + range.high - high));
  }
  return [...steps]
    .sort((a, b) => a - b)
    .map((step) => (edge + inward * step) * CENT)
    .find((price) => legPrices(book, price, isShort));
}

/**
 * Finds leg prices, in cents, at which the buyer and the seller each improve on the Customers on their own side in some
 * leg.
 */
function solveWithCustomerPriority(
  book: ComplexBook,
  unknowns: readonly Unknown[],
  target: number,
  increment: Increment,
): number[] | undefined {
  const plain = solveBoundedSum(unknowns, target);
  if (!plain) return undefined;
  const options = book.legs.flatMap((leg, index) => (leg === book.stockLeg ? [] : { leg, index }));
  type Option = (typeof options)[number];
  /**
   * The price ranges of all the legs, given the leg in which the buyer improves on Customers and the leg in which the
   * seller does.
   */
  const narrowed = (ofBuyer: Option, ofSeller: Option): Unknown[] =>
    unknowns.map((whole, index) =>
      SIDES.reduce((range, side) => {
        const chosen = side === 'buy' ? ofBuyer : ofSeller;
        return chosen.index === index ? betteringCustomer(chosen.leg, side, range, increment) : range;
      }, whole),
    );
  const fits = (ranges: readonly Unknown[]): boolean =>
    ranges.every(({ low, high }, index) => (plain[index] ?? NaN) >= low && (plain[index] ?? NaN) <= high);

  if (options.some((option) => fits(narrowed(option, option)))) return plain;
  // Using one leg for both orders is tried first, because it keeps the other legs near their midpoints.
  const pairs = [
    ...options.map((option) => [option, option] as const),
    ...options.flatMap((ofBuyer) => options.filter((each) => each !== ofBuyer).map((each) => [ofBuyer, each] as const)),
  ];
  for (const [ofBuyer, ofSeller] of pairs) {
    const cents = solveBoundedSum(narrowed(ofBuyer, ofSeller), target);
    if (cents) return cents;
  }
  return undefined;
}

function unknownsOf(book: ComplexBook, isShort: boolean): Unknown[] {
  return book.legs.map((leg) => (leg === book.stockLeg ? stockUnknown(leg, isShort) : optionUnknown(leg)));
}

function optionUnknown({ book, side, ratio }: BookLeg): Unknown {
  const bid = book.bids.bestDisplayed?.price;
  const ask = book.asks.bestDisplayed?.price;
  return {
    weight: side === 'buy' ? ratio : -ratio,
    low: (bid ?? CENT) / CENT,
    high: (ask ?? MAX_PRICE) / CENT,
    preferred: Math.floor(middle(bid, ask) / CENT),
  };
}

/**
 * For stock, the unknown is its contribution to the net price, in cents. The bounds keep the rounded share price within
 * the NBBO and the price check.
 */
function stockUnknown({ book, side, ratio }: BookLeg, isShort: boolean): Unknown {
  let [bid, ask] = [book.nationalBest('buy'), book.nationalBest('sell')];
  // A crossed NBBO holds no price. This venue's own quote stands in for it, or else the span of the crossed prices.
  if (book.isCrossed) [bid, ask] = [book.bids.bestDisplayed?.price ?? ask, book.asks.bestDisplayed?.price ?? bid];
  const { lower, upper } = allowedPrices(book, isShort);
  const firstCentFrom = (price: Price): number => Math.ceil(((2 * price - 1) * ratio) / (2 * CENT * SHARES_PER_LOT));
  return {
    weight: side === 'buy' ? 1 : -1,
    low: firstCentFrom(Math.max(bid ?? 1, lower)),
    high: firstCentFrom(Math.min(ask ?? MAX_PRICE, upper) + 1) - 1,
    preferred: firstCentFrom(middle(bid, ask)),
  };
}

/** Converts the stock's contribution to a share price, rounding half up. */
function sharePrice({ ratio }: BookLeg, cents: number): Price {
  return Math.floor((2 * cents * CENT * SHARES_PER_LOT + ratio) / (2 * ratio));
}

function middle(bid: Price | undefined, ask: Price | undefined): Price {
  return bid !== undefined && ask !== undefined ? Math.floor((bid + ask) / 2) : (bid ?? ask ?? CENT);
}

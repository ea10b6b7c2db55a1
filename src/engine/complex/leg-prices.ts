import { SHARES_PER_LOT } from '../instrument.js';
import { CENT, MAX_PRICE, type Price } from '../price.js';
import { solveBoundedSum, type Unknown } from './bounded-sum.js';
import type { BookLeg, ComplexBook } from './complex-book.js';
import { betteringCustomers } from './customer-priority.js';

/**
 * A price for each of the strategy's legs when two packages trade at `net`, or undefined when they cannot trade.
 * Options are priced in cents within their best bid and offer, and stock in $0.0001 within its NBBO.
 */
export function legPrices(book: ComplexBook, net: Price): Price[] | undefined {
  if (net % CENT !== 0) return undefined;
  const target = net / CENT;
  const unknowns = book.legs.map((leg) => (leg === book.stockLeg ? stockUnknown(leg) : optionUnknown(leg)));
  const narrowed = book.legs.map((leg, index) => {
    const unknown = unknowns[index];
    return unknown && leg !== book.stockLeg ? betteringCustomers(book, leg, unknown) : undefined;
  });

  let cents = solveBoundedSum(unknowns, target);
  if (!cents) return undefined;
  const betters = (value: number, index: number): boolean => {
    const range = narrowed[index];
    return range !== undefined && value >= range.low && value <= range.high;
  };
  if (!cents.some(betters)) {
    cents = undefined;
    for (const [index, range] of narrowed.entries())
      cents ??= range && solveBoundedSum(unknowns.with(index, range), target);
  }
  return cents?.map((value, index) => {
    const leg = book.legs[index];
    return leg && leg === book.stockLeg ? sharePrice(leg, value) : value * CENT;
  });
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

/** The unknown is the stock's part of the net price, in cents. Its bounds are those that round into the NBBO. */
function stockUnknown({ book, side, ratio }: BookLeg): Unknown {
  const bid = book.nationalBest('buy');
  const ask = book.nationalBest('sell');
  const firstCentFrom = (price: Price): number => Math.ceil(((2 * price - 1) * ratio) / (2 * CENT * SHARES_PER_LOT));
  return {
    weight: side === 'buy' ? 1 : -1,
    low: firstCentFrom(bid ?? 1),
    high: firstCentFrom((ask ?? MAX_PRICE) + 1) - 1,
    preferred: firstCentFrom(middle(bid, ask)),
  };
}

/** Rounds half up. */
function sharePrice({ ratio }: BookLeg, cents: number): Price {
  return Math.floor((2 * cents * CENT * SHARES_PER_LOT + ratio) / (2 * ratio));
}

function middle(bid: Price | undefined, ask: Price | undefined): Price {
  return bid !== undefined && ask !== undefined ? Math.floor((bid + ask) / 2) : (bid ?? ask ?? CENT);
}

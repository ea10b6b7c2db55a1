import {
  compareSingles,
  nameOf,
  SHARES_PER_LOT,
  type Instrument,
  type Leg,
  type Strategy,
} from '../../model/instrument.js';
import { marketRejection } from '../../model/rejections.js';
import { opposite } from '../../model/side.js';
import { greatestCommonDivisor } from './bounded-sum.js';

const MAX_LEGS = 16;
/** This limit keeps the search for leg prices short. */
const MAX_OPTION_RATIO = 1000;
const MAX_STOCK_RATIO = 100_000;
const MAX_SPREAD_OF_RATIOS = 3;
const MAX_CONTRACTS_PER_LOT = 8;

/**
 * Returns a strategy's canonical form, in which the legs are sorted and the first is bought. Orders for the same legs
 * share one book in this form.
 */
export function canonical({ symbol, legs }: Strategy): { strategy: Strategy; reversed: boolean } {
  const sorted = legs.toSorted((a, b) => compareSingles(a.instrument, b.instrument));
  const reversed = sorted[0]?.side === 'sell';
  const turned = reversed ? sorted.map((leg) => ({ ...leg, side: opposite(leg.side) })) : sorted;
  return { strategy: { kind: 'strategy', symbol, legs: turned }, reversed };
}

/** Whether the instrument is a strategy that was written as the opposite of its book's strategy. */
export function isReversed(instrument: Instrument): boolean {
  return instrument.kind === 'strategy' && canonical(instrument).reversed;
}

/** Checks the legs against the definitions in Rule 900.3NY. Throws a Rejection. */
export function checkStrategy({ symbol, legs }: Strategy): void {
  if (legs.length < 2 || legs.length > MAX_LEGS)
    throw marketRejection('wrongLegCount', { most: MAX_LEGS, count: legs.length });
  const names = new Set<string>();
  for (const { instrument, ratio } of legs) {
    const name = nameOf(instrument);
    if (instrument.symbol !== symbol) throw marketRejection('mixedUnderlyings', { name, symbol });
    if (names.has(name)) throw marketRejection('repeatedLeg', { name });
    names.add(name);
    const most = instrument.kind === 'equity' ? MAX_STOCK_RATIO : MAX_OPTION_RATIO;
    if (!Number.isInteger(ratio) || ratio < 1 || ratio > most) throw marketRejection('ratioOutOfRange', { name, most });
  }
  checkRatios(legs);
}

/**
 * Rule 900.3NY(h)(2): the stock of a Stock/Complex Order matches its smallest option leg, or makes it delta neutral.
 * The venue knows no deltas, but no contract can hedge more than 100 shares. Throws a Rejection.
 */
export function checkHedge({ legs }: Strategy): void {
  const stock = legs.find(({ instrument }) => instrument.kind === 'equity');
  // With one option leg it is a Stock/option Order, which the filing does not define.
  if (!stock || legs.length < 3) return;
  const most = legs.reduce((sum, leg) => (leg === stock ? sum : sum + leg.ratio * SHARES_PER_LOT), 0);
  if (stock.ratio <= most) return;
  throw marketRejection('tooMuchStock', { shares: stock.ratio, most });
}

function checkRatios(legs: readonly Leg[]): void {
  const contracts = legs.filter(({ instrument }) => instrument.kind === 'series').map(({ ratio }) => ratio);
  const shares = legs.find(({ instrument }) => instrument.kind === 'equity')?.ratio;
  const smallest = Math.min(...contracts);
  const ratios = legs.map(({ ratio }) => ratio);
  if (Math.max(...contracts) > MAX_SPREAD_OF_RATIOS * smallest) throw marketRejection('ratioTooHigh', { ratios });
  if (shares !== undefined && smallest * SHARES_PER_LOT > MAX_CONTRACTS_PER_LOT * shares)
    throw marketRejection('tooLittleStock', { ratios });
  // Stock counts in round lots: 100 shares to 2 contracts is in lowest terms, and 200 to 2 is not.
  const lots = shares === undefined ? 0 : shares % SHARES_PER_LOT === 0 ? shares / SHARES_PER_LOT : 1;
  const factor = contracts.reduce(greatestCommonDivisor, lots);
  if (factor > 1) throw marketRejection('ratiosNotInLowestTerms', { ratios, factor });
}

import type { Adjustment } from '../model/commands.js';
import type { PastFill } from '../model/events.js';
import { isSameSingle, nameOf, SHARES_PER_LOT, type Leg, type Single } from '../model/instrument.js';
import type { OrderState } from '../model/order.js';
import { CENT, type Price } from '../model/price.js';
import { marketRejection } from '../model/rejections.js';

interface Correction {
  /** The new price, for a trade in an equity or an option series. */
  readonly price?: Price;
  /** The new leg prices, for a complex trade. The net price is calculated from them. */
  readonly legs?: readonly { readonly instrument: Single; readonly price: Price }[];
  /** The new quantity. */
  readonly qty?: number;
}

export interface TradeSide {
  readonly fill: PastFill;
  readonly order: OrderState;
}

/** Applies a correction to each fill of a trade, and returns the fills that change. Throws a Rejection. */
export function correct(parties: readonly TradeSide[], { price, legs = [], qty }: Correction): Adjustment[] {
  const complexFill = parties.find(({ fill }) => fill.legs)?.fill;
  if (complexFill && price !== undefined) throw marketRejection('correctionOfNetPrice');
  for (const { instrument } of legs) {
    if (!complexFill?.legs?.some((leg) => isSameSingle(leg.instrument, instrument)))
      throw marketRejection('correctionOfOtherLeg', { name: nameOf(instrument) });
  }
  if (qty !== undefined && complexFill && parties.some(({ fill }) => !fill.legs))
    throw marketRejection('correctionOfLeggedQty');

  const priceOf = (instrument: Single, old: Price): Price => {
    const corrected = price ?? legs.find((leg) => isSameSingle(leg.instrument, instrument))?.price ?? old;
    if (instrument.kind === 'series' && corrected % CENT !== 0)
      throw marketRejection('correctionBelowCent', { price: corrected });
    return corrected;
  };

  const adjustments = parties.map(({ fill: was, order }) => {
    const { instrument } = order.terms;
    const units = qty ?? was.qty;
    if (instrument.kind !== 'strategy')
      return { order, was, now: { price: priceOf(instrument, was.price), qty: units, legs: undefined } };
    const reports = (was.legs ?? []).map((leg) => ({
      index: leg.index,
      price: priceOf(leg.instrument, leg.price),
      qty: (leg.qty / was.qty) * units,
    }));
    const change = (index: number): number =>
      (was.legs ?? []).reduce(
        (sum, leg) =>
          sum + (leg.index === index ? (priceOf(leg.instrument, leg.price) - leg.price) * (leg.qty / was.qty) : 0),
        0,
      );
    // The net price is adjusted by the change in each leg. Recalculating it would be inexact, because share prices are
    // rounded.
    const net = instrument.legs.reduce((sum, leg, index) => sum + partOf(leg, change(index)), was.price);
    return { order, was, now: { price: net, qty: units, legs: reports } };
  });
  const changed = adjustments.filter(
    ({ was, now }) =>
      was.qty !== now.qty ||
      was.price !== now.price ||
      was.legs?.some((leg, index) => leg.price !== now.legs?.[index]?.price),
  );
  if (changed.length === 0) throw marketRejection('emptyCorrection');
  return changed;
}

/**
 * A leg's contribution to the net price. It is rounded before the sign is applied, so that both sides of the trade
 * agree.
 */
function partOf({ instrument, side }: Leg, cost: number): Price {
  const part = instrument.kind === 'equity' ? Math.round(cost / SHARES_PER_LOT) : cost;
  return side === 'buy' ? part : 0 - part;
}

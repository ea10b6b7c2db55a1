import type { Corrected, LegFill } from '../../model/events.js';
import { isSameSingle, type Single } from '../../model/instrument.js';
import { addNotional } from '../../model/notional.js';
import type { Order } from '../../model/order.js';
import type { Price } from '../../model/price.js';
import { opposite } from '../../model/side.js';

/** The quantity that one leg of a complex order traded at one price. */
export interface LegTrade {
  readonly instrument: Single;
  readonly price: Price;
  readonly qty: number;
}

/**
 * Adds leg trades to a complex order's totals, and returns the leg fills in the order's own leg order. Call this before
 * updating the order's CumQty.
 */
export function bookLegs(order: Order, trades: readonly LegTrade[]): LegFill[] {
  const { instrument: written, side: orderSide } = order.terms;
  const fills: LegFill[] = [];
  order.legNotionals = (written.kind === 'strategy' ? written.legs : []).map((leg, index) => {
    const side = orderSide === 'buy' ? leg.side : opposite(leg.side);
    let cumQty = order.cumQty * leg.ratio;
    let notional = order.legNotionals?.[index] ?? 0;
    for (const { instrument, price, qty } of trades) {
      if (!isSameSingle(instrument, leg.instrument)) continue;
      cumQty += qty;
      notional = addNotional(notional, price, qty);
      fills.push({ index, instrument, side, price, qty, cumQty, notional });
    }
    return notional;
  });
  return fills;
}

/** Returns each leg fill with its corrected values (or its original values, for a bust) and the leg's new totals. */
export function adjustLegs(order: Order, was: readonly LegFill[], now: Corrected['legs']): LegFill[] {
  const { instrument } = order.terms;
  const cumQtys = instrument.kind === 'strategy' ? instrument.legs.map(({ ratio }) => order.cumQty * ratio) : [];
  const notionals = [...(order.legNotionals ?? [])];
  order.legNotionals = notionals;
  return was.map((leg, position) => {
    const corrected = now?.[position];
    const { index } = leg;
    const cumQty = (cumQtys[index] = (cumQtys[index] ?? 0) - leg.qty + (corrected?.qty ?? 0));
    const without = addNotional(notionals[index] ?? 0, leg.price, -leg.qty);
    const notional = (notionals[index] = addNotional(without, corrected?.price ?? 0, corrected?.qty ?? 0));
    return { ...leg, ...corrected, cumQty, notional };
  });
}

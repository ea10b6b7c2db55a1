import { formatTimestamp } from '../../../fix/codec/time.js';
import { canonical } from '../../../market/engine/complex/strategy.js';
import { nameOf, parseSymbol, type Instrument } from '../../../market/model/instrument.js';
import { formatPrice, parsePrice } from '../../../market/model/price.js';
import { opposite, type Side } from '../../../market/model/side.js';
import type { OrderTerms } from '../../../market/model/terms.js';
import type { RequestedOrder } from '../../driver-protocol.js';

/** An order's terms as text, by field name. Equivalent FIX encodings of an order give the same text. */
type NormalizedTerms = Readonly<Record<string, string>>;

interface Oriented {
  readonly instrument: Instrument;
  readonly side: Side;
  readonly price: number | undefined;
}

export function instrumentOf({ symbol, legs }: Pick<RequestedOrder, 'symbol' | 'legs'>): Instrument {
  return legs
    ? {
        kind: 'strategy',
        symbol,
        legs: legs.map(({ symbol: leg, side, ratio }) => ({ instrument: parseSymbol(leg), side, ratio })),
      }
    : parseSymbol(symbol);
}

/** Whether two strategies are written in opposite directions, so that buying one means selling the other. */
export function isReversed(a: Instrument, b: Instrument): boolean {
  return a.kind === 'strategy' && b.kind === 'strategy' && canonical(a).reversed !== canonical(b).reversed;
}

/** Normalizes the instrument, side and price. For a strategy, side and price follow the direction of `reference`. */
function trade({ instrument, side, price }: Oriented, reference: Instrument): NormalizedTerms {
  const reversed = isReversed(instrument, reference);
  return {
    instrument: nameOf(instrument.kind === 'strategy' ? canonical(instrument).strategy : instrument),
    'Side(54)': reversed ? opposite(side) : side,
    'Price(44)': price === undefined ? 'market' : formatPrice(reversed ? 0 - price : price),
  };
}

export function normalizeRequested(asked: RequestedOrder): NormalizedTerms {
  const instrument = instrumentOf(asked);
  const { side, qty, price, stopPrice, timeInForce, expireTime, aiq, mmtp, auction, peg, sweep } = asked;
  return {
    ...trade(
      { instrument, side: side === 'buy' ? 'buy' : 'sell', price: price === undefined ? undefined : parsePrice(price) },
      instrument,
    ),
    'short sale': String(side === 'sellShort'),
    'OrderQty(38)': String(qty),
    'StopPx(99)': stopPrice === undefined ? 'none' : formatPrice(parsePrice(stopPrice) ?? 0),
    'TimeInForce(59)': timeInForce,
    'ExpireTime(126)': expireTime ?? 'none',
    'AIQModifier(7928)': aiq ? [aiq.modifier, aiq.level, aiq.group].join(' ').trim() : 'none',
    'MMTP(7931)': String(mmtp ?? false),
    'COARequest(7933)': String(auction ?? false),
    peg: peg ? `${peg.to} ${formatPrice(parsePrice(peg.offset ?? '0') ?? 0)}` : 'none',
    'intermarket sweep': String(sweep ?? false),
  };
}

/** `sideCode` is Side(54) as it was sent. */
export function normalizeSent(sent: OrderTerms, sideCode: string | undefined, reference: Instrument): NormalizedTerms {
  const { stopPrice, expireAt, aiq, mmtp, wantsAuction, auctionId, peg, isSweep } = sent.instructions;
  return {
    ...trade({ instrument: sent.instrument, side: sent.side, price: sent.price }, reference),
    'short sale': String(sideCode === '5' || sideCode === '6'),
    'OrderQty(38)': String(sent.qty),
    'StopPx(99)': stopPrice === undefined ? 'none' : formatPrice(stopPrice),
    // An auction response lasts until the auction ends, so its TimeInForce is not checked.
    'TimeInForce(59)': auctionId === undefined ? sent.timeInForce : 'day',
    'ExpireTime(126)': expireAt === undefined ? 'none' : formatTimestamp(expireAt).replace(/\.000$/, ''),
    'AIQModifier(7928)': aiq ? [aiq.modifier, aiq.level, aiq.group].join(' ').trim() : 'none',
    'MMTP(7931)': String(mmtp ?? false),
    'COARequest(7933)': String(wantsAuction ?? false),
    peg: peg ? `${peg.to} ${formatPrice(peg.offset ?? 0)}` : 'none',
    'intermarket sweep': String(isSweep ?? false),
  };
}

/** Returns a line for each term that differs. `how` is the verb in that line, such as "sent". */
export function differences(
  expected: NormalizedTerms,
  seen: NormalizedTerms,
  how: string,
  label: (name: string) => string,
): string[] {
  return Object.entries(expected).flatMap(([name, value]) =>
    seen[name] === value ? [] : [`${label(name)}: expected ${value}, and the OMS ${how} ${seen[name] ?? 'nothing'}`],
  );
}

import { Tag } from '../../fix/tags.js';
import { symbolOf } from '../../market/model/instrument.js';
import { parsePrice } from '../../market/model/price.js';
import { orderTerms, type RequestedOrder } from '../driver-protocol.js';
import { CustomTag, PEGS, SIDES, SWEEP, TIMES_IN_FORCE } from './order-messages.js';
import { inbound, type Inbound } from './wire.js';

const keyFor = (codes: object, code: string | undefined): string | undefined =>
  Object.entries(codes).find(([, each]) => each === code)?.[0];

/** The stock's symbol, or the OSI symbol of the option, that a message names. */
export function symbolIn({ get }: Inbound): string {
  const symbol = get(Tag.Symbol) ?? '';
  const strike = parsePrice(get(Tag.StrikePrice) ?? '');
  if (strike === undefined) return symbol;
  const expiration = get(Tag.MaturityDate) ?? `${get(Tag.MaturityMonthYear) ?? ''}${get(Tag.MaturityDay) ?? ''}`;
  return symbolOf({ kind: 'series', symbol, expiration, strike, right: get(Tag.PutOrCall) === '1' ? 'call' : 'put' });
}

/** Reads a customer's new order. Returns undefined if its terms are incomplete or not supported. */
export function termsIn(message: Inbound): RequestedOrder | undefined {
  const { get, pairs } = message;
  const legs = pairs.flatMap(([tag, symbol], index) => {
    if (tag !== Tag.LegSymbol) return [];
    const leg = inbound(pairs.slice(index));
    return { symbol, side: keyFor(SIDES, leg.get(Tag.LegSide)), ratio: Number(leg.get(Tag.LegRatioQty)) };
  });
  if (/^[24]$/.test(get(Tag.OrdType) ?? '') && get(Tag.Price) === undefined) return undefined;
  const modifier = get(CustomTag.AIQModifier);
  const execInst = get(Tag.ExecInst)?.split(' ') ?? [];
  const to = execInst.map((code) => keyFor(PEGS, code)).find(Boolean);
  return orderTerms.safeParse({
    symbol: symbolIn(message),
    legs: legs.length > 0 ? legs : undefined,
    side: keyFor(SIDES, get(Tag.Side)),
    qty: Number(get(Tag.OrderQty)),
    price: get(Tag.Price),
    stopPrice: get(Tag.StopPx),
    timeInForce: keyFor(TIMES_IN_FORCE, get(Tag.TimeInForce) ?? TIMES_IN_FORCE.day) ?? null,
    expireTime: get(Tag.ExpireTime),
    aiq: modifier && { modifier, level: get(CustomTag.AIQLevel), group: get(CustomTag.AIQGroupID) },
    peg: to && { to, offset: get(Tag.PegOffsetValue) },
    sweep: execInst.includes(SWEEP),
    mmtp: get(CustomTag.MMTP) === 'Y',
    auction: get(CustomTag.COARequest) === 'Y',
  }).data;
}

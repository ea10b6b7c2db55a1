import { formatTimestamp } from '../../fix/codec/time.js';
import { MsgType, Tag } from '../../fix/tags.js';
import { parseOsi } from '../../market/model/instrument.js';
import { formatPrice } from '../../market/model/price.js';
import type { RequestedOrder } from '../driver-protocol.js';
import type { HasDefect } from './defects.js';
import type { Body } from './wire.js';

export const SIDES = { buy: '1', sell: '2', sellShort: '5' } as const;
export const TIMES_IN_FORCE = { day: '0', gtc: '1', ioc: '3', fok: '4', gtd: '6', opg: '2', cls: '7' } as const;
export const PEGS = { midpoint: 'M', primary: 'R', market: 'P' } as const;
export const SWEEP = 'f';
/** The venue's custom tags, as its documentation gives them. */
export const CustomTag = {
  AIQModifier: 7928,
  AIQLevel: 7929,
  AIQGroupID: 7930,
  MMTP: 7931,
  COARequest: 7933,
  AuctionID: 9370,
} as const;
const AUTOMATED_EXECUTION = '1';
const NEW_YORK_OFFSET_MS = -5 * 3_600_000;

export function newOrderType({ legs }: RequestedOrder): string {
  return legs ? MsgType.NewOrderMultileg : MsgType.NewOrderSingle;
}

export function replaceType({ legs }: RequestedOrder): string {
  return legs ? MsgType.MultilegOrderCancelReplace : MsgType.OrderCancelReplaceRequest;
}

/** The fields that a cancel or a report repeats from its order. */
export function identityOf({ symbol, legs, side, qty }: RequestedOrder, has: HasDefect): Body {
  const series = parseOsi(symbol);
  return [
    [Tag.Symbol, series?.symbol ?? symbol],
    [Tag.SecurityType, series ? 'OPT' : legs && 'MLEG'],
    [Tag.MaturityDate, series?.expiration],
    [Tag.PutOrCall, series && (series.right === 'put' && !has('sends-puts-as-calls') ? 0 : 1)],
    [Tag.StrikePrice, series && formatPrice(series.strike)],
    [Tag.Side, SIDES[side]],
    [Tag.OrderQty, has('exponent-quantity') && qty >= 1e7 ? qty.toExponential(1).replace('e+', 'E') : qty],
    [Tag.TransactTime, formatTimestamp(Date.now() + (has('local-transact-time') ? NEW_YORK_OFFSET_MS : 0))],
  ];
}

/** The body of a new order or a replace, without ClOrdID and OrigClOrdID. */
export function orderBody(terms: RequestedOrder, has: HasDefect): Body {
  const { legs, price, stopPrice, timeInForce, expireTime, mmtp, auction, peg, sweep } = terms;
  const execInst = [peg && PEGS[peg.to], sweep && SWEEP].filter(Boolean).join(' ');
  const aiq = has('drops-aiq') ? undefined : terms.aiq;
  const ordType = stopPrice === undefined ? (price === undefined ? '1' : '2') : price === undefined ? '3' : '4';
  return [
    ...identityOf(terms, has),
    [Tag.HandlInst, AUTOMATED_EXECUTION],
    [Tag.OrdType, peg ? 'P' : ordType],
    [Tag.ExecInst, execInst || undefined],
    [Tag.PegOffsetValue, peg?.offset],
    [Tag.Price, has('flips-credit-sign') ? price?.replace('-', '') : price],
    [Tag.StopPx, stopPrice],
    [Tag.TimeInForce, TIMES_IN_FORCE[timeInForce]],
    [Tag.ExpireTime, expireTime],
    [CustomTag.AIQModifier, aiq?.modifier],
    [CustomTag.AIQLevel, aiq?.level],
    [CustomTag.AIQGroupID, aiq?.group],
    [CustomTag.MMTP, mmtp ? 'Y' : undefined],
    [CustomTag.COARequest, auction ? 'Y' : undefined],
    [Tag.NoLegs, legs?.length],
    ...(legs ?? []).flatMap(({ symbol, side, ratio }): Body => [
      [Tag.LegSymbol, symbol],
      [Tag.LegRatioQty, ratio],
      [Tag.LegSide, SIDES[side]],
    ]),
  ];
}

import type { Fields } from '../fix/codec/message.js';
import { Tag } from '../fix/tags.js';
import type { Leg, Single, Strategy } from '../market/model/instrument.js';
import { formatPrice, type Price } from '../market/model/price.js';
import { NO_SYMBOL, SIDE } from './codes.js';

/** An instrument as the client wrote it, which reports echo back. Each value is the text of a FIX field. */
export interface InstrumentAsSent {
  readonly symbol: string;
  readonly cfiCode?: string;
  readonly securityType?: string;
  readonly maturityMonthYear?: string;
  readonly maturityDate?: string;
  readonly putOrCall?: string;
  readonly strikePrice?: string;
  readonly legs?: readonly LegAsSent[];
}

export interface LegAsSent extends Partial<Omit<InstrumentAsSent, 'putOrCall' | 'legs'>> {
  readonly ratio?: string;
  readonly side?: string;
  readonly positionEffect?: string;
  readonly refId?: string;
}

/** Returns the FIX fields of an equity or an option series. Optional fields in `request` are echoed as sent. */
export function describeSingle(instrument: Single, symbol = instrument.symbol, request?: Fields): InstrumentAsSent {
  const series = instrument.kind === 'series' ? instrument : undefined;
  return {
    symbol,
    cfiCode: request?.text(Tag.CFICode),
    securityType: series ? 'OPT' : request ? request.text(Tag.SecurityType) : 'CS',
    maturityMonthYear: request?.text(Tag.MaturityMonthYear),
    maturityDate: series?.expiration,
    putOrCall: series && (series.right === 'call' ? '1' : '0'),
    strikePrice: series && formatStrike(series.strike),
  };
}

/**
 * Returns the FIX fields of a leg. With `entry`, the symbol, CFICode, side, position effect and LegRefID are as sent.
 */
export function describeLeg({ instrument, ratio, side }: Leg, entry?: Fields): LegAsSent {
  const series = instrument.kind === 'series' ? instrument : undefined;
  return {
    symbol: entry?.text(Tag.LegSymbol) ?? instrument.symbol,
    cfiCode: entry?.text(Tag.LegCFICode) ?? (series ? (series.right === 'call' ? 'OCXXXX' : 'OPXXXX') : 'ESXXXX'),
    maturityDate: series?.expiration,
    strikePrice: series && formatStrike(series.strike),
    ratio: String(ratio),
    side: entry?.text(Tag.LegSide) ?? SIDE[side],
    positionEffect: entry?.text(Tag.LegPositionEffect),
    refId: entry?.text(Tag.LegRefID),
  };
}

/** Returns the FIX fields of a strategy in the venue's standard form. */
export function describeStrategy({ symbol, legs }: Strategy): InstrumentAsSent {
  return { symbol, securityType: 'MLEG', legs: legs.map((leg) => describeLeg(leg)) };
}

/** Copies the instrument fields of a request without validating them, so that a reject can echo them. */
export function copyInstrument(request: Fields): InstrumentAsSent {
  return {
    symbol: request.text(Tag.Symbol) ?? NO_SYMBOL,
    cfiCode: request.text(Tag.CFICode),
    securityType: request.text(Tag.SecurityType),
    maturityMonthYear: request.text(Tag.MaturityMonthYear),
    maturityDate: request.text(Tag.MaturityDate) ?? expirationByDay(request),
    putOrCall: request.text(Tag.PutOrCall),
    strikePrice: request.text(Tag.StrikePrice),
    legs: request.has(Tag.NoLegs) ? request.group(Tag.NoLegs).map(copyLeg) : undefined,
  };
}

/** FIX 4.2 gives an expiration as MaturityMonthYear and MaturityDay. Returns it as YYYYMMDD. */
export function expirationByDay(fields: Fields): string | undefined {
  const day = fields.count(Tag.MaturityDay);
  const month = day && fields.text(Tag.MaturityMonthYear);
  return month ? month.slice(0, 6) + String(day).padStart(2, '0') : undefined;
}

export function copyLeg(entry: Pick<Fields, 'text'>): LegAsSent {
  return {
    symbol: entry.text(Tag.LegSymbol),
    cfiCode: entry.text(Tag.LegCFICode),
    securityType: entry.text(Tag.LegSecurityType),
    maturityMonthYear: entry.text(Tag.LegMaturityMonthYear),
    maturityDate: entry.text(Tag.LegMaturityDate),
    strikePrice: entry.text(Tag.LegStrikePrice),
    ratio: entry.text(Tag.LegRatioQty),
    side: entry.text(Tag.LegSide),
    positionEffect: entry.text(Tag.LegPositionEffect),
    refId: entry.text(Tag.LegRefID),
  };
}

/** Formats a strike price without trailing zeros, such as `50` or `52.5`. */
function formatStrike(strike: Price): string {
  const text = formatPrice(strike);
  return text.endsWith('.00') ? text.slice(0, -3) : text.endsWith('0') ? text.slice(0, -1) : text;
}

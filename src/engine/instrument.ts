import { formatPrice, type Price } from './price.js';
import type { Side } from './side.js';

export interface Equity {
  readonly kind: 'equity';
  readonly symbol: string;
}

export interface Series {
  readonly kind: 'series';
  /** The underlying. */
  readonly symbol: string;
  /** YYYYMMDD */
  readonly expiration: string;
  readonly strike: Price;
  readonly right: 'call' | 'put';
}

export type Single = Equity | Series;

export interface Leg {
  readonly instrument: Single;
  /** The leg's side when the package is bought. */
  readonly side: Side;
  /** Contracts or shares in one package. */
  readonly ratio: number;
}

export interface Package {
  readonly kind: 'package';
  /** The underlying. */
  readonly symbol: string;
  readonly legs: readonly Leg[];
}

export type Instrument = Single | Package;

/** A package's price counts its stock per 100 shares. */
export const SHARES_PER_LOT = 100;

/** Readable, and different for instruments that are written differently. */
export function nameOf(instrument: Instrument): string {
  switch (instrument.kind) {
    case 'equity':
      return instrument.symbol;
    case 'series':
      return `${instrument.symbol} ${instrument.expiration} ${formatPrice(instrument.strike)} ${instrument.right}`;
    case 'package':
      return instrument.legs.map((leg) => `${leg.side} ${leg.ratio} ${nameOf(leg.instrument)}`).join(', ');
  }
}

const OSI = /^(\S{1,6}) *(\d\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01]))([CP])(\d{8})$/;
/** OSI counts a strike in $0.001. */
const OSI_STRIKE_UNIT: Price = 10;

/** Reads an OSI option symbol, padded or not. */
export function parseOsi(text: string): Series | undefined {
  const [, symbol, date, right, strike] = (text.length > 15 && OSI.exec(text)) || [];
  if (!symbol || !date) return undefined;
  const price = Number(strike) * OSI_STRIKE_UNIT;
  return { kind: 'series', symbol, expiration: `20${date}`, strike: price, right: right === 'C' ? 'call' : 'put' };
}

/** An OSI symbol names a series, and anything else an equity. */
export function parseSymbol(text: string): Single {
  return parseOsi(text) ?? { kind: 'equity', symbol: text };
}

/** The symbol that `parseSymbol` reads back. */
export function symbolOf(instrument: Single): string {
  if (instrument.kind === 'equity') return instrument.symbol;
  const { symbol, expiration, right, strike } = instrument;
  const digits = String(Math.floor(strike / OSI_STRIKE_UNIT)).padStart(8, '0');
  return `${symbol}${expiration.slice(2)}${right === 'call' ? 'C' : 'P'}${digits}`;
}

/** Stock first, then by expiration, strike, and calls before puts. For instruments of one underlying. */
export function compareSingles(a: Single, b: Single): number {
  if (a.kind === 'equity' || b.kind === 'equity') return Number(a.kind !== 'equity') - Number(b.kind !== 'equity');
  const byRight = Number(a.right === 'put') - Number(b.right === 'put');
  return Number(a.expiration) - Number(b.expiration) || a.strike - b.strike || byRight;
}

export function isSameSingle(a: Single, b: Single): boolean {
  return a.symbol === b.symbol && compareSingles(a, b) === 0;
}

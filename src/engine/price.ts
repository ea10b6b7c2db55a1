import { Decimal } from 'decimal.js';

/** A whole number of $0.0001. */
export type Price = number;

export const DOLLAR: Price = 10_000;
export const CENT: Price = 100;
export const MAX_PRICE: Price = 1_000_000 * DOLLAR;
export const MAX_QTY = 1_000_000_000;

/** Wide enough that no product of a price and a quantity is rounded. */
export const Money = Decimal.clone({ precision: 40, rounding: Decimal.ROUND_HALF_UP });

/** Decimal text times 10^`decimals`. Undefined unless the text is a number and the result is whole. */
export function parseScaled(text: string, decimals: number): number | undefined {
  const negative = text.startsWith('-');
  let value = 0;
  let digits = 0;
  let places = -1;
  for (let index = negative ? 1 : 0; index < text.length; index++) {
    const digit = text.charCodeAt(index) - 48;
    if (text[index] === '.' && places < 0) places = 0;
    else if (digit < 0 || digit > 9 || (places === decimals && digit !== 0)) return undefined;
    else {
      digits++;
      if (places === decimals) continue;
      value = value * 10 + digit;
      if (places >= 0) places++;
    }
  }
  if (digits === 0) return undefined;
  for (let place = Math.max(places, 0); place < decimals; place++) value *= 10;
  return negative ? 0 - value : value;
}

export function parsePrice(text: string): Price | undefined {
  return parseScaled(text, 4);
}

/** Two decimals, or as many as the price needs. */
export function formatPrice(price: Price): string {
  if (price < 0) return `-${formatPrice(-price)}`;
  const fraction = price % DOLLAR;
  const decimals = String(DOLLAR + fraction).slice(1, fraction % CENT === 0 ? 3 : fraction % 10 === 0 ? 4 : 5);
  return `${(price - fraction) / DOLLAR}.${decimals}`;
}

/** Eight decimals at most, which keeps the highest price within the 15 digits that FIX promises. */
export function formatAverage(notional: bigint, qty: number): string {
  if (qty === 0) return '0';
  const divisor = BigInt(qty);
  if (notional % divisor === 0n) return formatPrice(Number(notional / divisor));
  const average = new Money(notional.toString()).div(qty).div(DOLLAR).toDecimalPlaces(8);
  return average.toFixed(Math.max(2, average.decimalPlaces()));
}

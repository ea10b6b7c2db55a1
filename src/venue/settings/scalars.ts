import * as z from 'zod';
import { shorten } from '../../common/shorten.js';
import { MAX_PRICE, parsePrice } from '../../market/model/price.js';

/**
 * A schema for text that `read` parses. `read` returns undefined for invalid text. `expected` completes the error
 * message "It must be ...".
 */
export function parsedText<Value>(
  expected: string,
  read: (text: string) => Value | undefined,
  maxLength?: number,
): z.ZodPipe<z.ZodString, z.ZodType<Value, string>> {
  return (maxLength === undefined ? z.string() : z.string().max(maxLength)).pipe(
    z.transform((text: string, context) => {
      const value = read(text.trim());
      if (value !== undefined) return value;
      context.issues.push({
        code: 'custom',
        input: text,
        message: `is ${JSON.stringify(shorten(text))}. It must be ${expected}.`,
      });
      return z.NEVER;
    }),
  );
}

/** A name is limited to printable ASCII, because it appears unescaped in FIX messages and the log. */
export const NAME = /^[!-~](?:[ -~]{0,62}[!-~])?$/;

export const name = parsedText('1 to 64 printable ASCII characters', (text) => NAME.exec(text)?.[0]);

function priceFrom(least: number): (text: string) => number | undefined {
  return (text) => {
    const value = parsePrice(text);
    return value !== undefined && value >= least && value <= MAX_PRICE ? value : undefined;
  };
}

export const price = parsedText('a price above zero, with a point and at most 4 decimals, such as 6.05', priceFrom(1));
/** A multileg order's price may be zero or negative. */
export const netPrice = parsedText('a price with a point and at most 4 decimals, such as 6.05', parsePrice);
export const amount = parsedText(
  'an amount of zero or more, with a point and at most 4 decimals, such as 0.25',
  priceFrom(0),
);

export const percent = parsedText('a percentage from 0 to 100, such as 5', (text) => {
  const digits = /^(\d+(?:\.\d+)?) ?%?$/.exec(text)?.[1];
  return Number(digits) <= 100 ? digits : undefined;
});

function readDate(text: string): string | undefined {
  const [, year, month = '', day = ''] =
    /^(\d{4})(\d\d)(\d\d)$/.exec(text) ??
    /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:[T ]00:00:00(?:\.0+)?Z?)?$/.exec(text) ??
    [];
  const iso = `${year ?? ''}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  const ms = Date.parse(iso);
  return year && !Number.isNaN(ms) && new Date(ms).toISOString().startsWith(iso) ? iso.replaceAll('-', '') : undefined;
}

/** A date, parsed to YYYYMMDD. */
export const date = parsedText('a date, as 2030-01-18 or 20300118', readDate);

/** A date and time, parsed to epoch milliseconds. */
export const instant = parsedText('a time from 1970 to 2999 with its zone, such as 2030-01-02T14:30:00Z', (text) => {
  const day = /^([12]\d{3}-\d\d-\d\d)[T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[-+]\d\d:\d\d)$/.exec(text)?.[1];
  const ms = day && readDate(day) ? Date.parse(text.replace(' ', 'T')) : NaN;
  return ms >= 0 ? ms : undefined;
});

/** A fee in dollars per share, kept as decimal text. */
export const rate = parsedText(
  'dollars a share, with at most 8 decimals, such as 0.0004',
  (text) => /^\d{1,3}(\.\d{1,8})?$/.exec(text)?.[0],
);

/** A time of day, parsed to seconds after midnight. */
export const timeOfDay = parsedText('a time of day, such as 09:30 or 09:30:15', (text) => {
  const [, hours, minutes, seconds = 0] = /^([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?$/.exec(text) ?? [];
  return hours === undefined ? undefined : Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
});

const DAY_NAMES = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'] as const;
const DAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'] as const;

/** A day of the week, parsed to its first three letters. QuickFIX's settings often have the whole name. */
export const weekday = z.enum([...DAYS, ...DAY_NAMES]).transform((day) => day.slice(0, 3) as (typeof DAYS)[number]);

/** Looking up a zone is slow, and thousands of sessions may name the same one. Only real zones are kept. */
const zones = new Map<string, string>();

export const timeZone = parsedText('a time zone, such as America/New_York', (text) => {
  try {
    const key = text.toLowerCase();
    const zone = zones.get(key) ?? new Intl.DateTimeFormat('en', { timeZone: text }).resolvedOptions().timeZone;
    zones.set(key, zone);
    return zone;
  } catch {
    return undefined;
  }
});

/** How many times faster than real time a replay runs. */
export const replaySpeed = z.number().min(0.001).max(1_000_000);

/** A number of days, as `30`, `30d` or `30 days`. `off` is parsed to Infinity. */
export const retentionDays = parsedText('a number of days from 1 up, such as 30 or 30d, or off', (text) =>
  /^(off|false)$/i.test(text) ? Infinity : Number(/^(\d{1,5}) ?(?:d|days?)?$/i.exec(text)?.[1]) || undefined,
);

/** A sum of money, which may be far above any price. It is parsed to the units of a price. */
export const dollars = parsedText('dollars above zero, with at most 2 decimals, such as 250000', (text) => {
  const [, whole, cents = ''] = /^(\d{1,11})(?:\.(\d{1,2}))?$/.exec(text.replaceAll('_', '')) ?? [];
  return Number(`${whole ?? ''}${cents.padEnd(4, '0')}`) || undefined;
});

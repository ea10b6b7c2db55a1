import { digitsAt, MINUS, POINT, textAt, ZERO } from '../codec/bytes.js';
import { dateAt, timeOfDayAt, timestampAt } from '../codec/time.js';
import type { Limits } from './spec.js';

/** The syntax of one FIX data type. */
export interface Format {
  /** Describes a valid value. A Reject puts this text after "It must be". */
  readonly expected: string;
  readonly accepts: (bytes: Buffer, start: number, end: number) => boolean;
  /** For a format with limits, the same without them. A value that breaks only a limit is out of range, not malformed. */
  readonly syntax?: Format;
}

function isDecimal(bytes: Buffer, start: number, end: number): boolean {
  let digits = 0;
  let points = 0;
  for (let at = bytes[start] === MINUS ? start + 1 : start; at < end; at++) {
    const byte = bytes[at] ?? 0;
    if (byte === POINT) points++;
    else if (byte >= ZERO && byte <= ZERO + 9) digits++;
    else return false;
  }
  return digits > 0 && points <= 1;
}

const isDate: Format['accepts'] = (bytes, start, end) => !Number.isNaN(dateAt(bytes, start, end));

export const TEXT: Format = { expected: 'text', accepts: () => true };
const DECIMAL: Format = { expected: 'a decimal number, with no plus sign, comma or exponent', accepts: isDecimal };
const DATE: Format = { expected: 'a date as YYYYMMDD', accepts: isDate };
const COUNT: Format = {
  expected: 'a whole number, zero or more',
  accepts: (bytes, start, end) => digitsAt(bytes, start, end) >= 0,
};

const FORMATS: Record<string, Format> = {
  INT: {
    expected: 'a whole number',
    accepts: (bytes, start, end) => digitsAt(bytes, bytes[start] === MINUS ? start + 1 : start, end) >= 0,
  },
  LENGTH: COUNT,
  SEQNUM: COUNT,
  NUMINGROUP: COUNT,
  FLOAT: DECIMAL,
  QTY: DECIMAL,
  PRICE: DECIMAL,
  PRICEOFFSET: DECIMAL,
  AMT: DECIMAL,
  PERCENTAGE: DECIMAL,
  CHAR: { expected: 'one character', accepts: (_bytes, start, end) => end - start === 1 },
  BOOLEAN: { expected: 'Y or N', accepts: (bytes, start, end) => /^[YN]$/.test(textAt(bytes, start, end)) },
  LOCALMKTDATE: DATE,
  UTCDATEONLY: DATE,
  MONTHYEAR: {
    expected: 'YYYYMM, YYYYMMDD or YYYYMMwN',
    accepts: (bytes, start, end) =>
      /^\d{4}(0[1-9]|1[0-2])(w[1-5])?$/.test(textAt(bytes, start, end)) || isDate(bytes, start, end),
  },
  UTCTIMEONLY: {
    expected: 'a UTC time as HH:MM:SS, with 0, 3, 6 or 9 decimals',
    accepts: (bytes, start, end) => !Number.isNaN(timeOfDayAt(bytes, start, end)),
  },
  UTCTIMESTAMP: {
    expected: 'a UTC time as YYYYMMDD-HH:MM:SS, with 0, 3, 6 or 9 decimals',
    accepts: (bytes, start, end) => !Number.isNaN(timestampAt(bytes, start, end)),
  },
};

export function formatOf(type: string, limits?: Limits): Format {
  const syntax = FORMATS[type] ?? TEXT;
  return limits ? limited(syntax, limits) : syntax;
}

function limited(syntax: Format, { maxLength = Infinity, forbids, min = -Infinity, max = Infinity }: Limits): Format {
  const hasRange = min > -Infinity || max < Infinity;
  const isAllowed = Uint8Array.from({ length: 256 }, (_, byte) =>
    Number(forbids === undefined || (byte >= 0x20 && byte < 0x7f && !forbids.includes(String.fromCharCode(byte)))),
  );
  const demands = [
    syntax.expected,
    maxLength < Infinity && `of at most ${maxLength} characters`,
    forbids !== undefined && `in printable ASCII without any of ${forbids}`,
    min > -Infinity && `at least ${min}`,
    max < Infinity && `at most ${max}`,
  ];
  const accepts: Format['accepts'] = (bytes, start, end) => {
    if (end - start > maxLength || !syntax.accepts(bytes, start, end)) return false;
    for (let at = start; at < end; at++) if (isAllowed[bytes[at] ?? 0] === 0) return false;
    if (!hasRange) return true;
    const value = Number(textAt(bytes, start, end));
    return value >= min && value <= max;
  };
  return { expected: demands.filter(Boolean).join(', '), accepts, syntax };
}

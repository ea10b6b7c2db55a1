import { digitsAt, MINUS, POINT, ZERO } from './bytes.js';

const COLON = 0x3a;
const DAY_MS = 86_400_000;
const END_OF_YEAR_9999 = Date.UTC(10_000, 0, 1);

function twoDigitsAt(bytes: Buffer, at: number): number {
  const tens = (bytes[at] ?? 0) - ZERO;
  const units = (bytes[at + 1] ?? 0) - ZERO;
  return tens < 0 || tens > 9 || units < 0 || units > 9 ? -1 : tens * 10 + units;
}

let lastDate = { digits: 19700101, ms: 0 };

/** Parses `YYYYMMDD` as epoch milliseconds at midnight UTC. Returns NaN if the date is invalid. */
export function dateAt(bytes: Buffer, start: number, end: number): number {
  const digits = end - start === 8 ? digitsAt(bytes, start, end) : -1;
  if (digits === lastDate.digits) return lastDate.ms;
  if (digits < 0) return NaN;
  const month = (Math.floor(digits / 100) % 100) - 1;
  const date = new Date(0);
  const ms = date.setUTCFullYear(Math.floor(digits / 10_000), month, digits % 100);
  if (date.getUTCMonth() !== month) return NaN;
  lastDate = { digits, ms };
  return ms;
}

/**
 * Parses `HH:MM:SS`, with 0, 3, 6 or 9 decimals, as milliseconds after midnight. Returns NaN if the time is invalid.
 */
export function timeOfDayAt(bytes: Buffer, start: number, end: number): number {
  const length = end - start;
  const fractional = length === 12 || length === 15 || length === 18;
  const ms = fractional && bytes[start + 8] === POINT ? digitsAt(bytes, start + 9, start + 12) : length === 8 ? 0 : -1;
  if (ms < 0 || (length > 12 && digitsAt(bytes, start + 12, end) < 0)) return NaN;
  if (bytes[start + 2] !== COLON || bytes[start + 5] !== COLON) return NaN;
  const hours = twoDigitsAt(bytes, start);
  const minutes = twoDigitsAt(bytes, start + 3);
  const seconds = twoDigitsAt(bytes, start + 6);
  // Second 60 is a leap second.
  if (hours < 0 || hours > 23 || minutes < 0 || minutes > 59 || seconds < 0 || seconds > 60) return NaN;
  return ((hours * 60 + minutes) * 60 + seconds) * 1000 + ms;
}

/** Parses a UTCTimestamp as epoch milliseconds. Returns NaN if the timestamp is invalid. */
export function timestampAt(bytes: Buffer, start: number, end: number): number {
  if (end - start < 17 || bytes[start + 8] !== MINUS) return NaN;
  return dateAt(bytes, start, start + 8) + timeOfDayAt(bytes, start + 9, end);
}

/** Parses a UTCTimestamp that is already text. Returns NaN if it is missing or malformed. */
export function parseTimestamp(text = ''): number {
  return timestampAt(Buffer.from(text, 'latin1'), 0, text.length);
}

export const TIMESTAMP_LENGTH = 21;

let today = { day: NaN, text: '' };

/** Formats epoch milliseconds as `YYYYMMDD-HH:MM:SS.sss`. */
export function formatTimestamp(ms: number): string {
  // A leap second normally rolls over into the next day. After 9999-12-31, that would need a five-digit year.
  if (ms >= END_OF_YEAR_9999)
    return `99991231-23:59:60.${String(Math.min(999, ms - END_OF_YEAR_9999)).padStart(3, '0')}`;
  const day = Math.floor(ms / DAY_MS);
  if (day !== today.day) today = { day, text: new Date(ms).toISOString().slice(0, 10).replaceAll('-', '') };
  const part = (unitMs: number, range: number, width: number): string =>
    String(Math.floor((ms - day * DAY_MS) / unitMs) % range).padStart(width, '0');
  return `${today.text}-${part(3_600_000, 24, 2)}:${part(60_000, 60, 2)}:${part(1000, 60, 2)}.${part(1, 1000, 3)}`;
}

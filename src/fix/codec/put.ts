import { EQUALS, SOH, viewOf, ZERO } from './bytes.js';
import { formatTimestamp, TIMESTAMP_LENGTH } from './time.js';

// Each function writes at an offset in a buffer that has room, and returns the offset after what it wrote.

/** The most bytes that a tag, a whole number or a timestamp takes, with the delimiter after it. */
export const MAX_PART_BYTES = 32;
export const MILLISECOND_DECIMALS = 3;
const QUESTION_MARK = 0x3f;

/** The bytes of `tag=` packed into one 32-bit integer, for each tag of up to three digits. */
const TAG_WORDS = Int32Array.from({ length: 1000 }, (_, tag) => Buffer.from(`${tag}=  `).readInt32LE());

export function putTag(bytes: Buffer, view: DataView, at: number, tag: number): number {
  if (tag < TAG_WORDS.length) {
    view.setInt32(at, TAG_WORDS[tag] ?? 0, true);
    return at + (tag < 10 ? 2 : tag < 100 ? 3 : 4);
  }
  const end = putDigits(bytes, at, tag);
  bytes[end] = EQUALS;
  return end + 1;
}

/** SOH and characters outside Latin-1 become `?`. */
export function putText(bytes: Buffer, at: number, text: string): number {
  const { length } = text;
  for (let index = 0; index < length; index++) {
    const code = text.charCodeAt(index);
    bytes[at + index] = code === SOH || code > 0xff ? QUESTION_MARK : code;
  }
  return at + length;
}

export function digitCount(value: number): number {
  let digits = 1;
  for (let bound = 10; bound <= value; bound *= 10) digits++;
  return digits;
}

export function putDigits(bytes: Buffer, start: number, value: number): number {
  if (value < 0 || value > 0x3fffffff) return putText(bytes, start, String(value));
  let rest = value | 0;
  const end = start + (rest < 10 ? 1 : rest < 100 ? 2 : rest < 1000 ? 3 : digitCount(rest));
  for (let at = end - 1; at >= start; at--) {
    const tens = (rest / 10) | 0;
    bytes[at] = ZERO + rest - tens * 10;
    rest = tens;
  }
  return end;
}

/** A timestamp's bytes, followed by the zeros that more decimals need. */
interface Stamp {
  readonly ms: number;
  readonly view: DataView;
}

const stampOf = (ms: number): Stamp => ({ ms, view: viewOf(Buffer.from(formatTimestamp(ms).padEnd(28, '0'))) });

/** The last two timestamps are kept, because a report has both market time and wall-clock time. */
let recent = stampOf(0);
let earlier = recent;

/** Writes a UTCTimestamp with 0, 3, 6 or 9 decimals. */
export function putTime(view: DataView, at: number, ms: number, decimals: number): number {
  if (ms !== recent.ms && ms !== earlier.ms) {
    earlier = recent;
    recent = stampOf(ms);
  }
  const from = (ms === recent.ms ? recent : earlier).view;
  const length = decimals === 0 ? TIMESTAMP_LENGTH - '.000'.length : TIMESTAMP_LENGTH - MILLISECOND_DECIMALS + decimals;
  for (let offset = 0; offset < length; offset += 4) view.setInt32(at + offset, from.getInt32(offset, true), true);
  return at + length;
}

import { MAX_PART_BYTES, putDigits, putTag, putText, putTime } from '../codec/put.js';
import { copySpan } from '../codec/span.js';
import type { FieldWriter } from '../codec/writer.js';
import { Encoded, Time, type Value } from './draft.js';

/** No NumberedId has a longer prefix. */
const MAX_ID_PREFIX = 128;

/** A value that needs no dialect to be put into words. */
export type PlainValue = Exclude<Value, (...names: never[]) => string>;

/** Writes `tag=` after the writer's end, and makes room for the value and a delimiter. Returns the offset for the value. */
export function openField(out: FieldWriter, tag: number, value: PlainValue): number {
  const size = typeof value === 'string' ? value.length : value instanceof Encoded ? value.length : MAX_ID_PREFIX;
  out.reserve(3 * MAX_PART_BYTES + size);
  return putTag(out.bytes, out.view, out.end, tag);
}

/** Writes a value at the offset that openField() gave, and returns the offset after it. */
export function putValue(out: FieldWriter, at: number, value: PlainValue, decimals: number): number {
  const { bytes } = out;
  if (typeof value === 'string') return putText(bytes, at, value);
  if (typeof value === 'number') return putDigits(bytes, at, value);
  if (value instanceof Time) return putTime(out.view, at, value.ms, value.decimals ?? decimals);
  if (value instanceof Encoded) return copySpan(value.span, out, at);
  return putDigits(bytes, putText(bytes, at, value.prefix), value.number);
}

import type { Fields } from '../../fix/codec/message.js';
import { Tag } from '../../fix/tags.js';
import { isDate } from '../../market/model/instrument.js';
import { parsePrice, parseScaled, type Price } from '../../market/model/price.js';
import { fixRejection, type Need } from '../rejections.js';

export function required<Value>(value: Value | undefined, tag: number, need: Need): Value {
  if (value === undefined) throw fixRejection('missingField', { field: tag, need });
  return value;
}

/**
 * Matches a placeholder. Many engines send zero for an unused number, and 1970-01-01 or 0001-01-01 for an unused date.
 */
const PLACEHOLDER = /^(?:-?(?:0+\.?0*|\.0+)|(?:19700101|00010101)(?:-00:00:00(?:\.0+)?)?)$/;

export function isPlaceholder(value: string): boolean {
  return PLACEHOLDER.test(value);
}

/** Whether the field is present and is not a placeholder. */
export function hasValue(fields: Fields, tag: number): boolean {
  const text = fields.text(tag);
  return text !== undefined && !isPlaceholder(text);
}

// A firm's dictionary may give a field any type, so the readers below cannot rely on the validator. Each returns
// undefined for an absent field, and throws a Rejection for a malformed value.

export function readQty(
  fields: Fields,
  tag: number,
  id: 'malformedQty' | 'malformedRatio' = 'malformedQty',
): number | undefined {
  const text = fields.text(tag);
  if (text === undefined) return undefined;
  const qty = parseScaled(text, 0);
  if (qty === undefined) throw fixRejection(id, { field: tag, value: text });
  return qty;
}

export function readPrice(fields: Fields, tag: number): Price | undefined {
  const text = fields.text(tag);
  if (text === undefined) return undefined;
  const price = parsePrice(text);
  if (price !== undefined) return price;
  throw fixRejection(/^-?\d*\.\d+$/.test(text) ? 'priceTooFine' : 'malformedPrice', { field: tag, value: text });
}

/** Reads a date as YYYYMMDD. `id` is the rejection for a malformed date. */
export function readDate(
  fields: Fields,
  tag: number,
  id: 'malformedMaturityDate' | 'malformedExpireDate',
): string | undefined {
  const text = fields.text(tag);
  if (text === undefined || isDate(text)) return text;
  throw fixRejection(id, { field: tag, value: text });
}

export function readExpireTime(fields: Fields): number | undefined {
  const text = fields.text(Tag.ExpireTime);
  const time = fields.time(Tag.ExpireTime);
  if (text === undefined || time !== undefined) return time;
  throw fixRejection('malformedExpireTime', { value: text });
}

const FLAGS = new Map([
  ['Y', true],
  ['N', false],
]);

export function readFlag(fields: Fields, tag: number): boolean | undefined {
  return readCode(fields, tag, FLAGS);
}

/** Looks up the field's value in `meanings`. A value that is not in the map is rejected as UNSUPPORTED. */
export function readCode<Meaning>(
  fields: Fields,
  tag: number,
  meanings: ReadonlyMap<string, Meaning>,
): Meaning | undefined {
  const code = fields.text(tag);
  if (code === undefined) return undefined;
  const meaning = meanings.get(code) ?? meanings.get(String(fields.count(tag)));
  if (meaning !== undefined) return meaning;
  throw fixRejection('unsupportedValue', { field: tag, value: code, choices: [...meanings.keys()] });
}

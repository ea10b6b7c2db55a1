import { parsePrice, parseScaled, type Price } from '../../engine/price.js';
import { quoted } from '../../fix/bytes.js';
import type { Fields } from '../../fix/message.js';
import { FieldRefusal } from '../refusals.js';

export function required<Value>(value: Value | undefined, tag: number, where: string): Value {
  if (value === undefined) throw new FieldRefusal('MISSING_FIELD', tag, `is required ${where}.`);
  return value;
}

export function readQty(fields: Fields, tag: number): number | undefined {
  const text = fields.text(tag);
  if (text === undefined) return undefined;
  const qty = parseScaled(text, 0);
  if (qty === undefined) throw new FieldRefusal('INVALID_QTY', tag, `is ${quoted(text)}. It must be a whole number.`);
  return qty;
}

export function readPrice(fields: Fields, tag: number): Price | undefined {
  const text = fields.text(tag);
  if (text === undefined) return undefined;
  const price = parsePrice(text);
  if (price === undefined)
    throw new FieldRefusal('INVALID_PRICE', tag, `is ${quoted(text)}, which is finer than $0.0001.`);
  return price;
}

/** What a code means, among those that the venue carries out. */
export function readCode<Meaning>(
  fields: Fields,
  tag: number,
  meanings: ReadonlyMap<string, Meaning>,
): Meaning | undefined {
  const code = fields.text(tag);
  if (code === undefined) return undefined;
  const meaning = meanings.get(code) ?? meanings.get(String(fields.count(tag)));
  if (meaning !== undefined) return meaning;
  throw new FieldRefusal('UNSUPPORTED', tag, `is ${quoted(code)}. The venue takes ${[...meanings.keys()].join(', ')}.`);
}

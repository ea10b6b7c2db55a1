import { FieldList, type ReadonlyFields } from '../codec/field-list.js';
import type { Pair } from '../codec/pairs.js';
import { formatTimestamp } from '../codec/time.js';
import type { FieldNames, Wording } from '../dictionary/wording.js';

/** A UTCTimestamp. The session's dialect decides how many decimals it gets. */
export class Time {
  constructor(readonly ms: number) {}
}

/** An ID that ends in a number. Writing its two parts costs much less than joining them into a string first. */
export class NumberedId {
  constructor(
    readonly prefix: string,
    readonly number: number,
  ) {}

  toString(): string {
    return this.prefix + String(this.number);
  }
}

/** A number is a whole number. A price is text, because a binary fraction cannot hold one. */
export type Value = string | number | Time | NumberedId | Wording;

/**
 * A message that the venue is about to send, in the venue's own terms: the MsgTypes, tags and values of FIX 4.4. The
 * session's encoder turns it into that session's bytes, and may change the draft as it does so.
 */
export class Draft extends FieldList<Value> {
  /** `route` holds the routing fields for the header. */
  constructor(
    public msgType: string,
    route?: ReadonlyFields,
  ) {
    super();
    if (route) this.addAll(route);
  }

  addTime(tag: number, ms: number | undefined): this {
    return ms === undefined ? this : this.add(tag, new Time(ms));
  }

  /** The fields as text, without the MsgType. */
  toPairs(names: FieldNames): Pair[] {
    return Array.from(this, ([tag, value]) => [tag, textOf(value, names)]);
  }
}

export function textOf(value: Value, names: FieldNames): string {
  if (typeof value === 'function') return value(names);
  return value instanceof Time ? formatTimestamp(value.ms) : value.toString();
}

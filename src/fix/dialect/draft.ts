import { EQUALS, ZERO } from '../codec/bytes.js';
import { FieldList, type ReadonlyFields } from '../codec/field-list.js';
import type { Message } from '../codec/message.js';
import type { Pair } from '../codec/pairs.js';
import { textIn, type Span } from '../codec/span.js';
import { formatTimestamp } from '../codec/time.js';
import type { FieldNames, Wording } from '../dictionary/wording.js';

/** A UTCTimestamp. The session's dialect decides how many decimals it gets. */
export class Time {
  constructor(
    readonly ms: number,
    /** Set for a field that has a precision of its own. */
    readonly decimals?: number,
  ) {}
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

/** A field's value and the fields after it, which have been encoded already. It lacks the last delimiter. */
export class Encoded {
  constructor(readonly span: Span) {}

  /** Adds fields that are in wire format to a list, as one field. The bytes are not copied. */
  static addTo(fields: FieldList<Value>, { view, start, end }: Span): FieldList<Value> {
    if (end === start) return fields;
    let tag = 0;
    let at = start;
    for (let byte; (byte = view.getUint8(at++)) !== EQUALS;) tag = 10 * tag + byte - ZERO;
    return fields.add(tag, new Encoded({ view, start: at, end: end - 1 }));
  }

  get length(): number {
    return this.span.end - this.span.start;
  }

  toString(): string {
    return textIn(this.span);
  }
}

/** Why a message is sent. An exchange's dialect may write a message differently for each occasion. */
export interface Occasion {
  readonly event?: string;
  /** The message that is being answered. */
  readonly request?: Message;
}

/** A number is a whole number. A price is text, because a binary fraction cannot hold one. */
export type Value = string | number | Time | NumberedId | Wording | Encoded;

/**
 * A message that the venue is about to send, in the venue's own terms: the MsgTypes, tags and values of FIX 4.4. The
 * session's encoder turns it into that session's bytes, and may change the draft as it does so.
 */
export class Draft extends FieldList<Value> {
  occasion: Occasion | undefined = undefined;

  /** `route` holds the routing fields for the header. An empty `msgType` means that the session gets no such message. */
  constructor(
    public msgType: string,
    route?: ReadonlyFields,
  ) {
    super();
    if (route) this.addAll(route);
  }

  on(occasion: Occasion): this {
    this.occasion = occasion;
    return this;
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

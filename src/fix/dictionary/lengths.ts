import type { Message } from '../codec/message.js';
import { MsgType, NEW_ORDERS, REPLACES, SESSION_MSG_TYPES, Tag } from '../tags.js';
import type { Dictionary } from './dictionary.js';
import { SessionRejectReason, type Violation } from './violation.js';
import type { FieldNames } from './wording.js';

// The venue keeps a request's values for as long as its order or its subscription lives, so each value has a limit.

const MAX_VALUE_BYTES = 512;
const MAX_ORDER_BYTES = 65_536;
const ORDERS_AND_QUOTES = [...NEW_ORDERS, ...REPLACES, MsgType.NewOrderCross, MsgType.Quote, MsgType.MassQuote];

function lengthOf(message: Message, from: number, to: number): number {
  return message.endAt(to - 1) - message.endAt(from - 1);
}

/** Free text, data fields and the body of a session message are not kept, so only BodyLength(9) limits them. */
function isLimited(dictionary: Dictionary, msgType: string, tag: number): boolean {
  if (tag === Tag.Text || dictionary.lengthTags[tag] !== undefined || !dictionary.field(tag)) return false;
  return !SESSION_MSG_TYPES.includes(msgType) || dictionary.isHeaderTag(tag);
}

function tooLong(names: FieldNames, tag: number, predicate: string): Violation {
  return { reason: SessionRejectReason.ValueIncorrect, tag, text: `${names.label(tag)} ${predicate}` };
}

/** Removes each value that is too long from the message, so that nothing echoes or keeps it, and reports the first. */
export function removeLongValues(dictionary: Dictionary, message: Message, names: FieldNames): Violation | undefined {
  if (lengthOf(message, 1, message.to) <= MAX_VALUE_BYTES) return undefined;
  let first: Violation | undefined;
  for (let position = 0; position < message.to; position++) {
    const length = message.endAt(position) - message.startAt(position);
    const tag = message.tagAt(position);
    if (length <= MAX_VALUE_BYTES || !isLimited(dictionary, message.msgType, tag)) continue;
    first ??= tooLong(names, tag, `is ${length} bytes long. The limit is ${MAX_VALUE_BYTES}.`);
    message.ignore(position);
  }
  return first;
}

/** Checks the total length of an order's or a quote's fields. The validator must have found the message's groups. */
export function checkOrderLength(dictionary: Dictionary, message: Message, names: FieldNames): Violation | undefined {
  const { msgType } = message;
  if (lengthOf(message, 1, message.to) <= MAX_ORDER_BYTES || !ORDERS_AND_QUOTES.includes(msgType)) return undefined;
  let total = 0;
  let longest = { tag: 0, length: 0 };
  for (let from = 1, to; from < message.to; from = to) {
    const tag = message.tagAt(from);
    to = message.groups?.get(from)?.at(-1)?.to ?? from + 1;
    // Each entry of a MassQuote is a quote of its own.
    if (tag === Tag.NoQuoteSets || !isLimited(dictionary, msgType, tag)) continue;
    const length = lengthOf(message, from, to);
    total += length;
    if (length > longest.length) longest = { tag, length };
  }
  if (total <= MAX_ORDER_BYTES) return undefined;
  const text = `takes ${longest.length} bytes, and the fields take ${total} in all. The limit for an order or a quote is ${MAX_ORDER_BYTES}.`;
  return tooLong(names, longest.tag, text);
}

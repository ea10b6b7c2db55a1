import { FieldList, NO_FIELDS, type ReadonlyFields } from './field-list.js';
import type { Message } from './message.js';

/** SenderSubID with TargetSubID, and SenderLocationID with TargetLocationID. */
const SUB_IDS = [
  [50, 57],
  [142, 143],
] as const;
/** Each OnBehalfOf tag with its DeliverTo tag: CompID, SubID and LocationID. */
const THIRD_PARTIES = [
  [115, 128],
  [116, 129],
  [144, 145],
] as const;
export const SUB_ID_TAGS: readonly number[] = SUB_IDS.flat();
/** The longest value that the session layer sends back. A longer one is rejected, and the Reject leaves it out. */
export const MAX_ECHOED_BYTES = 512;
const OPPOSITE: (number | undefined)[] = [];
for (const [from, to] of [...SUB_IDS, ...THIRD_PARTIES]) {
  OPPOSITE[from] = to;
  OPPOSITE[to] = from;
}

/** The routing fields for a reply to `message`. For example, SenderSubID(50) becomes TargetSubID(57). */
export function reverseRoute(message: Message): ReadonlyFields {
  let route: FieldList | undefined;
  for (let position = 0; position < message.to; position++) {
    const tag = message.tagAt(position);
    const opposite = tag > 0 && tag < OPPOSITE.length ? OPPOSITE[tag] : undefined;
    if (!opposite) continue;
    const value = message.textAt(position);
    if (value.length <= MAX_ECHOED_BYTES) (route ??= new FieldList()).set(opposite, value);
  }
  return route ?? NO_FIELDS;
}

/**
 * Returns a Logon's SubIDs and LocationIDs with sender and target swapped. These IDs identify the session, so the venue
 * puts them on every message that it sends on the connection.
 */
export function reverseSubIds(logon: Message, tags = SUB_ID_TAGS): ReadonlyFields {
  return FieldList.of([...reverseRoute(logon)].filter(([tag]) => SUB_ID_TAGS.includes(tag) && tags.includes(tag)));
}

/** A bit of its own for each SubID and LocationID, and zero for any other tag. The store keeps these bits. */
export function routingBitOf(tag: number): number {
  return (1 << (SUB_ID_TAGS.indexOf(tag) + 1)) >> 1;
}

import { Tag } from '../dictionary/tags.js';
import { EQUALS, SOH, ZERO } from './bytes.js';
import { encodeFields } from './encoded-fields.js';
import type { Body } from './envelope.js';
import type { Message } from './message.js';
import type { Pair } from './pairs.js';
import { FieldWriter } from './writer.js';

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
const SUB_ID_TAGS: readonly number[] = SUB_IDS.flat();
/** The longest value that the session layer sends back. A longer one is rejected, and the Reject leaves it out. */
export const MAX_ECHOED_BYTES = 512;
const OPPOSITE: (number | undefined)[] = [];
for (const [from, to] of [...SUB_IDS, ...THIRD_PARTIES]) {
  OPPOSITE[from] = to;
  OPPOSITE[to] = from;
}

/** Encodes the routing fields for a reply to `message`. For example, SenderSubID(50) becomes TargetSubID(57). */
export function reverseRoute(message: Message): string {
  const route = reversedFields(message);
  return route ? encodeFields(route) : '';
}

/**
 * Returns a Logon's SubIDs and LocationIDs with sender and target swapped. These IDs identify the session, so the venue
 * puts them on every message that it sends on the connection.
 */
export function reverseSubIds(logon: Message): Pair[] {
  return [...(reversedFields(logon) ?? [])].filter(([tag]) => SUB_ID_TAGS.includes(tag));
}

function reversedFields(message: Message): Map<number, string> | undefined {
  let route: Map<number, string> | undefined;
  for (let position = 0; position < message.to; position++) {
    const tag = message.tagAt(position);
    const opposite = tag > 0 && tag < OPPOSITE.length ? OPPOSITE[tag] : undefined;
    if (!opposite) continue;
    const value = message.textAt(position);
    if (value.length <= MAX_ECHOED_BYTES) (route ??= new Map()).set(opposite, value);
  }
  return route;
}

/** Prepends `subIds` to a body. A tag that the body already has is not added again. */
export function withSubIds(body: Body, subIds: readonly Pair[]): Body {
  if (subIds.length === 0) return body;
  const present = headerTagsOf(body);
  const missing = subIds.filter(([tag]) => !present.includes(tag));
  return missing.length === 0 ? body : new FieldWriter().encoded(encodeFields(missing)).copy(body);
}

/** The tags of the header fields that a body starts with. */
function headerTagsOf({ view, start, end }: Body): number[] {
  const tags: number[] = [];
  for (let at = start; at < end; at++) {
    let tag = 0;
    for (; at < end && view.getUint8(at) !== EQUALS; at++) tag = tag * 10 + view.getUint8(at) - ZERO;
    if (tag !== Tag.PossResend && tag !== Tag.LastMsgSeqNumProcessed && OPPOSITE[tag] === undefined) break;
    tags.push(tag);
    while (at < end && view.getUint8(at) !== SOH) at++;
  }
  return tags;
}

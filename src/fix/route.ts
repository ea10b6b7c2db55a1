import type { Message } from './message.js';
import { encodeFields } from './encoded-fields.js';

/** Sender and Target SubID and LocationID; OnBehalfOf and DeliverTo CompID, SubID and LocationID. */
const PAIRS = [
  [50, 57],
  [142, 143],
  [115, 128],
  [116, 129],
  [144, 145],
] as const;
const OPPOSITE: (number | undefined)[] = [];
for (const [from, to] of PAIRS) {
  OPPOSITE[from] = to;
  OPPOSITE[to] = from;
}

/** The encoded header fields that take an answer back the way `message` came. */
export function reverseRoute(message: Message): string {
  let route: Map<number, string> | undefined;
  for (let position = 0; position < message.to; position++) {
    const tag = message.tagAt(position);
    const opposite = tag > 0 && tag < OPPOSITE.length ? OPPOSITE[tag] : undefined;
    if (opposite) (route ??= new Map()).set(opposite, message.textAt(position));
  }
  return route ? encodeFields(route) : '';
}

import type { SentMessage } from '../codec/envelope.js';
import { FieldList } from '../codec/field-list.js';
import { splitPairs } from '../codec/pairs.js';
import { textIn } from '../codec/span.js';
import { builtInDictionary } from '../dictionary/built-in.js';
import { Tag } from '../tags.js';
import { USUAL_FORMATS } from './dialect.js';
import { Draft } from './draft.js';
import type { Encoder } from './encoder.js';

/** The number in a field's label. An older store has each text only as it was worded for the venue's own tags. */
const TAG_IN_TEXT = /(?<=\w\()\d+(?=\))|(?<=^Tag )\d+/g;

/**
 * Returns a stored message as it must be resent. That is the message itself, unless it was kept as FIX 4.4 for a session
 * that speaks something else. A store older than version 4 kept every message that way. So does a venue with `--open`,
 * until a client's Logon has told it the version.
 */
export function inDialect(stored: SentMessage, encoder: Encoder): SentMessage {
  const { dialect } = encoder;
  // An exchange's message cannot be made from a stored one, which no longer says why it was sent.
  if (dialect.firm.rewriter) return stored;
  if (stored.isVerbatim ?? (dialect.isVenuesOwn && stored.routingBits !== undefined)) return stored;
  const their = (tag: string): string => String(dialect.theirTag(Number(tag)));
  const pairs = splitPairs(builtInDictionary(), textIn(stored.body)).map(([tag, value]) => {
    if (tag === Tag.Text) return [tag, value.replace(TAG_IN_TEXT, their)] as const;
    return [tag, tag === Tag.RefTagID ? their(value) : value] as const;
  });
  // The message has had its formats applied already.
  const message = encoder
    .withFormats(USUAL_FORMATS)
    .encode(new Draft(stored.msgType, FieldList.of(pairs)), stored.sentAt);
  return { ...message, header: stored.header };
}

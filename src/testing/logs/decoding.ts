import { valueOf } from '../../fix/codec/pairs.js';
import { dictionaryOf } from '../../fix/dialect/versions.js';
import { describeValue, nameFields, nameOfMessage } from '../../fix/dictionary/names.js';
import { Tag } from '../../fix/tags.js';
import type { Exchange } from '../../gateway/exchange/exchange.js';
import { namesOf, openTagsOf } from '../../gateway/exchange/names.js';
import type { LoggedMessage } from './scanner.js';

const LABEL_WIDTH = 32;

/** Formats a message as a heading, then one field per line, with the entries of repeating groups indented. */
export function decodeMessage({ pairs, complete }: LoggedMessage, exchange?: Exchange): string {
  const dictionary = exchange ? namesOf(exchange) : dictionaryOf(pairs);
  const [sender, target] = [Tag.SenderCompID, Tag.TargetCompID].map((tag) =>
    describeValue(dictionary, tag, valueOf(pairs, tag) ?? '?'),
  );
  const route = sender === '?' && target === '?' ? '' : `  ${sender ?? ''} -> ${target ?? ''}`;
  const cutShort =
    !complete && valueOf(pairs, Tag.BeginString) !== undefined ? '  (cut short: it has no CheckSum)' : '';
  const lines = nameFields(dictionary, pairs, undefined, openTagsOf(exchange)).map(
    ({ label, value, depth, startsEntry }) => {
      const indent = depth === 0 ? '' : `${'  '.repeat(depth - 1)}${startsEntry ? '- ' : '  '}`;
      return `  ${(indent + label).padEnd(LABEL_WIDTH)} ${value}\n`;
    },
  );
  return `${nameOfMessage(dictionary, pairs)}${route}${cutShort}\n${lines.join('')}\n`;
}

import { ENVELOPE_TAGS, splitPairs } from '../../fix/codec/pairs.js';
import type { Dictionary } from '../../fix/dictionary/dictionary.js';
import { nameFields, nameOfMessage } from '../../fix/dictionary/names.js';
import { Tag } from '../../fix/tags.js';
import type { TranscriptLine } from './trader.js';

/** These tags are hidden to keep the demo's output readable. */
const LEFT_OUT = [...ENVELOPE_TAGS, Tag.MsgType, Tag.TransactTime];
const WIDTH = 116;
const INDENT = '      ';

/** Formats a message for the terminal, with the names of its fields and values. */
export function formatLine(dictionary: Dictionary, { compId, direction, text }: TranscriptLine): string {
  const pairs = splitPairs(dictionary, text, '|');
  const rows: string[] = [];
  for (const { label, value } of nameFields(
    dictionary,
    pairs.filter(([tag]) => !LEFT_OUT.includes(tag)),
  )) {
    const field = `${label}=${value}`;
    const row = rows.pop();
    if (row === undefined) rows.push(INDENT + field);
    else if (row.length + field.length + 2 > WIDTH) rows.push(row, INDENT + field);
    else rows.push(`${row}  ${field}`);
  }
  return [
    `  ${compId.padEnd(7)} ${direction === 'sent' ? '->' : '<-'} ${nameOfMessage(dictionary, pairs)}`,
    ...rows,
  ].join('\n');
}

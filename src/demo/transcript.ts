import type { Dictionary } from '../fix/dictionary/dictionary.js';
import { Tag } from '../fix/tags.js';
import type { Line } from './trader.js';

/** The envelope and the timestamps, which would bury the story. */
const LEFT_OUT = new Set<number>([
  Tag.BeginString,
  9,
  10,
  Tag.MsgSeqNum,
  Tag.MsgType,
  Tag.SenderCompID,
  Tag.SendingTime,
  Tag.TargetCompID,
  Tag.TransactTime,
]);
const WIDTH = 116;
const INDENT = '      ';

/** A message with the names of its fields and values. */
export function formatLine(dictionary: Dictionary, { compId, direction, text }: Line): string {
  const fields = text
    .split('|')
    .filter((field) => field !== '')
    .map((field) => ({ tag: parseInt(field, 10), value: field.slice(field.indexOf('=') + 1) }));
  const msgType = fields.find(({ tag }) => tag === Tag.MsgType)?.value ?? '';
  const rows: string[] = [];
  for (const { tag, value } of fields.filter((field) => !LEFT_OUT.has(field.tag))) {
    const meaning = dictionary.field(tag)?.values?.[value];
    const named =
      meaning && meaning !== value && !/^(YES|NO)$/.test(meaning)
        ? ` ${meaning.toLowerCase().replaceAll('_', ' ')}`
        : '';
    const field = `${dictionary.label(tag)}=${value}${named}`;
    const row = rows.pop();
    if (row === undefined) rows.push(INDENT + field);
    else if (row.length + field.length + 2 > WIDTH) rows.push(row, INDENT + field);
    else rows.push(`${row}  ${field}`);
  }
  const heading = `  ${compId.padEnd(7)} ${direction === 'sent' ? '->' : '<-'} ${dictionary.messageName(msgType) ?? msgType}`;
  return [heading, ...rows].join('\n');
}

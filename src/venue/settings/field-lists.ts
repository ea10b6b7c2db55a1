import { toWire } from '../../common/text.js';
import type { Pair } from '../../fix/codec/pairs.js';
import { builtInDictionary, tagNamedInAnyVersion } from '../../fix/dictionary/built-in.js';
import { valuesByName } from '../../fix/dictionary/names.js';
import { parsedText } from './scalars.js';

// Schemas for FIX fields that are typed as one line of text. Tags and values may be given by name.

// eslint-disable-next-line no-control-regex -- SOH is a delimiter
const DELIMITER = /(?<!\\)\||\x01/;

/** The most characters in one line of fields. */
export const MAX_FIELDS_LENGTH = 65_536;

function readTag(key: string): number | undefined {
  return /^\d{1,9}$/.test(key) ? Number(key) : tagNamedInAnyVersion(key);
}

function readField(field: string): Pair | undefined {
  const [, key = '', value = ''] = /^(\w+)\s*=\s*(.*)$/s.exec(field.trim()) ?? [];
  const tag = readTag(key);
  if (tag === undefined) return undefined;
  const named = [...valuesByName(builtInDictionary(), tag)].find(
    ([name]) => name.length > 1 && name.toLowerCase() === value.toLowerCase(),
  );
  return [tag, named?.[1] ?? toWire(value.replaceAll('\\|', '|'))];
}

function readList<Item>(items: readonly string[], read: (item: string) => Item | undefined): Item[] | undefined {
  const list = items.filter((item) => item.trim() !== '').map(read);
  return list.length > 0 && list.every((item) => item !== undefined) ? list : undefined;
}

function isPossible([tag, value]: Pair): boolean {
  const listed = builtInDictionary().field(tag)?.values;
  return value !== '' && (!listed || value.split(' ').every((each) => Object.hasOwn(listed, each)));
}

/** Fields to send. A value may be empty or invalid, because a tester may want to send a bad message. */
export const fieldList = parsedText(
  'FIX fields with | between them, such as 58=hello|44=10.05',
  (text) => readList(text.split(DELIMITER), readField),
  MAX_FIELDS_LENGTH,
);

/** Fields to look for. A misspelled value is rejected, because it would silently never match. */
export const fieldMatch = parsedText(
  'FIX fields with | between them, such as 35=8|ExecType=Trade',
  (text) => {
    const pairs = readList(text.split(DELIMITER), readField);
    return pairs?.every(isPossible) ? pairs : undefined;
  },
  MAX_FIELDS_LENGTH,
);

export const tagList = parsedText(
  'tags with | between them, such as 6|LeavesQty',
  (text) => readList(text.split(/[|,\s]/), readTag),
  MAX_FIELDS_LENGTH,
);

export const oneTag = parsedText('a tag, such as 44 or Price', readTag);

import * as z from 'zod';
import { toWire } from '../../common/text.js';
import type { Pair } from '../../fix/codec/pairs.js';
import { builtInDictionary } from '../../fix/dictionary/built-in.js';
import type { Dictionary } from '../../fix/dictionary/dictionary.js';
import { tagCalled, valuesCalled } from '../../gateway/exchange/names.js';
import { parsedText } from './scalars.js';

// Schemas for FIX fields that are typed as one line of text. Tags and values may be given by name.

// eslint-disable-next-line no-control-regex -- SOH is a delimiter
const DELIMITER = /(?<!\\)\||\x01/;

/** The most characters in one line of fields. */
export const MAX_FIELDS_LENGTH = 65_536;

/** A line of fields as it was typed. Its names can be read only once its session is known. */
export const typedLine = z.string().max(MAX_FIELDS_LENGTH);

type Reader<Value> = (names: Dictionary) => z.ZodPipe<z.ZodString, z.ZodType<Value, string>>;

function readTag(names: Dictionary, key: string): number | undefined {
  return /^\d{1,9}$/.test(key) ? Number(key) : tagCalled(names, key);
}

function readField(names: Dictionary, field: string): Pair | undefined {
  const [, key = '', value = ''] = /^(\w+)\s*=\s*(.*)$/s.exec(field.trim()) ?? [];
  const tag = readTag(names, key);
  if (tag === undefined) return undefined;
  const named = valuesCalled(names, tag).find(
    ([name]) => name.length > 1 && name.toLowerCase() === value.toLowerCase(),
  );
  return [tag, named?.[1] ?? toWire(value.replaceAll('\\|', '|'))];
}

function readList<Item>(items: readonly string[], read: (item: string) => Item | undefined): Item[] | undefined {
  const list = items.filter((item) => item.trim() !== '').map(read);
  return list.length > 0 && list.every((item) => item !== undefined) ? list : undefined;
}

export function readPairs(names: Dictionary, text: string): Pair[] | undefined {
  return readList(text.split(DELIMITER), (field) => readField(names, field));
}

/** A value may be one of the session's own, or one of the venue's. */
function isPossible(names: Dictionary, [tag, value]: Pair): boolean {
  const lists = [names, builtInDictionary()].flatMap((each) => each.field(tag) ?? []).map(({ values }) => values);
  const isListed = (word: string): boolean => lists.some((listed) => !listed || Object.hasOwn(listed, word));
  return value !== '' && (lists.length === 0 || value.split(' ').every(isListed));
}

/** Fields to send. A value may be empty or invalid, because a tester may want to send a bad message. */
export const fieldList: Reader<Pair[]> = (names) =>
  parsedText(
    'FIX fields with | between them, such as 58=hello|44=10.05',
    (text) => readPairs(names, text),
    MAX_FIELDS_LENGTH,
  );

/** Fields to look for. A misspelled value is rejected, because it would silently never match. */
export const fieldMatch: Reader<Pair[]> = (names) =>
  parsedText(
    'FIX fields with | between them, such as 35=8|ExecType=Trade',
    (text) => {
      const pairs = readPairs(names, text);
      return pairs?.every((pair) => isPossible(names, pair)) ? pairs : undefined;
    },
    MAX_FIELDS_LENGTH,
  );

export const tagList: Reader<number[]> = (names) =>
  parsedText(
    'tags with | between them, such as 6|LeavesQty',
    (text) => readList(text.split(/[|,\s]/), (key) => readTag(names, key)),
    MAX_FIELDS_LENGTH,
  );

export const oneTag: Reader<number> = (names) => parsedText('a tag, such as 44 or Price', (key) => readTag(names, key));

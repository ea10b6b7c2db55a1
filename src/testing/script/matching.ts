import { fromWire } from '../../common/text.js';
import { maskSecrets, valueOf, type Pair } from '../../fix/codec/pairs.js';
import { formatTimestamp } from '../../fix/codec/time.js';
import { dictionaryOf } from '../../fix/dialect/versions.js';
import type { Dictionary } from '../../fix/dictionary/dictionary.js';
import { entriesOf } from '../../fix/dictionary/group-entries.js';
import { describeValue } from '../../fix/dictionary/names.js';
import { execTypeOf } from '../../fix/exec-type.js';
import { Tag } from '../../fix/tags.js';
import { ExchangeNames } from '../../gateway/exchange/names.js';
import { Money } from '../../market/model/price.js';
import { fillIn, type Field, type Saved, type Value } from './script.js';
import { DECIMAL } from './values.js';

/** What is needed to evaluate a value in a script. */
export interface ValueContext {
  readonly dictionary: Dictionary;
  readonly saved: Saved;
  readonly marketTime: number;
}

export interface Comparison {
  readonly field: Field;
  readonly actual: string | undefined;
  readonly matches: boolean;
}

const NUMERIC_TYPE = /^(INT|LENGTH|SEQNUM|NUMINGROUP|FLOAT|QTY|PRICE|PRICEOFFSET|AMT|PERCENTAGE)$/;

export function isSameNumber(a: string, b: string): boolean {
  return DECIMAL.test(a) && DECIMAL.test(b) && new Money(a).eq(b);
}

/** The wire text of a value. Undefined for a matcher such as `<any>`, which has no single text. */
export function textOf(value: Value, { saved, marketTime }: ValueContext): string | undefined {
  if (value.kind === 'time') return formatTimestamp((value.clock === 'now' ? Date.now() : marketTime) + value.offsetMs);
  return value.kind === 'text' ? fillIn(value.template, saved) : undefined;
}

/**
 * Compares each expected field with a message. A field written after the first tag of a repeating group entry is looked
 * up in that entry. Otherwise, a group's tag that is written twice refers to its first and second occurrences.
 */
export function compare(fields: readonly Field[], message: readonly Pair[], context: ValueContext): Comparison[] {
  const dictionary = context.dictionary instanceof ExchangeNames ? context.dictionary : dictionaryOf(message);
  const layout = dictionary.layout(valueOf(message, Tag.MsgType) ?? '');
  const expectedIn = entriesOf(
    layout,
    fields.map(({ tag }) => tag),
  );
  const foundIn = entriesOf(
    layout,
    message.map(([tag]) => tag),
  );
  const occurrences = new Map<number, number>();
  return fields.map((field, index) => {
    const entry = expectedIn[index] ?? [];
    const inEntry = entry.length > 0 && !entry.includes(0);
    const occurrence = inEntry || layout?.slots.has(field.tag) ? 0 : (occurrences.get(field.tag) ?? 0);
    occurrences.set(field.tag, (occurrences.get(field.tag) ?? 0) + 1);
    const found = message.filter(
      ([tag], at) => tag === field.tag && (!inEntry || foundIn[at]?.join() === entry.join()),
    );
    const actual = found[occurrence]?.[1];
    return { field, actual, matches: matches(field, actual, context) || namesExecType(field, message, context) };
  });
}

/** An ExecType that is given by its FIX 4.4 name, such as Trade, also matches the same report in FIX 4.2. */
function namesExecType({ tag, value, written }: Field, message: readonly Pair[], context: ValueContext): boolean {
  if (tag !== Tag.ExecType || written[1].length === 1) return false;
  return textOf(value, context) === execTypeOf(message);
}

function matches({ tag, value }: Field, actual: string | undefined, context: ValueContext): boolean {
  if (value.kind === 'absent' || actual === undefined) return value.kind === 'absent' && actual === undefined;
  if (value.kind === 'any' || value.kind === 'save') return true;
  if (value.kind === 'match') return value.pattern.test(fromWire(actual));
  if (value.kind === 'range')
    return (
      DECIMAL.test(actual) &&
      new Money(actual).gte(value.low ?? -Infinity) &&
      new Money(actual).lte(value.high ?? Infinity)
    );

  const expected = textOf(value, context) ?? '';
  const type = context.dictionary.field(tag)?.type;
  if (type === 'UTCTIMESTAMP') return withoutZeros(expected) === withoutZeros(actual);
  // Only numeric and unknown fields are compared as numbers. An ID such as "01" must match exactly.
  return expected === actual || ((type === undefined || NUMERIC_TYPE.test(type)) && isSameNumber(expected, actual));
}

function withoutZeros(timestamp: string): string {
  return timestamp.replace(/\.0*$|(\.\d*[1-9])0*$/, '$1');
}

/** Returns one line of text for each field that does not match. */
export function describeDifferences(comparisons: readonly Comparison[], context: ValueContext): string[] {
  const { dictionary } = context;
  const failed = comparisons.filter((each) => !each.matches);
  const width = Math.max(...failed.map(({ field }) => dictionary.label(field.tag).length));
  return failed.map(({ field: { tag, value, written }, actual }) => {
    const show = (text: string): string => describeValue(dictionary, tag, maskSecrets([[tag, text]])[0]?.[1] ?? '');
    const expected = textOf(value, context);
    const hint = /\s#/.test(expected ?? '') ? '. In a text field, # does not start a comment' : '';
    return `${dictionary.label(tag).padEnd(width)}  expected ${expected === undefined ? written[1] : show(expected)}, got ${actual === undefined ? 'no such field' : show(actual)}${hint}`;
  });
}

/**
 * Pairs as many expectations as possible with distinct messages (maximum bipartite matching). `fits` is indexed by
 * expectation, then by message. Returns the index of each message's expectation, or undefined if it has none.
 */
export function pairUp(fits: readonly (readonly boolean[])[], messages: number): (number | undefined)[] {
  const owners = Array.from<number | undefined>({ length: messages });
  const place = (expectation: number, tried: Set<number>): boolean =>
    owners.some((owner, message) => {
      if (!fits[expectation]?.[message] || tried.has(message)) return false;
      tried.add(message);
      if (owner !== undefined && !place(owner, tried)) return false;
      owners[message] = expectation;
      return true;
    });
  for (const expectation of fits.keys()) place(expectation, new Set());
  return owners;
}

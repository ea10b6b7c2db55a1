import { suggest } from '../../common/suggest.js';
import { fromWire, toWire } from '../../common/text.js';
import { dictionaryWith } from '../../fix/dictionary/built-in.js';
import type { Dictionary } from '../../fix/dictionary/dictionary.js';
import { ExchangeNames, valuesCalled } from '../../gateway/exchange/names.js';
import type { Template, Value } from './script.js';
import { readDuration, type SourceFragment } from './source-fragment.js';

export const DECIMAL = /^-?(?:\d+\.?\d*|\.\d+)$/;
const MATCHERS = ['any', 'absent', 'save', 'match', 'range', 'now', 'market'];
const TOKEN = /\\x[0-9a-f]{2}|\\[|\\<$,]|\$\{\s*\w+\s*\}/gi;

/**
 * Parses a value's escapes and `${name}` references. `saved` holds the lower-case names that have been saved so far.
 */
export function readTemplate(
  fragment: SourceFragment,
  saved: ReadonlySet<string>,
  encode: (text: string) => string = toWire,
): Template {
  const parts: Template[number][] = [];
  let at = 0;
  for (const { 0: token, index } of fragment.text.matchAll(TOKEN)) {
    parts.push(encode(fragment.text.slice(at, index)));
    at = index + token.length;
    if (token.startsWith('\\'))
      parts.push(token.length === 4 ? String.fromCharCode(parseInt(token.slice(2), 16)) : token.slice(1));
    else parts.push(readReference(fragment.slice(index, at), saved));
  }
  return [...parts, encode(fragment.text.slice(at))];
}

export function readReference(fragment: SourceFragment, saved: ReadonlySet<string>): { saved: string } {
  const name = fragment.text.slice(2, -1).trim().toLowerCase();
  if (saved.has(name)) return { saved: name };
  const fix = saved.size > 0 ? suggest(name, [...saved]) : `Set it with "let", a "cases" column, or <save ${name}>.`;
  throw fragment.error(`${fragment.text} has no value yet. ${fix}`);
}

/** The inverse of `readTemplate`. */
export function writeText(wire: string): string {
  const text = fromWire(wire);
  const hex = (char: string): string =>
    toWire(char).replace(/[^]/g, (byte) => `\\x${byte.charCodeAt(0).toString(16).padStart(2, '0')}`);
  const escape = (plain: string): string =>
    plain.replace(/[|\\]|^<|\$(?=\{)/g, '\\$&').replace(/\^(?=A)|^\s|\s$/g, hex);
  // Bytes that are not UTF-8 would not survive being saved as text.
  if (toWire(text) !== wire)
    return escape(wire).replace(/[^ -~]/g, (byte) => `\\x${byte.charCodeAt(0).toString(16).padStart(2, '0')}`);
  return escape(text).replace(/[\p{Cc}\u2028\u2029]/gu, hex);
}

/** Parses a matcher such as `<any>` or `<range 1..2>`. Returns undefined for ordinary text. */
export function readMatcher(fragment: SourceFragment): Value | undefined {
  const word = /^<\s*([a-z]+)\b[^]*>$/i.exec(fragment.text)?.[1];
  if (word === undefined) return undefined;
  const argument = fragment.slice(fragment.text.indexOf(word) + word.length, -1).trim();
  const kind = word.toLowerCase();
  switch (kind) {
    case 'any':
    case 'absent':
      if (argument.text !== '') throw argument.error(`<${kind}> takes no argument.`);
      return { kind };
    case 'save':
      if (!/^\w+$/.test(argument.text))
        throw argument.error('<save> needs a name of letters and digits, as in <save id>.');
      return { kind, name: argument.text.toLowerCase() };
    case 'match':
      if (/(?<!\\)\$\{/.test(argument.text))
        throw argument.error('A pattern can hold a "let" name, but not a saved value.');
      try {
        return { kind, pattern: new RegExp(argument.text) };
      } catch (error) {
        throw argument.error(`${(error as Error).message}.`);
      }
    case 'range': {
      const [low, high, ...more] = argument.text.split('..').map((bound) => bound.trim() || undefined);
      if (
        argument.text.includes('..') &&
        more.length === 0 &&
        (low ?? high) &&
        [low, high].every((bound) => !bound || DECIMAL.test(bound))
      )
        return { kind, low, high };
      throw argument.error('<range> needs bounds, as in <range 1.00..1.10>. One may be left out.');
    }
    case 'now':
    case 'market': {
      const sign = { '+': 1, '-': -1 }[argument.text.charAt(0)];
      if (argument.text !== '' && !sign) throw argument.error(`Write <${kind}>, <${kind}+5s> or <${kind}-5s>.`);
      return { kind: 'time', clock: kind, offsetMs: sign ? sign * readDuration(argument.slice(1).trim()) : 0 };
    }
    default:
      throw fragment.error(
        `<${word}> is not a matcher. ${suggest(word, MATCHERS)} To mean the text itself, write \\<.`,
      );
  }
}

const DATE_TYPES = ['LOCALMKTDATE', 'UTCDATEONLY', 'MONTHYEAR'];
const simplify = (name: string): string => name.replace(/[\s_-]/g, '').toLowerCase();

/**
 * Converts a value's name, such as `Buy`, or a date with dashes to its wire value. Returns undefined for other text. An
 * unknown name is an error only if the tag is also given by name, so that a script can still send an invalid value.
 */
export function readNamedValue(
  usual: Dictionary,
  tag: number,
  fragment: SourceFragment,
  tagIsNamed: boolean,
): string | undefined {
  const { text } = fragment;
  const dictionary = tagIsNamed && !usual.field(tag) ? dictionaryWith(tag) : usual;
  const field = dictionary.field(tag);
  if (DATE_TYPES.includes(field?.type ?? '')) {
    if (text.includes('/'))
      throw fragment.error(`"${text}" could be more than one date. Write it as 2030-01-18 or 20300118.`);
    return /^\d{4}-\d\d-\d\d$/.test(text) ? text.replaceAll('-', '') : undefined;
  }
  const listed = Object.keys(field?.values ?? {});
  const names = valuesCalled(dictionary, tag);
  if (names.length === 0 || listed.includes(text) || !/^[a-z][\w -]+$/i.test(text)) return undefined;
  const found = names.find(([name]) => simplify(name) === simplify(text))?.[1];
  if (found !== undefined || !tagIsNamed || text.split(' ').every((each) => listed.includes(each))) return found;
  const code = listed.find((value) => simplify(value) === simplify(text));
  if (code !== undefined) return code;
  // An exchange's codes are often words in capitals, and a script may want to send one that the exchange lacks.
  if (usual instanceof ExchangeNames && text === text.toUpperCase()) return undefined;
  throw fragment.error(
    `"${text}" is not a value of ${dictionary.label(tag)}. ${suggest(text, [...new Map(names).keys()])}`,
  );
}

import { suggest } from '../../common/suggest.js';
import { textOf, type Value } from '../../fix/dialect/draft.js';
import type { FieldNames } from '../../fix/dictionary/wording.js';
import { Money } from '../../market/model/price.js';
import { Mistake } from './mistakes.js';

// The conditions and values of an exchange file. Each is read once, and becomes a function.

interface Scope {
  readonly names: FieldNames;
}

export interface Expression<In, Result> {
  readonly read: (scope: In) => Result;
  /** Whether the result is known without a message to look at. */
  readonly isFixed: boolean;
}

/** A field, a fact or a session's default. */
export interface Term<In> extends Expression<In, Value | undefined> {
  /** A list holds several values with spaces between them. A number equals the same number with other zeros. */
  readonly kind?: 'list' | 'number';
  /** Every value that it can have, if they are known. */
  readonly values?: readonly string[];
  /** Whether it is something that the venue knows, such as `phase`, and not a field. */
  readonly isFact?: boolean;
}

/** Finds the term with a name. Throws a Mistake if there is none. */
export type Vocabulary<In> = (name: string) => Term<In>;
export type Condition<In> = Expression<In, boolean>;
export type Template<In> = Expression<In, Value | undefined>;

export const ABSENT = '<absent>';
const NAME = String.raw`(?:(?:order|request|session|contra|owner)\.)?\w+(?:\[\d+(?:\.\.\d*)?\])?`;
const TEST = new RegExp(String.raw`^(${NAME})\s*(!=|>=|<=|=|>|<)\s*(.+)$`);
const REFERENCE = new RegExp(String.raw`\$(?:(\$)|\{(${NAME})\}|(${NAME}))`);
const DECIMAL = /^-?(?:\d+\.?\d*|\.\d+)$/;

export function fixed<Result>(value: Result): Expression<unknown, Result> {
  return { read: () => value, isFixed: true };
}

export function areFixed(parts: readonly { readonly isFixed: boolean }[]): boolean {
  return parts.every(({ isFixed }) => isFixed);
}

/** The result of an expression that is fixed, and so looks at no scope. */
export function fixedValue<Result>({ read }: Expression<never, Result>): Result {
  return read({} as never);
}

export function textIn<In extends Scope>({ read }: Template<In>): (scope: In) => string | undefined {
  return (scope) => {
    const value = read(scope);
    return typeof value === 'string' || value === undefined ? value : textOf(value, scope.names);
  };
}

/** `Name[2]` is a term's second character, and `Name[1..6]` its first six. */
function termOf<In extends Scope>(written: string, vocabulary: Vocabulary<In>): Term<In> {
  const [, name = '', first, dots, last] = /^([^[]+)(?:\[(\d+)(\.\.)?(\d*)\])?$/.exec(written) ?? [];
  const term = vocabulary(name);
  if (first === undefined) return term;
  if (Number(first) < 1) throw new Mistake(`has ${written}, but characters are counted from 1.`);
  const [text, end] = [textIn(term), dots ? Number(last) || Infinity : Number(first)];
  return { read: (scope) => text(scope)?.slice(Number(first) - 1, end) || undefined, isFixed: term.isFixed };
}

/** Reads text in which `$Name` stands for a term. It has no value if one of its terms has none. */
export function readTemplate<In extends Scope>(written: string, vocabulary: Vocabulary<In>): Template<In> {
  if (written === ABSENT) return fixed(undefined);
  const parts: Template<In>[] = [];
  let rest = written;
  for (let found; (found = REFERENCE.exec(rest)); rest = rest.slice(found.index + found[0].length)) {
    if (found.index > 0) parts.push(fixed(rest.slice(0, found.index)));
    parts.push(found[1] ? fixed('$') : termOf(found[2] ?? found[3] ?? '', vocabulary));
  }
  if (rest !== '') parts.push(fixed(rest));
  if (parts.length === 1 && parts[0]) return parts[0];
  const texts = parts.map(textIn);
  const read = (scope: In): string | undefined => {
    let whole = '';
    for (const text of texts) {
      const part = text(scope);
      if (part === undefined) return undefined;
      whole += part;
    }
    return whole;
  };
  return { read, isFixed: areFixed(parts) };
}

/** Splits `A=1|B=2` into names and values. */
export function readAssignments(written: string): [name: string, value: string][] {
  return written.split('|').map((part) => {
    const [, name, value] = /^\s*([\w.]+)\s*=\s*(.*\S)\s*$/.exec(part) ?? [];
    if (name === undefined || value === undefined)
      throw new Mistake(`has "${part.trim()}". Write Name=value, with | between several.`);
    return [name, value];
  });
}

/** Reads tests with `|` between them. The condition holds if they all do, and a missing condition always holds. */
export function readCondition<In extends Scope>(
  written: string | undefined,
  vocabulary: Vocabulary<In>,
): Condition<In> {
  const all = written?.split(/\|(?![^<]*>\s*(?:\||$| or ))/).map((each) => readTest(each.trim(), vocabulary)) ?? [];
  if (all.some((test) => test.isFixed && !fixedValue(test))) return fixed(false);
  const tests = all.filter(({ isFixed }) => !isFixed);
  const reads = tests.map(({ read }) => read);
  const read = reads.reduce((first, next) => (scope) => first(scope) && next(scope), reads.shift() ?? (() => true));
  return { read, isFixed: areFixed(tests) };
}

function readTest<In extends Scope>(written: string, vocabulary: Vocabulary<In>): Condition<In> {
  const [, name, operator, choices = ''] = TEST.exec(written) ?? [];
  if (name === undefined)
    throw new Mistake(
      `has "${written}", which is not a test. Write one such as Side=1, Side!=5 or 6, or OrderQty>100.`,
    );
  const term = termOf(name, vocabulary);
  const text = textIn(term);
  if (operator !== '=' && operator !== '!=') {
    const bound = readTemplate(choices, vocabulary);
    const [other, holds] = [textIn(bound), ORDERINGS[operator as keyof typeof ORDERINGS]];
    return { read: (scope) => holds(compare(text(scope), other(scope))), isFixed: areFixed([term, bound]) };
  }
  const matchers = choices.split(/\s+or\s+/).map((each) => readMatcher(each, name, term, vocabulary));
  const isWanted = operator === '=';
  const read = (scope: In): boolean => {
    const value = text(scope);
    for (const { matches } of matchers) if (matches(value, scope)) return isWanted;
    return !isWanted;
  };
  return { read, isFixed: areFixed([term, ...matchers]) };
}

const ORDERINGS = {
  '>': (sign: number) => sign > 0,
  '<': (sign: number) => sign < 0,
  '>=': (sign: number) => sign >= 0,
  '<=': (sign: number) => sign <= 0,
};

/** Numbers compare by value, and anything else, such as a time, as text. The result is NaN if either is absent. */
function compare(a: string | undefined, b: string | undefined): number {
  if (a === undefined || b === undefined) return NaN;
  const difference = Number(a) - Number(b);
  if (Number.isNaN(difference)) return a < b ? -1 : Number(a > b);
  // Two decimals that differ can round to one binary fraction, so only a tie needs exact arithmetic.
  return difference === 0 && a !== b && DECIMAL.test(a) && DECIMAL.test(b) ? new Money(a).cmp(b) : difference;
}

interface Matcher<In> {
  readonly matches: (value: string | undefined, scope: In) => boolean;
  readonly isFixed: boolean;
}

function readMatcher<In extends Scope>(
  written: string,
  name: string,
  { kind, values }: Term<In>,
  vocabulary: Vocabulary<In>,
): Matcher<In> {
  if (/^<.*>$/.test(written)) return { matches: readPattern(written), isFixed: true };
  const template = readTemplate(written, vocabulary);
  if (template.isFixed && values && !values.includes(written))
    throw new Mistake(`tests ${name} for "${written}", which it never is. ${suggest(written, values)}`);
  const [other, { isFixed }] = [textIn(template), template];
  if (kind === 'list')
    return { matches: (value, scope) => value === other(scope) || isWordOf(value, other(scope)), isFixed };
  if (kind === 'number')
    return { matches: (value, scope) => value === other(scope) || compare(value, other(scope)) === 0, isFixed };
  if (isFixed && !written.includes('$')) return { matches: (value) => value === written, isFixed };
  return { matches: (value, scope) => value === other(scope), isFixed };
}

function isWordOf(list: string | undefined, word: string | undefined): boolean {
  return list !== undefined && word !== undefined && list.split(' ').includes(word);
}

function readPattern(written: string): (value: string | undefined) => boolean {
  if (written === '<any>') return (value) => value !== undefined;
  if (written === ABSENT) return (value) => value === undefined;
  const [, kind, size = ''] = /^<(longer than|multiple of) (\d+(?:\.\d+)?)>$/.exec(written) ?? [];
  if (kind === 'longer than') return (value) => value !== undefined && value.length > Number(size);
  if (kind === 'multiple of' && Number(size) > 0)
    return (value) => value !== undefined && DECIMAL.test(value) && new Money(value).mod(size).isZero();
  const pattern = /^<match (.+)>$/.exec(written)?.[1];
  if (pattern === undefined)
    throw new Mistake(`has ${written}. Use <any>, <absent>, <longer than 10>, <multiple of 100> or <match pattern>.`);
  try {
    const expression = new RegExp(pattern);
    return (value) => value !== undefined && expression.test(value);
  } catch (error) {
    const cause = (error as Error).message.replace(/^.*: /s, '').toLowerCase();
    throw new Mistake(
      `has ${written}, which is not a valid regular expression: ${cause}. To match a sign such as ( itself, write \\(.`,
    );
  }
}

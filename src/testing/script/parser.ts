import { InputError } from '../../common/input-error.js';
import { suggest } from '../../common/suggest.js';
import { toWire } from '../../common/text.js';
import type { Dictionary } from '../../fix/dictionary/dictionary.js';
import { Tag } from '../../fix/tags.js';
import { namesOf } from '../../gateway/exchange/names.js';
import { caseNames } from './case-names.js';
import { CONTROLS } from './controls.js';
import { readFields } from './fields.js';
import { readJson } from './json.js';
import {
  fillIn,
  type Action,
  type Expectation,
  type InlineSettings,
  type Script,
  type Statement,
  type ScriptStep,
} from './script.js';
import type { SessionDirectory } from './session-directory.js';
import { readSource } from './source.js';
import { SourceFragment, readDuration } from './source-fragment.js';
import { readTemplate } from './values.js';

const KEYWORDS = [
  ...['logon', 'logout', 'connect', 'disconnect', 'raw', 'any order', 'end', 'expect silence', 'expect disconnect'],
  ...['advance', 'wait', 'timeout', 'let', 'settings', 'cases', 'include', ...CONTROLS.keys()],
];
const MESSAGE_LINE = /^([^\s<>]+)\s*([<>])/;
const DEFAULT_SILENCE_MS = 100;

/** Extends the script language with more statements and constants. Certification cases use this. */
export interface Dialect<Directive> {
  readonly constants: ReadonlyMap<string, string>;
  readonly keywords: readonly string[];
  /** Parses one of the dialect's statements. It may add variable names to `saved`. */
  readonly read: (keyword: string, rest: SourceFragment, saved: Set<string>) => Directive;
  /** Changes a line before it is parsed. */
  readonly rewrite: (line: string) => string;
}

type Directed<Directive> = [Directive] extends [never]
  ? never
  : { readonly kind: 'directive'; readonly directive: Directive };

/**
 * Parses a file into one script, or into one script for each row of its `cases` table. Throws an InputError that gives
 * the file, line and column. `directoryFor` tells which sessions speak an exchange's FIX, given a script's settings.
 */
export function parseScripts<Directive = never>(
  dictionary: Dictionary,
  file: string,
  text: string,
  dialect?: Dialect<Directive>,
  directoryFor?: (settings: readonly InlineSettings[]) => SessionDirectory,
): Script<Statement & Directed<Directive>>[] {
  const { statements, settings, rows } = readSource(file, text);
  if (statements.length === 0)
    throw new InputError(`${file}:1:1: The script is empty. Start with "logon" and a CompID.`);
  const names = caseNames(
    rows,
    statements.flat().map((line) => line.text),
  );
  return (rows.length > 0 ? rows : [undefined]).map((row, index) => {
    const parser = new Parser(dictionary, row, dialect);
    const expanded = settings.map((block) => ({ ...block, text: parser.expand(block.text) }));
    parser.directory = directoryFor?.(expanded);
    return { file, caseName: names[index], settings: expanded, steps: parser.parse(statements) };
  });
}

/**
 * Parses statements into steps. It tracks session and variable names, so that a misspelt name is caught before the run.
 */
export class Parser<Directive = never> {
  /** Without this, no session has an exchange's names. */
  directory: SessionDirectory | undefined;
  private readonly constants: Map<string, string>;
  private readonly saved = new Set<string>();
  /** Each session's name as first written, and its CompID. The key is the name in lower case. */
  private readonly sessions = new Map<string, { readonly name: string; compId: string }>();

  constructor(
    private readonly dictionary: Dictionary,
    row?: ReadonlyMap<string, string>,
    private readonly dialect?: Dialect<Directive>,
  ) {
    const cells = [...(row ?? [])].map(([name, cell]) => [name, this.rewrite(cell)] as const);
    this.constants = new Map([...(dialect?.constants ?? []), ...cells]);
  }

  private rewrite(text: string): string {
    return this.dialect?.rewrite(text) ?? text;
  }

  expand(text: string): string {
    return this.rewrite(text).replace(/(?<!\\)\$\{\s*(\w+)\s*\}/g, (whole, name: string) =>
      this.saved.has(name.toLowerCase()) ? whole : (this.constants.get(name.toLowerCase()) ?? whole),
    );
  }

  parse(statements: readonly (readonly SourceFragment[])[]): (ScriptStep | (Statement & Directed<Directive>))[] {
    const steps: (ScriptStep | (Statement & Directed<Directive>))[] = [];
    let block:
      | { readonly opening: SourceFragment; readonly statement: Statement; readonly expectations: Expectation[] }
      | undefined;
    for (const lines of statements) {
      const [first, ...more] = lines.map((line) => new SourceFragment(this.expand(line.text), line.place).trim());
      // A line may be just a `cases` cell, and that cell may be empty.
      if (!first?.text) continue;
      const statement = {
        place: first.place,
        lastLine: more.at(-1)?.place.line ?? first.place.line,
        text: [first, ...more].map(({ text }) => text).join(''),
      };
      const directed = block ? undefined : this.directive(first, more);
      if (directed) {
        steps.push({ ...statement, ...directed });
        continue;
      }
      const action = this.statement(statement, first, more);
      if (action === 'end') {
        if (!block) throw first.error('There is nothing for "end" to close.');
        if (block.expectations.length > 0)
          steps.push({
            ...block.statement,
            lastLine: statement.lastLine,
            kind: 'expect',
            expectations: block.expectations,
          });
        block = undefined;
      } else if (block) {
        if (typeof action !== 'object' || action.kind !== 'expect')
          throw first.error('Only "<" lines are allowed between "any order" and "end".');
        block.expectations.push(...action.expectations);
      } else if (action === 'any order') block = { opening: first, statement, expectations: [] };
      else if (action) steps.push({ ...statement, ...action });
    }
    if (block) throw block.opening.error('"any order" has no "end".');
    return steps;
  }

  private directive(first: SourceFragment, more: readonly SourceFragment[]): Directed<Directive> | undefined {
    const [word, rest] = first.splitWord();
    const keyword = word.text.toLowerCase();
    if (!this.dialect?.keywords.includes(keyword) || /^[<>]/.test(rest.text)) return undefined;
    if (more[0]) throw more[0].error('A line that starts with | can only continue a message.');
    return { kind: 'directive', directive: this.dialect.read(keyword, rest, this.saved) } as Directed<Directive>;
  }

  private statement(
    statement: Statement,
    first: SourceFragment,
    more: readonly SourceFragment[],
  ): Action | 'any order' | 'end' | undefined {
    const message = MESSAGE_LINE.exec(first.text);
    if (message)
      return this.message(statement, first.slice(0, message[1]?.length), message[2] === '>', [
        first.slice(message[0].length),
        ...more,
      ]);

    const keyword = KEYWORDS.find((each) =>
      new RegExp(`^${each.replaceAll(' ', '\\s+')}(?!\\S)`, 'i').test(first.text),
    );
    if (keyword === undefined) throw this.unknown(first);
    const whole = keyword.split(' ').reduce((fragment) => fragment.splitWord()[1], first);
    if (keyword === 'let') return this.define(whole, more);
    if (keyword === 'raw') return this.raw(whole, more);
    // Comments are stripped this late because # can be part of the text in a message, "let" or "raw".
    const rest = whole.slice(0, /(?:^|\s)#(?:\s|$)/.exec(whole.text)?.index).trim();
    if (keyword === 'logon' || keyword === 'connect') return this.opening(keyword, rest, more);
    if (more[0]) throw more[0].error('A line that starts with | can only continue a message.');
    return keyword === 'any order' || keyword === 'end' ? keyword : this.command(keyword, rest);
  }

  private message(
    statement: Statement,
    name: SourceFragment,
    sends: boolean,
    fragments: readonly SourceFragment[],
  ): Action {
    const session = this.session(name);
    const fields = readFields(this.dictionaryOf(session), fragments, sends ? 'send' : 'expect', this.saved);
    if (sends && !fields.some(({ tag }) => tag === Tag.MsgType))
      throw name.error('The message has no MsgType. Start it with 35=D, or MsgType=NewOrderSingle.');
    if (fields.length === 0) throw name.error('The expectation has no fields. To take any message, write 35=<any>.');
    return sends
      ? { kind: 'send', session, fields }
      : { kind: 'expect', expectations: [{ ...statement, session, fields }] };
  }

  private command(keyword: string, rest: SourceFragment): Action {
    const control = CONTROLS.get(keyword)?.(rest, this.saved);
    if (control?.kind === 'api') {
      const [body] = [control.body, control.expected ?? []].map((json) =>
        readJson(fillIn(json, new Map()), rest.place),
      );
      this.directory?.noteCall(control.method, fillIn(control.path, new Map()), body);
    }
    if (control) return control;
    if (keyword === 'advance' || keyword === 'wait' || keyword === 'timeout')
      return { kind: keyword, ms: readDuration(rest) };
    const [name, after] = rest.splitWord();
    if (keyword === 'expect silence')
      return {
        kind: 'silence',
        session: this.session(name),
        ms: after.text ? readDuration(after) : DEFAULT_SILENCE_MS,
      };
    if (keyword === 'logout' || keyword === 'disconnect' || keyword === 'expect disconnect') {
      if (after.text) throw after.error(`"${keyword}" takes one session.`);
      return { kind: keyword === 'expect disconnect' ? 'closed' : keyword, session: this.session(name) };
    }
    throw rest.error(`"${keyword}" cannot come from a value.`);
  }

  private opening(kind: 'logon' | 'connect', rest: SourceFragment, more: readonly SourceFragment[]): Action {
    const [name, afterName] = rest.splitWord();
    if (!/^[^\s<>|=]+$/.test(name.text)) throw rest.error(`Write it as in "${kind} BROKER1".`);
    const [word, afterWord] = afterName.splitWord();
    const [compId, fields] = word.text.toLowerCase() === 'as' ? afterWord.splitWord() : [undefined, afterName];
    const known = this.sessions.get(name.text.toLowerCase()) ?? { name: name.text, compId: name.text };
    known.compId = compId?.text || known.compId;
    this.sessions.set(name.text.toLowerCase(), known);
    const session = { session: known.name, compId: known.compId };
    if (kind === 'logon')
      return {
        kind,
        ...session,
        fields: readFields(this.dictionaryOf(known.name), [fields, ...more], 'send', this.saved),
      };
    if (fields.text || more.length > 0)
      throw fields.error('"connect" sends nothing. Use "logon", or a ">" line after it.');
    return { kind, ...session };
  }

  private raw(rest: SourceFragment, more: readonly SourceFragment[]): Action {
    const [name, text] = rest.splitWord();
    const template = [text, ...more].flatMap((fragment) =>
      readTemplate(fragment, this.saved, (plain) => toWire(plain).replace(/\||\^A/g, '\x01')),
    );
    return { kind: 'raw', session: this.session(name), bytes: (saved) => fillIn(template, saved) };
  }

  private define(rest: SourceFragment, more: readonly SourceFragment[]): undefined {
    const [, name, value = ''] = /^(\w+)\s*=\s*(.*)$/.exec(rest.text) ?? [];
    if (name === undefined) throw rest.error('Write it as in "let price = 10.00".');
    this.saved.delete(name.toLowerCase());
    this.constants.set(name.toLowerCase(), value + more.map(({ text }) => text).join(''));
    return undefined;
  }

  private dictionaryOf(session: string): Dictionary {
    const exchange = this.directory?.find(this.sessions.get(session.toLowerCase())?.compId ?? session).exchange;
    return exchange ? namesOf(exchange) : this.dictionary;
  }

  private session(name: SourceFragment): string {
    const known = this.sessions.get(name.text.toLowerCase());
    if (known) return known.name;
    const others =
      this.sessions.size > 0
        ? ` ${suggest(
            name.text,
            [...this.sessions.values()].map((each) => each.name),
          )}`
        : '';
    throw name.error(
      name.text
        ? `${name.text} has not logged on. Add "logon ${name.text}" above.${others}`
        : 'A session is missing here.',
    );
  }

  private unknown(line: SourceFragment): InputError {
    const [word] = line.splitWord();
    if (line.text.includes('='))
      return line.error(
        'A message starts with a session, then ">" to send it or "<" to expect it, as in "BROKER1 > 35=D|...".',
      );
    return line.error(
      `"${word.text}" is not a statement. ${suggest(word.text === 'expect' ? line.text : word.text, [...KEYWORDS, ...(this.dialect?.keywords ?? [])])}`,
    );
  }
}

import { accessSync, constants, readFileSync, realpathSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { causeOf, InputError } from '../../common/input-error.js';
import { readTextFile } from '../../common/text-file.js';
import { valueOf } from '../../fix/codec/pairs.js';
import { MsgType, Tag } from '../../fix/tags.js';
import type { Received } from './connection.js';
import { strictHandler, type ExpectationHandler } from './expectations.js';
import { volatileTagsIn, writeFields } from './fields.js';
import { compare, type Comparison } from './matching.js';
import type { Expectation, Script, Statement } from './script.js';
import type { ScriptContext } from './script-context.js';
import { writeText } from './values.js';

const TIMES: readonly number[] = [Tag.SendingTime, Tag.TransactTime, Tag.OrigSendingTime, Tag.ExpireTime];
const FIRST_CUSTOM_TAG = 5000;
const TIMESTAMP = /^\d{8}-\d\d:\d\d:\d\d/;

function isAnotherKind(comparisons: readonly Comparison[]): boolean {
  return comparisons.some(
    ({ field, matches }) => !matches && (field.tag === Tag.MsgType || field.tag === Tag.ExecType),
  );
}

/** The field rewritten to match the received message. Undefined when the message lacks the field. */
function correctedField({ field: { tag, written }, actual, matches }: Comparison): string | undefined {
  if (matches) return written.join('=');
  const isTime = TIMES.includes(tag) || (tag >= FIRST_CUSTOM_TAG && TIMESTAMP.test(actual ?? ''));
  return actual === undefined ? undefined : `${written[0]}=${isTime ? '<any>' : writeText(actual)}`;
}

/**
 * Implements `--update`, which rewrites a script's expectations to match what the venue sent. Lines that already pass
 * are kept as written.
 */
export class Updater implements ExpectationHandler {
  /**
   * The edits by line number. `replaced` holds the text that replaces a line, and `added` holds the text to insert
   * after it.
   */
  private readonly replaced = new Map<number, string[]>();
  private readonly added = new Map<number, string[]>();
  /** For each session, the last script line that consumed one of its messages. */
  private readonly lastTaken = new Map<string, number>();
  private readonly strict: ExpectationHandler;
  private readonly lines: readonly string[];

  constructor(
    private readonly context: ScriptContext,
    private readonly script: Script,
  ) {
    this.strict = strictHandler(context);
    this.lines = readTextFile(script.file).split('\n');
  }

  met(expectation: Expectation): void {
    if (this.isEditable(expectation)) this.lastTaken.set(expectation.session, expectation.lastLine);
  }

  /**
   * If the expectation matches a later message in the inbox, keeps it and inserts lines for the messages before that
   * one.
   */
  skipAhead(expectation: Expectation, inbox: Received[]): void {
    const compared = inbox.map(({ pairs }) =>
      compare(expectation.fields, pairs, this.context.valuesOf(expectation.session)),
    );
    const count = compared.findIndex((comparisons) => comparisons.every(({ matches }) => matches));
    if (!this.isEditable(expectation) || count < 0 || !compared.slice(0, count).every(isAnotherKind)) return;
    for (const message of inbox.splice(0, count)) {
      if (!/^[01]$/.test(valueOf(message.pairs, Tag.MsgType) ?? ''))
        this.add(this.lineBefore(expectation), expectation.session, message);
    }
  }

  different(expectation: Expectation, message: Received, comparisons: readonly Comparison[]): void {
    const losesSave = comparisons.some(({ field, matches }) => !matches && field.value.kind === 'save');
    if (!this.isEditable(expectation) || message.garbled || losesSave)
      return this.strict.different(expectation, message, comparisons);
    this.met(expectation);
    const kept = comparisons.flatMap((each) => correctedField(each) ?? []);
    const needsNewLine = kept.length === 0 || isAnotherKind(comparisons);
    if (!needsNewLine && this.correctInPlace(expectation, comparisons)) return;
    const saves = comparisons
      .filter(({ field, matches }) => matches && field.value.kind === 'save')
      .map(({ field }) => field);
    const whole = [
      writeFields(message.pairs, [...this.volatileTags(expectation.session), ...saves.map(({ tag }) => tag)]),
      ...saves.map(({ written }) => written.join('=')),
    ];
    this.replace(expectation, [`${expectation.session} < ${(needsNewLine ? whole : kept).join('|')}`]);
  }

  missing(expectation: Expectation, why: string): void {
    const isNeeded = expectation.fields.some(({ value }) => value.kind === 'save');
    if (this.isEditable(expectation) && !isNeeded) this.replace(expectation, []);
    else this.strict.missing(expectation, why);
  }

  unexpected(session: string, message: Received): void {
    const cause = this.context.causes.get(message);
    const isAnswer =
      valueOf(message.pairs, Tag.MsgType) === MsgType.Logout && cause?.text.toLowerCase().startsWith('logout');
    if (!cause || !this.isEditable(cause) || message.garbled || isAnswer)
      return this.strict.unexpected(session, message);
    // A remote acceptor's late reply may arrive only during "logout", so its line goes before that statement.
    if (/^logout\b/i.test(cause.text)) return this.add(cause.place.line - 1, session, message);
    // Insert after the step that caused the message, that step's expectations, and the session's last matched line.
    const { steps } = this.script;
    let line = Math.max(cause.lastLine, this.lastTaken.get(session) ?? 0);
    for (const step of steps.filter((each) => this.isEditable(each) && each.lastLine >= line)) {
      if (step.kind !== 'expect' && step.place.line > line) break;
      line = step.lastLine;
    }
    this.add(line, session, message);
  }

  /** The updated script. Undefined when nothing needs to change. */
  get text(): string | undefined {
    if (this.replaced.size + this.added.size === 0) return undefined;
    const lines = this.lines.flatMap((line, index) => {
      const indent = /^\s*/.exec(line)?.[0] ?? '';
      return [
        ...(this.replaced.get(index + 1)?.map((each) => indent + each) ?? [line]),
        ...(this.added.get(index + 1) ?? []),
      ];
    });
    return lines.join('\n');
  }

  /** Rewrites the file as UTF-8, keeping its line endings and permissions. */
  save(text: string): void {
    try {
      const file = realpathSync(this.script.file);
      accessSync(file, constants.W_OK);
      const content = readFileSync(file).includes('\r') ? text.replaceAll('\n', '\r\n') : text;
      writeFileSync(`${file}.tmp`, content, { flag: 'wx', mode: statSync(file).mode });
      renameSync(`${file}.tmp`, file);
    } catch (error) {
      throw new InputError(`${this.script.file}: cannot be updated: ${causeOf(error)}.`);
    }
  }

  private volatileTags(session: string): readonly number[] {
    return volatileTagsIn(this.context.valuesOf(session).dictionary);
  }

  private add(afterLine: number, session: string, { pairs }: Received): void {
    this.added.set(afterLine, [
      ...(this.added.get(afterLine) ?? []),
      `${session} < ${writeFields(pairs, this.volatileTags(session))}`,
    ]);
  }

  /** The number of the line before the expectation, or before the "any order" block that contains it. */
  private lineBefore(expectation: Expectation): number {
    const step = this.script.steps.find((each) => each.kind === 'expect' && each.expectations.includes(expectation));
    return (step ?? expectation).place.line - 1;
  }

  /**
   * Changes only the fields that differ, so that field names and comments are kept. Returns false if a field cannot be
   * located or removed safely in the source text.
   */
  private correctInPlace({ place, lastLine }: Statement, comparisons: readonly Comparison[]): boolean {
    const lines = this.lines
      .slice(place.line - 1, lastLine)
      .map((line) => line.trim().split(/(?<!\\)(?=\|)|(?<=^\S+\s*<)/));
    for (const comparison of comparisons.filter(({ matches }) => !matches)) {
      const old = comparison.field.written.join('=');
      const places = lines.flatMap((parts) =>
        parts.flatMap((part, at) => (part.replace(/^\|/, '').trim() === old ? [{ parts, at, part }] : [])),
      );
      const [found] = places;
      const field = correctedField(comparison);
      if (!found || places.length > 1 || (field === undefined && !found.part.startsWith('|'))) return false;
      found.parts[found.at] = field === undefined ? '' : found.part.replace(old, () => field);
    }
    for (const [index, parts] of lines.entries()) this.replaced.set(place.line + index, [parts.join('')]);
    return true;
  }

  /**
   * Included files are never edited, because other scripts share them. Nor is a script with a `cases` table, because
   * each row would need different lines.
   */
  private isEditable({ place }: Statement): boolean {
    return place.file === this.script.file && this.script.caseName === undefined;
  }

  private replace({ place, lastLine }: Statement, lines: string[]): void {
    for (let line = place.line; line <= lastLine; line++) this.replaced.set(line, line === place.line ? lines : []);
  }
}

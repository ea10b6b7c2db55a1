import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { ENVELOPE_TAGS, maskSecrets, valueOf, type Pair } from '../fix/pairs.js';
import { MsgType, Tag } from '../fix/tags.js';
import { causeOf, InputError } from '../settings/input-error.js';
import { readTextFile } from '../settings/text-file.js';
import { strictReferee, type Referee } from './expectations.js';
import { VOLATILE_TAGS } from './fields.js';
import type { Received } from './line.js';
import type { Comparison } from './matching.js';
import type { Expectation, Script, Statement } from './script.js';
import type { Stage } from './stage.js';
import { writeText } from './values.js';

/** A message as the fields of a `>` or `<` line. */
export function writeFields(pairs: readonly Pair[], leftOut: readonly number[]): string {
  return maskSecrets(pairs)
    .filter(([tag]) => !ENVELOPE_TAGS.includes(tag) && !leftOut.includes(tag))
    .map(([tag, value]) => `${tag}=${writeText(value)}`)
    .join('|');
}

/** `--update`: makes a script's expectations those that the venue met. Lines that still hold stay as they were written. */
export class Updater implements Referee {
  /** By line number: what takes the line's place, and what follows it. */
  private readonly replaced = new Map<number, string[]>();
  private readonly added = new Map<number, string[]>();
  /** By session: the last line that took one of its messages. */
  private readonly lastTaken = new Map<string, number>();
  private readonly strict: Referee;

  constructor(
    private readonly stage: Stage,
    private readonly script: Script,
  ) {
    this.strict = strictReferee(stage);
  }

  met(expectation: Expectation): void {
    if (this.isEditable(expectation)) this.lastTaken.set(expectation.session, expectation.lastLine);
  }

  different(expectation: Expectation, message: Received, comparisons: readonly Comparison[]): void {
    if (!this.isEditable(expectation) || message.garbled)
      return this.strict.different(expectation, message, comparisons);
    const kept = comparisons.flatMap(({ field, actual, holds }) => {
      if (holds) return [field.written.join('=')];
      return actual === undefined ? [] : [`${field.written[0]}=${writeText(actual)}`];
    });
    const isAnotherKind =
      kept.length === 0 ||
      comparisons.some(({ field, holds }) => !holds && (field.tag === Tag.MsgType || field.tag === Tag.ExecType));
    const saves = comparisons
      .filter(({ field, holds }) => holds && field.value.kind === 'save')
      .map(({ field }) => field);
    const whole = [
      writeFields(message.pairs, [...VOLATILE_TAGS, ...saves.map(({ tag }) => tag)]),
      ...saves.map(({ written }) => written.join('=')),
    ];
    this.replace(expectation, [`${expectation.session} < ${(isAnotherKind ? whole : kept).join('|')}`]);
    this.met(expectation);
  }

  missing(expectation: Expectation, why: string): void {
    const isNeeded = expectation.fields.some(({ value }) => value.kind === 'save');
    if (this.isEditable(expectation) && !isNeeded) this.replace(expectation, []);
    else this.strict.missing(expectation, why);
  }

  unexpected(session: string, message: Received): void {
    const cause = this.stage.causes.get(message);
    const isAnswer =
      valueOf(message.pairs, Tag.MsgType) === MsgType.Logout && cause?.text.toLowerCase().startsWith('logout');
    if (!cause || !this.isEditable(cause) || message.garbled || isAnswer)
      return this.strict.unexpected(session, message);
    // After the step that caused it, that step's own expectations, and whatever the session took before it.
    const { steps } = this.script;
    let line = Math.max(cause.lastLine, this.lastTaken.get(session) ?? 0);
    for (const step of steps.filter((each) => this.isEditable(each) && each.lastLine >= line)) {
      if (step.kind !== 'expect' && step.place.line > line) break;
      line = step.lastLine;
    }
    this.added.set(line, [
      ...(this.added.get(line) ?? []),
      `${session} < ${writeFields(message.pairs, VOLATILE_TAGS)}`,
    ]);
  }

  /** Rewrites the file, as UTF-8 with its own line ends. False when there was nothing to change. */
  save(): boolean {
    if (this.replaced.size + this.added.size === 0) return false;
    const { file } = this.script;
    const lines = readTextFile(file)
      .split('\n')
      .flatMap((line, index) => {
        const indent = /^\s*/.exec(line)?.[0] ?? '';
        return [
          ...(this.replaced.get(index + 1)?.map((each) => indent + each) ?? [line]),
          ...(this.added.get(index + 1) ?? []),
        ];
      });
    try {
      writeFileSync(`${file}.tmp`, lines.join(readFileSync(file).includes('\r') ? '\r\n' : '\n'), { flag: 'wx' });
      renameSync(`${file}.tmp`, file);
    } catch (error) {
      throw new InputError(`${file}: cannot be updated: ${causeOf(error)}.`);
    }
    return true;
  }

  /** An included file is shared, and a table's rows would each want their own lines. */
  private isEditable({ place }: Statement): boolean {
    return place.file === this.script.file && this.script.caseName === undefined;
  }

  private replace({ place, lastLine }: Statement, lines: string[]): void {
    for (let line = place.line; line <= lastLine; line++) this.replaced.set(line, line === place.line ? lines : []);
  }
}

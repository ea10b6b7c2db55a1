import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, type Document } from 'yaml';
import type { z } from 'zod';
import { fileKindOf, type FileKind, nameOfKind } from '../../common/file-kind.js';
import { InputError } from '../../common/input-error.js';
import { readTextFile } from '../../common/text-file.js';
import { formatPath, parseAsTyped, type Problem } from './as-typed.js';
import { withKeysSplit } from './tight-keys.js';

/** Settings as YAML or JSON text, with the file and line that they came from. */
export interface SettingsText {
  readonly file: string;
  readonly firstLine: number;
  readonly text: string;
}

const INSTEAD: Record<FileKind, string> = {
  quickFixSettings:
    'Your engine reads that file, and fixvenue does not. "fixvenue init" writes a venue.yaml and a profile.yaml to ' +
    'start from. List your engine\'s SenderCompID under "sessions" in venue.yaml, and give its TargetCompID as "compId".',
  quickFixDictionary: 'To use it, name it as "dictionary" under a session\'s "dialect" in the venue\'s settings.',
  orchestra:
    'Convert it to a QuickFIX XML dictionary, and name that as "dictionary" under a session\'s "dialect" in the ' +
    "venue's settings.",
};

/** Throws an InputError if the file cannot be read, or is another kind of FIX configuration file. */
export function readSettingsText(file: string): SettingsText {
  const text = readTextFile(file);
  const kind = fileKindOf(text);
  if (kind) throw new InputError(`${file}: is ${nameOfKind(kind)}, but YAML or JSON is needed here. ${INSTEAD[kind]}`);
  return { file, firstLine: 1, text };
}

/** Loads any other YAML or JSON file against a schema. Throws an InputError with a line for each problem. */
export function loadYaml<Schema extends z.ZodType>(file: string, schema: Schema): z.output<Schema> {
  const { value, placeOf } = readYaml(readSettingsText(file));
  const result = parseAsTyped(schema, value);
  if ('value' in result) return result.value;
  throw errorFor(result.problems, placeOf);
}

export function readYaml({ file, firstLine, text }: SettingsText): {
  value: unknown;
  document: Document;
  placeOf: (problem: Problem) => string;
} {
  const { document, lines } = parseYaml(text);
  const place = (offset: number): string => {
    const { line, col } = lines.linePos(offset);
    return `${file}:${firstLine + line - 1}:${col}`;
  };
  const [error] = document.errors;
  if (error) throw new InputError(`${place(error.pos[0])}: not valid YAML or JSON: ${plainly(error.message)}.`);
  try {
    return {
      value: withKeysSplit(document.toJS() ?? {}),
      document,
      placeOf: (problem) => `${place(offsetOf(document, problem))}: `,
    };
  } catch (cause) {
    throw new InputError(`${place(0)}: not valid YAML: ${plainly((cause as Error).message)}.`);
  }
}

export function errorFor(problems: readonly Problem[], placeOf: (problem: Problem) => string): InputError {
  return new InputError(
    problems.map((each) => `${placeOf(each)}${formatPath(each.path) || 'The top level'} ${each.text}`).join('\n'),
  );
}

/** Shortens a YAML parser message. The part after the colon quotes the user's text, which may be a password. */
function plainly(message: string): string {
  return message.includes('multiple documents') ? 'it holds more than one document' : message.replace(/: .*/s, '');
}

/** Scalars stay text, so that 0.10 is never a binary fraction and the CompID 007 keeps its zeros. */
function parseYaml(text: string): { document: Document; lines: LineCounter } {
  // YAML forbids tabs as indentation, so try the widths that editors show them at.
  const attempts = (/^ *\t/m.test(text) ? [2, 4, 8] : [0]).map((width) => {
    const spaced = text
      .replace(/:\u00a0/g, ': ')
      .replace(/^[ \t\u00a0]+/gm, (indent) => indent.replaceAll('\t', ' '.repeat(width)).replaceAll('\u00a0', ' '));
    const lines = new LineCounter();
    const options = {
      schema: 'failsafe',
      customTags: ['null' as const],
      merge: true,
      prettyErrors: false,
      logLevel: 'error' as const,
      lineCounter: lines,
    };
    return { document: parseDocument(spaced, options), lines };
  });
  return attempts.reduce((best, each) => (each.document.errors.length < best.document.errors.length ? each : best));
}

/** Returns the problem's position in the text, or that of its nearest parent if the key is missing. */
function offsetOf(document: Document, { path, atKey }: Problem): number {
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0] ?? 0;
  for (const [depth, key] of path.entries()) {
    const named = (each: unknown): boolean =>
      isScalar(each) && String(each.value).trim().toLowerCase() === String(key).toLowerCase();
    const pair = isMap(node) ? node.items.findLast((item) => named(item.key)) : undefined;
    node = isSeq(node) ? node.items[Number(key)] : atKey && depth === path.length - 1 ? pair?.key : pair?.value;
    if (!isNode(node)) break;
    offset = node.range?.[0] ?? offset;
  }
  return offset;
}

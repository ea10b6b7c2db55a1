import * as z from 'zod';
import { shorten } from '../../common/shorten.js';
import { suggest } from '../../common/suggest.js';
import { isRecord } from './overlay.js';

export type Path = readonly PropertyKey[];

export interface Problem {
  readonly path: Path;
  readonly text: string;
  /** True if the problem is in the key and not in its value. */
  readonly atKey?: boolean;
}

/** The longest text and list to accept where the schema has no maximum of its own. */
export interface Limits {
  readonly text: number;
  readonly list: number;
}

interface Check {
  readonly limits: Limits;
  readonly problems: Problem[];
}

const NO_LIMITS: Limits = { text: Infinity, list: Infinity };
const MAX_PROBLEMS = 20;
const TRUE = ['true', 'yes', 'y', 'on'];
const FALSE = ['false', 'no', 'n', 'off'];

/**
 * Validates a value against a schema, and returns the parsed value or its problems. It accepts the ways people really
 * type: any letter case in keys and choices, numbers and booleans written as text, numbers where text is expected, and
 * keys with no value.
 */
export function parseAsTyped<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  limits = NO_LIMITS,
): { value: z.output<Schema> } | { problems: Problem[] } {
  const problems: Problem[] = [];
  const tidied = tidy(schema, value, [], { limits, problems });
  if (problems.length > 0) return { problems: firstProblems(problems) };
  const result = schema.safeParse(tidied, { error: describe });
  if (result.success) return { value: result.data };
  return { problems: firstProblems(problemsOf(result.error.issues, [])) };
}

/** Cuts a long list of problems, and says so. */
export function firstProblems(problems: Problem[]): Problem[] {
  if (problems.length <= MAX_PROBLEMS) return problems;
  return [...problems.slice(0, MAX_PROBLEMS), { path: [], text: `has more problems than these ${MAX_PROBLEMS}.` }];
}

/**
 * Formats a path, such as `sessions[0].compId`. Text after a colon is hidden: in a mistyped `password:secret`, the key
 * contains the password.
 */
export function formatPath(path: Path): string {
  return path
    .map((key, index) =>
      typeof key === 'number' ? `[${key}]` : `${index > 0 ? '.' : ''}${shorten(String(key).replace(/:.+/s, ':…'))}`,
    )
    .join('');
}

function tidy(schema: z.core.$ZodType, value: unknown, path: Path, check: Check): unknown {
  if (schema instanceof z.ZodPipe) return tidy(schema.in, value, path, check);
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault) {
    return value === null ? undefined : tidy(schema.unwrap(), value, path, check);
  }
  if (schema instanceof z.ZodNullable) return value === null ? null : tidy(schema.unwrap(), value, path, check);
  if (schema instanceof z.ZodUnion) {
    const option = schema.options.find((each) => hasShapeOf(each, value));
    return option ? tidy(option, value, path, check) : value;
  }
  const excess = excessOf(schema, value, check.limits);
  if (excess) return void check.problems.push({ path, text: excess });
  if (schema instanceof z.ZodArray && Array.isArray(value)) {
    return value.map((item, index) => tidy(schema.element, item, [...path, index], check));
  }
  if (schema instanceof z.ZodObject && isRecord(value)) return tidyObject(schema.shape, value, path, check);
  if (schema instanceof z.ZodRecord && isRecord(value)) {
    const entries = Object.entries(value).map(([key, item]) => [
      key,
      tidy(schema.valueType, item, [...path, key], check),
    ]);
    return Object.fromEntries(entries);
  }
  if (schema instanceof z.ZodString && typeof value === 'number') return String(value);
  if (typeof value !== 'string') return value;
  const word = value.trim().toLowerCase();
  if (schema instanceof z.ZodNumber) return /^[-+]?\d+(\.\d+)?$/.test(word) ? Number(word) : value;
  if (schema instanceof z.ZodBoolean) return TRUE.includes(word) || (FALSE.includes(word) ? false : value);
  if (schema instanceof z.ZodEnum)
    return schema.options.find((option) => String(option).toLowerCase() === word) ?? value;
  return value;
}

/** Whether a choice of a union takes values like this one: text, a list, or keys and values. */
function hasShapeOf(schema: z.core.$ZodType, value: unknown): boolean {
  if (schema instanceof z.ZodArray) return Array.isArray(value);
  if (schema instanceof z.ZodObject || schema instanceof z.ZodRecord) return isRecord(value);
  return typeof value === 'string' && (schema instanceof z.ZodString || schema instanceof z.ZodEnum);
}

/** For a value that fits no choice of a union, gives the problems with the choice that has its shape. */
function problemsOf(issues: readonly z.core.$ZodIssue[], at: Path): Problem[] {
  return issues.flatMap((issue) => {
    const path = [...at, ...issue.path];
    if (issue.code !== 'invalid_union') return { path, text: issue.message };
    const isOfShape = (each: z.core.$ZodIssue): boolean => each.path.length > 0 || each.code !== 'invalid_type';
    const choices = issue.errors.filter((each) => each.every(isOfShape));
    const nearest =
      choices.find((each) => each.some((inner) => inner.path.length > 0)) ?? choices[0] ?? issue.errors[0];
    return nearest ? problemsOf(nearest, path) : { path, text: issue.message };
  });
}

/** Sizes are checked before contents, so that a huge value costs no more than a small one. */
function excessOf(schema: z.core.$ZodType, value: unknown, limits: Limits): string | undefined {
  if (typeof value === 'string') {
    const limit = (schema instanceof z.ZodString ? schema.maxLength : null) ?? limits.text;
    if (value.length > limit) return `has ${value.length} characters. The limit is ${limit}.`;
  } else if (schema instanceof z.ZodArray && Array.isArray(value) && value.length > limits.list) {
    return `has ${value.length} entries. The limit is ${limits.list}.`;
  }
  return undefined;
}

function tidyObject(shape: z.core.$ZodShape, value: object, path: Path, check: Check): unknown {
  const known = Object.keys(shape);
  const tidied = new Map<string, unknown>();
  for (const [typed, item] of Object.entries(value)) {
    if (check.problems.length > MAX_PROBLEMS) break;
    const key = known.find((each) => each.toLowerCase() === typed.trim().toLowerCase());
    const schema = key === undefined ? undefined : shape[key];
    if (key !== undefined && schema && !tidied.has(key)) {
      // Null usually means "use the default", but is kept where the schema allows it.
      tidied.set(key, item === null && isNullable(schema) ? null : tidy(schema, item, [...path, key], check));
      continue;
    }
    const fix = typed.includes(':') ? 'Put a space after its colon.' : suggest(shorten(typed), known);
    const text = key === undefined ? `is not a known key. ${fix}` : 'is given twice. Keep one.';
    check.problems.push({ path: [...path, typed], text, atKey: true });
  }
  return Object.fromEntries(tidied);
}

function isNullable(schema: z.core.$ZodType): boolean {
  if (schema instanceof z.ZodOptional) return isNullable(schema.unwrap());
  return schema instanceof z.ZodPipe ? isNullable(schema.in) : schema instanceof z.ZodNullable;
}

const EXPECTED: Record<string, string> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list, such as [a, b]',
  object: 'a set of keys and values',
  record: 'a set of keys and values',
};

function describe(issue: z.core.$ZodRawIssue): string | undefined {
  const shown = typeof issue.input === 'string' ? shorten(issue.input) : issue.input;
  const given = typeof shown === 'object' ? '' : `is ${JSON.stringify(shown)}. It `;
  switch (issue.code) {
    case 'invalid_type':
      return issue.input === undefined || issue.input === null
        ? 'is required.'
        : `${given}must be ${EXPECTED[issue.expected] ?? issue.expected}.`;
    case 'invalid_value':
      return issue.input === undefined
        ? `is required: one of ${issue.values.join(', ')}.`
        : `${given}must be one of ${issue.values.join(', ')}.`;
    case 'too_small':
      return issue.origin === 'number' ? `${given}must be at least ${issue.minimum}.` : 'cannot be empty.';
    case 'too_big':
      return `${given}must be at most ${issue.maximum}${issue.origin === 'array' ? ' long' : ''}.`;
    default:
      return undefined;
  }
}

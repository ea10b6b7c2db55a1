import * as z from 'zod';
import { InputError } from '../../common/input-error.js';
import type { VenueServices } from '../services.js';
import { formatPath, type Limits, parseAsTyped, type Problem } from '../settings/as-typed.js';

export class HttpError extends InputError {
  constructor(
    readonly statusCode: number,
    text: string,
  ) {
    super(text);
  }
}

export type Params = Readonly<Record<string, string | undefined>>;

type Method = 'GET' | 'POST' | 'PUT' | 'DELETE';
export type RequestLine = `${Method} /${string}`;

export interface Description {
  readonly method: Method;
  /** The URL path, with `:name` for each parameter. */
  readonly path: string;
  readonly summary: string;
  /** The schema of the query string for a GET, or of the JSON body for any other method. */
  readonly input: z.ZodObject;
}

export interface Route extends Description {
  /** Validates the input, and returns the answer. If `isRead` is false, an answer that is costly to make is left out. */
  readonly answer: (venue: VenueServices, params: Params, input: unknown, isRead?: boolean) => unknown;
}

export const NO_INPUT = z.object({});
export const NEWEST = z.object({ limit: z.int().min(1).max(10_000).default(100) });

export function describe(line: RequestLine, summary: string, input: z.ZodObject): Description {
  const [method, path] = line.split(' ') as [Method, string];
  return { method, path, summary, input };
}

/**
 * One schema both validates a route's input and describes it in the OpenAPI document. If the answer is costly to make,
 * `handle` returns a function that makes it.
 */
export function route<Input extends z.ZodObject>(
  line: RequestLine,
  summary: string,
  schema: Input,
  handle: (venue: VenueServices, input: z.output<Input>, params: Params) => unknown,
): Route {
  return {
    ...describe(line, summary, schema),
    answer: (venue, params, input, isRead = true) => {
      const value = readInput(schema, input);
      return venue.turn(() => {
        const answer = handle(venue, value, withDotsUnescaped(params));
        if (typeof answer !== 'function') return answer;
        return isRead ? (answer as () => unknown)() : null;
      });
    },
  };
}

/** A URL treats `.` and `..` as folders, so a path gives such an ID after `%01`. No FIX value can hold that character. */
function withDotsUnescaped(params: Params): Params {
  return Object.fromEntries(
    Object.entries(params).map(([name, value]) => [name, value?.startsWith('\x01.') ? value.slice(1) : value]),
  );
}

/** Every route's input passes through readInput(), so nothing that the API keeps is longer than this or its own limit. */
const LIMITS: Limits = { text: 4096, list: 1000 };

/** Validates a request's input against its schema. Throws an HttpError. */
export function readInput<Input extends z.ZodObject>(schema: Input, input: unknown): z.output<Input> {
  const result = parseAsTyped(schema, input ?? {}, LIMITS);
  if ('value' in result) return result.value;
  throw badInput(result.problems);
}

export function badInput(problems: readonly Problem[]): HttpError {
  return new HttpError(400, problems.map(({ path, text }) => `${formatPath(path) || 'The body'} ${text}`).join(' '));
}

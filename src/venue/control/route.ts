import * as z from 'zod';
import { InputError } from '../../common/input-error.js';
import type { VenueServices } from '../services.js';
import { formatPath, type Limits, parseAsTyped } from '../settings/as-typed.js';

export class HttpError extends InputError {
  constructor(
    readonly statusCode: number,
    text: string,
  ) {
    super(text);
  }
}

export type Params = Readonly<Record<string, string | undefined>>;

export interface Description<Input extends z.ZodObject = z.ZodObject> {
  readonly method: 'GET' | 'POST' | 'PUT' | 'DELETE';
  /** The URL path, with `:name` for each parameter. */
  readonly path: string;
  readonly summary: string;
  /** The schema of the query string for a GET, or of the JSON body for any other method. */
  readonly input: Input;
  /** Set for a health check, whose caller may add a query string of its own to bypass a cache. */
  readonly ignoresInput?: boolean;
}

export interface Route extends Description {
  /** Validates the input, and returns the answer. */
  readonly answer: (venue: VenueServices, params: Params, input: unknown) => unknown;
}

export const NO_INPUT = z.object({});
export const NEWEST = z.object({ limit: z.int().min(1).max(10_000).default(100) });

/** One schema both validates a route's input and describes it in the OpenAPI document. */
export function route<Input extends z.ZodObject>(
  description: Description<Input>,
  handle: (venue: VenueServices, input: z.output<Input>, params: Params) => unknown,
): Route {
  return {
    ...description,
    answer: (venue, params, input) => {
      const value = readInput(description.input, description.ignoresInput ? {} : input);
      return venue.turn(() => handle(venue, value, withDotsUnescaped(params)));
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
  throw new HttpError(
    400,
    result.problems.map(({ path, text }) => `${formatPath(path) || 'The body'} ${text}`).join(' '),
  );
}

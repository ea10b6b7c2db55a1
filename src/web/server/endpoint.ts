import type { Readable } from 'node:stream';
import type { z } from 'zod';
import { describe, type Description, type Params, readInput, type RequestLine } from '../../venue/control/route.js';

/** A response that is not JSON. */
export interface Document {
  readonly body: string | Buffer | Readable;
  /** The file name that a browser should save it under. */
  readonly file?: string;
}

/** A route as the HTTP server sees it. Scripts cannot call one that is asynchronous or returns a Document. */
export interface Endpoint extends Description {
  /** The media type of its Document. Without one, it answers with JSON. */
  readonly produces?: string;
  readonly answer: (input: unknown, params: Params) => unknown;
}

export function endpoint<Input extends z.ZodObject>(
  line: RequestLine,
  summary: string,
  schema: Input,
  handle: (input: z.output<Input>) => unknown,
): Endpoint {
  return { ...describe(line, summary, schema), answer: (input) => handle(readInput(schema, input)) };
}

export function document<Input extends z.ZodObject>(
  path: `/${string}`,
  summary: string,
  schema: Input,
  produces: string,
  handle: (input: z.output<Input>) => Document | Promise<Document>,
): Endpoint {
  return { ...endpoint(`GET ${path}`, summary, schema, handle), produces };
}

import { shorten } from '../../common/shorten.js';
import { decodeBytes, utf16Of } from '../../common/text.js';
import { HttpError } from '../../venue/control/route.js';

export const MAX_BODY_BYTES = 1_048_576;

/** Reads a request's body as JSON. Returns undefined if it is empty. Throws an HttpError. */
export function parseBody(body: unknown, contentType = ''): unknown {
  const text = Buffer.isBuffer(body) ? decode(body, contentType).trim() : '';
  if (text === '') return undefined;
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new HttpError(400, `The body is not JSON: ${(error as Error).message}`);
  }
}

/** A body that names no charset is read as a file would be. JSON starts with ASCII, so UTF-16 can always be detected. */
function decode(bytes: Buffer, contentType: string): string {
  const charset = utf16Of(bytes) ?? /;\s*charset\s*=\s*"?([^\s";]+)/i.exec(contentType)?.[1];
  if (charset === undefined) return decodeBytes(bytes);
  try {
    const decoder = new TextDecoder(charset, { fatal: true });
    // Streaming avoids a fast path in Node 20 that reads Windows-1252 as Latin-1.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch (error) {
    const problem = error instanceof RangeError ? 'is not known' : "does not fit the body's bytes";
    throw new HttpError(400, `The charset ${shorten(charset)} ${problem}. Send the body as UTF-8.`);
  }
}

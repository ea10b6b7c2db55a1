import { readFileSync } from 'node:fs';
import { causeOf, InputError } from './input-error.js';

/** A user's file as text with LF line ends, whichever way their editor saved it. */
export function readTextFile(path: string): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw new InputError(`${path}: cannot be read: ${causeOf(error)}.`);
  }
  return decode(bytes)
    .replace(/^\uFEFF+/, '')
    .replace(/\r*\n|\r/g, '\n');
}

function decode(bytes: Buffer): string {
  // Without a byte-order mark, UTF-16 shows as a zero beside the first ASCII character.
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0))
    return new TextDecoder('utf-16le').decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0))
    return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Streaming avoids a fast path in Node 20 that reads this code page as Latin-1.
    return new TextDecoder('windows-1252').decode(bytes, { stream: true });
  }
}

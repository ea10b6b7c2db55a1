import { readFileSync } from 'node:fs';
import { decodeBytes, utf16Of } from '../fix/text.js';
import { causeOf, InputError } from './input-error.js';

/** A user's file as text with LF line ends, whichever way their editor saved it. */
export function readTextFile(path: string): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw new InputError(`${path}: cannot be read: ${causeOf(error)}.`);
  }
  const utf16 = utf16Of(bytes);
  const text = utf16 ? new TextDecoder(utf16).decode(bytes) : decodeBytes(bytes);
  return text.replace(/^\uFEFF+/, '').replace(/\r*\n|\r/g, '\n');
}

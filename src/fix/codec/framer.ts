import { checksum, digitsAt, holds, SOH, viewOf } from './bytes.js';
import type { Span } from './span.js';

export const MAX_BODY_BYTES = 1_048_576;

export const NOT_FIX = 'a message must start with 8=FIX';

const START = Buffer.from('8=FIX');
/** The most bytes that BeginString(8) and BodyLength(9) may take together. It allows for leading zeros. */
const MAX_PREFIX_BYTES = 64;
const TRAILER_BYTES = '10=000|'.length;
/** How much of a garbled message is kept for showing it. */
const MAX_GARBLED_TEXT = 1024;
const EMPTY = Buffer.alloc(0);

export type Frame =
  | (Span & { readonly kind: 'message'; readonly bytes: Buffer })
  | { readonly kind: 'garbled'; readonly why: string; readonly text: string }
  | { readonly kind: 'oversized'; readonly bodyLength: number };

/** Splits a byte stream into messages by BodyLength(9). After a garbled message, it resumes at the next `8=FIX`. */
export class Framer {
  private bytes: Buffer = EMPTY;
  private view = viewOf(EMPTY);
  private at = 0;
  /** Chunks of an incomplete message. They are joined only once enough have arrived, to avoid quadratic copying. */
  private held: Buffer[] = [];
  private missing = 0;
  /** True while skipping input that has already been reported as garbled. */
  private skipping = false;

  /** True if the framer has read a BodyLength(9) and is waiting for the rest of that message. */
  get isMidMessage(): boolean {
    return this.missing > 0;
  }

  push(chunk: Buffer): void {
    if (this.at === this.bytes.length) return this.read(chunk);
    this.held.push(chunk);
    this.missing -= chunk.length;
    if (this.missing > 0) return;
    this.read(Buffer.concat([this.bytes.subarray(this.at), ...this.held]));
    this.held = [];
  }

  /** Returns the next frame, or undefined if more bytes are needed. Take every frame before calling push() again. */
  next(): Frame | undefined {
    if (this.held.length > 0) return undefined;
    this.missing = 0;
    const junk = this.skipToStart();
    if (junk) return junk;
    const { bytes, at: start } = this;
    if (bytes.length - start < START.length) return undefined;
    this.skipping = false;

    const limit = Math.min(bytes.length, start + MAX_PREFIX_BYTES);
    const lengthField = fieldEnd(bytes, start, limit) + 1;
    const body = fieldEnd(bytes, lengthField, limit) + 1;
    if (body > limit && limit < start + MAX_PREFIX_BYTES) return undefined;
    const framed = body <= limit && holds(bytes, lengthField, '9=');
    const bodyLength = framed ? digitsAt(bytes, lengthField + 2, body - 1) : -1;
    if (bodyLength < 0) return this.garbled(start + 1, 'BodyLength(9) must be the second field, and a number');
    if (bodyLength > MAX_BODY_BYTES) {
      this.garbled(body, '');
      return { kind: 'oversized', bodyLength };
    }

    const trailer = body + bodyLength;
    const end = trailer + TRAILER_BYTES;
    this.missing = end - bytes.length;
    if (this.missing > 0) return undefined;
    if (bytes[trailer - 1] !== SOH || !holds(bytes, trailer, '10=')) {
      return this.garbled(trailer, `BodyLength(9) is ${bodyLength}, but CheckSum(10) does not start there`);
    }
    const sum = checksum(this.view, start, trailer);
    if (bytes[end - 1] !== SOH || digitsAt(bytes, trailer + 3, end - 1) !== sum) {
      return this.garbled(trailer, `CheckSum(10) should be ${String(sum).padStart(3, '0')}`);
    }
    this.at = end;
    return { kind: 'message', bytes, view: this.view, start, end };
  }

  private read(bytes: Buffer): void {
    this.bytes = bytes;
    this.view = viewOf(bytes);
    this.at = 0;
  }

  private skipToStart(): Frame | undefined {
    const { bytes, at: start } = this;
    let junk = false;
    for (; this.at < bytes.length && !mayStartAt(bytes, this.at); this.at++) {
      // CR and LF between messages do not count as garbled input.
      junk ||= bytes[this.at] !== 0x0a && bytes[this.at] !== 0x0d;
    }
    return junk && !this.skipping ? this.garbled(this.at, NOT_FIX, start) : undefined;
  }

  private garbled(resumeAt: number, why: string, start = this.at): Frame {
    const shown = this.bytes.subarray(start, start + MAX_GARBLED_TEXT);
    const next = shown.indexOf(START, 1);
    this.at = resumeAt;
    this.skipping = true;
    return { kind: 'garbled', why, text: shown.toString('latin1', 0, next < 0 ? undefined : next) };
  }
}

function mayStartAt(bytes: Buffer, at: number): boolean {
  const length = Math.min(START.length, bytes.length - at);
  for (let offset = 0; offset < length; offset++) if (bytes[at + offset] !== START[offset]) return false;
  return true;
}

function fieldEnd(bytes: Buffer, start: number, limit: number): number {
  let at = start;
  while (at < limit && bytes[at] !== SOH) at++;
  return at;
}

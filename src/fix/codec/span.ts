import { viewOf } from './bytes.js';

/** A range of bytes inside a larger buffer. A span refers to the buffer and does not copy it. */
export interface Span {
  readonly view: DataView;
  readonly start: number;
  readonly end: number;
}

/** Encodes text as Latin-1, one byte per character. */
export function spanOf(text: string): Span {
  const bytes = Buffer.from(text, 'latin1');
  return { view: viewOf(bytes), start: 0, end: bytes.length };
}

export function bytesIn({ view, start, end }: Span): Buffer {
  return Buffer.from(view.buffer, view.byteOffset + start, end - start);
}

export function textIn(span: Span): string {
  return bytesIn(span).toString('latin1');
}

/** A buffer that can be written to. */
export interface Target {
  readonly bytes: Uint8Array;
  readonly view: DataView;
}

/** Below this length, a loop is faster than setting up a native copy. */
const NATIVE_COPY_BYTES = 48;

/** Copies a span to offset `at` in `target`, and returns the offset after the copy. */
export function copySpan({ view, start, end }: Span, target: Target, at: number): number {
  const length = end - start;
  if (length >= NATIVE_COPY_BYTES) {
    target.bytes.set(new Uint8Array(view.buffer, view.byteOffset + start, length), at);
  } else if (length < 4) {
    for (let offset = 0; offset < length; offset++) target.bytes[at + offset] = view.getUint8(start + offset);
  } else {
    // The last four bytes may overlap those before them.
    const to = target.view;
    for (let offset = 0; offset < length - 4; offset += 4)
      to.setInt32(at + offset, view.getInt32(start + offset, true), true);
    to.setInt32(at + length - 4, view.getInt32(end - 4, true), true);
  }
  return at + length;
}

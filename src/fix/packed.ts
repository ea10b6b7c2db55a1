import { viewOf } from './bytes.js';

/** Bytes that can be copied four at a time, which for a short run is quicker than any call into Node. */
export interface Run {
  /** Has at least three spare bytes after `end`. */
  readonly view: DataView;
  readonly start: number;
  readonly end: number;
}

export const SPARE_BYTES = 3;

/** Text of one character a byte, made ready to be written many times. */
export function pack(text: string): Run {
  const bytes = Buffer.allocUnsafe(text.length + SPARE_BYTES);
  return { view: viewOf(bytes), start: 0, end: bytes.write(text, 'latin1') };
}

export function unpack({ view, start, end }: Run): string {
  return Buffer.from(view.buffer, view.byteOffset + start, end - start).toString('latin1');
}

/** Returns the offset after the copy. It may write into the target's spare bytes. */
export function copyRun({ view, start, end }: Run, target: DataView, at: number): number {
  for (let from = start, to = at; from < end; from += 4, to += 4) target.setInt32(to, view.getInt32(from, true), true);
  return at + end - start;
}

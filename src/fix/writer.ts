import { EQUALS, SOH, ZERO } from './bytes.js';
import { formatTimestamp } from './time.js';

const QUESTION_MARK = 0x3f;
const MAX_NUMBER_BYTES = 17;

export function digitCount(value: number): number {
  let digits = 1;
  for (let bound = 10; bound <= value; bound *= 10) digits++;
  return digits;
}

/** Encodes fields straight into a growing buffer. */
export class FieldWriter {
  bytes: Buffer;
  start = 0;
  end = 0;

  constructor(private readonly blockBytes = 1024) {
    this.bytes = Buffer.allocUnsafe(0);
  }

  get length(): number {
    return this.end - this.start;
  }

  clear(): this {
    this.end = this.start;
    return this;
  }

  /** Hands over what has been written. Those bytes are never written to again. */
  take(): Buffer {
    const taken = this.bytes.subarray(this.start, this.end);
    this.start = this.end;
    return taken;
  }

  /** Writes nothing for an absent or empty value. No value can end its field early or start another. */
  text(tag: number, value: string | undefined): this {
    if (!value) return this;
    this.reserve(MAX_NUMBER_BYTES + value.length + 2);
    const { bytes } = this;
    let at = this.putTag(tag);
    for (let index = 0; index < value.length; index++) {
      const code = value.charCodeAt(index);
      bytes[at++] = code === SOH || code > 0xff ? QUESTION_MARK : code;
    }
    bytes[at] = SOH;
    this.end = at + 1;
    return this;
  }

  int(tag: number, value: number | undefined): this {
    if (value === undefined) return this;
    if (value < 0) return this.text(tag, String(value));
    this.reserve(2 * MAX_NUMBER_BYTES + 2);
    const at = this.putDigits(this.putTag(tag), value);
    this.bytes[at] = SOH;
    this.end = at + 1;
    return this;
  }

  time(tag: number, ms: number | undefined): this {
    return ms === undefined ? this : this.text(tag, formatTimestamp(ms));
  }

  /** Fields that are already encoded, as `encodeFields` returns them. */
  encoded(fields: string): this {
    this.reserve(fields.length);
    const { bytes, end } = this;
    for (let index = 0; index < fields.length; index++) bytes[end + index] = fields.charCodeAt(index);
    this.end += fields.length;
    return this;
  }

  copy(source: Buffer, start: number, end: number): this {
    this.reserve(end - start);
    this.end += source.copy(this.bytes, this.end, start, end);
    return this;
  }

  reserve(count: number): void {
    if (this.end + count <= this.bytes.length) return;
    const grown = Buffer.allocUnsafe(Math.max(this.blockBytes, 2 * (this.length + count)));
    this.end = this.bytes.copy(grown, 0, this.start, this.end);
    this.start = 0;
    this.bytes = grown;
  }

  private putTag(tag: number): number {
    const at = this.putDigits(this.end, tag);
    this.bytes[at] = EQUALS;
    return at + 1;
  }

  private putDigits(start: number, value: number): number {
    const end = start + digitCount(value);
    for (let at = end - 1, rest = value; at >= start; at--) {
      const tens = Math.floor(rest / 10);
      this.bytes[at] = ZERO + (rest - tens * 10);
      rest = tens;
    }
    return end;
  }
}

/** Encodes fields once, to be written many times. Absent values are left out. */
export function encodeFields(fields: Iterable<readonly [tag: number, value: string | number | undefined]>): string {
  let encoded = '';
  for (const [tag, value] of fields) {
    if (value !== undefined && value !== '') encoded += `${tag}=${String(value).replaceAll('\x01', '?')}\x01`;
  }
  return encoded;
}

/** The inverse of `encodeFields`. */
export function decodeFields(encoded: string): [tag: number, value: string][] {
  return encoded
    .split('\x01')
    .slice(0, -1)
    .map((field) => [parseInt(field, 10), field.slice(field.indexOf('=') + 1)]);
}

import { viewOf } from '../../fix/codec/bytes.js';
import { copySpan, type Span } from '../../fix/codec/span.js';

const FIRST_CAPACITY = 65_536;
/** A whole number is written seven bits at a time, lowest first. The top bit of a byte says that another follows. */
const MORE = 0x80;
const MAX_WHOLE_BYTES = 8;
const LARGEST_LATIN_1 = 0xff;

/** Writes values into a buffer that grows. */
export class ByteWriter {
  bytes = Buffer.allocUnsafe(FIRST_CAPACITY);
  length = 0;
  /** Maps each shared value in the current block to the number by which later records refer to it. */
  shared = new Map<unknown, number>();
  private capacity = FIRST_CAPACITY;
  view = viewOf(this.bytes);

  byte(value: number): void {
    this.reserve(1);
    this.bytes[this.length++] = value;
  }

  /** Writes a whole number from 0 to 2^53. */
  whole(value: number): void {
    if ((value & (MORE - 1)) === value) this.byte(value);
    else this.longWhole(value);
  }

  private longWhole(value: number): void {
    this.reserve(MAX_WHOLE_BYTES);
    const { bytes } = this;
    let at = this.length;
    let rest = value;
    if ((rest | 0) !== rest || rest < 0) {
      if (!Number.isSafeInteger(value) || value < 0) throw new Error(`${value} cannot be stored as a whole number`);
      for (; rest > 0x7fffffff; rest = Math.floor(rest / MORE)) bytes[at++] = (rest % MORE) | MORE;
    }
    for (; rest >= MORE; rest >>>= 7) bytes[at++] = rest | MORE;
    bytes[at] = rest;
    this.length = at + 1;
  }

  float(value: number): void {
    this.reserve(8);
    this.view.setFloat64(this.length, value, true);
    this.length += 8;
  }

  /**
   * Writes twice the length, and then one byte per character. For text outside Latin-1, it writes twice the length plus
   * one, and then UTF-16.
   */
  text(value: string): void {
    const start = this.length;
    this.whole(2 * value.length);
    this.reserve(2 * value.length);
    const { bytes, length } = this;
    let allBits = 0;
    for (let index = 0; index < value.length; index++) allBits |= bytes[length + index] = value.charCodeAt(index);
    if (allBits <= LARGEST_LATIN_1) {
      this.length += value.length;
    } else {
      bytes.writeUInt8(bytes.readUInt8(start) | 1, start);
      this.length += bytes.write(value, length, 'utf16le');
    }
  }

  span(value: Span): void {
    this.whole(value.end - value.start);
    this.reserve(value.end - value.start);
    this.length = copySpan(value, this, this.length);
  }

  /** Leaves room for bytes that will be filled in later. */
  skip(count: number): void {
    this.reserve(count);
    this.length += count;
  }

  private reserve(count: number): void {
    if (this.length + count > this.capacity) this.grow(count);
  }

  private grow(count: number): void {
    this.bytes = Buffer.concat([this.bytes], 2 * (this.length + count));
    this.view = viewOf(this.bytes);
    this.capacity = this.bytes.length;
  }
}

/** Reads back what a ByteWriter wrote. The block's checksum has already been checked. */
export class ByteReader {
  /** The shared values read so far, in the order of their numbers. */
  readonly shared: unknown[] = [];
  private readonly view: DataView;
  private at = 0;

  constructor(private readonly bytes: Buffer) {
    this.view = viewOf(bytes);
  }

  get isDone(): boolean {
    return this.at >= this.bytes.length;
  }

  byte(): number {
    return this.view.getUint8(this.at++);
  }

  whole(): number {
    let byte = this.byte();
    let value = byte & ~MORE;
    for (let weight = MORE; byte >= MORE; weight *= MORE) {
      byte = this.byte();
      value += (byte & ~MORE) * weight;
    }
    return value;
  }

  float(): number {
    this.at += 8;
    return this.view.getFloat64(this.at - 8, true);
  }

  text(): string {
    const header = this.whole();
    const isWide = header % 2 === 1;
    const start = this.at;
    this.at += isWide ? header - 1 : header / 2;
    return this.bytes.toString(isWide ? 'utf16le' : 'latin1', start, this.at);
  }

  span(): Span {
    const length = this.whole();
    this.at += length;
    return { view: this.view, start: this.at - length, end: this.at };
  }
}

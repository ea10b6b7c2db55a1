import { Tag } from '../tags.js';
import { checksum, EQUALS, SOH, viewOf } from './bytes.js';
import { digitCount, MAX_PART_BYTES, MILLISECOND_DECIMALS, putDigits, putTag, putText, putTime } from './put.js';
import { copySpan, type Span } from './span.js';

const EMPTY: Buffer = Buffer.alloc(0);
const EMPTY_VIEW = viewOf(EMPTY);
/** Room is left for a BodyLength of this many digits. The body is moved if it needs another number. */
const USUAL_LENGTH_DIGITS = 3;

/** Encodes fields straight into a growing buffer. */
export class FieldWriter implements Span {
  bytes = EMPTY;
  view = EMPTY_VIEW;
  start = 0;
  end = 0;
  capacity = 0;
  /** Where the message that is being framed starts, and where its body does. Both count from `start`. */
  private frameAt = 0;
  private bodyAt = 0;

  constructor(private readonly blockBytes = 1024) {}

  get length(): number {
    return this.end - this.start;
  }

  clear(): this {
    this.end = this.start;
    return this;
  }

  /** Returns the bytes written so far and empties the writer. The writer never overwrites the returned bytes. */
  take(): Buffer {
    const taken = this.bytes.subarray(this.start, this.end);
    this.start = this.end;
    return taken;
  }

  /** SOH and characters outside Latin-1 become `?`. */
  text(tag: number, value: string): this {
    const at = this.open(tag, value.length);
    return this.close(putText(this.bytes, at, value));
  }

  int(tag: number, value: number): this {
    const at = this.open(tag, 0);
    return this.close(putDigits(this.bytes, at, value));
  }

  time(tag: number, ms: number, decimals = MILLISECOND_DECIMALS): this {
    const at = this.open(tag, 0);
    return this.close(putTime(this.view, at, ms, decimals));
  }

  /** Appends fields that are already in wire format. */
  encoded(fields: string): this {
    this.reserve(fields.length);
    this.end += this.bytes.write(fields, this.end, 'latin1');
    return this;
  }

  copy(span: Span): this {
    this.reserve(span.end - span.start);
    this.end = copySpan(span, this, this.end);
    return this;
  }

  /** Starts a message with its BeginString field. Write MsgType and the other fields next, and then call endFrame(). */
  beginFrame(beginString: Span): this {
    this.frameAt = this.length;
    this.close(this.copy(beginString).open(Tag.BodyLength, 0) + USUAL_LENGTH_DIGITS);
    this.bodyAt = this.length;
    return this;
  }

  /** Fills in BodyLength, and appends CheckSum. */
  endFrame(): this {
    const bodyLength = this.length - this.bodyAt;
    const shift = digitCount(bodyLength) - USUAL_LENGTH_DIGITS;
    this.reserve(MAX_PART_BYTES);
    const { bytes, view } = this;
    const body = this.start + this.bodyAt;
    if (shift !== 0) bytes.copyWithin(body - 1 + shift, body - 1, this.end);
    const end = this.end + shift;
    putDigits(bytes, body - 1 - USUAL_LENGTH_DIGITS, bodyLength);
    const sum = checksum(view, this.start + this.frameAt, end);
    // A fourth digit in front gives the zeros that CheckSum needs, and the "=" is then put back in its place.
    const equals = putTag(bytes, view, end, Tag.CheckSum) - 1;
    this.close(putDigits(bytes, equals, 1000 + sum));
    bytes[equals] = EQUALS;
    return this;
  }

  /** Makes room for `count` more bytes. The buffer and the offsets may change. */
  reserve(count: number): void {
    if (this.end + count > this.capacity) this.grow(count);
  }

  private grow(count: number): void {
    const grown = Buffer.allocUnsafe(Math.max(this.blockBytes, 2 * (this.length + count)));
    this.end = this.bytes.copy(grown, 0, this.start, this.end);
    this.start = 0;
    this.bytes = grown;
    this.view = viewOf(grown);
    this.capacity = grown.length;
  }

  /** Writes `tag=`, and makes room for a number, a timestamp or `textBytes`. Returns the offset for the value. */
  private open(tag: number, textBytes: number): number {
    this.reserve(2 * MAX_PART_BYTES + textBytes);
    return putTag(this.bytes, this.view, this.end, tag);
  }

  private close(at: number): this {
    this.bytes[at] = SOH;
    this.end = at + 1;
    return this;
  }
}

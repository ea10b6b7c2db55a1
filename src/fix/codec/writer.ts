import { Tag } from '../dictionary/tags.js';
import { checksum, EQUALS, SOH, viewOf, ZERO } from './bytes.js';
import { copySpan, spanOf, type Span } from './span.js';
import { formatTimestamp, TIMESTAMP_LENGTH } from './time.js';

const EMPTY: Buffer = Buffer.alloc(0);
const EMPTY_VIEW = viewOf(EMPTY);
const QUESTION_MARK = 0x3f;
/** The most bytes that a tag or an integer value can take, including the delimiter after it. */
const MAX_NUMBER_BYTES = 18;
/** The bytes of `tag=` packed into one 32-bit integer, for each tag of up to three digits. */
const TAG_WORDS = Int32Array.from({ length: 1000 }, (_, tag) => Buffer.from(`${tag}=  `).readInt32LE());

/** Room is left for a BodyLength of this many digits. The body is moved if it needs another number. */
const USUAL_LENGTH_DIGITS = 3;
const MILLISECOND_DECIMALS = 3;

/** The last two formatted timestamps are cached, because a report has both market time and wall-clock time. */
let recent = { ms: NaN, span: spanOf('') };
let earlier = recent;

function timestampSpan(ms: number): Span {
  if (ms === earlier.ms) return earlier.span;
  if (ms !== recent.ms) [earlier, recent] = [recent, { ms, span: spanOf(formatTimestamp(ms)) }];
  return recent.span;
}

function digitCount(value: number): number {
  let digits = 1;
  for (let bound = 10; bound <= value; bound *= 10) digits++;
  return digits;
}

/** Encodes fields straight into a growing buffer. */
export class FieldWriter implements Span {
  bytes = EMPTY;
  view = EMPTY_VIEW;
  start = 0;
  end = 0;
  /** The offset of the value that was written last. */
  valueStart = 0;
  private capacity = 0;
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

  /** Writes a text field, unless the value is undefined or empty. SOH and characters outside Latin-1 become `?`. */
  text(tag: number, value: string | undefined): this {
    if (value === undefined || value.length === 0) return this;
    return this.close(this.putText(this.open(tag, value.length), value));
  }

  int(tag: number, value: number): this {
    if (value < 0) return this.text(tag, String(value));
    return this.close(this.putDigits(this.open(tag, MAX_NUMBER_BYTES), value));
  }

  /** Writes a UTCTimestamp with 0, 3, 6 or 9 decimals. The digits after the milliseconds are zeros. */
  time(tag: number, ms: number, decimals = MILLISECOND_DECIMALS): this {
    let at = this.open(tag, TIMESTAMP_LENGTH + decimals);
    at = copySpan(timestampSpan(ms), this.view, at);
    if (decimals === 0) at -= '.000'.length;
    for (let place = MILLISECOND_DECIMALS; place < decimals; place++) this.bytes[at++] = ZERO;
    return this.close(at);
  }

  /** Appends fields that are already in wire format. */
  encoded(fields: string): this {
    const { length } = fields;
    if (length === 0) return this;
    this.reserve(length);
    const { bytes, end } = this;
    for (let index = 0; index < length; index++) bytes[end + index] = fields.charCodeAt(index);
    this.end += length;
    return this;
  }

  copy(span: Span): this {
    this.reserve(span.end - span.start);
    this.end = copySpan(span, this.view, this.end);
    return this;
  }

  /** Starts a message with its BeginString field. Write MsgType and the other fields next, and then call endFrame(). */
  beginFrame(beginString: Span): this {
    this.frameAt = this.length;
    this.close(this.copy(beginString).open(Tag.BodyLength, USUAL_LENGTH_DIGITS) + USUAL_LENGTH_DIGITS);
    this.bodyAt = this.length;
    return this;
  }

  /** Fills in BodyLength, and appends CheckSum. */
  endFrame(): this {
    const bodyLength = this.length - this.bodyAt;
    const shift = digitCount(bodyLength) - USUAL_LENGTH_DIGITS;
    this.reserve(MAX_NUMBER_BYTES);
    const { bytes } = this;
    const body = this.start + this.bodyAt;
    if (shift !== 0) bytes.copyWithin(body - 1 + shift, body - 1, this.end);
    this.end += shift;
    this.putDigits(body - 1 - USUAL_LENGTH_DIGITS, bodyLength);
    const sum = checksum(this.view, this.start + this.frameAt, this.end);
    // A fourth digit in front gives the zeros that CheckSum needs, and the "=" is then put back in its place.
    const equals = this.open(Tag.CheckSum, 3) - 1;
    this.close(this.putDigits(equals, 1000 + sum));
    this.bytes[equals] = EQUALS;
    return this;
  }

  private reserve(count: number): void {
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

  /** Writes `tag=` and reserves space for the value. Returns the offset at which to write the value. */
  private open(tag: number, valueBytes: number): number {
    this.reserve(MAX_NUMBER_BYTES + valueBytes + 1);
    if (tag >= TAG_WORDS.length) {
      const at = this.putDigits(this.end, tag);
      this.bytes[at] = EQUALS;
      return (this.valueStart = at + 1);
    }
    this.view.setInt32(this.end, TAG_WORDS[tag] ?? 0, true);
    return (this.valueStart = this.end + (tag < 10 ? 2 : tag < 100 ? 3 : 4));
  }

  private close(at: number): this {
    this.bytes[at] = SOH;
    this.end = at + 1;
    return this;
  }

  private putText(start: number, value: string): number {
    const { bytes } = this;
    const { length } = value;
    for (let index = 0; index < length; index++) {
      const code = value.charCodeAt(index);
      bytes[start + index] = code === SOH || code > 0xff ? QUESTION_MARK : code;
    }
    return start + length;
  }

  private putDigits(start: number, value: number): number {
    if (value > 0x7fffffff) return this.putText(start, String(value));
    const { bytes } = this;
    const end = start + digitCount(value);
    for (let at = end - 1, rest = value | 0; at >= start; at--) {
      const tens = (rest / 10) | 0;
      bytes[at] = ZERO + rest - tens * 10;
      rest = tens;
    }
    return end;
  }
}

export const SOH = 0x01;
export const EQUALS = 0x3d;
export const MINUS = 0x2d;
export const POINT = 0x2e;
export const ZERO = 0x30;

/** Parses the bytes as a whole number. Returns -1 if the range is empty or contains anything but digits. */
export function digitsAt(bytes: Buffer, start: number, end: number): number {
  if (start >= end) return -1;
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = (bytes[at] ?? 0) - ZERO;
    if (digit < 0 || digit > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

/** An array of each short length. For a short value, passing its bytes to fromCharCode() is faster than toString(). */
const CODES = Array.from({ length: 25 }, (_, length) => Array.from({ length }, () => 0));

/** Decodes the bytes as Latin-1, so that a value can be echoed back byte for byte. */
export function textAt(bytes: Buffer, start: number, end: number): string {
  if (end - start === 1) return String.fromCharCode(bytes[start] ?? 0);
  const codes = CODES[end - start];
  if (!codes) return bytes.toString('latin1', start, end);
  for (let index = 0; index < codes.length; index++) codes[index] = bytes[start + index] ?? 0;
  return String.fromCharCode.apply(null, codes);
}

export function holds(bytes: Buffer, start: number, text: string): boolean {
  for (let index = 0; index < text.length; index++) if (bytes[start + index] !== text.charCodeAt(index)) return false;
  return true;
}

export function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/**
 * Computes the FIX checksum. For speed, it reads four bytes at a time and keeps two 8-bit sums in one integer. Carries
 * are dropped, because only the sum modulo 256 matters.
 */
export function checksum(view: DataView, start: number, end: number): number {
  let lanes = 0;
  let at = start;
  for (; at + 4 <= end; at += 4) {
    const word = view.getInt32(at, true);
    lanes = (lanes + (word & 0xff00ff) + ((word >>> 8) & 0xff00ff)) & 0xff00ff;
  }
  let sum = lanes + (lanes >> 16);
  for (; at < end; at++) sum += view.getUint8(at);
  return sum & 0xff;
}

/** Puts a client's value in quotation marks for use in Text(58), truncated to 40 characters. */
export function quoted(value: string): string {
  return `"${value.length > 40 ? `${value.slice(0, 40)}...` : value}"`;
}

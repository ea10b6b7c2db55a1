export const SOH = 0x01;
export const EQUALS = 0x3d;
export const MINUS = 0x2d;
export const POINT = 0x2e;
export const ZERO = 0x30;

/** The whole number that the bytes spell, or -1 when they are not all digits. */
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

/** One character a byte, so that any text goes back out exactly as it came. */
export function textAt(bytes: Buffer, start: number, end: number): string {
  // Calling into Node costs more than joining a few characters.
  if (end - start > 8) return bytes.toString('latin1', start, end);
  let text = '';
  for (let at = start; at < end; at++) text += String.fromCharCode(bytes[at] ?? 0);
  return text;
}

export function checksum(bytes: Buffer, start: number, end: number): number {
  let sum = 0;
  for (let at = start; at < end; at++) sum += bytes[at] ?? 0;
  return sum & 0xff;
}

/** A client's value, cut short enough to quote in a Text. */
export function quoted(value: string): string {
  return `"${value.length > 40 ? `${value.slice(0, 40)}...` : value}"`;
}

import { fstatSync, readSync } from 'node:fs';
import { crc32 } from 'node:zlib';

// A line is a CRC-32 in hex, a mark, and a JSON list of facts. The mark is "+" if the batch goes on, and "." at its end.
// Each CRC goes on from that of the line before, so that a line that is lost, repeated or moved shows too.

const FACTS_A_LINE = 500;
const CHECKSUM_LENGTH = 8;
const BLOCK_BYTES = 4 * 1_048_576;
const NEWLINE = 0x0a;
const FULL_STOP = 0x2e;

const checksumOf = (bytes: Buffer, previous: number): string =>
  crc32(bytes, previous).toString(16).padStart(CHECKSUM_LENGTH, '0');

export function crcOf(line: Buffer): number {
  return parseInt(line.toString('latin1', 0, CHECKSUM_LENGTH), 16);
}

/** The lines of one batch, after a line whose CRC is `crc`. None for no facts. */
export function* encodeBatch(facts: Iterable<unknown>, crc = 0): Generator<Buffer> {
  let chunk: unknown[] = [];
  for (const fact of facts) {
    if (chunk.length === FACTS_A_LINE) {
      const line = encodeLine('+', chunk, crc);
      yield line;
      [chunk, crc] = [[], crcOf(line)];
    }
    chunk.push(fact);
  }
  if (chunk.length > 0) yield encodeLine('.', chunk, crc);
}

function encodeLine(mark: string, facts: readonly unknown[], previous: number): Buffer {
  const line = Buffer.from(`00000000${mark}${stringify(facts)}\n`);
  line.write(checksumOf(line.subarray(CHECKSUM_LENGTH, -1), previous));
  return line;
}

/** A replacer is slow, and a sum too large for a number is rare. */
function stringify(facts: readonly unknown[]): string {
  try {
    return JSON.stringify(facts);
  } catch {
    return JSON.stringify(facts, (_key, value: unknown) =>
      typeof value === 'bigint' ? { bigint: String(value) } : value,
    );
  }
}

export function isSound(line: Buffer, previous: number): boolean {
  return line.toString('latin1', 0, CHECKSUM_LENGTH) === checksumOf(line.subarray(CHECKSUM_LENGTH), previous);
}

export function endsBatch(line: Buffer): boolean {
  return line[CHECKSUM_LENGTH] === FULL_STOP;
}

export function factsIn(line: Buffer): unknown[] {
  const text = line.toString('utf8', CHECKSUM_LENGTH + 1);
  const revive = (_key: string, value: unknown): unknown =>
    typeof value === 'object' && value && 'bigint' in value ? BigInt(String(value.bigint)) : value;
  return JSON.parse(text, text.includes('{"bigint":') ? revive : undefined) as unknown[];
}

/** Each line without its end, and the offset after it. What follows the last line end comes with `isWhole` false. */
export function* readLines(fd: number): Generator<{ line: Buffer; end: number; isWhole: boolean }> {
  const blockBytes = Math.min(BLOCK_BYTES, fstatSync(fd).size);
  let rest: Buffer[] = [];
  let offset = 0;
  for (
    let count, block;
    (count = readSync(fd, (block = Buffer.allocUnsafe(blockBytes)), 0, blockBytes, offset)) > 0;
    offset += count
  ) {
    const bytes = block.subarray(0, count);
    let start = 0;
    for (let at; (at = bytes.indexOf(NEWLINE, start)) >= 0; start = at + 1, rest = []) {
      const tail = bytes.subarray(start, at);
      yield { line: rest.length > 0 ? Buffer.concat([...rest, tail]) : tail, end: offset + at + 1, isWhole: true };
    }
    if (start < count) rest.push(bytes.subarray(start));
  }
  if (rest.length > 0) yield { line: Buffer.concat(rest), end: offset, isWhole: false };
}

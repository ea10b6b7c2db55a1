import { crc32 } from 'node:zlib';
import { InputError } from '../../common/input-error.js';
import { StoreDamage } from './blocks.js';
import { readAt, writeAt } from './files.js';

// Every file of a store starts with a line that names the format. Groups of numbers follow, each with its own CRC-32:
// the file's identity, a range of the log, and from version 4 on the file's links. Only the range is ever rewritten.

export const FORMAT_VERSION = 4;
/** From this version on, a store is a log of blocks that is read as it is. An older store is converted. */
export const FIRST_LOG_VERSION = 3;
const FIRST_LINE = Buffer.from(`fixvenue store ${FORMAT_VERSION}\n`);
const IDENTITY_AT = FIRST_LINE.length;
const RANGE_AT = IDENTITY_AT + 3 * 8 + 4;
const LINKS_AT = RANGE_AT + 2 * 8 + 4;
export const FILE_HEADER_BYTES = LINKS_AT + 3 * 8 + 4;
/** A snapshot has this in place of a position, so that it cannot be taken for a part of the log. */
export const SNAPSHOT_BASE = -1;

/** What the rest of the store must be like. The links show whether a file is missing, or is from another store. */
export interface FileLinks {
  /** The position at which the file before this one ends. */
  readonly previousEnd: number;
  /** The log before this position was deleted on purpose. */
  readonly keptFrom: number;
  /** The ID that the store had before its last reset, or zero. */
  readonly replacedStoreId: number;
}

export interface FileHeader {
  /** A random number that the files of one store share. A reset picks a new one. */
  readonly storeId: number;
  /** The position in the log of the file's first byte. */
  readonly base: number;
  /** The market time at which the file was created. */
  readonly begunAt: number;
  /** Undefined in a file of version 3. */
  readonly links: FileLinks | undefined;
}

export interface LogRange {
  readonly start: number;
  readonly end: number;
}

/** The offset in the file of its first block. */
export function headerBytesOf({ links }: FileHeader): number {
  return links ? FILE_HEADER_BYTES : LINKS_AT;
}

/** The position in the log of the file's first block. */
export function firstBlockOf(header: FileHeader): number {
  return header.base + headerBytesOf(header);
}

export function writeFileHeader(fd: number, header: FileHeader & { links: FileLinks }, { start, end }: LogRange): void {
  const { storeId, base, begunAt, links } = header;
  const groups = [
    [storeId, base, begunAt],
    [start, end],
    [links.previousEnd, links.keptFrom, links.replacedStoreId],
  ];
  writeAt(fd, 0, Buffer.concat([FIRST_LINE, ...groups.map(encode)]));
}

export function writeRange(fd: number, { start, end }: LogRange): void {
  writeAt(fd, RANGE_AT, encode([start, end]));
}

/** Reads the fixed part of a file's header. Throws a StoreDamage if it is corrupt. */
export function readFileHeader(fd: number, file: string): FileHeader {
  const hasLinks = readVersion(fd, file) > FIRST_LOG_VERSION;
  const [storeId = 0, base = 0, begunAt = 0] = decode(fd, IDENTITY_AT, 3);
  if (!hasLinks) return { storeId, base, begunAt, links: undefined };
  const [previousEnd = 0, keptFrom = 0, replacedStoreId = 0] = decode(fd, LINKS_AT, 3);
  return { storeId, base, begunAt, links: { previousEnd, keptFrom, replacedStoreId } };
}

/** Reads the log range in a file's header. Throws a StoreDamage if it is corrupt. */
export function readRange(fd: number): LogRange {
  const [start = 0, end = 0] = decode(fd, RANGE_AT, 2);
  return { start, end };
}

/** Reads a file's format version. Throws a StoreDamage if it has none, or an InputError if the version is too new. */
export function readVersion(fd: number, file: string): number {
  const version = Number(/^fixvenue store ([1-9]\d*)\n/.exec(readAt(fd, 0, 40).toString('latin1'))?.[1]);
  if (Number.isNaN(version)) throw new StoreDamage('its first line is not that of a fixvenue store');
  if (version <= FORMAT_VERSION) return version;
  throw new InputError(
    `${file}: the store has format version ${version}, and this fixvenue reads up to ${FORMAT_VERSION}. Use a newer one. Nothing was changed.`,
  );
}

function encode(numbers: readonly number[]): Buffer {
  const bytes = Buffer.allocUnsafe(8 * numbers.length + 4);
  numbers.forEach((number, index) => bytes.writeDoubleLE(number, 8 * index));
  bytes.writeUInt32LE(crc32(bytes.subarray(0, -4)), 8 * numbers.length);
  return bytes;
}

function decode(fd: number, offset: number, count: number): number[] {
  const bytes = readAt(fd, offset, 8 * count + 4);
  if (bytes.length < 8 * count + 4 || crc32(bytes.subarray(0, -4)) !== bytes.readUInt32LE(8 * count))
    throw new StoreDamage('its header fails its checksum');
  return Array.from({ length: count }, (_, index) => bytes.readDoubleLE(8 * index));
}

import { closeSync, fsyncSync, openSync, readSync, writeSync } from 'node:fs';
import { causeOf, InputError } from '../../common/input-error.js';
import { StoreDamage } from './blocks.js';

/** Where the bytes of a log are kept. A position counts from the start of the log, over all of its files. */
export interface LogFiles {
  /** The name to use in error messages. */
  readonly name: string;
  write(position: number, bytes: Buffer): void;
  /** Returns fewer bytes where a file ends, and none for a part of the log that has been deleted. */
  read(position: number, length: number): Buffer;
}

/** Thrown when the store cannot be read or written. The venue must stop. */
export class StoreFailure extends InputError {}

/** Runs `work`, and turns damage or an operating system error into a StoreFailure that names `file`. */
export function guarded<Result>(
  file: string,
  verb: 'read' | 'written' | 'opened' | 'copied',
  work: () => Result,
): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof StoreDamage)
      throw new StoreFailure(
        `${file}: the store is damaged: ${error.message}. Restore a copy, or name a new folder. Nothing was changed.`,
      );
    if (!(error instanceof Error && 'errno' in error)) throw error;
    throw new StoreFailure(`${file}: the store cannot be ${verb}: ${causeOf(error)}.`);
  }
}

export function writeAt(fd: number, offset: number, bytes: Buffer): void {
  for (let done = 0; done < bytes.length;) done += writeSync(fd, bytes, done, bytes.length - done, offset + done);
}

export function readAt(fd: number, offset: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  return bytes.subarray(0, readSync(fd, bytes, 0, length, offset));
}

export function withFile<Result>(file: string, flags: string, work: (fd: number) => Result): Result {
  const fd = openSync(file, flags);
  try {
    return work(fd);
  } finally {
    closeSync(fd);
  }
}

/** Makes a rename in the folder survive a power cut. Windows cannot open a folder, and needs no such step. */
export function syncFolder(folder: string): void {
  if (process.platform !== 'win32') withFile(folder, 'r', fsyncSync);
}

const SCAN_BYTES = 65_536;

/** Whether the file holds only zeros from an offset on. A power cut can leave a file longer than what was written. */
export function isZeroFrom(fd: number, offset: number): boolean {
  for (let at = offset, bytes; (bytes = readAt(fd, at, SCAN_BYTES)).length > 0; at += bytes.length)
    if (bytes.some((byte) => byte !== 0)) return false;
  return true;
}

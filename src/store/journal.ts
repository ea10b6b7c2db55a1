import {
  closeSync,
  existsSync,
  fdatasyncSync,
  fsyncSync,
  ftruncateSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  writeSync,
} from 'node:fs';
import path from 'node:path';
import { causeOf, InputError } from '../settings/input-error.js';
import { crcOf, encodeBatch, endsBatch, factsIn, isSound, readLines } from './lines.js';
import { Lock } from './lock.js';

const FORMAT_VERSION = 1;

export interface JournalOptions {
  readonly fsync: boolean;
  readonly snapshotKiB: number;
}

/** A store's one file: a header, a snapshot, then a batch for each turn. A batch counts in whole or not at all. */
export class Journal {
  readonly file: string;
  private readonly lock: Lock;
  private fd: number | undefined;
  /** Where the last whole batch ends, and where the first does. */
  private size = 0;
  private snapshotSize = 0;
  /** That of the last whole batch's last line. */
  private crc = 0;

  constructor(
    private readonly folder: string,
    private readonly options: JournalOptions,
  ) {
    this.file = path.join(folder, 'journal');
    this.lock = new Lock(folder);
  }

  /** Since a snapshot is due when the file has doubled, the cost of all of them is in proportion to the traffic. */
  get needsSnapshot(): boolean {
    return (
      this.size === 0 || this.size - this.snapshotSize > Math.max(this.snapshotSize, this.options.snapshotKiB * 1024)
    );
  }

  /** Gives each stored fact to `take`, and changes nothing. Throws an InputError. */
  read(take: (fact: unknown) => void): void {
    this.lock.check();
    if (!existsSync(this.file)) return;
    this.guard('read', () => {
      const fd = openSync(this.file, 'r');
      try {
        this.verify(fd);
        let number = 0;
        for (const { line, end } of readLines(fd))
          if (number++ > 0 && end <= this.size) factsIn(line).forEach((fact) => take(fact));
      } finally {
        closeSync(fd);
      }
    });
  }

  /** Takes the lock, and cuts off a torn tail. Throws an InputError. */
  claim(): void {
    this.guard('opened', () => {
      mkdirSync(this.folder, { recursive: true });
      this.lock.take();
      if (this.size === 0) return;
      this.fd = openSync(this.file, 'r+');
      ftruncateSync(this.fd, this.size);
    });
  }

  /** Throws an InputError. What it wrote by then is a torn tail. */
  append(facts: Iterable<unknown>): void {
    const { fd, size } = this;
    if (fd === undefined) throw new Error('The journal is not open');
    this.guard('written', () => {
      [this.size, this.crc] = writeAll(fd, encodeBatch(facts, this.crc), size, this.crc);
      if (this.options.fsync && this.size > size) fdatasyncSync(fd);
    });
  }

  /** Replaces the file in one step. Throws an InputError, and then the old one stands. */
  snapshot(facts: Iterable<unknown>): void {
    const draft = `${this.file}.new`;
    this.guard('written', () => {
      const fd = openSync(draft, 'w');
      try {
        const [start] = writeAll(fd, [Buffer.from(`fixvenue store ${FORMAT_VERSION}\n`)], 0, 0);
        const [size, crc] = writeAll(fd, encodeBatch(facts), start, 0);
        // Whatever the setting, or a power cut could take the whole store with it.
        fsyncSync(fd);
        renameSync(draft, this.file);
        [this.size, this.snapshotSize, this.crc] = [size, size, crc];
      } catch (error) {
        closeSync(fd);
        rmSync(draft, { force: true });
        throw error;
      }
      if (this.fd !== undefined) closeSync(this.fd);
      this.fd = fd;
      if (this.options.fsync && process.platform !== 'win32') syncFolder(this.folder);
    });
  }

  close(): void {
    if (this.fd !== undefined) closeSync(this.fd);
    this.fd = undefined;
    this.lock.release();
  }

  private verify(fd: number): void {
    const refuse = (why: string): InputError => new InputError(`${this.file}: ${why} Nothing was changed.`);
    const damaged = (where: string): InputError =>
      refuse(`the store is damaged: ${where}. Restore a copy, or name a new folder.`);
    let [number, previous] = [0, 0];
    for (const { line, end, isWhole } of readLines(fd)) {
      if (++number === 1) {
        const version = /^fixvenue store ([1-9]\d*)$/.exec(line.toString('latin1', 0, 40))?.[1];
        if (version === undefined) throw damaged('its first line is not that of a fixvenue store');
        if (Number(version) > FORMAT_VERSION)
          throw refuse(
            `the store has format version ${version}, and this fixvenue reads up to ${FORMAT_VERSION}. Use a newer one.`,
          );
      } else if (isWhole ? !isSound(line, previous) : isSound(line.subarray(0, -1), previous))
        throw damaged(`line ${number} fails its checksum`);
      else if (isWhole) {
        previous = crcOf(line);
        if (endsBatch(line)) [this.size, this.snapshotSize, this.crc] = [end, this.snapshotSize || end, previous];
      }
    }
    // A snapshot is put in place whole, so no crash can tear it.
    if (this.size === 0) throw damaged('its snapshot is cut short');
  }

  private guard(verb: string, work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof Error && 'errno' in error)) throw error;
      throw new InputError(`${this.file}: the store cannot be ${verb}: ${causeOf(error)}.`);
    }
  }
}

/** Returns the offset after them, and the last one's CRC. */
function writeAll(fd: number, lines: Iterable<Buffer>, start: number, previous: number): [number, number] {
  let [offset, crc] = [start, previous];
  for (const line of lines) {
    for (let done = 0; done < line.length;) done += writeSync(fd, line, done, line.length - done, offset + done);
    [offset, crc] = [offset + line.length, crcOf(line)];
  }
  return [offset, crc];
}

function syncFolder(folder: string): void {
  const fd = openSync(folder, 'r');
  try {
    fsyncSync(fd);
  } finally {
    closeSync(fd);
  }
}

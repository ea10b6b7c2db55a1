import {
  close,
  closeSync,
  existsSync,
  fdatasyncSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  mkdirSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
} from 'node:fs';
import path from 'node:path';
import { causeOf, InputError } from '../settings/input-error.js';
import { blocksOf, readFacts, type Batch, type Packing } from './batch.js';
import { Damage, readBlocks, writeAll, writeBlock, type Position } from './blocks.js';
import { CellWriter } from './cells.js';
import { Lock } from './lock.js';
import { readVersion1 } from './version-1.js';

const FORMAT_VERSION = 2;
const FIRST_LINE = Buffer.from(`fixvenue store ${FORMAT_VERSION}\n`);
const START: Position = { offset: FIRST_LINE.length, crc: 0 };
/** A snapshot goes to the disk as it is written, so that no one wait is long. */
const SYNC_BYTES = 4 * 1_048_576;

export interface JournalOptions {
  readonly fsync: boolean;
  readonly snapshotKiB: number;
}

/** A store's one file: a line that names the format, a snapshot, then a batch for each turn. Methods throw an InputError. */
export class Journal<Fact> {
  readonly file: string;
  private readonly draft: string;
  private readonly lock: Lock;
  private readonly out = new CellWriter();
  private fd: number | undefined;
  /** Where the last whole batch ends. */
  private end = START;
  /** Zero while there is no file of this format. */
  private snapshotSize = 0;
  /** The snapshot under way. Each step says how many bytes it wrote. */
  private writing: Generator<number, void> | undefined;
  private sizeAtLastSlice = 0;

  constructor(
    private readonly folder: string,
    private readonly options: JournalOptions,
    private readonly packing: Packing<Fact>,
  ) {
    this.file = path.join(folder, 'journal');
    this.draft = `${this.file}.new`;
    this.lock = new Lock(folder);
  }

  /** False for a new store, or one of an older format. */
  get canAppend(): boolean {
    return this.snapshotSize > 0;
  }

  /** When the file may be half waste, so that all snapshots together cost no more than the traffic does. */
  isSnapshotDue(leastStateBytes: number): boolean {
    const state = Math.max(this.snapshotSize, leastStateBytes);
    return !this.writing && this.end.offset - state > Math.max(state, this.options.snapshotKiB * 1024);
  }

  /** Gives each stored fact to `take`, and changes nothing. */
  read(take: (fact: Fact) => void): void {
    this.lock.check();
    if (!existsSync(this.file)) return;
    this.guard('read', () => {
      const fd = openSync(this.file, 'r');
      try {
        const size =
          this.versionOf(fd) === 1
            ? readVersion1(fd, (fact) => take(this.packing.fromVersion1(fact)))
            : this.readBatches(fd, take);
        // A snapshot is put in place whole, so no crash can tear it.
        if (size === 0) throw new Damage('its snapshot is cut short');
      } finally {
        closeSync(fd);
      }
    });
  }

  /** Takes the lock, and cuts off a torn tail. */
  claim(): void {
    this.guard('opened', () => {
      mkdirSync(this.folder, { recursive: true });
      this.lock.take();
      rmSync(this.draft, { force: true });
      if (!this.canAppend) return;
      this.fd = openSync(this.file, 'r+');
      ftruncateSync(this.fd, this.end.offset);
    });
  }

  /** If it throws, what it wrote is a torn tail. */
  append(batch: Batch<Fact>): void {
    const { fd } = this;
    if (fd === undefined) throw new Error('The journal is not open');
    this.guard('written', () => {
      for (const block of blocksOf(batch, this.packing, this.out)) this.end = writeBlock(fd, this.end, block);
      if (this.options.fsync) fdatasyncSync(fd);
    });
  }

  /**
   * Starts a new file, which `writeSnapshot` fills. The facts may show any later state, because the batches that are
   * appended meanwhile follow them there.
   */
  beginSnapshot(state: Batch<Fact>): void {
    this.writing?.return();
    this.writing = this.rewrite(state, this.end);
    this.sizeAtLastSlice = this.end.offset;
  }

  /** Goes on with the snapshot, if there is one, for about this long, and fast enough to catch up with the appends. */
  writeSnapshot(ms: number): void {
    const deadline = performance.now() + ms;
    let owed = 2 * (this.end.offset - this.sizeAtLastSlice);
    this.guard('written', () => {
      while (this.writing) {
        const step = this.writing.next();
        if (step.done) this.writing = undefined;
        else if ((owed -= step.value) <= 0 && performance.now() >= deadline) break;
      }
    });
    this.sizeAtLastSlice = this.end.offset;
  }

  close(): void {
    this.writing?.return();
    if (this.fd !== undefined) closeSync(this.fd);
    this.fd = this.writing = undefined;
    this.lock.release();
  }

  /** The old file stands until the last step. */
  private *rewrite(state: Batch<Fact>, from: Position): Generator<number, void> {
    const old = this.fd;
    const fd = openSync(this.draft, 'w+');
    try {
      writeAll(fd, 0, FIRST_LINE);
      let [end, synced, snapshotSize] = [START, 0, 0];
      const since = old === undefined ? [] : readBlocks(old, from, () => this.end.offset);
      for (const blocks of [blocksOf(state, this.packing, new CellWriter()), since]) {
        for (const block of blocks) {
          end = writeBlock(fd, end, block);
          if (end.offset - synced >= SYNC_BYTES) {
            fdatasyncSync(fd);
            synced = end.offset;
          }
          yield block.content.length;
        }
        snapshotSize ||= end.offset;
      }
      // Whatever the setting, or a power cut could take the whole store with it.
      fsyncSync(fd);
      renameSync(this.draft, this.file);
      [this.fd, this.end, this.snapshotSize] = [fd, end, snapshotSize];
    } finally {
      if (this.fd !== fd) {
        closeSync(fd);
        rmSync(this.draft, { force: true });
      }
    }
    // Freeing a large file takes a while.
    if (old !== undefined) close(old);
    if (this.options.fsync && process.platform !== 'win32') syncFolder(this.folder);
  }

  private versionOf(fd: number): number {
    const start = Buffer.alloc(40);
    readSync(fd, start, 0, start.length, 0);
    const version = Number(/^fixvenue store ([1-9]\d*)\n/.exec(start.toString('latin1'))?.[1]);
    if (Number.isNaN(version)) throw new Damage('its first line is not that of a fixvenue store');
    if (version <= FORMAT_VERSION) return version;
    throw new InputError(
      `${this.file}: the store has format version ${version}, and this fixvenue reads up to ${FORMAT_VERSION}. Use a newer one. Nothing was changed.`,
    );
  }

  /** Checks them all first. Returns the snapshot's size. */
  private readBatches(fd: number, take: (fact: Fact) => void): number {
    const { size } = fstatSync(fd);
    for (const { endsBatch, after } of readBlocks(fd, START, () => size))
      if (endsBatch) [this.end, this.snapshotSize] = [after, this.snapshotSize || after.offset];
    for (const block of readBlocks(fd, START, () => this.end.offset)) readFacts(block, this.packing, take);
    return this.snapshotSize;
  }

  private guard(verb: string, work: () => void): void {
    try {
      work();
    } catch (error) {
      if (error instanceof Damage)
        throw new InputError(
          `${this.file}: the store is damaged: ${error.message}. Restore a copy, or name a new folder. Nothing was changed.`,
        );
      if (!(error instanceof Error && 'errno' in error)) throw error;
      throw new InputError(`${this.file}: the store cannot be ${verb}: ${causeOf(error)}.`);
    }
  }
}

function syncFolder(folder: string): void {
  const fd = openSync(folder, 'r');
  try {
    fsyncSync(fd);
  } finally {
    closeSync(fd);
  }
}

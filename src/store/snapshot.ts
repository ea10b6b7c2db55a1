import { closeSync, existsSync, fstatSync, fsyncSync, openSync, renameSync, rmSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { BlockLog } from './log/block-log.js';
import { readBlocks, StoreDamage, type Block } from './log/blocks.js';
import {
  FILE_HEADER_BYTES,
  headerBytesOf,
  readFileHeader,
  readRange,
  SNAPSHOT_BASE,
  writeFileHeader,
  writeRange,
  type LogRange,
} from './log/file-header.js';
import { guarded, readAt, withFile, writeAt } from './log/files.js';
import type { JournalFiles } from './log/journal-files.js';
import { snapshotIn } from './log/segments.js';
import { RECORD, type StateRecord } from './schema/records.js';

// A snapshot holds the current state and no history. It is written while the venue trades, so it may mix older and
// newer values. A restart fixes that by replaying the log from the point at which the snapshot began.

export interface StoredSnapshot {
  /** The log's position when the snapshot was begun, and when it was finished. */
  readonly range: LogRange;
  readonly size: number;
  read(take: (block: Block) => void): void;
}

/** Returns undefined if the log has no snapshot. Throws a StoreDamage if the snapshot is corrupt. */
export function findSnapshot(folder: string, storeId: number): StoredSnapshot | undefined {
  const file = snapshotIn(folder);
  if (!existsSync(file)) return undefined;
  return withFile(file, 'r', (fd) => {
    const header = readFileHeader(fd, file);
    if (header.storeId !== storeId) return undefined;
    if (header.links && header.base !== SNAPSHOT_BASE) throw new StoreDamage('its snapshot is a part of the log');
    const blocksIn = (each: number): Iterable<Block> =>
      readBlocks((at, length) => readAt(each, at, length), headerBytesOf(header));
    let isWhole = false;
    for (const { endsBatch } of blocksIn(fd)) isWhole = endsBatch;
    if (!isWhole) throw new StoreDamage('its snapshot fails its checksum');
    return {
      range: readRange(fd),
      size: fstatSync(fd).size,
      read: (take) =>
        withFile(file, 'r', (again) => {
          for (const block of blocksIn(again)) take(block);
        }),
    };
  });
}

export function removeSnapshot(folder: string): void {
  rmSync(snapshotIn(folder), { force: true });
}

const RECORDS_BETWEEN_CLOCK_CHECKS = 256;

/** A snapshot that is being written. The old snapshot stays valid until this one is complete and synced. */
export class SnapshotDraft {
  private readonly draft: string;
  private readonly log: BlockLog;
  private readonly records: Generator<StateRecord>;
  private fd: number | undefined;
  private isAbandoned = false;

  constructor(
    private readonly folder: string,
    private readonly journal: JournalFiles,
    /** The log's position when the snapshot began. */
    readonly start: number,
    state: readonly Iterable<StateRecord>[],
  ) {
    const name = (this.draft = `${snapshotIn(folder)}.new`);
    const fd = (this.fd = openSync(name, 'w'));
    const links = { previousEnd: 0, keptFrom: 0, replacedStoreId: 0 };
    writeFileHeader(fd, { ...journal.newest, base: SNAPSHOT_BASE, links }, { start, end: start });
    this.log = new BlockLog(
      { name, write: (at, bytes) => writeAt(fd, at, bytes), read: (at, length) => readAt(fd, at, length) },
      FILE_HEADER_BYTES,
    );
    this.records = (function* () {
      for (const records of state) yield* records;
    })();
  }

  get size(): number {
    return this.log.position;
  }

  get isWritten(): boolean {
    return this.fd === undefined;
  }

  /** Writes for about `ms` milliseconds. `logPosition` is the log's current position. */
  writeFor(ms: number, logPosition: number): void {
    const { log, fd } = this;
    if (fd === undefined) return;
    const deadline = performance.now() + ms;
    for (let count = 1, next; !(next = this.records.next()).done; count++) {
      RECORD.write(log.out, next.value);
      log.endRecord();
      if (count % RECORDS_BETWEEN_CLOCK_CHECKS === 0 && performance.now() >= deadline) return;
    }
    log.endBatch();
    writeRange(fd, { start: this.start, end: logPosition });
    this.closeFile();
  }

  /** Puts the snapshot in place. The syncs run on another thread, so they hold up no session. */
  async commit(): Promise<void> {
    let failure: unknown;
    // The log is synced too, because the snapshot's indexes point into it.
    for (const file of [this.journal.name, this.draft]) await sync(file).catch((error: unknown) => (failure = error));
    if (this.isAbandoned) return;
    guarded(this.draft, 'written', () => {
      if (failure instanceof Error) throw failure;
      renameSync(this.draft, snapshotIn(this.folder));
    });
  }

  /** A blocking commit(), for a caller that cannot continue until the snapshot is in place. */
  commitNow(): void {
    withFile(this.draft, 'r+', fsyncSync);
    renameSync(this.draft, snapshotIn(this.folder));
  }

  abandon(): void {
    this.isAbandoned = true;
    this.closeFile();
    rmSync(this.draft, { force: true });
  }

  private closeFile(): void {
    if (this.fd !== undefined) closeSync(this.fd);
    this.fd = undefined;
  }
}

async function sync(file: string): Promise<void> {
  const handle = await open(file, 'r+');
  await handle.datasync().finally(() => handle.close());
}

import { randomInt } from 'node:crypto';
import {
  closeSync,
  existsSync,
  fdatasyncSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import path from 'node:path';
import { StoreDamage } from './blocks.js';
import {
  FILE_HEADER_BYTES,
  readVersion,
  writeFileHeader,
  writeRange,
  type FileLinks,
  type LogRange,
} from './file-header.js';
import { readAt, syncFolder, withFile, writeAt, type LogFiles } from './files.js';
import {
  historyFilesIn,
  historyIn,
  historyName,
  isReplacedBy,
  journalIn,
  readableSegmentIn,
  segmentsIn,
  snapshotIn,
  type Segment,
} from './segments.js';

const LARGEST_STORE_ID = 2 ** 48 - 1;

/**
 * The log of a store. New batches go to the file `journal`. From time to time that file moves into `history/`, where it
 * never changes again. Windows cannot rename a file that is open, so each is closed first.
 */
export class JournalFiles implements LogFiles {
  /** The path of `journal`. */
  readonly name: string;
  /** Oldest first. The last is the one being written. */
  segments: Segment[] = [];
  /** The log before this position is gone on purpose, and reads as empty. */
  keptFrom = 0;
  /** The first file of a new log is written under this name. It replaces `journal` once it holds the whole state. */
  private readonly draft: string;
  /** The next `journal` has this name while the current one is being moved to the history. */
  private readonly next: string;
  private fd: number | undefined;
  private checks = 0;

  constructor(readonly folder: string) {
    this.name = journalIn(folder);
    this.draft = `${this.name}.new`;
    this.next = `${this.name}.next`;
  }

  get newest(): Segment {
    const segment = this.segments.at(-1);
    if (!segment) throw new Error('The journal is not open');
    return segment;
  }

  get isDraft(): boolean {
    return this.newest.file === this.draft;
  }

  /** The format version of the store in the folder. Undefined for a new store. */
  storedVersion(): number | undefined {
    const { name, folder } = this;
    if (!existsSync(name) && existsSync(this.next)) renameSync(this.next, name);
    if (existsSync(name)) return withFile(name, 'r', (fd) => readVersion(fd, name));
    if (historyFilesIn(folder).length > 0) throw new StoreDamage('the file is missing, and the folder has a history');
    if (existsSync(snapshotIn(folder))) throw new StoreDamage('the file is missing, and the folder has a snapshot');
    return undefined;
  }

  open(): void {
    this.segments = segmentsIn(this.folder);
    this.keptFrom = this.newest.links?.keptFrom ?? keptFromInVersion3(this.segments);
    this.fd = openSync(this.name, 'r+');
  }

  /** Starts a new, empty log, and returns its first position. The old log stays valid until commitDraft(). */
  beginDraft(now: number): number {
    const old = this.segments.at(-1);
    const replacedStoreId = (old && this.isDraft ? old.links?.replacedStoreId : old?.storeId) ?? 0;
    const links = { previousEnd: 0, keptFrom: 0, replacedStoreId };
    const segment = { file: this.draft, storeId: randomInt(1, LARGEST_STORE_ID), base: 0, begunAt: now, links };
    this.closeFile();
    this.segments = [segment];
    this.keptFrom = 0;
    create(segment);
    this.fd = openSync(this.draft, 'r+');
    return FILE_HEADER_BYTES;
  }

  commitDraft(): void {
    // This is synced whatever the fsync setting is, because a power cut could otherwise lose the whole store.
    fsyncSync(this.openFd);
    this.closeFile();
    renameSync(this.draft, this.name);
    syncFolder(this.folder);
    this.segments = [{ ...this.newest, file: this.name }];
    this.fd = openSync(this.name, 'r+');
    for (const file of historyFilesIn(this.folder)) rmSync(file, { force: true });
  }

  /** Moves `journal` into the history, and starts a new one at position `base`. Returns its first position. */
  startSegment(base: number, now: number): number {
    const { newest: old, keptFrom, folder } = this;
    const archived = { ...old, file: path.join(historyIn(folder), historyName(old.base)) };
    const previousEnd = old.base + fstatSync(this.openFd).size;
    const segment = { ...old, base, begunAt: now, links: { previousEnd, keptFrom, replacedStoreId: 0 } };
    fdatasyncSync(this.openFd);
    mkdirSync(historyIn(folder), { recursive: true });
    create({ ...segment, file: this.next });
    this.closeFile();
    renameSync(this.name, archived.file);
    renameSync(this.next, this.name);
    for (const each of [historyIn(folder), folder]) syncFolder(each);
    this.segments.splice(-1, 1, archived, segment);
    this.fd = openSync(this.name, 'r+');
    return base + FILE_HEADER_BYTES;
  }

  write(position: number, bytes: Buffer): void {
    writeAt(this.openFd, position - this.newest.base, bytes);
  }

  read(position: number, length: number): Buffer {
    const segment = this.segments.findLast(({ base }) => base <= position);
    if (!segment || position < this.keptFrom) return Buffer.alloc(0);
    const readFrom = (fd: number): Buffer => readAt(fd, position - segment.base, length);
    return segment === this.newest ? readFrom(this.openFd) : withFile(segment.file, 'r', readFrom);
  }

  /**
   * Records the last batch's range in the file header. If the file is later truncated, that shows how much is missing.
   */
  noteLastBatch(batch: LogRange, withSync: boolean): void {
    // The sync comes first, so that the header never names a batch that a power cut could still lose.
    if (withSync) fdatasyncSync(this.openFd);
    writeRange(this.openFd, batch);
  }

  /** Cuts off what follows the last complete batch. */
  cutAt(position: number): void {
    ftruncateSync(this.openFd, position - this.newest.base);
  }

  /**
   * Returns a file that was deleted, replaced or cut while the venue ran. Writing to such a journal would succeed and
   * keep nothing. Each call checks the journal, which must reach `end`, and one file of the history.
   */
  findVanished(end: number): string | undefined {
    const { newest, segments } = this;
    const found = statSync(newest.file, { throwIfNoEntry: false, bigint: true });
    if (found?.ino !== fstatSync(this.openFd, { bigint: true }).ino || found.size < end - newest.base)
      return newest.file;
    const older = segments[this.checks++ % segments.length];
    return older && !existsSync(older.file) ? older.file : undefined;
  }

  /** Deletes the files that end before `keptFrom`. */
  removeExpired(): void {
    const count = this.segments.findLastIndex(({ base }) => base <= this.keptFrom);
    for (const { file } of this.segments.splice(0, count)) rmSync(file, { force: true });
  }

  /** Deletes unfinished files, and the history of an earlier log. */
  removeLeftovers(): void {
    const kept = new Set(this.segments.map(({ file }) => file));
    for (const file of [this.draft, this.next]) rmSync(file, { force: true });
    for (const file of historyFilesIn(this.folder)) {
      const segment = kept.has(file) ? undefined : readableSegmentIn(file);
      if (segment && isReplacedBy(this.newest, segment)) rmSync(file);
    }
  }

  close(): void {
    this.closeFile();
    if (this.segments.length > 0 && this.isDraft) rmSync(this.draft, { force: true });
    this.segments = [];
  }

  private get openFd(): number {
    if (this.fd === undefined) throw new Error('The journal is not open');
    return this.fd;
  }

  private closeFile(): void {
    if (this.fd !== undefined) closeSync(this.fd);
    this.fd = undefined;
  }
}

const LEAST_RETENTION_MS = 86_400_000;

/** Version 3 did not record what `retention` had deleted. It can have deleted only files that ended over a day earlier. */
function keptFromInVersion3(segments: readonly Segment[]): number {
  const [oldest, newest] = [segments[0], segments.at(-1)];
  return oldest && newest && oldest.begunAt <= newest.begunAt - LEAST_RETENTION_MS ? oldest.base : 0;
}

function create(segment: Segment & { links: FileLinks }): void {
  withFile(segment.file, 'w', (fd) => {
    const start = segment.base + FILE_HEADER_BYTES;
    writeFileHeader(fd, segment, { start, end: start });
    fsyncSync(fd);
  });
}

import { existsSync, mkdirSync } from 'node:fs';
import type { Log } from '../fix/session/host.js';
import type { WireIds } from '../gateway/ids.js';
import { Archive } from './archive/archive.js';
import { replayLog, surveyLog } from './loading.js';
import { FIRST_LOG_VERSION, FORMAT_VERSION } from './log/file-header.js';
import { guarded, StoreFailure, syncFolder } from './log/files.js';
import { JournalFiles } from './log/journal-files.js';
import { Lock } from './log/lock.js';
import { snapshotIn } from './log/segments.js';
import { migrate } from './migration/migrate.js';
import { Progress } from './progress.js';
import { Restorer } from './restorer.js';
import { expiredCount, isNewDay } from './retention.js';
import type { VenueRecord } from './schema/records.js';
import { removeSnapshot, SnapshotDraft } from './snapshot.js';
import { StateWriter } from './state-writer.js';
import type { Storage } from './storage.js';
import type { VenueParts } from './venue-parts.js';

export interface StoreOptions {
  readonly fsync: boolean;
  readonly snapshotKiB: number;
  readonly journalKiB: number;
  readonly retentionDays: number;
  /** Whether to open a store that has lost more than its last batch, or some of its older history. */
  readonly acceptsLoss: boolean;
}

const SNAPSHOT_SLICE_MS = 15;
/** A start reads and checks about this much of the history that its snapshot has made unnecessary. */
const CHECKED_HISTORY_BYTES = 256 * 1_048_576;
/** Each new order, trade, fill, auction or report ID adds at least this many bytes to the log. */
const MIN_BYTES_PER_ID = 16;
/** A truncated store of an older format does not show how much it lost, so this much is assumed. */
const UNKNOWN_LOSS_BYTES = 160_000_000;

/** Keeps a venue's history and state in a folder, so that the venue can continue after any stop. */
export class Persistence implements Storage {
  readonly archive: Archive;
  private readonly files: JournalFiles;
  private readonly lock: Lock;
  private attached: { readonly parts: VenueParts; readonly state: StateWriter } | undefined;
  /** The size of the current snapshot, and the log position from which a restart would replay. */
  private stored = { size: 0, start: 0 };
  private snapshot: SnapshotDraft | undefined;

  constructor(
    readonly folder: string,
    private readonly options: StoreOptions,
    private readonly log: Log,
  ) {
    this.files = new JournalFiles(folder);
    this.archive = new Archive(this.files);
    this.lock = new Lock(folder);
  }

  restore(parts: VenueParts): VenueRecord | undefined {
    const { files } = this;
    this.attached = { parts, state: new StateWriter(parts) };
    try {
      guarded(files.name, 'opened', () => {
        mkdirSync(this.folder, { recursive: true });
        if (this.lock.take()) return;
        this.log.warn(
          `${this.folder}: this system gives no lock for the folder, so a second venue in another container or on ` +
            'another machine would not be noticed. Two venues destroy a store that they share.',
        );
      });
      return guarded(files.name, 'read', () => this.load(parts));
    } catch (error) {
      this.close();
      throw error;
    }
  }

  save(ids: WireIds): void {
    const { files, archive } = this;
    const { state } = this.venue;
    if (!files.isDraft && !archive.log.isInBatch && !state.hasChanged) return;
    guarded(files.name, 'written', () => {
      if (files.isDraft) return this.commitDraft(ids);
      state.writeChanges(ids);
      this.endBatch();
    });
  }

  tidy(ids: WireIds, onFailure: (error: unknown) => void): void {
    guarded(this.files.name, 'written', () => {
      this.checkFiles();
      if (!this.snapshot && this.isSegmentFull) this.startSegment(this.archive.log.position);
      if (!this.snapshot && this.isSnapshotDue) this.snapshot = this.beginSnapshot(ids);
      const { snapshot } = this;
      if (!snapshot || snapshot.isWritten) return;
      snapshot.writeFor(SNAPSHOT_SLICE_MS, this.archive.log.position);
      this.commitIfWritten(snapshot, onFailure);
    });
  }

  expire(ids: WireIds): void {
    const { files, archive, options } = this;
    const { now } = this.venue.parts.market.time;
    if (!isNewDay(files.newest, now)) return;
    guarded(files.name, 'written', () => {
      this.abandonSnapshot();
      const keptFrom = files.segments[expiredCount(files.segments, now, options.retentionDays)]?.base ?? 0;
      if (keptFrom > files.keptFrom) {
        this.venue.parts.orders.carryOver(keptFrom, this.venue.parts.market.state.engine.queries);
        // A restart must not need the files that go.
        this.snapshotNow(ids);
        files.keptFrom = keptFrom;
      }
      this.startSegment(archive.log.position);
      files.removeExpired();
      archive.forgetBlocks();
    });
  }

  probe(): void {
    // Opening the store has shown that it can be written.
  }

  reset(): void {
    this.abandonSnapshot();
    guarded(this.files.name, 'written', () =>
      this.archive.clear(this.files.beginDraft(this.venue.parts.market.time.now)),
    );
  }

  close(): void {
    this.abandonSnapshot();
    this.files.close();
    this.lock.release();
  }

  private get venue(): { readonly parts: VenueParts; readonly state: StateWriter } {
    if (!this.attached) throw new Error('The store has not been restored');
    return this.attached;
  }

  private load(parts: VenueParts): VenueRecord | undefined {
    const { files, log, options } = this;
    const version = files.storedVersion();
    const restorer = new Restorer(parts, files.name);
    if (version !== undefined && version >= FIRST_LOG_VERSION) return this.loadLog(restorer, version);
    this.reset();
    if (version === undefined) {
      log.info(`${this.folder} holds no store, so a new one is started.`);
      return restorer.finish();
    }
    const lostBytes = migrate(files.name, version, parts, restorer, {
      acceptsLoss: options.acceptsLoss,
      progress: new Progress(log, `Converting the store from format version ${version}`),
    });
    const venue = restorer.finish();
    return venue && this.afterLoss(venue, lostBytes, true);
  }

  private loadLog(restorer: Restorer, version: number): VenueRecord | undefined {
    const { files, archive, log, folder } = this;
    const progress = new Progress(log, 'Reading the store');
    const survey = surveyLog(files, {
      acceptsLoss: this.options.acceptsLoss,
      readBytes: CHECKED_HISTORY_BYTES,
      progress,
    });
    const { end, lostBytes, snapshot, snapshotFault, hole } = survey;
    if (hole) files.keptFrom = hole.wholeFrom;
    archive.log.restartAt(end);
    replayLog(files, survey, restorer, progress);
    const venue = restorer.finish();

    files.removeLeftovers();
    files.cutAt(end);
    if (snapshot) this.stored = { size: snapshot.size, start: snapshot.range.start };
    else removeSnapshot(folder);
    if (snapshotFault)
      log.warn(`${snapshotIn(folder)}: ${snapshotFault}, so the venue has read the whole log instead.`);
    if (hole) log.error(`${files.name}: ${hole.why}. The venue goes on without the history up to there.`);
    // The snapshot may point into the part that is lost, so those positions are never used again.
    const next = Math.max(end, snapshot?.range.end ?? 0);
    if (next > end || hole || version < FORMAT_VERSION) this.startSegment(next);
    this.venue.state.markStored();
    return venue && this.afterLoss(venue, lostBytes);
  }

  /** Throws a StoreFailure if a file of the log has gone. A snapshot that has gone is written again. */
  private checkFiles(): void {
    const vanished = this.files.findVanished(this.archive.log.writtenTo);
    if (vanished !== undefined)
      throw new StoreFailure(`${vanished}: the file was deleted, moved or cut while the venue was using the store.`);
    if (this.stored.size > 0 && !existsSync(snapshotIn(this.folder))) this.stored = { size: 0, start: -Infinity };
  }

  /**
   * The lost data may have held IDs that a client has seen. To avoid reusing them, skip as many IDs as could have
   * fitted in it.
   */
  private afterLoss(venue: VenueRecord, lostBytes: number, mayBeMore = false): VenueRecord {
    if (lostBytes === 0) return venue;
    const skipped = Math.ceil((lostBytes + (mayBeMore ? UNKNOWN_LOSS_BYTES : 0)) / MIN_BYTES_PER_ID);
    const { ids, recorder } = this.venue.parts.market.state.engine;
    for (const kind of ['order', 'trade', 'fill', 'auction'] as const) ids[kind] += skipped;
    recorder.hasChanged = true;
    this.log.error(
      `${this.files.name}: its last ${lostBytes} bytes were unfinished or lost, and are cut off. ` +
        (mayBeMore ? 'Its format cannot show whether more is gone. ' : '') +
        `The venue goes on from its state at ${new Date(venue.now).toISOString()}, and skips ${skipped} IDs of each kind so that none is used twice.`,
    );
    return { ...venue, reports: venue.reports + skipped };
  }

  private endBatch(): void {
    const { log } = this.archive;
    const start = log.endBatch();
    this.files.noteLastBatch({ start, end: log.position }, this.options.fsync);
  }

  /** Writes the whole state to a new log, and then replaces the old log with it. */
  private commitDraft(ids: WireIds): void {
    const { archive, files, folder } = this;
    for (const records of this.venue.state.everything(ids)) for (const record of records) archive.write(record);
    this.endBatch();
    this.stored = { size: 0, start: 0 };
    // A migrated history can be long, and no restart should have to replay it.
    const snapshot = this.isSnapshotDue ? this.beginSnapshot(ids) : undefined;
    snapshot?.writeFor(Infinity, archive.log.position);
    snapshot?.commitNow();
    files.commitDraft();
    if (snapshot) this.stored = { size: snapshot.size, start: snapshot.start };
    else removeSnapshot(folder);
  }

  /**
   * A snapshot is due only when the log since the last one is larger than that one. So snapshots never cost more than
   * the log does.
   */
  private get isSnapshotDue(): boolean {
    return this.archive.log.position - this.stored.start > Math.max(this.stored.size, this.options.snapshotKiB * 1024);
  }

  private get isSegmentFull(): boolean {
    return this.archive.log.position - this.files.newest.base > this.options.journalKiB * 1024;
  }

  private startSegment(base: number): void {
    this.archive.log.restartAt(this.files.startSegment(base, this.venue.parts.market.time.now));
  }

  private beginSnapshot(ids: WireIds): SnapshotDraft {
    const { archive } = this;
    return new SnapshotDraft(this.folder, this.files, archive.log.position, [
      archive.indexes.save(),
      ...this.venue.state.everything(ids),
    ]);
  }

  private snapshotNow(ids: WireIds): void {
    const snapshot = this.beginSnapshot(ids);
    snapshot.writeFor(Infinity, this.archive.log.position);
    snapshot.commitNow();
    syncFolder(this.folder);
    this.stored = { size: snapshot.size, start: snapshot.start };
  }

  private commitIfWritten(snapshot: SnapshotDraft, onFailure: (error: unknown) => void): void {
    if (!snapshot.isWritten) return;
    snapshot.commit().then(() => {
      if (this.snapshot !== snapshot) return;
      this.stored = { size: snapshot.size, start: snapshot.start };
      this.snapshot = undefined;
    }, onFailure);
  }

  private abandonSnapshot(): void {
    this.snapshot?.abandon();
    this.snapshot = undefined;
  }
}

import { causeOf, InputError } from '../common/input-error.js';
import type { Log } from '../fix/session/host.js';
import type { WireIds } from '../gateway/ids.js';
import { Archive } from './archive/archive.js';
import { FILE_HEADER_BYTES } from './log/file-header.js';
import { TemporaryFiles } from './log/temporary-files.js';
import { expiredCount, isNewDay } from './retention.js';
import type { VenueRecord } from './schema/records.js';
import type { VenueParts } from './venue-parts.js';

/** Where a venue keeps its data: in a store folder, or only until it stops. Methods throw an InputError. */
export interface Storage {
  readonly archive: Archive;
  /** The folder that holds the data. */
  readonly folder: string;
  /** Loads the stored state into a new venue. Returns undefined if nothing was stored. */
  restore(parts: VenueParts): VenueRecord | undefined;
  /** Finds out now whether the data can be written, so that a long-running venue does not find out later. */
  probe(): void;
  /** Stores a turn's changes. Call this at the end of each turn, before anything is sent. */
  save(ids: WireIds): void;
  /** Does background work, such as snapshots. Call this between turns. An asynchronous error goes to `onFailure`. */
  tidy(ids: WireIds, onFailure: (error: unknown) => void): void;
  /** Deletes the history that is older than the `retention` setting. Call this between turns. */
  expire(ids: WireIds): void;
  /** Forgets everything. The next `save` stores the venue's new state. */
  reset(): void;
  close(): void;
}

/** Keeps the history in a temporary file, and no state. */
export class TemporaryStorage implements Storage {
  readonly archive: Archive;
  private readonly files: TemporaryFiles;
  private parts: VenueParts | undefined;

  constructor(
    private readonly retentionDays = Infinity,
    log?: Log,
  ) {
    this.files = new TemporaryFiles(
      () => this.now,
      (text) => log?.warn(text),
    );
    this.archive = new Archive(this.files);
    this.reset();
  }

  get folder(): string {
    return this.files.folder;
  }

  probe(): void {
    try {
      this.files.write(this.archive.log.writtenTo, Buffer.alloc(1));
    } catch (error) {
      throw new InputError(
        `${this.files.name} cannot be written: ${causeOf(error)}. Set TMPDIR to a folder that can be, or use --store.`,
      );
    }
  }

  restore(parts: VenueParts): undefined {
    this.parts = parts;
    this.reset();
    return undefined;
  }

  save(): void {
    // Nothing to do: the log writes itself out when its buffer is full.
  }

  tidy(): void {
    // There are no snapshots to write.
  }

  expire(): void {
    const { files, archive, parts, now } = this;
    const newest = files.parts.at(-1);
    if (!parts || !newest || !isNewDay(newest, now)) return;
    archive.log.endBatch();
    files.startPart(archive.log.position);
    const count = expiredCount(files.parts, now, this.retentionDays);
    parts.orders.carryOver(files.parts[count]?.base ?? 0, parts.market.state.engine.queries);
    files.removeOldest(count);
    archive.forgetBlocks();
  }

  reset(): void {
    this.close();
    this.files.startPart(0);
    this.archive.clear(FILE_HEADER_BYTES);
  }

  close(): void {
    this.files.removeOldest(Infinity);
  }

  private get now(): number {
    return this.parts?.market.time.now ?? 0;
  }
}

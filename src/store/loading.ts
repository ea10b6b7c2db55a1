import { InputError } from '../common/input-error.js';
import { type Block, StoreDamage } from './log/blocks.js';
import { firstBlockOf } from './log/file-header.js';
import { findHole, type Hole } from './log/history-check.js';
import type { JournalFiles } from './log/journal-files.js';
import { blocksBetween, findEnd, lossError } from './log/recovery.js';
import type { Progress } from './progress.js';
import type { Restorer } from './restorer.js';
import { readRecords } from './schema/records.js';
import { findSnapshot, type StoredSnapshot } from './snapshot.js';

/** What can be read of a store. */
export interface Survey {
  /** The position from which the log is replayed. */
  readonly from: number;
  /** The position after the last complete batch. */
  readonly end: number;
  readonly lostBytes: number;
  readonly isEndAsNoted: boolean;
  readonly snapshot: StoredSnapshot | undefined;
  /** Why the snapshot in the folder is not used. */
  readonly snapshotFault: string | undefined;
  /** History that is gone, and that the present state does not need. */
  readonly hole: Hole | undefined;
}

interface SurveyOptions {
  readonly acceptsLoss: boolean;
  /** How much of the history before the snapshot to read and check. */
  readonly readBytes: number;
  readonly progress: Progress;
}

/** Opens and checks a store's files, and changes none. Throws if they do not give a state that the venue once had. */
export function surveyLog(files: JournalFiles, { acceptsLoss, readBytes, progress }: SurveyOptions): Survey {
  files.open();
  let { snapshot, snapshotFault } = usableSnapshot(files);
  const log = findEnd(files, snapshot?.range.start ?? 0);
  const { position: end } = log;
  // A snapshot is put in place only after the log that it covers, so it proves how far the log once went.
  const provenEnd = snapshot?.range.end ?? 0;
  const lostBytes = Math.max(log.lostBytes, provenEnd - end);
  const isOnlyLastBatch = log.isOnlyLastBatch && lostBytes === log.lostBytes;
  if (provenEnd > end && files.keptFrom === 0) [snapshot, snapshotFault] = [undefined, 'it is newer than the log'];
  // A new log is renamed into place only after its first batch is complete, so a crash cannot explain this.
  if (files.newest.base === 0 && end === firstBlockOf(files.newest))
    throw new StoreDamage('its first batch is cut short');
  const isTrueState = !snapshot || provenEnd <= end;
  if (!(isOnlyLastBatch && isTrueState) && !acceptsLoss) throw lossError(files.name, lostBytes);

  const from = snapshot?.range.start ?? 0;
  const note = (done: number, total: number): void => progress.note(done, total, 'checking its history');
  const hole = findHole(files, { replayFrom: Math.min(from, end), readBytes, note });
  if (hole && hole.wholeFrom > from) throw new StoreDamage(hole.why);
  if (hole && !acceptsLoss) throw holeError(files.name, hole);
  return { from, end, lostBytes, isEndAsNoted: log.isEndAsNoted, snapshot, snapshotFault, hole };
}

/** Reads the snapshot, and then the log since the snapshot, into `restorer`. */
export function replayLog(
  files: JournalFiles,
  { from, end, snapshot }: Survey,
  restorer: Restorer,
  progress: Progress,
): void {
  const snapshotBytes = snapshot?.size ?? 0;
  const totalBytes = snapshotBytes + end - from;
  const replay = ({ position, records }: Block, isSnapshot: boolean): void => {
    for (const record of readRecords(records)) restorer.replay(record, isSnapshot ? 0 : position);
    progress.note(isSnapshot ? position : snapshotBytes + position - from, totalBytes);
  };
  snapshot?.read((block) => replay(block, true));
  for (const block of blocksBetween(files, from, end)) replay(block, false);
}

/**
 * Returns the snapshot. A damaged one is ignored if the whole log is still there, because replaying the log gives the
 * same state, only more slowly.
 */
function usableSnapshot(files: JournalFiles): Pick<Survey, 'snapshot' | 'snapshotFault'> {
  const hasStart = files.keptFrom === 0;
  try {
    const snapshot = findSnapshot(files.folder, files.newest.storeId);
    if (!snapshot && !hasStart) throw new StoreDamage('its snapshot is missing');
    if (snapshot && snapshot.range.start < files.keptFrom) throw new StoreDamage('its snapshot is older than its log');
    return { snapshot, snapshotFault: undefined };
  } catch (error) {
    if (hasStart && error instanceof StoreDamage) return { snapshot: undefined, snapshotFault: 'it is damaged' };
    throw error;
  }
}

function holeError(file: string, { why }: Hole): InputError {
  return new InputError(
    `${file}: the store is damaged: ${why}. Its open orders are safe, but older history is gone. Restore a copy, or ` +
      'start with --accept-data-loss to go on without that history. Nothing was changed.',
  );
}

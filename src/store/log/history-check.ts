import { statSync } from 'node:fs';
import path from 'node:path';
import { readBlocks, StoreDamage } from './blocks.js';
import { firstBlockOf, readRange } from './file-header.js';
import { withFile } from './files.js';
import type { JournalFiles } from './journal-files.js';
import { historyName, type Segment } from './segments.js';

/** A part of the log that is missing or damaged. */
export interface Hole {
  readonly why: string;
  /** The log is whole from this position on. */
  readonly wholeFrom: number;
}

export interface HistoryCheck {
  /** The position from which a restart replays the log. The replay checks the blocks from there on. */
  readonly replayFrom: number;
  /** How many bytes before `replayFrom` to read. Of an older file, only the size and the last batch are checked. */
  readonly readBytes: number;
  readonly note: (doneBytes: number, totalBytes: number) => void;
}

/** Returns the newest hole in the log before its end. */
export function findHole(files: JournalFiles, check: HistoryCheck): Hole | undefined {
  const { segments, keptFrom } = files;
  for (let index = segments.length - 1, segment; (segment = segments[index]); index--) {
    const hole = findBadBlock(files, segment, segments[index + 1], check);
    if (hole || segment.base <= keptFrom) return hole;
    const why = findBreak(files, segments[index - 1], segment);
    if (why) return { why, wholeFrom: segment.base };
  }
  return undefined;
}

const endOf = ({ base, file }: Segment): number => base + statSync(file).size;
const nameOf = ({ folder }: JournalFiles, { file }: Segment): string => path.relative(folder, file);

/** Says why `next` does not follow on from `previous`. */
function findBreak(files: JournalFiles, previous: Segment | undefined, next: Segment): string | undefined {
  const missing = (base: number): string => `history/${historyName(base)} is missing, or its header is damaged`;
  if (!previous) return missing(files.keptFrom);
  const end = endOf(previous);
  if (end === (next.links?.previousEnd ?? next.base)) return undefined;
  const written = lastBatchOf(previous)?.end ?? 0;
  // Version 3 did not record the gap that it left after a loss that the user accepted. The file still ends in a batch.
  if (!next.links && end < next.base && written >= next.base && endsWithBatch(files, previous)) return undefined;
  return end === written ? missing(end) : `${nameOf(files, previous)} does not have the size that it was written with`;
}

function lastBatchOf({ file }: Segment): { start: number; end: number } | undefined {
  try {
    return withFile(file, 'r', readRange);
  } catch (error) {
    if (error instanceof StoreDamage) return undefined;
    throw error;
  }
}

function endsWithBatch(files: JournalFiles, segment: Segment): boolean {
  let batchEnd = firstBlockOf(segment);
  for (const { end, endsBatch } of readBlocks((at, length) => files.read(at, length), batchEnd))
    if (endsBatch) batchEnd = end;
  return batchEnd === endOf(segment);
}

function findBadBlock(
  files: JournalFiles,
  segment: Segment,
  next: Segment | undefined,
  { replayFrom, readBytes, note }: HistoryCheck,
): Hole | undefined {
  const end = Math.min(replayFrom, endOf(segment));
  const isRecent = end > replayFrom - readBytes;
  let position = Math.max(files.keptFrom, firstBlockOf(segment), isRecent ? 0 : (lastBatchOf(segment)?.start ?? 0));
  const [start, total] = [position, Math.min(readBytes, replayFrom - files.keptFrom)];
  for (const block of position < end ? readBlocks((at, length) => files.read(at, length), position) : []) {
    if ((position = block.end) >= end) break;
    if (isRecent) note(Math.min(total, replayFrom - end + position - start), total);
  }
  if (position >= end) return undefined;
  const why = `the block at byte ${position - segment.base} of ${nameOf(files, segment)} fails its checksum`;
  return { why, wholeFrom: Math.min(replayFrom, next?.base ?? Infinity) };
}

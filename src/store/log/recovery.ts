import { fstatSync, statSync } from 'node:fs';
import { InputError } from '../../common/input-error.js';
import { readBlocks, StoreDamage, type Block } from './blocks.js';
import { firstBlockOf, readRange } from './file-header.js';
import { isZeroFrom, withFile } from './files.js';
import type { JournalFiles } from './journal-files.js';

/** Describes the end of a log. */
export interface LogEnd {
  /** The position after the last complete batch. */
  readonly position: number;
  /** The number of bytes that were written after that position, and are incomplete or missing. */
  readonly lostBytes: number;
  /** False if more than the last batch is gone. */
  readonly isOnlyLastBatch: boolean;
  /** Whether the log holds every batch that was noted as written. Only such a batch can have been acknowledged. */
  readonly isEndAsNoted: boolean;
}

/** Checks `journal` from a position to its end. Throws a StoreDamage for damage that a crash cannot explain. */
export function findEnd(files: JournalFiles, from: number): LogEnd {
  const { base } = files.newest;
  const first = Math.max(files.keptFrom, firstBlockOf(files.newest));
  return withFile(files.name, 'r', (fd) => {
    const last = readRange(fd);
    const scanFrom = (start: number): number => {
      const blocks = readBlocks((at, length) => files.read(at, length), start);
      let [batchEnd, blockEnd] = [start, start];
      let step = blocks.next();
      for (; !step.done; step = blocks.next()) {
        blockEnd = step.value.end;
        if (step.value.endsBatch) batchEnd = blockEnd;
      }
      // A valid block never ends in a zero byte. So a bad block followed only by zeros is an unfinished write, not
      // corruption.
      if (step.value.isCutShort || isZeroFrom(fd, step.value.checkedTo - 1 - base)) return batchEnd;
      throw new StoreDamage(`the block at byte ${blockEnd - base} fails its checksum`);
    };
    const start = Math.max(first, Math.min(from, last.start));
    let position = scanFrom(start);
    // If there is no complete batch after `start`, the loss may have begun earlier, so scan the whole file.
    if (position === start && position < last.end && start > first) position = scanFrom(first);
    const lostBytes = Math.max(base + fstatSync(fd).size, last.end) - position;
    return { position, lostBytes, isOnlyLastBatch: position >= last.start, isEndAsNoted: position >= last.end };
  });
}

export function lossError(file: string, lostBytes: number): InputError {
  return new InputError(
    `${file}: the store has lost its last ${lostBytes} bytes. That is more than one batch, so acknowledged orders may ` +
      'be gone. Restore a copy, or start with --accept-data-loss to go on without them. Nothing was changed.',
  );
}

/** Yields the blocks between two positions, across files. Throws a StoreDamage if one is corrupt. */
export function* blocksBetween(files: JournalFiles, from: number, to: number): Generator<Block> {
  for (const [index, segment] of files.segments.entries()) {
    const { base, file } = segment;
    const nextBase = files.segments[index + 1]?.base ?? Infinity;
    if (nextBase <= from) continue;
    // A file can end before the next one starts, if the log once lost its end and continued after a gap.
    const end = Math.min(to, base + statSync(file).size);
    let position = Math.max(from, firstBlockOf(segment));
    for (const block of position < end ? readBlocks((at, length) => files.read(at, length), position) : []) {
      yield block;
      if ((position = block.end) >= end) break;
    }
    if (position < end) throw new StoreDamage(`the block at byte ${position - base} of ${file} fails its checksum`);
  }
}

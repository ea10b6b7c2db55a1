import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { StoreDamage } from './blocks.js';
import { readFileHeader, SNAPSHOT_BASE, type FileHeader } from './file-header.js';
import { withFile } from './files.js';

/** One file of the log. */
export interface Segment extends FileHeader {
  readonly file: string;
}

export const journalIn = (folder: string): string => path.join(folder, 'journal');
export const historyIn = (folder: string): string => path.join(folder, 'history');
export const snapshotIn = (folder: string): string => path.join(folder, 'snapshot');

export function historyFilesIn(folder: string): string[] {
  const history = historyIn(folder);
  const names = existsSync(history) ? readdirSync(history) : [];
  return names.filter((name) => /^\d+$/.test(name)).map((name) => path.join(history, name));
}

/** Throws a StoreDamage if the file's header is corrupt. */
export function segmentIn(file: string): Segment {
  const header = withFile(file, 'r', (fd) => readFileHeader(fd, file));
  if (header.base === SNAPSHOT_BASE) throw new StoreDamage('it is a snapshot, and not a part of the log');
  return { file, ...header };
}

/** Returns undefined if the file's header is corrupt. The check of the history then finds that part of the log missing. */
export function readableSegmentIn(file: string): Segment | undefined {
  try {
    return segmentIn(file);
  } catch (error) {
    if (error instanceof StoreDamage) return undefined;
    throw error;
  }
}

/** The name that the file of the log from `base` on has in the history. */
export function historyName(base: number): string {
  return String(base).padStart(15, '0');
}

/** Whether a history file belongs to the log from before a reset, which a crash left behind. */
export function isReplacedBy({ storeId, links }: Segment, older: Segment): boolean {
  return older.storeId !== storeId && (!links || older.storeId === links.replacedStoreId);
}

/** Lists the files of a log, oldest first. Throws a StoreDamage if the journal and the history do not belong together. */
export function segmentsIn(folder: string): Segment[] {
  const newest = segmentIn(journalIn(folder));
  const older = historyFilesIn(folder)
    .flatMap((file) => readableSegmentIn(file) ?? [])
    .filter((segment) => !isReplacedBy(newest, segment));
  for (const { file, storeId, base } of older) {
    const name = path.relative(folder, file);
    if (storeId !== newest.storeId) throw new StoreDamage(`it is from another store than ${name}`);
    if (base >= newest.base)
      throw new StoreDamage(`it is not newer than ${name}, so the newest part of the log is missing`);
  }
  return [...older.sort((a, b) => a.base - b.base), newest];
}

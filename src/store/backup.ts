import {
  closeSync,
  existsSync,
  fstatSync,
  fsyncSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readdirSync,
  renameSync,
  rmSync,
} from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { causeOf, InputError } from '../common/input-error.js';
import { surveyLog } from './loading.js';
import { FIRST_LOG_VERSION, readFileHeader, readVersion } from './log/file-header.js';
import { guarded, readAt, syncFolder, withFile, writeAt } from './log/files.js';
import { JournalFiles } from './log/journal-files.js';
import { blocksBetween } from './log/recovery.js';
import { historyFilesIn, historyIn, journalIn, readableSegmentIn, snapshotIn } from './log/segments.js';
import type { Progress } from './progress.js';

const ATTEMPTS = 4;
const PAUSE_MS = 100;
const COPY_BYTES = 1_048_576;

/**
 * Copies a store, which a running venue may be writing, and checks the copy. The folder `copy` appears only once it is
 * whole. Returns the number of bytes copied. Throws an InputError.
 */
export async function backUp(store: string, copy: string, progress: Progress): Promise<number> {
  const draft = draftFor(store, copy);
  try {
    for (let attempt = 1; ; attempt++) {
      try {
        const bytes = guarded(journalIn(store), 'copied', () => copyAndCheck(store, draft, progress));
        guarded(copy, 'written', () => putInPlace(draft, copy));
        return bytes;
      } catch (error) {
        // The venue may have moved or deleted a file during the copy.
        if (!(error instanceof InputError)) throw error;
        if (attempt === ATTEMPTS) throw new InputError(error.message.replaceAll(draft, store));
        await sleep(PAUSE_MS);
      }
    }
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

function draftFor(store: string, copy: string): string {
  if (![journalIn(store), `${journalIn(store)}.next`, historyIn(store)].some(existsSync))
    throw new InputError(`${store}: this is not a store. Name the folder that was given to --store.`);
  const target = path.resolve(copy);
  try {
    if (existsSync(target) && readdirSync(target).length > 0)
      throw new InputError('the folder is not empty. Name a new folder');
    mkdirSync(path.dirname(target), { recursive: true });
    // A folder that exists may be a mount point, and a file cannot be renamed into one from outside.
    return mkdtempSync(existsSync(target) ? path.join(target, 'partial-') : `${target}.partial-`);
  } catch (error) {
    throw new InputError(`${copy}: cannot hold the backup: ${causeOf(error)}.`);
  }
}

function putInPlace(draft: string, copy: string): void {
  if (!existsSync(copy)) return renameSync(draft, copy);
  // A store without its journal is refused, so the journal goes last.
  for (const within of [historyIn, snapshotIn, journalIn])
    if (existsSync(within(draft))) renameSync(within(draft), within(copy));
}

function copyAndCheck(store: string, draft: string, progress: Progress): number {
  for (const name of readdirSync(draft)) rmSync(path.join(draft, name), { recursive: true });
  // The snapshot is opened before the journal, so that the copied log reaches at least as far as the snapshot.
  const snapshot = existsSync(snapshotIn(store)) ? openSync(snapshotIn(store), 'r') : undefined;
  try {
    return withFile(journalIn(store), 'r', (journal) => {
      const isLog = readVersion(journal, journalIn(store)) >= FIRST_LOG_VERSION;
      let bytes = copyFile(journal, journalIn(draft));
      if (!isLog) return bytes;
      if (snapshot !== undefined) bytes += copyFile(snapshot, snapshotIn(draft));
      bytes += copyHistory(store, draft, readFileHeader(journal, journalIn(store)).base);
      check(draft, progress);
      syncFolder(draft);
      return bytes;
    });
  } finally {
    if (snapshot !== undefined) closeSync(snapshot);
  }
}

function copyHistory(store: string, draft: string, journalBase: number): number {
  const files = historyFilesIn(store).filter((file) => (readableSegmentIn(file)?.base ?? 0) < journalBase);
  if (files.length === 0) return 0;
  mkdirSync(historyIn(draft));
  let bytes = 0;
  for (const file of files)
    bytes += withFile(file, 'r', (fd) => copyFile(fd, path.join(historyIn(draft), path.basename(file))));
  syncFolder(historyIn(draft));
  return bytes;
}

/** The header is read before the size, so that the copy holds the batch that its header names as the last. */
function copyFile(from: number, to: string): number {
  return withFile(to, 'w', (fd) => {
    let bytes = readAt(from, 0, COPY_BYTES);
    const { size } = fstatSync(from);
    let at = 0;
    for (; bytes.length > 0; bytes = readAt(from, at, Math.max(0, Math.min(COPY_BYTES, size - at)))) {
      writeAt(fd, at, bytes);
      at += bytes.length;
    }
    fsyncSync(fd);
    return at;
  });
}

/** Reads every block of the copy, and cuts off a batch that the venue was still writing. */
function check(draft: string, progress: Progress): void {
  const files = new JournalFiles(draft);
  try {
    const { from, end, lostBytes, isEndAsNoted } = surveyLog(files, {
      acceptsLoss: false,
      readBytes: Infinity,
      progress,
    });
    for (const { position } of blocksBetween(files, from, end)) progress.note(position - from, end - from);
    // If the store itself has lost its last batch, the copy must show that too.
    if (lostBytes > 0 && isEndAsNoted) files.cutAt(end);
  } finally {
    files.close();
  }
}

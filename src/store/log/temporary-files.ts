import { closeSync, mkdtempSync, openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { causeOf } from '../../common/input-error.js';
import { readAt, writeAt, type LogFiles } from './files.js';

/** The folders to try after the one that TMPDIR names. A container with a read-only root still has the last. */
const SPARE_FOLDERS = process.platform === 'win32' ? [] : ['/tmp', '/var/tmp', '/dev/shm'];

interface Part {
  /** The position in the log of the file's first byte. */
  readonly base: number;
  readonly begunAt: number;
  fd: number | undefined;
}

/**
 * The log of a venue that has no store. Each file is deleted as soon as it is open, so the operating system frees the
 * space when the process ends, however it ends. A venue that stays small never makes a file.
 */
export class TemporaryFiles implements LogFiles {
  /** Oldest first. */
  readonly parts: Part[] = [];
  /** The folder in use, and then those to move on to. */
  private readonly folders = [...new Set([tmpdir(), ...SPARE_FOLDERS])];

  constructor(
    private readonly now: () => number,
    private readonly warn: (text: string) => void,
  ) {}

  get folder(): string {
    return this.folders[0] ?? '';
  }

  get name(): string {
    return `The temporary history in ${this.folder}`;
  }

  /** Starts a new file, which holds the log from `base` on. */
  startPart(base: number): Part {
    const part = { base, begunAt: this.now(), fd: undefined };
    this.parts.push(part);
    return part;
  }

  /** Moves on to the next folder if a file cannot be made or written. Throws the error of the last folder. */
  write(position: number, bytes: Buffer): void {
    for (let part = this.parts.at(-1); part; part = this.startPart(position)) {
      try {
        return writeAt((part.fd ??= openNameless(this.folder)), position - part.base, bytes);
      } catch (error) {
        if (this.folders.length === 1) throw error;
        const failed = this.folders.shift() ?? '';
        this.warn(
          `The temporary history cannot be kept in ${failed}: ${causeOf(error)}. The venue tries ${this.folder} ` +
            'instead. To choose the folder, set TMPDIR or use --store.',
        );
      }
    }
    throw new Error('The temporary history is not open');
  }

  read(position: number, length: number): Buffer {
    const part = this.parts.findLast(({ base }) => base <= position);
    return part?.fd === undefined ? Buffer.alloc(0) : readAt(part.fd, position - part.base, length);
  }

  /** Frees the space of the oldest files. */
  removeOldest(count: number): void {
    for (const { fd } of this.parts.splice(0, count)) if (fd !== undefined) closeSync(fd);
  }
}

function openNameless(parent: string): number {
  const folder = mkdtempSync(path.join(parent, 'fixvenue-'));
  try {
    return openSync(path.join(folder, 'history'), 'w+');
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

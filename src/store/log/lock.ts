import { spawnSync } from 'node:child_process';
import {
  closeSync,
  fstatSync,
  openSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { InputError } from '../../common/input-error.js';

/** The byte that is locked lies past the file's text, because Windows would not let others read a locked byte. */
const LOCKED_BYTE = 1024;
const ATTEMPTS = 3;
const FLOCK_WAIT_MS = 5000;

type Outcome = 'taken' | 'heldByAnother' | 'unavailable';

interface FileLocks {
  readonly tryLock: (fd: number, offset?: number, length?: number) => boolean;
}

/**
 * Stops a second venue from using a store folder. The operating system holds the lock, so it works between containers,
 * and it ends with the process however that ends. No kind of lock can be had on every system, so a venue takes both.
 */
export class Lock {
  private readonly file: string;
  private fds: number[] = [];

  constructor(private readonly folder: string) {
    this.file = path.join(folder, 'lock');
  }

  /**
   * Throws an InputError if a running venue holds the lock. Returns false if the system has no lock to give, so that
   * only the process ID guards the store.
   */
  take(): boolean {
    for (let count = 1; count <= ATTEMPTS; count++) {
      const fd = this.open(this.file, 'a+');
      const outcomes = [
        lockFile(fd),
        process.platform === 'win32' ? 'unavailable' : flock(this.open(this.folder, 'r')),
      ];
      const isLocked = outcomes.includes('taken');
      const pid = this.runningHolder();
      // A copy of a store names the original's process. An older release names its process and takes no lock.
      const isUsedHere = pid !== undefined && (hasFileIn(pid, this.folder) ?? !isLocked);
      if (isUsedHere || outcomes.includes('heldByAnother')) {
        this.closeAll();
        throw this.inUse(isUsedHere ? `process ${pid}` : 'perhaps in another container');
      }
      // The last holder may have deleted the file after this process opened it.
      if (this.isOwnFile(fd)) {
        writeFileSync(this.file, `${identityOf(process.pid) ?? ''}\n`);
        return isLocked;
      }
      this.closeAll();
    }
    throw this.inUse('which keeps starting and stopping');
  }

  release(): void {
    const [fd] = this.fds;
    if (fd !== undefined && this.isOwnFile(fd)) rmSync(this.file, { force: true });
    this.closeAll();
  }

  private isOwnFile(fd: number): boolean {
    return attempt(() => statSync(this.file).ino) === fstatSync(fd).ino;
  }

  private runningHolder(): number | undefined {
    const holder = attempt(() => readFileSync(this.file, 'utf8').trim()) ?? '';
    const pid = parseInt(holder);
    return pid > 0 && pid !== process.pid && identityOf(pid) === holder ? pid : undefined;
  }

  private open(file: string, flags: string): number {
    const fd = openSync(file, flags);
    this.fds.push(fd);
    return fd;
  }

  private closeAll(): void {
    for (const fd of this.fds.splice(0)) closeSync(fd);
  }

  private inUse(which: string): InputError {
    return new InputError(
      `${this.folder}: the store is in use by another venue, ${which}. Stop that one, or name another folder.`,
    );
  }
}

/** The package has no binary for Alpine Linux. It is pinned, because 1.6.0 crashes Node 20. */
function lockFile(fd: number): Outcome {
  const isTaken = attempt(() => {
    const { tryLock } = createRequire(import.meta.url)('fs-native-extensions') as FileLocks;
    return process.platform === 'darwin' ? tryLock(fd) : tryLock(fd, LOCKED_BYTE, 1);
  });
  return isTaken === undefined ? 'unavailable' : isTaken ? 'taken' : 'heldByAnother';
}

/** Every Linux has the program `flock`. Its lock belongs to the open file, so it lasts after the program has ended. */
function flock(fd: number): Outcome {
  const { status, stderr } = spawnSync('flock', ['-n', '0'], { stdio: [fd, 'ignore', 'pipe'], timeout: FLOCK_WAIT_MS });
  if (status === 0) return 'taken';
  // It prints the reason for any other failure.
  return status === 1 && stderr.length === 0 ? 'heldByAnother' : 'unavailable';
}

/** Whether a process has a file of this folder open. Undefined if the system does not say. */
function hasFileIn(pid: number, folder: string): boolean | undefined {
  return attempt(() => {
    const [fds, real] = [`/proc/${pid}/fd`, realpathSync(folder)];
    return readdirSync(fds).some((fd) => attempt(() => path.dirname(readlinkSync(path.join(fds, fd)))) === real);
  });
}

/**
 * Identifies a running process, or returns undefined if it has ended. The start time is included where possible,
 * because process IDs are reused.
 */
function identityOf(pid: number): string | undefined {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPERM') return undefined;
  }
  const status = attempt(() => readFileSync(`/proc/${pid}/stat`, 'utf8'))
    ?.replace(/^.*\) /s, '')
    .split(' ');
  return status?.[0] === 'Z' ? undefined : `${pid} ${status?.[19] ?? ''}`.trim();
}

/** Returns undefined if the system cannot do `work`. */
function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

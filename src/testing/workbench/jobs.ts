import { once } from 'node:events';
import { tmpdir } from 'node:os';
import { Worker } from 'node:worker_threads';
import { InputError } from '../../common/input-error.js';
import { WORKBENCH_THREAD_FILE } from '../../common/package-files.js';

export type Job =
  { readonly kind: 'script' | 'log'; readonly text: string; readonly exchange?: string } | { readonly kind: 'demo' };
export type Outcome = { readonly answer: unknown } | { readonly error: string };

const TIME_LIMIT_MS = 30_000;
const HEAP_LIMIT_MB = 256;

/**
 * Runs a job in a thread of its own, so that a slow pattern or a huge script cannot hold up the venue. The thread sees
 * none of the server's environment variables. Throws an InputError.
 */
export async function runJob(job: Job, stop: AbortSignal): Promise<unknown> {
  const worker = new Worker(WORKBENCH_THREAD_FILE, {
    workerData: job,
    env: { TMPDIR: tmpdir(), TEMP: tmpdir() },
    execArgv: [],
    resourceLimits: { maxOldGenerationSizeMb: HEAP_LIMIT_MB },
  });
  const timer = setTimeout(() => worker.emit('error', overLimit(`${TIME_LIMIT_MS / 1000} seconds`)), TIME_LIMIT_MS);
  try {
    const [outcome] = (await once(worker, 'message', { signal: stop })) as [Outcome];
    if ('error' in outcome) throw new InputError(outcome.error);
    return outcome.answer;
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY'
      ? overLimit(`${HEAP_LIMIT_MB} MB`)
      : error;
  } finally {
    clearTimeout(timer);
    await worker.on('error', () => undefined).terminate();
  }
}

function overLimit(limit: string): InputError {
  return new InputError(`It was stopped, because the console allows ${limit}. The command line has no such limit.`);
}

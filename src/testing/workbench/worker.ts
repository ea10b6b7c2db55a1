// The thread that runs one job of the workbench.

import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../../common/input-error.js';
import type { Job, Outcome } from './jobs.js';

async function answerTo(job: Job): Promise<unknown> {
  if (job.kind === 'demo') return (await import('./demo-scenes.js')).demoScenes();
  if (job.kind === 'log') return (await import('./pasted-log.js')).readPastedLog(job.text, job.exchange);
  return (await import('./pasted-script.js')).playPastedScript(job.text, job.exchange);
}

const outcome = await answerTo(workerData as Job).then(
  (answer): Outcome => ({ answer }),
  (error: unknown): Outcome => {
    if (error instanceof InputError) return { error: error.message };
    throw error;
  },
);
parentPort?.postMessage(outcome);

import { setImmediate } from 'node:timers/promises';
import type { ScriptContext } from '../../script/script-context.js';
import { type Problem, ProblemFound } from './problem.js';
import { Stopwatch } from './stopwatch.js';

const POLL_MS = 5;
const MAX_PROBLEMS = 100;
/** However steadily an OMS works, a wait ends after this many times its limit. */
export const MAX_EXTENSION = 20;

/** Collects what the monitors of all the OMS's sessions find during a case, and lets the case wait for them. */
export class Watch {
  context: Pick<ScriptContext, 'transcript' | 'current'> = { transcript: [], current: undefined };
  problems: Problem[] = [];
  /** What the OMS did in the current case that is unusual, but fails nothing. */
  notes = new Set<string>();
  /** The checks to make while waiting, for what no message announces. */
  readonly polls: (() => void)[] = [];
  private progress = 0;
  private endPause: (() => void) | undefined;

  begin(context: Watch['context'], problems: Problem[], notes: Set<string>): void {
    [this.context, this.problems, this.notes] = [context, problems, notes];
  }

  report(problem: Problem): void {
    // A list that is full of warnings still takes the problem that fails the case.
    const isFirstToFail = (): boolean => !problem.isAdvised && this.problems.every(({ isAdvised }) => isAdvised);
    if (this.problems.length < MAX_PROBLEMS || isFirstToFail())
      this.problems.push({ ...problem, statement: this.context.current });
  }

  /** Throws the case's first problem, unless it only warns. */
  throwAnyProblem(): void {
    const problem = this.problems.find(({ isAdvised }) => !isAdvised);
    if (problem) throw new ProblemFound(problem);
  }

  /** The OMS has sent a message. `isProgress` says whether it shows that the OMS is at work. */
  wake(isProgress: boolean): void {
    if (isProgress) this.progress++;
    this.endPause?.();
  }

  /**
   * Waits for `isDone`. Returns false once the OMS has made no progress for `timeoutMs`. It throws as soon as the OMS
   * or its driver is at fault.
   */
  async until(isDone: () => boolean, timeoutMs: number): Promise<boolean> {
    const stopwatch = new Stopwatch(2 * POLL_MS);
    for (let [progress, quietFrom] = [this.progress, 0]; !isDone(); await this.pause()) {
      for (const poll of this.polls) poll();
      this.throwAnyProblem();
      const waitedMs = stopwatch.read();
      if (progress !== this.progress) [progress, quietFrom] = [this.progress, waitedMs];
      if (waitedMs - quietFrom < timeoutMs && waitedMs < MAX_EXTENSION * timeoutMs) continue;
      // What has already arrived is read before giving up.
      await setImmediate();
      return isDone();
    }
    return true;
  }

  private pause(): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, POLL_MS);
      this.endPause = () => {
        clearTimeout(timer);
        this.endPause = undefined;
        resolve();
      };
    });
  }
}

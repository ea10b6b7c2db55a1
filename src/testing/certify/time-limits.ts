import type { Profile } from './profile.js';

const STEP_MS = 5000;
const START_MS = 60_000;
/** QuickFIX tries to connect every 30 seconds by default, and a case may refuse its first attempt. */
const RECONNECT_MS = 65_000;

export const SLOW_START = 'If the OMS is slow to start, raise "startTimeout" in the profile';

export interface TimeLimits {
  readonly stepMs: number;
  /** For a driver to start or restart, or for the OMS's port for customers to open. */
  readonly startMs: number;
  /** For an OMS that has been told to log on for the first time. */
  readonly firstLogonMs: number;
  /** For an OMS to log on when its own timer says so. */
  readonly reconnectMs: number;
}

/** `stepMs` is undefined unless the user has chosen it. */
export function timeLimits({ startTimeout }: Pick<Profile, 'startTimeout'>, stepMs: number | undefined): TimeLimits {
  const startMs = startTimeout ?? Math.max(START_MS, stepMs ?? 0);
  return {
    stepMs: stepMs ?? STEP_MS,
    startMs,
    firstLogonMs: startTimeout ?? stepMs ?? START_MS,
    reconnectMs: Math.max(RECONNECT_MS, startMs),
  };
}

import type { Rulebook } from '../engine/rulebook.js';
import type { Settings } from './schema.js';

const toMs = (seconds: number): number => Math.round(seconds * 1000);

export function rulebookOf({ equities, optionClasses, open, aiqDecrementException }: Settings): Rulebook {
  return {
    equities,
    open,
    aiqDecrementException,
    optionClasses: optionClasses.map(({ reCoa, ...rules }) => ({
      ...rules,
      reCoa: reCoa && {
        ticks: reCoa.ticks,
        intervals: reCoa.intervals,
        intervalMs: toMs(reCoa.intervalSeconds),
        sleepMs: toMs(reCoa.sleepSeconds),
      },
    })),
  };
}

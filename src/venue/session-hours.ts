import { addDays, LocalTime, weekdayOf, WEEKDAYS } from './local-time.js';
import type { SessionSchedule } from './settings/schema.js';

interface Period {
  readonly startsAt: number;
  readonly endsAt: number;
}

/** The daily or weekly periods in which a FIX session may be logged on. Each ends at the first `end` after its start. */
export class SessionHours {
  private readonly local: LocalTime;
  private period: Period;

  constructor(
    readonly schedule: SessionSchedule,
    now: number,
  ) {
    this.local = new LocalTime(schedule.timeZone);
    this.period = this.periodFrom(now);
  }

  /** The end of the current period, or between periods the end of the next one. */
  get endsAt(): number {
    return this.period.endsAt;
  }

  /** Call this when a period has ended, or when the clock has been set. */
  moveTo(now: number): void {
    this.period = this.periodFrom(now);
  }

  /** Returns the reason for refusing a Logon, or undefined during session hours. */
  whyClosed(now: number): string | undefined {
    const { startsAt } = this.period;
    if (now >= startsAt) return undefined;
    return `The session is outside its hours. It starts at ${new Date(startsAt).toISOString()}, market time.`;
  }

  private periodFrom(now: number): Period {
    const { local, schedule } = this;
    const { start, end, startDay } = schedule;
    const days = startDay ? [startDay] : (schedule.days ?? WEEKDAYS);
    const length = daysSpanned(schedule);
    const today = local.dateOf(now);
    // The search begins in the past, because a period that started then may still be running.
    for (let offset = -length - 1; offset <= 2 * WEEKDAYS.length; offset++) {
      const date = addDays(today, offset);
      if (!days.includes(weekdayOf(date))) continue;
      const [startsAt, endsAt] = [local.timeOn(date, start), local.timeOn(addDays(date, length), end)];
      // When clocks go forward, a short period can be skipped altogether.
      if (endsAt > now && endsAt > startsAt) return { startsAt, endsAt };
    }
    throw new Error('A session schedule has no day');
  }
}

/** How many days after its start a period ends. */
function daysSpanned({ start, end, startDay, endDay }: SessionSchedule): number {
  if (!startDay || !endDay) return end > start ? 0 : 1;
  const week = WEEKDAYS.length;
  const days = (WEEKDAYS.indexOf(endDay) - WEEKDAYS.indexOf(startDay) + week) % week;
  return days === 0 && end <= start ? week : days;
}

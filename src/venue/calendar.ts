import { TZDate } from '@date-fns/tz/date';
import type { Settings } from '../settings/schema.js';

interface Hours {
  readonly opensAt: number;
  readonly closesAt: number;
}

const DAY_MINUTES = 24 * 60;
const WEEKDAYS = ['sun', 'mon', 'tue', 'wed', 'thu', 'fri', 'sat'] as const;

/** Trading dates, as YYYYMMDD, and their hours. With no schedule, dates are UTC's and have no hours. */
export class Calendar {
  private cached = { date: '', from: 0, to: 0 };

  constructor(private readonly schedule: Settings['schedule']) {}

  dateOf(at: number): string {
    if (at >= this.cached.from && at < this.cached.to) return this.cached.date;
    const local = this.schedule ? new TZDate(at, this.schedule.timeZone) : new Date(at);
    const date = local.toISOString().slice(0, 10).replaceAll('-', '');
    this.cached = { date, from: this.timeOn(date, 0), to: this.timeOn(date, DAY_MINUTES) };
    return date;
  }

  /** Undefined with no schedule, and on a day off. */
  hoursOn(date: string): Hours | undefined {
    const { schedule } = this;
    if (!schedule || schedule.holidays.includes(date)) return undefined;
    const weekday = WEEKDAYS[new Date(Date.UTC(...partsOf(date))).getUTCDay()];
    if (!schedule.days.some((day) => day === weekday)) return undefined;
    const early = schedule.earlyCloses.find((each) => each.date === date);
    return { opensAt: this.timeOn(date, schedule.open), closesAt: this.timeOn(date, early?.close ?? schedule.close) };
  }

  /** The hours that are running at `at`, or else the next. */
  hoursFrom(at: number): Hours | undefined {
    if (!this.schedule) return undefined;
    for (let date = this.dateOf(at); ; date = this.dateOf(this.midnightAfter(date))) {
      const hours = this.hoursOn(date);
      if (hours && hours.closesAt > at) return hours;
    }
  }

  /** Whether a close at `at` cuts a scheduled day short. */
  isEarly(at: number): boolean {
    return this.schedule !== undefined && at < this.timeOn(this.dateOf(at), this.schedule.close);
  }

  /** When an order that is good till `date` expires. */
  endOfDate(date: string): number {
    return this.hoursOn(date)?.closesAt ?? this.midnightAfter(date);
  }

  midnightAfter(date: string): number {
    return this.timeOn(date, DAY_MINUTES);
  }

  private timeOn(date: string, minutes: number): number {
    const parts = [...partsOf(date), Math.floor(minutes / 60), minutes % 60] as const;
    return this.schedule ? new TZDate(...parts, this.schedule.timeZone).getTime() : Date.UTC(...parts);
  }
}

function partsOf(date: string): [year: number, monthIndex: number, day: number] {
  return [Number(date.slice(0, 4)), Number(date.slice(4, 6)) - 1, Number(date.slice(6))];
}

import { addDays, DAY_SECONDS, LocalTime, weekdayOf, WEEKDAYS } from './local-time.js';
import type { Settings } from './settings/schema.js';

interface Hours {
  readonly opensAt: number;
  readonly closesAt: number;
}

/** Works out trading dates (YYYYMMDD) and their hours. With no schedule, dates are in UTC and have no hours. */
export class Calendar {
  private cached = { date: '', from: 0, to: 0 };

  private readonly local: LocalTime;

  constructor(private readonly schedule: Settings['schedule']) {
    this.local = new LocalTime(schedule?.timeZone);
  }

  dateOf(at: number): string {
    if (at >= this.cached.from && at < this.cached.to) return this.cached.date;
    const date = this.local.dateOf(at);
    this.cached = { date, from: this.local.timeOn(date, 0), to: this.local.timeOn(date, DAY_SECONDS) };
    return date;
  }

  /** Returns undefined if there is no schedule, or if the date is not a trading day. */
  hoursOn(date: string): Hours | undefined {
    const { schedule } = this;
    if (!schedule || schedule.holidays.includes(date)) return undefined;
    if (!schedule.days.includes(weekdayOf(date))) return undefined;
    const early = schedule.earlyCloses.find((each) => each.date === date);
    return {
      opensAt: this.local.timeOn(date, schedule.open),
      closesAt: this.local.timeOn(date, early?.close ?? schedule.close),
    };
  }

  /** Returns the trading hours in progress at `at`, or else the next trading hours. */
  hoursFrom(at: number): Hours | undefined {
    if (!this.schedule) return undefined;
    const today = this.dateOf(at);
    // This bound is enough because every week has a trading day, and each holiday removes only one.
    const mostDays = WEEKDAYS.length * (this.schedule.holidays.length + 2);
    for (let days = 0; days <= mostDays; days++) {
      const hours = this.hoursOn(addDays(today, days));
      if (hours && hours.closesAt > at) return hours;
    }
    throw new Error(`The schedule has no trading day in the ${mostDays} days from ${this.dateOf(at)}`);
  }

  /** Whether a close at `at` is earlier than the usual close. */
  isEarly(at: number): boolean {
    return this.schedule !== undefined && at < this.local.timeOn(this.dateOf(at), this.schedule.close);
  }

  /** The time at which an order that is good till `date` expires. */
  endOfDate(date: string): number {
    return this.hoursOn(date)?.closesAt ?? this.midnightAfter(date);
  }

  midnightAfter(date: string): number {
    return this.local.timeOn(date, DAY_SECONDS);
  }
}

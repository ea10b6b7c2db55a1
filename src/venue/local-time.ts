import { tzOffset } from '@date-fns/tz';

const MINUTE_MS = 60_000;
export const DAY_SECONDS = 86_400;
const DAY_MS = DAY_SECONDS * 1000;
export const WEEKDAYS = ['sun', 'mon', 'tue', 'wed', 'thu', 'fri', 'sat'] as const;

/** Converts between epoch milliseconds and dates (YYYYMMDD) in one time zone. The host's own zone is never used. */
export class LocalTime {
  /** With no time zone, it uses UTC. */
  constructor(private readonly timeZone: string | undefined) {}

  dateOf(at: number): string {
    return formatDate(at + this.offsetAt(at));
  }

  /**
   * The time that is `seconds` after midnight on a date. When clocks go back, a repeated time means its first
   * occurrence. When they go forward, a skipped time moves later by the length of the skip.
   */
  timeOn(date: string, seconds: number): number {
    const local = midnightUtc(date) + seconds * 1000;
    const [before, after] = [local - this.offsetAt(local - DAY_MS), local - this.offsetAt(local + DAY_MS)];
    return [before, after].find((at) => at + this.offsetAt(at) === local) ?? before;
  }

  /** How far local time is ahead of UTC, in milliseconds. */
  private offsetAt(at: number): number {
    return this.timeZone === undefined ? 0 : Math.round(tzOffset(this.timeZone, new Date(at)) * MINUTE_MS);
  }
}

export function addDays(date: string, days: number): string {
  return formatDate(midnightUtc(date) + days * DAY_MS);
}

export function weekdayOf(date: string): (typeof WEEKDAYS)[number] {
  return WEEKDAYS[new Date(midnightUtc(date)).getUTCDay()] ?? 'sun';
}

function formatDate(utc: number): string {
  return new Date(utc).toISOString().slice(0, 10).replaceAll('-', '');
}

function midnightUtc(date: string): number {
  return Date.UTC(Number(date.slice(0, 4)), Number(date.slice(4, 6)) - 1, Number(date.slice(6)));
}

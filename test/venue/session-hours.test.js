import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { expect } from 'chai';
import { Calendar } from '../../dist/venue/calendar.js';
import { SessionHours } from '../../dist/venue/session-hours.js';
import { checkSettings } from '../../dist/venue/settings/load.js';
import { Venue } from '../../dist/venue/venue.js';

const iso = (ms) => new Date(ms).toISOString().slice(0, 19);

/** When the session next starts, or 'open', and when it then ends. All three times are in UTC. */
function periodAt(sessionSchedule, time) {
  const now = Date.parse(`${time}Z`);
  const hours = new SessionHours(checkSettings({ sessionSchedule }).sessionSchedule, now);
  return `${/at (.{19})/.exec(hours.whyClosed(now) ?? '')?.[1] ?? 'open'} to ${iso(hours.endsAt)}`;
}

const weekly = (from, to, timeZone = 'UTC') => {
  const [[startDay, start], [endDay, end]] = [from.split(' '), to.split(' ')];
  return { startDay, start, endDay, end, timeZone };
};

describe('session hours', () => {
  const daily = { start: '00:00:01', end: '23:59:59', timeZone: 'UTC' };
  const workWeek = weekly('mon 00:05', 'fri 23:55');
  const skipped = { start: '02:30', end: '03:00' };
  // 2030-01-02 is a Wednesday. New York's clocks change on 2030-03-10 and 2030-11-03.
  const cases = [
    ['take seconds', daily, '2030-01-02T23:59:58', 'open to 2030-01-02T23:59:59'],
    ['have a break of seconds', daily, '2030-01-02T23:59:59', '2030-01-03T00:00:01 to 2030-01-03T23:59:59'],
    ['last through the nights of a week', workWeek, '2030-01-02T00:00:00', 'open to 2030-01-04T23:55:00'],
    ['stop for the weekend', workWeek, '2030-01-04T23:55:00', '2030-01-07T00:05:00 to 2030-01-11T23:55:00'],
    ['wrap over a weekend', weekly('Friday 18:00', 'TUE 06:00'), '2030-01-07T12:00:00', 'open to 2030-01-08T06:00:00'],
    ['last a whole week', weekly('sun 17:00', 'sun 17:00'), '2030-01-06T16:59:59', 'open to 2030-01-06T17:00:00'],
    ['last nearly a week', weekly('sun 17:00', 'sun 16:00'), '2030-01-06T17:00:00', 'open to 2030-01-13T16:00:00'],
    [
      'last part of one day a week',
      weekly('wed 08:00', 'wed 09:00'),
      '2030-01-02T09:00:00',
      '2030-01-09T08:00:00 to 2030-01-09T09:00:00',
    ],
    [
      'keep to local time when clocks go forward',
      weekly('fri 17:00', 'mon 17:00', 'America/New_York'),
      '2030-03-07T00:00:00',
      '2030-03-08T22:00:00 to 2030-03-11T21:00:00',
    ],
    [
      'end at the first of a repeated time',
      weekly('mon 17:00', 'sun 01:30:30', 'America/New_York'),
      '2030-11-01T00:00:00',
      'open to 2030-11-03T05:30:30',
    ],
    [
      "use the zone's day of the week",
      weekly('mon 07:00', 'fri 07:00', 'Asia/Tokyo'),
      '2030-01-05T00:00:00',
      '2030-01-06T22:00:00 to 2030-01-10T22:00:00',
    ],
    [
      'leave out a period that clocks skip',
      skipped,
      '2030-03-10T00:00:00',
      '2030-03-11T06:30:00 to 2030-03-11T07:00:00',
    ],
  ];
  for (const [what, schedule, time, period] of cases) it(what, () => expect(periodAt(schedule, time)).to.equal(period));

  it('refuse half of a week, a week with days, and a sixtieth second', () => {
    const refuses = (more, text) =>
      expect(() => checkSettings({ sessionSchedule: { ...daily, ...more } })).to.throw(text);
    refuses({ startDay: 'mon' }, 'sessionSchedule.startDay needs "endDay" too.');
    refuses({ endDay: 'mon' }, 'sessionSchedule.endDay needs "startDay" too.');
    refuses({ ...workWeek, days: ['mon'] }, 'sessionSchedule.days is for a daily session.');
    refuses({ end: '23:59:60' }, 'It must be a time of day, such as 09:30 or 09:30:15.');
  });
});

describe('a weekly session in a store', () => {
  it('keeps its numbers over a restart within the week, and is reset once if it ends while the venue is stopped', async () => {
    const folder = mkdtempSync(`${tmpdir()}/weekly-`);
    const sessionSchedule = weekly('mon 00:05', 'fri 23:55');
    const settings = checkSettings({ listen: { fixPort: 0 }, sessions: ['A'], sessionSchedule });
    /** Runs the venue at a time, and uses up one inbound number. */
    const runAt = async (time) => {
      const wallClock = () => Date.parse(`${time}Z`);
      const venue = new Venue(settings, { info() {}, warn() {} }, { store: { folder }, wallClock });
      await venue.listen();
      const seqNum = venue.turn(() => venue.clients.get('A').session.nextInbound++);
      const isClosed = venue.market.sessionScheduler.whyClosed('A', venue.market.now) !== undefined;
      await venue.stop();
      return `${seqNum} ${isClosed ? 'closed' : 'open'}`;
    };
    const seen = [];
    try {
      for (const day of ['02', '04', '05', '06', '07', '22']) seen.push(await runAt(`2030-01-${day}T12:00:00`));
    } finally {
      rmSync(folder, { recursive: true });
    }
    expect(seen).to.deep.equal(['1 open', '2 open', '1 closed', '2 closed', '3 open', '1 open']);
  });
});

describe("the market's hours", () => {
  it('take seconds', () => {
    const earlyCloses = [{ date: '2030-01-03', close: '13:00:30' }];
    const { schedule } = checkSettings({ schedule: { open: '09:30:15', close: '15:59:59', earlyCloses } });
    const hours = ['20300102', '20300103'].flatMap((date) => Object.values(new Calendar(schedule).hoursOn(date)));
    expect(hours.map((at) => iso(at).slice(11))).to.deep.equal(['14:30:15', '20:59:59', '14:30:15', '18:00:30']);
  });
});

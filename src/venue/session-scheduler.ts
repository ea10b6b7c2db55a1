import type { Client } from '../gateway/client.js';
import { SessionHours } from './session-hours.js';
import type { Settings } from './settings/schema.js';

/** Ends each scheduled session on market time: it logs the client out, and resets the sequence numbers. */
export class SessionScheduler {
  /** The sessions that have a schedule of their own, by CompID. */
  private readonly own = new Map<string, SessionHours>();
  private readonly shared: SessionHours | undefined;
  /** The sessions' own schedules, without duplicates, and the CompIDs that follow each. */
  private readonly groups = new Map<string, { readonly hours: SessionHours; readonly compIds: string[] }>();
  private readonly all: readonly SessionHours[];
  /** The market time at which a session next ends, or Infinity if none has a schedule. */
  nextAt = Infinity;

  constructor({ sessions, sessionSchedule }: Settings, now: number) {
    for (const { compId, schedule } of sessions) {
      if (!schedule) continue;
      const key = JSON.stringify(schedule);
      const group = this.groups.get(key) ?? { hours: new SessionHours(schedule, now), compIds: [] };
      group.compIds.push(compId);
      this.groups.set(key, group);
      this.own.set(compId, group.hours);
    }
    this.shared = sessionSchedule && new SessionHours(sessionSchedule, now);
    this.all = [...new Set(this.own.values()), ...(this.shared ? [this.shared] : [])];
    this.findNextEnd();
  }

  whyClosed(compId: string, now: number): string | undefined {
    return (this.own.get(compId) ?? this.shared)?.whyClosed(now);
  }

  /** Ends every session that is due. */
  endSessions(clients: ReadonlyMap<string, Client>, now: number): void {
    const { shared, own } = this;
    const end = (hours: SessionHours, compIds: readonly string[]): void => {
      for (const compId of compIds) {
        const client = clients.get(compId);
        if (client) endSession(client, hours);
      }
      hours.moveTo(now);
    };
    for (const { hours, compIds } of this.groups.values()) if (hours.endsAt <= now) end(hours, compIds);
    if (shared && shared.endsAt <= now)
      end(
        shared,
        [...clients.keys()].filter((compId) => !own.has(compId)),
      );
    this.findNextEnd();
  }

  /** Call this when the clock has been set. */
  moveTo(now: number): void {
    for (const hours of this.all) hours.moveTo(now);
    this.findNextEnd();
  }

  private findNextEnd(): void {
    this.nextAt = this.all.reduce((soonest, { endsAt }) => Math.min(soonest, endsAt), Infinity);
  }
}

function endSession(client: Client, { schedule }: SessionHours): void {
  const { protocol } = client;
  const { nextInbound, nextOutbound } = client.session;
  const reset = schedule.resetSequence ? () => client.resetSequences() : undefined;
  if (protocol) protocol.endHours(`The session has ended for the ${schedule.startDay ? 'week' : 'day'}.`, reset);
  else if (nextInbound > 1 || nextOutbound > 1) reset?.();
}

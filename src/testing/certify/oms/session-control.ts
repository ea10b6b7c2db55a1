import { setTimeout as sleep } from 'node:timers/promises';
import type { VenueMonitor } from '../checks/venue-monitor.js';
import type { TimeLimits } from '../time-limits.js';
import { type Connect, DriverFailure, type Oms, type SessionControl } from './oms.js';

const IN_FLIGHT_MS = 100;

/** The session of an OMS that is told when to log on and out. */
export class InstructedSession implements SessionControl {
  constructor(
    protected readonly oms: Oms,
    protected readonly monitor: VenueMonitor,
  ) {}

  firstLogonMs({ firstLogonMs }: TimeLimits): number {
    return firstLogonMs;
  }

  logOn(request: Connect): Promise<void> {
    return this.oms.instruct(request);
  }

  async logOut(untilLogout: () => Promise<void>): Promise<void> {
    await this.oms.instruct({ op: 'disconnect' });
    await untilLogout();
  }

  async startAfresh(hasLoggedOn: boolean, timeoutMs: number): Promise<void> {
    const { oms, monitor } = this;
    if (!hasLoggedOn && !monitor.isLoggedOn) return;
    oms.show?.('This case needs a fresh session.');
    monitor.conduct.expectEnd();
    const wasLoggedOn = monitor.isLoggedOn;
    // A driver that was started again has no session yet, and may say so.
    await oms.instruct({ op: 'disconnect' }).catch((error: unknown) => {
      if (monitor.isLoggedOn || error instanceof DriverFailure) throw error;
    });
    // An OMS that was cut off may have a Logon of the old session on its way.
    if (!wasLoggedOn) await sleep(IN_FLIGHT_MS);
    // What the old session still does was caused by an earlier case.
    await monitor.watch
      .until(() => (monitor.watch.problems.splice(0), !monitor.isLoggedOn), timeoutMs)
      .catch(() => false);
    monitor.restart();
    monitor.venue.turn(() => monitor.client.resetSequences());
    monitor.watch.problems.splice(0);
  }
}

/** Unlike a person, a driver is reminded to log on, and is held to the details of its instructions. */
export class DrivenSession extends InstructedSession {
  override logOn(request: Connect): Promise<void> {
    this.monitor.remind = () => this.oms.instruct({ ...request, reset: false });
    this.monitor.conduct.heartBtInt = request.heartBtInt;
    return super.logOn(request);
  }

  override async logOut(untilLogout: () => Promise<void>): Promise<void> {
    await super.logOut(untilLogout);
    this.monitor.conduct.mustStayOut = true;
  }
}

/** The session of an OMS that cannot be told to log on, to log out or to reset, so the venue has to follow it. */
export class FollowedSession implements SessionControl {
  constructor(private readonly monitor: VenueMonitor) {
    monitor.adoptSequence();
  }

  /** The OMS is already running, so its first Logon is as quick as a later one. */
  firstLogonMs(_limits: TimeLimits, laterLogonMs: number): number {
    return laterLogonMs;
  }

  logOn(): Promise<void> {
    return Promise.resolve();
  }

  logOut(untilLogout: () => Promise<void>): Promise<void> {
    const { venue, client } = this.monitor;
    venue.turn(() => client.protocol?.logout(undefined));
    return untilLogout();
  }

  startAfresh(hasLoggedOn: boolean): Promise<void> {
    const { monitor } = this;
    if (hasLoggedOn) monitor.restart();
    if (hasLoggedOn || !monitor.isLoggedOn) monitor.adoptSequence();
    return Promise.resolve();
  }
}

import { setTimeout as sleep } from 'node:timers/promises';
import { answers, PROTOCOL_VERSION } from '../../driver-protocol.js';
import { abridgeText } from '../../report/abridge.js';
import type { VenueMonitor } from '../checks/venue-monitor.js';
import type { SessionName } from '../checks/side.js';
import type { Fields } from '../directives.js';
import { SLOW_START, type TimeLimits } from '../time-limits.js';
import { DriverProcess } from './driver-process.js';
import { DriverFailure, type Instruction, type Oms, type SessionControl } from './oms.js';
import { DrivenSession } from './session-control.js';

/** A driver's standard error, and the news that it has exited, can arrive a little after the failure that they explain. */
const OUTPUT_WAIT_MS = 60;

/** Operates an OMS through the user's driver program. */
export class Driver implements Oms {
  readonly method = 'through a driver';
  readonly whyLost = 'the driver failed';
  name: string;
  supports: readonly string[] | undefined;
  private process: DriverProcess;
  private hasConnected = false;

  constructor(
    private readonly command: string,
    private readonly limits: TimeLimits,
    private readonly exchange?: string,
  ) {
    this.name = command;
    this.process = new DriverProcess(command);
  }

  /** Sends `hello`, and records the driver's name and features. If that fails, the first case reports why. */
  async greet(): Promise<boolean> {
    const { process } = this;
    try {
      const { version, name, supports } = await process.ask(
        { op: 'hello', version: PROTOCOL_VERSION, exchange: this.exchange },
        answers.hello,
        this.limits.startMs,
        SLOW_START,
      );
      if (version !== PROTOCOL_VERSION)
        throw process.fail(`speaks version ${version} of the protocol, and this fixvenue speaks ${PROTOCOL_VERSION}`);
      this.name = abridgeText(name ?? this.name);
      this.supports = supports;
      return true;
    } catch (error) {
      if (!(error instanceof DriverFailure)) process.fail(`refused "hello": ${(error as Error).message}`);
      return false;
    }
  }

  async instruct(instruction: Instruction, _by?: SessionName, fields?: Fields): Promise<void> {
    const { process, limits } = this;
    // A driver may start its OMS only when it learns the venue's address.
    const isFirstConnect = instruction.op === 'connect' && !this.hasConnected;
    this.hasConnected ||= isFirstConnect;
    if (isFirstConnect) await process.exchange(instruction, limits.firstLogonMs, SLOW_START);
    else if (instruction.op === 'restart') await process.exchange(instruction, limits.startMs, SLOW_START);
    else
      await process.exchange(
        { ...instruction, ...(fields?.size && { fields: Object.fromEntries(fields) }) },
        limits.stepMs,
      );
  }

  controlSession(monitor: VenueMonitor): SessionControl {
    return new DrivenSession(this, monitor);
  }

  readonly books: Oms['books'] = {
    status: (order) => this.process.ask({ op: 'status', order }, answers.status, this.limits.stepMs),
    positions: async () =>
      (await this.process.ask({ op: 'positions' }, answers.positions, this.limits.stepMs)).positions,
  };

  beginCase(): void {
    this.process.takeErrorOutput();
  }

  async errorOutput(): Promise<string[]> {
    await sleep(OUTPUT_WAIT_MS);
    return this.process.takeErrorOutput();
  }

  async startAgain(): Promise<boolean> {
    await this.process.stop();
    this.process = new DriverProcess(this.command);
    this.hasConnected = false;
    return this.greet();
  }

  checkAlive(): void {
    this.process.checkAlive();
  }

  stop(): Promise<void> {
    return this.process.stop();
  }
}

import type { ReportedState, Request } from '../../driver-protocol.js';
import type { Problem } from '../checks/problem.js';
import type { SessionName } from '../checks/side.js';
import type { VenueMonitor } from '../checks/venue-monitor.js';
import type { Fields, Requirement } from '../directives.js';
import type { TimeLimits } from '../time-limits.js';

export type Instruction = Exclude<Request, { op: 'hello' | 'status' | 'positions' }>;
export type OrderInstruction = Extract<Request, { op: 'place' | 'cancel' | 'replace' }>;
export type Connect = Extract<Request, { op: 'connect' }>;

/** Opens and closes the OMS's session with the venue, in the way that its kind allows. */
export interface SessionControl {
  firstLogonMs(limits: TimeLimits, laterLogonMs: number): number;
  logOn(request: Connect): Promise<void>;
  /** `untilLogout` waits for the OMS's Logout. */
  logOut(untilLogout: () => Promise<void>): Promise<void>;
  /** Ends the session so far, so that nothing of it affects the next case. */
  startAfresh(hasLoggedOn: boolean, timeoutMs: number): Promise<void>;
}

/** What a person has read from the OMS's screen. */
export interface Reading {
  readonly loggedOn?: boolean;
  readonly orders: readonly ({ readonly order: string } & ReportedState)[];
}

/** The OMS under test, operated by a driver program, by a person, or over FIX as its customer. */
export interface Oms {
  /** How the OMS is operated, for the certificate. */
  readonly method: string;
  /** Why the run ends after a DriverFailure. */
  readonly whyLost: string;
  /** Set when a person operates the OMS. A person is not hurried, and is spared work where that is safe. */
  readonly isAttended?: true;
  /** Set when the OMS cannot be reset, so it remembers its session and the venue's IDs from earlier cases and runs. */
  readonly keepsOwnSession?: true;
  /** What only a driver could ask of the OMS. */
  readonly needsDriverFor?: readonly Requirement[];
  /** The name printed on the certificate. */
  readonly name: string;
  /** The optional features that the OMS supports. Undefined when it has not listed them. */
  readonly supports: readonly string[] | undefined;
  /** `by` names the customer who places an order. `fields` are added to the request. */
  instruct(instruction: Instruction, by?: SessionName, fields?: Fields): Promise<void>;
  /** Called once, as soon as the venue is listening. */
  controlSession(monitor: VenueMonitor): SessionControl;
  /** Learns `name` and `supports`, before the venue is made. */
  greet?(): Promise<boolean>;
  /** Gets ready for the first case, once the venue listens on `port`. */
  awaitStart?(port: number): void;
  /** Whether the next case may go on with the session after this problem, instead of starting a new one. */
  keepsSessionAfter?(problem: Problem): boolean;
  /** Queries the OMS's orders and positions. Undefined when a person operates the OMS. */
  readonly books:
    | { status(order: string): Promise<ReportedState>; positions(): Promise<Record<string, string | number>> }
    | undefined;
  /** Shows a hint to the person who operates the OMS. */
  show?(text: string): void;
  /** Tells a person what the OMS should show for an order. */
  showState?(text: string): void;
  /**
   * Asks a person what the OMS shows for these orders. Returns a function that gives the answer once there is one.
   * Undefined if the person is not to be asked.
   */
  ask?(orders: readonly string[]): (() => Reading | undefined) | undefined;
  /** Throws if the driver has failed, or if the tester has skipped the case or stopped the run. */
  checkAlive(): void;
  stop(): Promise<void>;
  beginCase?(): void;
  /** The reason that the OMS gave for rejecting an order. */
  whyRejected?(order: string): string | undefined;
  /** The last lines that the driver wrote to standard error during the case. */
  errorOutput?(): Promise<string[]>;
  /** Starts a failed driver again. Resolves to false if that fails too. */
  startAgain?(): Promise<boolean>;
}

/** The driver can no longer be trusted, so the run ends. */
export class DriverFailure extends Error {
  constructor(
    text: string,
    readonly details: readonly string[] = [],
  ) {
    super(text);
  }
}

/** The OMS could not carry out one instruction. */
export class InstructionError extends Error {}

/** The OMS does not support an instruction, so the case is skipped. */
export class Unsupported extends Error {}

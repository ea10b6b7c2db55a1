import type { TranscriptEntry } from '../../report/report.js';
import type { Problem } from '../checks/problem.js';
import type { Requirement } from '../directives.js';
import type { ReportedState, Request } from '../protocol.js';

export type Instruction = Exclude<Request, { op: 'hello' | 'status' | 'positions' }>;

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
  /** Set when the OMS cannot be told to log on, to log out or to reset, so the venue has to follow it. */
  readonly keepsOwnSession?: true;
  /** What only a driver could ask of the OMS. */
  readonly needsDriverFor?: readonly Requirement[];
  /** The name printed on the certificate. */
  readonly name: string;
  /** The optional features that the OMS supports. Undefined when it has not listed them. */
  readonly supports: readonly string[] | undefined;
  instruct(instruction: Instruction): Promise<void>;
  /** Repeats an instruction to log on. Only an OMS that has this is held to the instruction's details. */
  remind?(instruction: Instruction): Promise<void>;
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
  /** Starts a case. Messages and problems that only this object can see go to `transcript` and `report`. */
  beginCase?(transcript: TranscriptEntry[], report: (problem: Problem) => void): void;
  beginStep?(): void;
  endCase?(): void;
  /** Resolves once `books` reflects all that the OMS has said so far. */
  catchUp?(): Promise<void>;
  /** The reason that the OMS gave for rejecting an order. */
  whyRejected?(order: string): string | undefined;
  /** The last lines that the driver wrote to standard error during the case. */
  errorOutput?(): Promise<string[]>;
  /** Starts a failed driver again. Resolves to false if that fails too. */
  startAgain?(): Promise<boolean>;
}

/** The driver can no longer be trusted, so the run ends. */
export class DriverFailure extends Error {}

/** The OMS could not carry out one instruction. */
export class InstructionError extends Error {}

/** The OMS does not support an instruction, so the case is skipped. */
export class Unsupported extends Error {}

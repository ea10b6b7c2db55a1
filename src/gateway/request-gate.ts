import type { Fault, SessionFaultKind } from '../fix/session/faults.js';

/** The faults that trigger on a request, which is an application message that the venue serves. */
export const REQUEST_FAULTS = [
  'throttle',
  'sessionReject',
  'businessReject',
  'hold',
  'reject',
  'fill',
  'cancel',
  'fillFirst',
] as const;

export type FaultKind = SessionFaultKind | (typeof REQUEST_FAULTS)[number];

/** A fault of the session layer or of the gateway. */
export interface ClientFault extends Fault {
  readonly kind: FaultKind;
  readonly qty?: number;
  readonly perSecond?: number;
  /** For a reject: the reason code, such as OrdRejReason, and the tag to blame. */
  readonly reason?: number;
  readonly tag?: number;
}

const SECOND_MS = 1000;
const MAX_HELD_REQUESTS = 10_000;

/** Throttles a session's requests, and keeps those that a `hold` fault delays. Its times are wall-clock times. */
export class RequestGate {
  private readonly held: { readonly serve: () => void; readonly until: number }[] = [];
  private readonly admittedAt: number[] = [];

  get heldCount(): number {
    return this.held.length;
  }

  get isFull(): boolean {
    return this.held.length >= MAX_HELD_REQUESTS;
  }

  /** Counts a request, unless it would go over the rate. Returns whether it was counted. */
  admit(perSecond: number, now: number): boolean {
    const { admittedAt } = this;
    while (admittedAt[0] !== undefined && admittedAt[0] <= now - SECOND_MS) admittedAt.shift();
    if (admittedAt.length >= perSecond) return false;
    admittedAt.push(now);
    return true;
  }

  hold(serve: () => void, until: number): void {
    this.held.push({ serve, until });
  }

  /** Processes the held requests that are due, in order. */
  release(now: number): void {
    const { held } = this;
    while (held[0] && held[0].until <= now) held.shift()?.serve();
  }
}

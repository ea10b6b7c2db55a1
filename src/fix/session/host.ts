import type { Message } from '../codec/message.js';
import type { Cause } from '../dictionary/violation.js';
import type { Counterparty } from './counterparty.js';
import type { Tap } from './link.js';
import type { Refusals } from './refusals.js';

/** The callbacks through which the session layer notifies the application layer. */
export interface Application {
  /** Called once for each valid application message, in sequence order. */
  onMessage(party: Counterparty, message: Message): void;
  /** Called for a message that was answered with a session-level Reject. */
  onInvalidMessage(party: Counterparty, message: Message): void;
  /** Called for the other side's Reject or BusinessMessageReject, in sequence order. */
  onReject?(party: Counterparty, message: Message): void;
  /** Called once the venue has answered a Logon. `isReset` says whether the Logon reset the sequence numbers. */
  onLogon(party: Counterparty, isReset: boolean): void;
  onDisconnect(party: Counterparty): void;
}

export interface Log {
  /** Undefined when debug logging is off, so that `log.debug?.(...)` skips building the text. */
  readonly debug?: (text: string) => void;
  info(text: string): void;
  warn(text: string, cause?: Cause): void;
  /** Logs an internal failure of the venue, or a loss of data. */
  error(text: string): void;
}

/** The venue services that a connection needs. */
export interface SessionHost {
  readonly compId: string;
  readonly application: Application;
  readonly log: Log;
  readonly wallClock: () => number;
  /** Returns the counterparty with a client's CompID, or undefined if that CompID may not log on. */
  readonly findCounterparty: (compId: string) => Counterparty | undefined;
  /** Returns the reason if a session may not log on at this time. */
  readonly whyClosed: (party: Counterparty) => string | undefined;
  readonly tapFor: (compId: string) => Tap;
  readonly refusals: Refusals;
}

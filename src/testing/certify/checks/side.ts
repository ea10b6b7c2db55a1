import type { Counterparty } from '../../../fix/session/counterparty.js';
import type { Exchange } from '../../../gateway/exchange/exchange.js';
import type { ClientFault } from '../../../gateway/request-gate.js';

/** The OMS's sessions, by the names that a case uses. */
export const SESSION_NAMES = ['venue', 'customer', 'secondCustomer'] as const;
export type SessionName = (typeof SESSION_NAMES)[number];

/** Our end of one of the OMS's sessions. */
export interface Side {
  readonly us: 'venue' | 'customer';
  /** Starts the text of each problem on this session. */
  readonly prefix: string;
  readonly party: Counterparty<ClientFault>;
  readonly exchange?: Exchange;
  /** The names of the session's two lanes in a diagram. Without `peer`, the other lane is the venue's. */
  readonly lanes: { readonly session: string; readonly peer?: string };
  /** Runs work that may send messages. */
  turn(work: () => void): void;
}

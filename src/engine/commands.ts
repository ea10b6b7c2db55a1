import type { Instrument, Single } from './instrument.js';
import type { Reason } from './order.js';
import type { Price } from './price.js';
import type { Participant, Terms } from './terms.js';

export interface Quote {
  readonly participant: Participant;
  readonly quoteId: string;
  readonly instrument: Instrument;
  /** The auction that it responds to. */
  readonly auctionId?: string;
  /** A bid, an offer, both or neither. */
  readonly sides: readonly Terms[];
  readonly memo?: unknown;
}

export type Command =
  | { readonly kind: 'submit'; readonly terms: Terms }
  | { readonly kind: 'cancel'; readonly orderId: number; readonly clOrdId: string }
  | { readonly kind: 'replace'; readonly orderId: number; readonly terms: Terms }
  /** Cancels those of the orders and quote sides that can be cancelled, all at one moment. */
  | { readonly kind: 'massCancel'; readonly orderIds: readonly number[]; readonly reason: Reason }
  | { readonly kind: 'quote'; readonly quote: Quote }
  | { readonly kind: 'awayQuote'; readonly instrument: Single; readonly bid?: Price; readonly ask?: Price }
  /** Only lets time pass. */
  | { readonly kind: 'tick' };

import type { Corrected, PastFill, VenueChange } from './events.js';
import type { Single } from './instrument.js';
import type { OrderState, Reason } from './order.js';
import type { Price } from './price.js';
import type { Bands } from './rulebook.js';
import type { Quote, OrderTerms } from './terms.js';

/** A bust or a correction of one fill. `now` holds the corrected values, and is undefined for a bust. */
export interface Adjustment {
  /** The order's current state. The caller supplies it, because the engine forgets finished orders. */
  readonly order: OrderState;
  readonly was: PastFill;
  readonly now: Corrected | undefined;
  /** Whether quantity that is taken off the fill goes back into the market. */
  readonly reinstates?: boolean;
  /** Whether the order's quantity may grow to fit a larger fill. Only the venue's own orders may. */
  readonly mayGrow?: boolean;
}

/** What the venue can do to an order without being asked by its owner. */
export type VenueAction =
  | {
      readonly kind: 'restate';
      readonly orderId: number;
      readonly qty?: number;
      readonly price?: Price;
      readonly change: VenueChange;
    }
  | { readonly kind: 'suspend' | 'release'; readonly orderId: number }
  | { readonly kind: 'stop'; readonly orderId: number; readonly qty?: number; readonly price?: Price };

export type Command =
  | { readonly kind: 'submit'; readonly terms: OrderTerms }
  | { readonly kind: 'cancel'; readonly orderId: number; readonly clOrdId: string }
  | { readonly kind: 'replace'; readonly orderId: number; readonly terms: OrderTerms }
  /** Reopens a filled order with a higher quantity. */
  | { readonly kind: 'replaceFilled'; readonly order: OrderState; readonly terms: OrderTerms }
  | VenueAction
  /** Reports a trade for an order that has been cancelled or has expired. */
  | { readonly kind: 'lateFill'; readonly order: OrderState; readonly qty?: number; readonly price?: Price }
  | {
      readonly kind: 'dontKnowTrade';
      readonly member: string;
      readonly order: OrderState | undefined;
      readonly text: string;
    }
  /** Cancels several orders and quote sides at the same moment. Any that cannot be cancelled are skipped. */
  | { readonly kind: 'massCancel'; readonly orderIds: readonly number[]; readonly reason: Reason }
  | { readonly kind: 'quote'; readonly quote: Quote }
  /** Replaces the quotes in several books at the same moment. If one quote is invalid, none is replaced. */
  | { readonly kind: 'massQuote'; readonly quotes: readonly Quote[] }
  | { readonly kind: 'floorTrade'; readonly sides: readonly [OrderTerms, OrderTerms] }
  | { readonly kind: 'adjust'; readonly adjustments: readonly Adjustment[] }
  | { readonly kind: 'fillOnDemand'; readonly orderId: number; readonly qty?: number; readonly price?: Price }
  /**
   * Ends every auction, and every order whose ID is not `spared`. It forgets the away quotes and the last trades. Nothing
   * that is left depends on the time, so this command alone may set the time back.
   */
  | { readonly kind: 'clear'; readonly reason: Reason; readonly spared: readonly number[] }
  | { readonly kind: 'open' }
  /** `date` is the trading date that ends, as YYYYMMDD. */
  | { readonly kind: 'close'; readonly date?: string; readonly endOfDate: number; readonly partial: boolean }
  | { readonly kind: 'halt'; readonly symbol: string }
  /** Unless `cross` is false, the orders for the open that were sent during the halt trade in a cross. */
  | { readonly kind: 'resume'; readonly symbol: string; readonly cross?: boolean }
  | { readonly kind: 'bands'; readonly instrument: Single; readonly bands: Bands | undefined }
  | { readonly kind: 'shortSaleTest'; readonly instrument: Single; readonly isOn: boolean }
  | { readonly kind: 'killSwitch'; readonly login: string; readonly isOn: boolean }
  /** While it is on, new orders, replaces and quotes under the MPID are rejected. It cancels nothing. */
  | { readonly kind: 'blockMpid'; readonly mpid: string; readonly exchange?: string; readonly isOn: boolean }
  | { readonly kind: 'awayQuote'; readonly instrument: Single; readonly bid?: Price; readonly ask?: Price }
  /** Advances time, which fires any timers that are due, and does nothing else. */
  | { readonly kind: 'tick' };

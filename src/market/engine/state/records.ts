import type { Instrument } from '../../model/instrument.js';
import type { OrderState, PendingChange } from '../../model/order.js';
import type { Price } from '../../model/price.js';
import type { Bands } from '../../model/rulebook.js';
import type { ReCoaState } from '../auction/re-coa.js';
import type { Collar } from '../book/collar.js';
import type { Ids } from '../ledger.js';
import type { Sale } from '../time-and-sales.js';
import type { DueTimer } from '../timers.js';

// The engine's state as plain data. A later record of an order or a book replaces an earlier one.

export interface MarketRecord {
  readonly kind: 'market';
  readonly now: number;
  readonly arrivals: number;
  readonly ids: Ids;
  readonly isOpen: boolean;
  readonly halted: readonly string[];
  readonly killed?: readonly string[];
  readonly blockedMpids?: readonly string[];
  /** Kept only while the market is closed. */
  readonly lastOrderIdAtClose?: number;
}

export interface OpenOrderRecord extends Omit<OrderState, 'pending'> {
  readonly kind: 'openOrder';
  readonly pending: PendingChange | undefined;
  readonly triggered: boolean;
  /**
   * `beforeOpen` is for an order that waits for the open. Otherwise it is undefined for a response, a suspended or
   * stopped order, and one that waits for its trigger, its cross or a price to peg to.
   */
  readonly place: 'book' | 'auction' | 'beforeOpen' | undefined;
  readonly arrival: number;
  readonly arrivedAt: number;
  readonly priority: number;
  readonly displayedQty: number;
  readonly peggedPrice?: Price;
  readonly wasShownAtBid?: boolean;
}

/** An order that an auction holds. */
export interface HeldOrder {
  readonly orderId: number;
  readonly collar: Collar | undefined;
  /** Set for an order that has finished during the auction, because such an order has no record of its own. */
  readonly pending?: PendingChange;
}

export interface AuctionState {
  readonly id: string;
  readonly initiator: HeldOrder;
  readonly resumed: boolean;
  readonly endsAt: number;
  readonly arrivalsAtStart: number;
  readonly joined: readonly HeldOrder[];
  readonly waiting: readonly HeldOrder[];
  readonly responses: readonly number[];
  readonly eligibleContras: readonly number[];
  readonly outbid: boolean;
}

export interface BookRecord {
  readonly kind: 'book';
  readonly instrument: Instrument;
  readonly away?: { readonly bid?: Price; readonly ask?: Price };
  readonly lastPrice?: Price;
  readonly closePrice?: Price;
  readonly bands?: Bands;
  readonly hasShortSaleTest?: boolean;
  /** The trades since the book's previous record. Unlike the other fields, they add to what that record held. */
  readonly sales?: readonly Sale[];
  /** A strategy's place in the order in which strategies are told that a leg has changed. */
  readonly watchedAs?: number;
  readonly reCoa?: ReCoaState;
  readonly auction?: AuctionState;
}

export interface TimerRecord extends DueTimer {
  readonly kind: 'timer';
}

export type EngineRecord = MarketRecord | BookRecord | OpenOrderRecord | TimerRecord;

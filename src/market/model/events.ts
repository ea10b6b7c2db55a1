import type { Instrument, Strategy, Single } from './instrument.js';
import type { Notional } from './notional.js';
import type { OrderState, PendingChange, Reason, RestatementReason } from './order.js';
import type { Price } from './price.js';
import type { Rejection } from './rejection.js';
import type { Side } from './side.js';
import type { Quote, OrderTerms } from './terms.js';

/** The arithmetic behind one share of a pro rata allocation. */
export interface ProRata {
  /** The quantity that was shared among all the orders. */
  readonly allocated: number;
  readonly size: number;
  readonly totalSize: number;
  /** Whether the order received one leftover unit in addition to its rounded-down share. */
  readonly roundedUp: boolean;
}

/** The rule under which two orders were matched. */
export interface Basis {
  readonly rule:
    | 'time'
    | 'hidden'
    | 'customer'
    | 'proRata'
    | 'legging'
    | 'complexBook'
    | 'auction'
    | 'leftover'
    | 'floor'
    | 'onDemand'
    | 'openingCross'
    | 'closingCross';
  readonly proRata?: ProRata;
  readonly auctionId?: string;
  readonly tier?: 1 | 2 | 3 | 4;
}

export interface LegFill {
  /** The leg's position in the order's list of legs, counted from zero. */
  readonly index: number;
  readonly instrument: Single;
  readonly side: Side;
  readonly price: Price;
  readonly qty: number;
  readonly cumQty: number;
  readonly notional: Notional;
}

export interface FillEvent {
  readonly kind: 'fill';
  readonly at: number;
  readonly order: OrderState;
  readonly fillId: number;
  /**
   * Shared by all the fills that are busted together, such as a complex order's fill and the fills of the leg orders
   * that it traded with.
   */
  readonly tradeId: number;
  readonly price: Price;
  readonly qty: number;
  readonly liquidity: 'added' | 'removed';
  readonly basis: Basis;
  readonly legs: readonly LegFill[] | undefined;
  /** The size of a reserve order's new slice, if this fill used up the slice before it. */
  readonly refilledQty?: number;
}

/** A fill that has been reported. For a complex order, the price follows the legs as the order wrote them. */
export interface PastFill extends Pick<
  FillEvent,
  'at' | 'fillId' | 'tradeId' | 'price' | 'qty' | 'liquidity' | 'legs'
> {
  readonly orderId: number;
  /** How many times the fill's trade has been corrected. Undefined if it never has. */
  readonly corrections?: number;
}

/** The corrected values of a fill. `legs` has one entry for each leg fill of the original. */
export interface Corrected {
  readonly price: Price;
  readonly qty: number;
  readonly legs: readonly { readonly price: Price; readonly qty: number }[] | undefined;
}

export interface AdjustedEvent {
  readonly kind: 'adjusted';
  readonly at: number;
  readonly order: OrderState;
  readonly fillId: number;
  readonly was: PastFill;
  /** Undefined for a bust. */
  readonly now: Corrected | undefined;
  readonly legs: readonly LegFill[] | undefined;
  /** The freed quantity, if this event itself has taken it off the order. */
  readonly droppedQty: number | undefined;
}

export interface Counterparty {
  readonly orderId: number;
  readonly terms: OrderTerms;
  readonly arrivedAt: number;
}

/** One trade, as published in market data. It is emitted after its fills. */
export interface TradeEvent {
  readonly kind: 'trade';
  readonly at: number;
  readonly tradeId: number;
  /** For a trade between complex orders this is the canonical strategy, and `price` is that strategy's net price. */
  readonly instrument: Instrument;
  readonly price: Price;
  readonly qty: number;
  readonly takerSide: Side;
  readonly taker: Counterparty;
  readonly maker: Counterparty;
  readonly onFloor: boolean;
}

/** A request for responses (RFR), which announces an auction. It does not reveal the side of the auctioned order. */
export interface RfrEvent {
  readonly kind: 'rfr';
  readonly at: number;
  readonly auctionId: string;
  readonly strategy: Strategy;
  readonly qty: number;
  readonly endsAt: number;
  readonly contingency: 'ioc' | 'fok' | undefined;
  /** The MinQty of an IOC order. */
  readonly minQty: number | undefined;
}

export type AuctionRole = 'initiator' | 'reCoa' | 'joined' | 'waiting';
export type AuctionEnding = 'timer' | 'betterOrder' | 'derivedMarket' | 'abandoned';

/** A change to an order's terms that its owner did not request. */
export interface VenueChange {
  readonly kind: 'restatement' | 'replace';
  readonly reason: RestatementReason;
}

interface OnOrder<Kind extends string> {
  readonly kind: Kind;
  readonly at: number;
  /** The order's state after the event. */
  readonly order: OrderState;
}

export type MarketEvent =
  | FillEvent
  | AdjustedEvent
  | TradeEvent
  | RfrEvent
  | OnOrder<'accepted'>
  | OnOrder<'rested'>
  | (OnOrder<'triggered'> & { readonly lastPrice: Price })
  | (OnOrder<'replaced'> & {
      readonly origClOrdId: string;
      readonly keptPriority: boolean;
      readonly before: OrderTerms;
      /** Set if the venue made the change without being asked. */
      readonly byVenue?: VenueChange;
    })
  | OnOrder<'suspended'>
  | (OnOrder<'stopped'> & { readonly qty: number; readonly price: Price })
  /** The order is no longer suspended or stopped. */
  | OnOrder<'released'>
  /** The order's owner does not recognise one of its reports. */
  | (OnOrder<'dontKnowTrade'> & { readonly text: string })
  /** The same dispute, for surveillance. It is emitted even if the report was about no known order. */
  | {
      readonly kind: 'disputed';
      readonly at: number;
      readonly member: string;
      readonly orderId: number | undefined;
      readonly text: string;
    }
  | (OnOrder<'decremented'> & { readonly qty: number; readonly reason: Reason })
  /** `origClOrdId` is set when the event answers a cancel request. */
  | (OnOrder<'cancelled'> & { readonly reason: Reason; readonly origClOrdId: string | undefined })
  | (OnOrder<'expired'> & { readonly reason: Reason })
  | (OnOrder<'changePending'> & { readonly change: PendingChange })
  | (OnOrder<'changeTooLate'> & { readonly change: PendingChange })
  | (OnOrder<'enteredAuction'> & { readonly auctionId: string; readonly role: AuctionRole })
  | { readonly kind: 'quoted'; readonly at: number; readonly quote: Quote; readonly sides: readonly OrderState[] }
  | {
      readonly kind: 'auctionEnded';
      readonly at: number;
      readonly auctionId: string;
      readonly ending: AuctionEnding;
      /** The member whose order or quote ended the auction early. */
      readonly member: string | undefined;
    }
  /** A note for the order's history that says why something did not happen. No report is sent. */
  | (OnOrder<'noted'> & { readonly text: string })
  /** A pegged order has moved. It is not an order event, because it gets no report and no entry in the history. */
  | { readonly kind: 'repriced'; readonly at: number; readonly orderId: number; readonly instrument: Instrument }
  | { readonly kind: 'opened'; readonly at: number }
  | { readonly kind: 'closed'; readonly at: number; readonly partial: boolean }
  | { readonly kind: 'halted' | 'resumed'; readonly at: number; readonly symbol: string }
  /** The command was rejected, and changed nothing. */
  | { readonly kind: 'rejected'; readonly at: number; readonly rejection: Rejection };

export type OrderEvent = Extract<MarketEvent, { order: OrderState }>;

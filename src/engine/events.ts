import type { Quote } from './commands.js';
import type { Instrument, Package, Single } from './instrument.js';
import type { Notional } from './notional.js';
import type { OrderView, PendingChange, Reason } from './order.js';
import type { Price } from './price.js';
import type { Refusal } from './refusal.js';
import type { Side } from './side.js';

/** The arithmetic behind one share of a pro rata allocation. */
export interface ProRata {
  /** What was shared out. */
  readonly allocated: number;
  readonly size: number;
  readonly totalSize: number;
  /** Whether it got a leftover unit on top of the floor of its share. */
  readonly roundedUp: boolean;
}

/** The rule under which two orders were matched. */
export interface Basis {
  readonly rule: 'time' | 'hidden' | 'customer' | 'proRata' | 'legging' | 'complexBook' | 'auction' | 'leftover';
  readonly proRata?: ProRata;
  readonly auctionId?: string;
  readonly tier?: 1 | 2 | 3 | 4;
}

export interface LegFill {
  /** Its position among the legs as the order wrote them. */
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
  readonly order: OrderView;
  readonly fillId: number;
  /** Shared by all the fills that stand or fall together, such as a package and the leg orders that it met. */
  readonly tradeId: number;
  readonly price: Price;
  readonly qty: number;
  readonly liquidity: 'added' | 'removed';
  readonly basis: Basis;
  readonly legs: readonly LegFill[] | undefined;
}

/** One print for the tape. It follows the fills that it accounts for. */
export interface TradeEvent {
  readonly kind: 'trade';
  readonly at: number;
  readonly tradeId: number;
  /** A package is given as its strategy, and priced so. */
  readonly instrument: Instrument;
  readonly price: Price;
  readonly qty: number;
  readonly takerSide: Side;
  readonly takerOrderId: number;
  readonly makerOrderId: number;
}

/** A request for responses. Nothing in it depends on the side of the order. */
export interface RfrEvent {
  readonly kind: 'rfr';
  readonly at: number;
  readonly auctionId: string;
  readonly strategy: Package;
  readonly qty: number;
  readonly endsAt: number;
  readonly contingency: 'ioc' | 'fok' | undefined;
}

export type AuctionRole = 'initiator' | 'reCoa' | 'joined' | 'waiting';
export type AuctionEnding = 'timer' | 'betterOrder' | 'derivedMarket';

interface OrderEvent<Kind extends string> {
  readonly kind: Kind;
  readonly at: number;
  /** The order once the event has happened. */
  readonly order: OrderView;
}

export type MarketEvent =
  | FillEvent
  | TradeEvent
  | RfrEvent
  | OrderEvent<'accepted'>
  | OrderEvent<'rested'>
  | (OrderEvent<'triggered'> & { readonly lastPrice: Price })
  | (OrderEvent<'replaced'> & { readonly origClOrdId: string; readonly keptPriority: boolean })
  | (OrderEvent<'decremented'> & { readonly qty: number; readonly reason: Reason })
  /** `origClOrdId` is set when it answers a cancel request. */
  | (OrderEvent<'cancelled'> & { readonly reason: Reason; readonly origClOrdId: string | undefined })
  | (OrderEvent<'expired'> & { readonly reason: Reason })
  | (OrderEvent<'changePending'> & { readonly change: PendingChange })
  | (OrderEvent<'changeTooLate'> & { readonly change: PendingChange })
  | (OrderEvent<'enteredAuction'> & { readonly auctionId: string; readonly role: AuctionRole })
  | { readonly kind: 'quoted'; readonly at: number; readonly quote: Quote; readonly sides: readonly OrderView[] }
  | {
      readonly kind: 'auctionEnded';
      readonly at: number;
      readonly auctionId: string;
      readonly ending: AuctionEnding;
      /** The member whose order or quote ended it early. */
      readonly member: string | undefined;
    }
  /** The command changed nothing. */
  | { readonly kind: 'refused'; readonly at: number; readonly refusal: Refusal };

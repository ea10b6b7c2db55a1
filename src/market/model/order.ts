import type { Notional } from './notional.js';
import type { Price } from './price.js';
import { opposite, type Side } from './side.js';
import type { AiqModifier, OrderTerms } from './terms.js';

export type Ending = 'cancelled' | 'expired';

export const RESTATEMENT_REASONS = [
  'corporateAction',
  'renewal',
  'verbalChange',
  'repricing',
  'brokerOption',
  'partialDecline',
  'tradingHalt',
  'systemFailure',
  'marketOption',
  'notBest',
] as const;

/** Why the venue changed or cancelled an order without being asked. */
export type RestatementReason = (typeof RESTATEMENT_REASONS)[number];

/** The trade that AIQ kept an order from making. */
export interface PreventedTrade {
  /** The smaller of the two orders' open quantities, in this order's own units. */
  readonly qty: number;
  /** Undefined for a multileg order. */
  readonly price: Price | undefined;
  /** The modifier that was applied. */
  readonly modifier: AiqModifier;
}

export const REASON_CODES = [
  'USER',
  'MASS_CANCEL',
  'REQUOTE',
  'AIQ',
  'MMTP',
  'COLLAR',
  'IOC',
  'FOK',
  'NO_LIQUIDITY',
  'POST_ONLY',
  'DISCONNECT',
  'EXPIRED',
  'AUCTION_ENDED',
  'HALT',
  'CLOSE',
  'BUST',
  'ON_DEMAND',
  'CROSS',
  'TRADE_THROUGH',
  'PRICE_BAND',
  'SHORT_SALE',
  'KILL_SWITCH',
  'WORK_LIMIT',
  'SERIES_EXPIRED',
] as const;

/** Why the venue ended or reduced an order. */
export interface Reason {
  readonly code: (typeof REASON_CODES)[number];
  readonly text: string;
  /** The order that AIQ or MMTP prevented this order from trading with. */
  readonly contraOrderId?: number;
  /** The worst price that the collar allowed. */
  readonly collarPrice?: Price;
  readonly restatement?: RestatementReason;
  readonly prevented?: PreventedTrade;
}

/**
 * Why the venue is keeping an open order out of its book. A suspended order cannot trade. A stopped order has been
 * guaranteed a quantity at a price, and waits for the venue to fill it.
 */
export type Hold =
  { readonly kind: 'suspended' } | { readonly kind: 'stopped'; readonly qty: number; readonly price: Price };

/** What an order had traded before today's open. */
export interface PriorDays {
  readonly cumQty: number;
  readonly notional: Notional;
  /** A trade with an ID up to this one was made on an earlier day. */
  readonly lastTradeId: number;
}

/** A cancel or replace that waits for an auction to end. */
export type PendingChange =
  | { readonly kind: 'cancel'; readonly clOrdId: string | undefined; readonly reason: Reason }
  | { readonly kind: 'replace'; readonly terms: OrderTerms };

/** A snapshot of an order. For a complex order, sides and prices follow the legs as the order wrote them. */
export interface OrderState {
  readonly id: number;
  readonly terms: OrderTerms;
  readonly clOrdId: string;
  readonly orderQty: number;
  readonly cumQty: number;
  readonly leavesQty: number;
  /** The sum of price times quantity over the fills. */
  readonly notional: Notional;
  /** A complex order's notional for each leg, in the order in which the legs were written. */
  readonly legNotionals: readonly Notional[] | undefined;
  readonly ending: Ending | undefined;
  readonly pending: PendingChange['kind'] | undefined;
  readonly hold?: Hold;
  /** Set for an order that was carried over from an earlier day. */
  readonly priorDays?: PriorDays;
}

/** The note in the history of an order that waits for the open. */
export const AWAITS_OPEN = 'Waits outside the book until the market is open and the symbol is not halted.';

export const NOT_RESTING = -1;

/** An order, an auction response, or one side of a quote. Only the Ledger changes its quantities. */
export class Order {
  clOrdId: string;
  orderQty: number;
  cumQty = 0;
  leavesQty: number;
  notional: Notional = 0;
  /** A complex order's notional for each leg, in the order in which the legs were written. */
  legNotionals: readonly Notional[] | undefined = undefined;
  ending: Ending | undefined = undefined;
  pending: PendingChange | undefined = undefined;
  hold: Hold | undefined = undefined;
  priorDays: PriorDays | undefined = undefined;
  triggered = false;
  /** The price at which a pegged order is working. Undefined while it has nothing to follow. */
  peggedPrice: Price | undefined = undefined;
  /** Whether a running auction holds the order. Such an order is not in any book. */
  inAuction = false;
  /** Whether the order waits for the open, or for the end of a halt. Such an order is not in any book. */
  awaitsOpen = false;
  /** A sequence number, given when the order arrives and again whenever it loses priority. */
  arrival = 0;
  /** The market time at which `arrival` was given. */
  arrivedAt = NaN;
  /** The order's time priority in its queue. It is later than `arrival` once a reserve order has been refreshed. */
  priority = 0;
  /** The quantity that the book displays. */
  displayedQty = 0;
  /** Whether a short sale was at or below the national best bid when its present slice was displayed. */
  wasShownAtBid = false;
  /** The index of the queue that holds the order at its price level. */
  queue = NOT_RESTING;
  previous: Order | undefined = undefined;
  next: Order | undefined = undefined;

  constructor(
    readonly id: number,
    public terms: OrderTerms,
    readonly bookId: number,
    /** True if a complex order's legs have the opposite sides to those of its book's canonical strategy. */
    public reversed: boolean,
  ) {
    this.clOrdId = terms.clOrdId;
    this.orderQty = this.leavesQty = terms.qty;
  }

  /** The order's side in its book, which is the opposite of `terms.side` if the order is reversed. */
  get side(): Side {
    return this.reversed ? opposite(this.terms.side) : this.terms.side;
  }

  /** The order's price in its book, negated if the order is reversed. Undefined for a market order. */
  get limit(): Price | undefined {
    const price = this.peggedPrice ?? this.terms.price;
    return price !== undefined && this.reversed ? 0 - price : price;
  }

  get isOpen(): boolean {
    return this.leavesQty > 0;
  }

  get isResting(): boolean {
    return this.queue !== NOT_RESTING;
  }

  get isCustomer(): boolean {
    return this.terms.origin === 'customer';
  }

  get isComplexOnly(): boolean {
    return this.terms.instructions.complexOnly === true;
  }

  get isResponse(): boolean {
    return this.terms.instructions.auctionId !== undefined;
  }

  /**
   * The quantity that can trade before the order loses its place in the queue. For a reserve order, this is the
   * displayed slice.
   */
  get availableQty(): number {
    return this.displayedQty || this.leavesQty;
  }

  /** The smallest quantity that the order may trade now, because of FOK or MinQty. */
  get requiredQty(): number {
    if (this.terms.timeInForce === 'fok') return this.leavesQty;
    return Math.max(0, (this.terms.instructions.minQty ?? 0) - this.cumQty);
  }

  state(): OrderState {
    const { id, terms, clOrdId, orderQty, cumQty, leavesQty, notional, legNotionals, ending } = this;
    return {
      id,
      terms,
      clOrdId,
      orderQty,
      cumQty,
      leavesQty,
      notional,
      legNotionals,
      ending,
      pending: this.pending?.kind,
      hold: this.hold,
      priorDays: this.priorDays,
    };
  }

  /** Copies the ClOrdID and the quantities from a stored state. */
  assume(state: Omit<OrderState, 'pending'>): this {
    this.clOrdId = state.clOrdId;
    this.orderQty = state.orderQty;
    this.cumQty = state.cumQty;
    this.leavesQty = state.leavesQty;
    this.notional = state.notional;
    this.legNotionals = state.legNotionals;
    this.ending = state.ending;
    this.hold = state.hold;
    this.priorDays = state.priorDays;
    return this;
  }
}

export function byArrival(a: Order, b: Order): number {
  return a.arrival - b.arrival;
}

/** Sorts orders of one side: market orders first, then the most aggressive limit, then the earliest. */
export function byPriceTime(a: Order, b: Order): number {
  if (a.limit === b.limit) return byArrival(a, b);
  if (a.limit === undefined || b.limit === undefined) return a.limit === undefined ? -1 : 1;
  return a.side === 'buy' ? b.limit - a.limit : a.limit - b.limit;
}

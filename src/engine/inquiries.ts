import type { Auctions } from './auction/auctions.js';
import { auctionFor } from './auction/responses.js';
import type { Instrument, Package, Single } from './instrument.js';
import type { Listings } from './listings.js';
import type { OrderRegister } from './order-register.js';
import type { OrderView } from './order.js';
import type { Price } from './price.js';
import { opposite, type Side } from './side.js';
import { ComplexBook } from './complex/complex-book.js';

export interface DepthLevel {
  readonly price: Price;
  readonly qty: number;
}

/** Displayed size, best first. */
export interface Depth {
  readonly bids: DepthLevel[];
  readonly asks: DepthLevel[];
}

/** What others may ask of the market. No answer lets them change it. A lookup throws a Refusal for an unknown name. */
export class Inquiries {
  constructor(
    private readonly listings: Listings,
    private readonly register: OrderRegister,
    private readonly auctions: Auctions,
  ) {}

  order(orderId: number): OrderView | undefined {
    return this.register.get(orderId)?.view();
  }

  /** A login's open orders, responses and quote sides, oldest first. */
  openOrders(login: string): OrderView[] {
    return this.register.openOf(login).map((order) => order.view());
  }

  /** The legs that a running auction's RFR gave. */
  strategyIn(auctionId: string): Package {
    return auctionFor(this.auctions, auctionId).book.instrument;
  }

  awayQuote(instrument: Single): { readonly bid?: Price; readonly ask?: Price } {
    return this.listings.single(instrument).away;
  }

  /** A package's depth is priced as its legs are written, and shows the responses to its auction. */
  depth(instrument: Instrument): Depth {
    const { book, reversed } = this.listings.find(instrument);
    const responses = (book instanceof ComplexBook && this.auctions.in(book)?.responses) || [];
    const levels = (written: Side): DepthLevel[] => {
      const side = reversed ? opposite(written) : written;
      const sizes = new Map<Price, number>();
      const add = (price: Price | undefined, qty: number): void => {
        if (price !== undefined && qty > 0) sizes.set(price, (sizes.get(price) ?? 0) + qty);
      };
      for (const { price, displayedQty } of book.own(side)) add(price, displayedQty);
      for (const response of responses) if (response.side === side) add(response.limit, response.leavesQty);
      return [...sizes]
        .map(([price, qty]) => ({ price: reversed ? 0 - price : price, qty }))
        .sort((a, b) => (written === 'buy' ? b.price - a.price : a.price - b.price));
    };
    return { bids: levels('buy'), asks: levels('sell') };
  }
}

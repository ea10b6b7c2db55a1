import type { Equity } from '../model/instrument.js';
import type { OrderState } from '../model/order.js';
import type { Price } from '../model/price.js';
import { rejectionOf } from '../model/rejection.js';
import { opposite, reaches, type Side } from '../model/side.js';
import { houseTerms, type Participant } from '../model/terms.js';
import { withdrawAll, WITHDRAWN, type MarketAccess } from './market-access.js';

/** One event from a recording of a real order book. `side` is the side of the resting order. */
export type FlowEvent = { readonly ms: number } & ({ readonly kind: 'halt' | 'resume' | 'other' } | BookEvent);

interface BookEvent {
  readonly kind: 'add' | 'reduce' | 'delete' | 'execute';
  readonly id: string;
  readonly qty: number;
  readonly price: Price;
  readonly side: Side;
}

const LOGIN = '(replay)';
const REPLAY: Participant = { login: LOGIN, member: LOGIN, mpid: LOGIN, marketMaker: false, appointments: [] };

/** Cancels the orders that an earlier run's replay left in the book. */
export function withdrawReplayed(market: MarketAccess): void {
  withdrawAll(market, [LOGIN]);
}

/** Replays a real order book's events in one of the venue's books, where clients' orders queue alongside them. */
export class OrderFlow {
  /** Maps each recorded order ID to the venue's order, and to its open quantity in the recording. */
  private readonly resting = new Map<string, { readonly orderId: number; qty: number }>();

  constructor(
    private readonly market: MarketAccess,
    private readonly instrument: Equity,
  ) {}

  /** Returns false if the event was rejected, or names an order that the replay has not seen. */
  play(event: FlowEvent): boolean {
    const { market, instrument } = this;
    let isKnown = event.kind !== 'other';
    const rejection = rejectionOf(() => {
      if ('id' in event) isKnown = this.playInBook(event);
      else if (event.kind !== 'other') market.execute({ kind: event.kind, symbol: instrument.symbol });
    });
    return isKnown && !rejection;
  }

  private playInBook(event: BookEvent): boolean {
    const { market, instrument, resting } = this;
    const { kind, id, qty, price, side } = event;
    if (kind === 'add') {
      const terms = houseTerms({ instrument, side, qty, price, timeInForce: 'day' });
      const orderId = market.queries.nextOrderId;
      market.execute({ kind: 'submit', terms: { ...terms, participant: REPLAY, clOrdId: id, capacity: 'agency' } });
      resting.set(id, { orderId, qty });
      return true;
    }
    const left = kind === 'execute' ? this.tradeWithClients(event) : 0;
    const real = resting.get(id);
    if (!real) return false;
    real.qty = kind === 'delete' ? 0 : Math.max(0, real.qty - qty);
    if (real.qty === 0) resting.delete(id);
    const { orderId } = real;
    const tradable = Math.min(left, market.queries.openOrder(orderId)?.leavesQty ?? 0);
    // The recording says which order traded, so that order is filled even if others are ahead of it here.
    const rejection =
      tradable > 0 && rejectionOf(() => market.execute({ kind: 'fillOnDemand', orderId, qty: tradable }));
    // The order shrinks even if a price band kept it from trading.
    this.trim(market.queries.openOrder(orderId), real.qty);
    return !rejection;
  }

  /**
   * Trades the recorded incoming order with any client orders at the front of the book. Returns the quantity that is
   * left.
   */
  private tradeWithClients({ qty, price, side }: BookEvent): number {
    const { market, instrument } = this;
    let left = qty;
    while (left > 0) {
      const top = market.queries.topOrder(instrument, side);
      const limit = top?.terms.price;
      if (!top || limit === undefined || top.terms.participant.login === LOGIN || !reaches(side, limit, price)) break;
      const taken = Math.min(left, top.availableQty);
      market.execute({
        kind: 'submit',
        terms: houseTerms({ instrument, side: opposite(side), qty: taken, price: limit, timeInForce: 'ioc' }),
      });
      left -= taken;
    }
    return left;
  }

  /** Reduces the order to its open quantity in the recording, because no later event would remove the excess. */
  private trim(order: OrderState | undefined, qty: number): void {
    if (!order || order.leavesQty <= qty) return;
    const { id: orderId, terms, cumQty } = order;
    if (qty === 0) this.market.execute({ kind: 'massCancel', orderIds: [orderId], reason: WITHDRAWN });
    else this.market.execute({ kind: 'replace', orderId, terms: { ...terms, qty: cumQty + qty } });
  }
}

import type { VenueChange } from '../../model/events.js';
import type { Order, OrderState, PendingChange, Reason } from '../../model/order.js';
import { marketRejection } from '../../model/rejections.js';
import { isFirmResponse, type OrderTerms } from '../../model/terms.js';
import type { Auctions } from '../auction/auctions.js';
import { auctionFor, checkResponder, checkResponse, withdrawal } from '../auction/responses.js';
import { checkPegPrice } from '../book/peg-price.js';
import { SingleBook } from '../book/single-book.js';
import type { SingleOrders } from '../book/single-orders.js';
import { complexOrderOf } from '../complex/matching.js';
import { amend, checkAmendment } from '../lifecycle/amendment.js';
import { holdForOpen } from '../lifecycle/awaiting-open.js';
import { scheduleExpiry } from '../lifecycle/expiry.js';
import type { Market } from '../market.js';
import { checkRoom, checkTerms } from './admission.js';
import type { OpenOrders } from './open-orders.js';
import { KILLED, type RiskLimits } from './risk-limits.js';

const REQUESTED: Reason = { code: 'USER', text: 'Cancelled on request.' };

/** Handles new orders, cancels and replaces. A method that throws a Rejection has changed nothing. */
export class OrderHandler {
  constructor(
    private readonly market: Market,
    private readonly openOrders: OpenOrders,
    private readonly singles: SingleOrders,
    private readonly auctions: Auctions,
    private readonly risk: RiskLimits,
  ) {}

  /** Emits `accepted`, then whatever the order does on arrival. */
  submit(terms: OrderTerms): void {
    const { ledger, listings } = this.market;
    const { book, reversed } = listings.find(terms.instrument);
    this.market.status.checkOrder(terms);
    checkTerms(terms, book, ledger.now, 1);
    this.risk.check(terms);
    if (
      terms.instructions.needsPegPrice &&
      book instanceof SingleBook &&
      this.market.status.trades(book.instrument.symbol)
    )
      checkPegPrice(book, terms);
    checkRoom(this.market, this.openOrders.count, terms);
    const { auctionId } = terms.instructions;
    const auction = auctionId === undefined ? undefined : auctionFor(this.auctions, auctionId);
    if (auction) {
      if (!terms.instructions.respondsFreely) checkResponder(auction, terms.participant);
      checkResponse(auction, book, terms);
    }
    const order = ledger.newOrder(terms, listings.list(book), reversed);
    this.openOrders.add(order);
    ledger.emit({ kind: 'accepted', at: ledger.now, order: order.state() });
    scheduleExpiry(this.market, order);
    if (auction) auction.responses.push(order);
    else this.enter(order);
  }

  /** Emits `cancelled`, or `changePending` for an order in an auction. */
  cancel(orderId: number, clOrdId: string): void {
    const order = this.changeable(orderId, 'tooLateToCancel');
    if (isFirmResponse(order.terms)) throw withdrawal();
    this.withdraw(order, REQUESTED, clOrdId);
  }

  massCancel(orderIds: readonly number[], reason: Reason): void {
    for (const orderId of orderIds) {
      const order = this.openOrders.get(orderId);
      if (order?.isOpen && !isFirmResponse(order.terms) && order.pending?.kind !== 'cancel')
        this.withdraw(order, reason);
    }
  }

  /** Turning it on cancels all that the session has open, except firm auction responses. */
  setKillSwitch(login: string, isOn: boolean): void {
    const { killed } = this.market.status;
    if (!isOn) return void killed.delete(login);
    killed.add(login);
    this.massCancel(
      this.openOrders.of(login).map(({ id }) => id),
      KILLED,
    );
  }

  /** Emits `replaced` and what follows from the new terms, or `changePending` for an order in an auction. */
  replace(orderId: number, terms: OrderTerms): void {
    const { ledger, listings } = this.market;
    const order = this.changeable(orderId, 'tooLateToReplace');
    const { book, reversed } = listings.find(terms.instrument);
    checkAmendment(order, terms, book.id, reversed);
    this.market.status.checkOrder(terms);
    checkTerms(terms, book, ledger.now, 0);
    this.risk.check(terms, order);
    const { auctionId } = terms.instructions;
    if (auctionId !== undefined) {
      checkResponse(auctionFor(this.auctions, auctionId), book, terms);
      if (terms.qty === 0 && isFirmResponse(order.terms)) throw withdrawal();
    }
    if (order.inAuction) return this.defer(order, { kind: 'replace', terms });

    this.applyTerms(order, terms);
  }

  /** Reopens a filled order whose replace raises its quantity. Emits `replaced`, and enters the new balance. */
  replaceFilled(state: OrderState, terms: OrderTerms): void {
    const { ledger, listings, status } = this.market;
    const order = listings.orderFrom(state);
    const { book, reversed } = listings.find(terms.instrument);
    if (terms.qty <= order.cumQty || order.isResponse) throw marketRejection('tooLateToReplace', { state: 'filled' });
    checkAmendment(order, terms, book.id, reversed);
    status.checkOrder(terms);
    checkTerms(terms, book, ledger.now, 1);
    this.risk.check(terms, order);
    order.triggered = true;
    order.hold = undefined;
    this.openOrders.add(order);
    this.applyTerms(order, terms);
  }

  /** Gives an order new terms that have been checked, and enters it again if it lost its place. */
  applyTerms(order: Order, terms: OrderTerms, byVenue?: VenueChange): void {
    const { listings } = this.market;
    const waitsForTrigger = order.terms.instructions.stopPrice !== undefined && !order.triggered && !order.awaitsOpen;
    listings.forgetStop(order);
    const arrivesAnew = amend(this.market, order, terms, byVenue);
    scheduleExpiry(this.market, order);
    if (!order.isOpen || order.isResponse) return;
    if (arrivesAnew) this.enter(order);
    else if (waitsForTrigger) this.place(order);
  }

  /** Enters an order that is in no book, unless it must wait for the open. */
  enter(order: Order): void {
    if (!holdForOpen(this.market, order)) this.place(order);
  }

  /** Matches an order, and rests what is left. A suspended or stopped order stays out. */
  private place(order: Order): void {
    if (order.hold) return;
    const book = this.market.listings.bookOf(order);
    if (book instanceof SingleBook) this.singles.enter(book, order);
    else this.auctions.enter(complexOrderOf(book, order));
  }

  private withdraw(order: Order, reason: Reason, clOrdId?: string): void {
    const { ledger, listings } = this.market;
    if (order.inAuction) return this.defer(order, { kind: 'cancel', clOrdId, reason });
    listings.forgetStop(order);
    ledger.cancel(order, reason, clOrdId);
  }

  private defer(order: Order, change: PendingChange): void {
    const { ledger } = this.market;
    const overtaken = order.pending;
    order.pending = change;
    if (overtaken) ledger.emit({ kind: 'changeTooLate', at: ledger.now, order: order.state(), change: overtaken });
    ledger.emit({ kind: 'changePending', at: ledger.now, order: order.state(), change });
  }

  private changeable(orderId: number, tooLate: 'tooLateToCancel' | 'tooLateToReplace'): Order {
    const order = this.openOrders.get(orderId);
    if (!order?.isOpen) throw marketRejection(tooLate, { state: undefined });
    if (order.pending) throw marketRejection(`${order.pending.kind}WaitsForAuction`);
    return order;
  }
}

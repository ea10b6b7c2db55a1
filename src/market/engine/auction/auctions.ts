import type { AuctionEnding, AuctionRole } from '../../model/events.js';
import type { Order, Reason } from '../../model/order.js';
import { reaches } from '../../model/side.js';
import { isImmediate } from '../../model/terms.js';
import type { ComplexBook } from '../complex/complex-book.js';
import type { ComplexOrder } from '../complex/legging.js';
import { executeComplexOrder, complexOrderOf } from '../complex/matching.js';
import type { Market } from '../market.js';
import { mayRest } from '../lifecycle/time-in-force.js';
import type { Auction } from './auction.js';
import { auctioned, crosses, expireResponses, tradeOut } from './conclusion.js';
import { ineligibility, isMarketable, isOutbid } from './eligibility.js';
import { release } from './release.js';

/**
 * Runs the auctions, at most one for each strategy, and decides whether a complex order starts, joins or bypasses one.
 */
export class Auctions {
  /** Called when an auction that re-COA started has ended. */
  onReCoaEnd: ((book: ComplexBook) => void) | undefined;
  private readonly byId = new Map<string, Auction>();
  private readonly byBook = new Map<ComplexBook, Auction>();

  constructor(private readonly market: Market) {}

  find(auctionId: string): Auction | undefined {
    return this.byId.get(auctionId);
  }

  all(): Auction[] {
    return [...this.byId.values()];
  }

  in(book: ComplexBook): Auction | undefined {
    return this.byBook.get(book);
  }

  add(auction: Auction): void {
    this.byId.set(auction.id, auction);
    this.byBook.set(auction.book, auction);
  }

  /** Rule 980NY(e)(2) and (8): handles a complex order on arrival. */
  enter(complexOrder: ComplexOrder): void {
    const { book } = complexOrder;
    const auction = this.byBook.get(book);
    if (auction) this.enterDuring(auction, complexOrder, this.isEligible(complexOrder));
    else if (this.startsAuction(complexOrder)) this.start(complexOrder, 'initiator');
    else executeComplexOrder(this.market, complexOrder);
  }

  /** Rule 980NY(e)(5): a marketable balance is auctioned again, even if it is now below the minimum size. */
  private auctionAgain(complexOrder: ComplexOrder): void {
    const auction = this.byBook.get(complexOrder.book);
    if (auction) this.enterDuring(auction, complexOrder, true);
    else this.start(complexOrder, 'initiator');
  }

  /** An order that arrives during an auction waits for the auction, joins it, ends it early, or bypasses it. */
  private enterDuring(auction: Auction, complexOrder: ComplexOrder, eligible: boolean): void {
    const { order } = complexOrder;
    const first = auction.initiator.order;
    // A replaced order arrives a second time, and its new terms may not be eligible.
    if (eligible && order.side !== first.side) auction.eligibleContras.add(order);
    else auction.eligibleContras.delete(order);

    if (crosses(order, first)) {
      auction.waiting.push(complexOrder);
      this.hold(auction, order, 'waiting');
    } else if (order.side !== first.side || !eligible) {
      executeComplexOrder(this.market, complexOrder);
    } else if (
      first.limit === undefined ||
      (order.limit !== undefined && reaches(first.side, first.limit, order.limit))
    ) {
      auction.joined.push(complexOrder);
      this.hold(auction, order, 'joined');
      this.requestResponses(auction);
    } else {
      this.end(auction, 'betterOrder', order.terms.participant.member, complexOrder);
    }
  }

  /** Takes a resting order out of its book, and starts a re-COA auction for it. */
  resume(book: ComplexBook, order: Order): void {
    this.market.ledger.lift(order);
    this.start(complexOrderOf(book, order), 'reCoa');
  }

  /** Ends a strategy's auction if the derived market has just become better than the initiator's limit. */
  endIfOutbid(book: ComplexBook, member: string | undefined): void {
    const auction = this.byBook.get(book);
    if (!auction) return;
    const was = auction.outbid;
    auction.outbid = isOutbid(book, auction.initiator.order);
    if (auction.outbid && !was) this.end(auction, 'derivedMarket', member);
  }

  /** Ends an auction and allocates its orders. `ender` is the better-priced order that ended it early, if any. */
  end(auction: Auction, ending: AuctionEnding, member?: string, ender?: ComplexOrder): void {
    const { market } = this;
    const { ledger } = market;
    const { book, initiator } = auction;
    this.retire(auction, ending, member);

    const takers = auctioned(auction, ender);
    const tradesBefore = ledger.ids.trade;
    tradeOut(market, auction, ender);
    const traded = ledger.ids.trade > tradesBefore;
    expireResponses(market, auction);

    // Balances that will only rest are handled first, so that a second auction does not capture them again.
    const later: (() => void)[] = [];
    for (const complexOrder of [...takers, ...auction.waiting]) {
      const { order } = complexOrder;
      // The initiator is auctioned again only after a trade. Otherwise an order that can never trade would be auctioned
      // forever.
      const mayGoAgain = complexOrder === ender || (complexOrder === initiator && traded);
      if (release(market, order)) later.push(() => this.enter(complexOrderOf(book, order)));
      else if (!order.isOpen) continue;
      else if (mayGoAgain && !isImmediate(order.terms) && isMarketable(book, order))
        later.push(() => this.auctionAgain(complexOrder));
      else executeComplexOrder(market, complexOrder);
    }
    for (const enter of later) enter();
  }

  /**
   * Ends an auction without trading, as in a halt. Orders that may rest go into the book, and the others are cancelled.
   */
  abandon(auction: Auction, reason: Reason): void {
    const { market } = this;
    this.retire(auction, 'abandoned', undefined);
    expireResponses(market, auction);
    for (const { order } of [...auctioned(auction), ...auction.waiting]) {
      release(market, order);
      if (!order.isOpen) continue;
      if (mayRest(order)) market.ledger.rest(order);
      else market.ledger.cancel(order, reason);
    }
  }

  /** Only an order whose sender asks for an auction starts one. */
  private startsAuction(complexOrder: ComplexOrder): boolean {
    const { wantsAuction, mmtp } = complexOrder.order.terms.instructions;
    if (!wantsAuction) return false;
    if (mmtp) this.market.ledger.note(complexOrder.order, 'An MMTP order starts no auction.');
    return !mmtp && this.isEligible(complexOrder);
  }

  /**
   * Only the class's limits decide eligibility. If the sender asked for an auction, the order's history says why it got
   * none.
   */
  private isEligible({ book, order }: ComplexOrder): boolean {
    const why = ineligibility(book, order);
    if (why && order.terms.instructions.wantsAuction)
      this.market.ledger.note(order, `Not eligible for an auction: ${why}.`);
    return !why;
  }

  private retire({ id, book, resumed }: Auction, ending: AuctionEnding, member: string | undefined): void {
    const { ledger } = this.market;
    this.byId.delete(id);
    this.byBook.delete(book);
    if (resumed) this.onReCoaEnd?.(book);
    ledger.changed.add(book);
    ledger.emit({ kind: 'auctionEnded', at: ledger.now, auctionId: id, ending, member });
  }

  private start(initiator: ComplexOrder, role: 'initiator' | 'reCoa'): void {
    const { ledger, timers } = this.market;
    const { book, order } = initiator;
    const auction: Auction = {
      id: `A${++ledger.ids.auction}`,
      book,
      initiator,
      resumed: role === 'reCoa',
      endsAt: ledger.now + (book.rules.coa?.responseMs ?? 0),
      arrivalsAtStart: ledger.arrivals,
      joined: [],
      waiting: [],
      responses: [],
      eligibleContras: new Set(),
      outbid: isOutbid(book, order),
    };
    this.add(auction);
    ledger.changed.add(book);
    timers.add(auction.endsAt, { kind: 'auctionEnd', auctionId: auction.id });
    this.hold(auction, order, role);
    this.requestResponses(auction);
  }

  private hold(auction: Auction, order: Order, role: AuctionRole): void {
    const { ledger } = this.market;
    order.inAuction = true;
    ledger.emit({ kind: 'enteredAuction', at: ledger.now, order: order.state(), auctionId: auction.id, role });
  }

  private requestResponses({ id, book, initiator, joined, endsAt }: Auction): void {
    const { ledger } = this.market;
    const { terms, requiredQty } = initiator.order;
    const { timeInForce } = terms;
    ledger.emit({
      kind: 'rfr',
      at: ledger.now,
      auctionId: id,
      strategy: book.instrument,
      qty: joined.reduce((sum, { order }) => sum + order.leavesQty, initiator.order.leavesQty),
      endsAt,
      contingency: timeInForce === 'ioc' || timeInForce === 'fok' ? timeInForce : undefined,
      minQty: timeInForce === 'ioc' && requiredQty > 0 ? requiredQty : undefined,
    });
  }
}

import type { Auctions } from './auctions.js';
import { ReCoa, type ReCoaState } from './re-coa.js';
import type { Market } from '../market.js';
import { ascending, SortedMap } from '../sorted-map.js';
import type { ComplexBook } from '../complex/complex-book.js';
import { nextRestingTrade } from '../complex/matching.js';
import { Watchlist } from './watchlist.js';

/**
 * Reacts when a strategy's legs or its own book change. It may end an auction, trade resting orders, or start a re-COA.
 */
export class StrategyMonitor {
  onAffected: ((book: ComplexBook) => void) | undefined;
  private readonly watchlist = new Watchlist();
  private readonly reCoas = new Map<ComplexBook, ReCoa>();
  /** The strategies affected since the last review(). */
  private readonly affected = new Set<ComplexBook>();

  constructor(
    private readonly market: Market,
    private readonly auctions: Auctions,
  ) {
    auctions.onReCoaEnd = (book) => this.reCoas.get(book)?.noteAuctionEnd(market.ledger.now);
  }

  stateOf(book: ComplexBook): { watchedAs: number | undefined; reCoa: ReCoaState | undefined } {
    return { watchedAs: this.watchlist.watching.get(book), reCoa: this.reCoas.get(book)?.state };
  }

  restore(book: ComplexBook, watchedAs: number, state: ReCoaState | undefined): void {
    this.watchlist.add(book, watchedAs);
    const reCoa = ReCoa.watch(book);
    if (reCoa) this.reCoas.set(book, reCoa);
    if (reCoa && state) reCoa.state = state;
  }

  /**
   * Reacts to the book changes so far, which may cause more changes. `member` is who caused them. Returns false if
   * there were none.
   */
  react(member: string | undefined): boolean {
    const { changed } = this.market.ledger;
    if (changed.size === 0) return false;
    const affected = this.watchlist.affectedBy(changed);
    changed.clear();
    for (const book of affected) {
      this.affected.add(book);
      this.onAffected?.(book);
      const reCoa = this.watchlist.add(book) && ReCoa.watch(book);
      if (reCoa) this.reCoas.set(book, reCoa);
    }
    for (const book of affected) this.auctions.endIfOutbid(book, member);
    this.tradeResting(affected);
    return true;
  }

  /**
   * Starts the re-COA auctions that are due. Call this once all trading has finished. Returns false if no strategy was
   * affected.
   */
  review(arrivalsBefore: number): boolean {
    if (this.affected.size === 0) return false;
    for (const book of this.affected) {
      const auction = this.auctions.in(book);
      const reCoa = this.reCoas.get(book);
      const moved = reCoa?.observe(auction?.resumed ? auction.initiator.order : undefined);
      const due = moved && !auction && this.market.status.trades(book.instrument.symbol);
      const order = due ? reCoa?.claim(this.market.ledger.now, arrivalsBefore) : undefined;
      if (order) this.auctions.resume(book, order);
      else if (!auction && !book.bids.best && !book.asks.best) {
        this.watchlist.remove(book);
        this.reCoas.delete(book);
      }
    }
    this.affected.clear();
    return true;
  }

  /** Where several strategies want the same leg liquidity, the oldest order gets it. */
  private tradeResting(books: Iterable<ComplexBook>): void {
    const ready = new SortedMap<number, ComplexBook>(undefined, ascending);
    const enqueue = (book: ComplexBook): void => {
      const step = nextRestingTrade(this.market, book);
      if (step) ready.set(step.order.arrival, book);
    };
    for (const book of books) if (this.market.status.trades(book.instrument.symbol)) enqueue(book);
    for (let arrival; (arrival = ready.minKey()) !== undefined;) {
      const book = ready.get(arrival);
      ready.delete(arrival);
      const step = book && nextRestingTrade(this.market, book);
      if (step?.order.arrival === arrival) step.take();
      if (step) enqueue(book);
    }
  }
}

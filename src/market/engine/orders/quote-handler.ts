import type { Order, Reason } from '../../model/order.js';
import { rejectionOf } from '../../model/rejection.js';
import { marketRejection } from '../../model/rejections.js';
import { isAppointed, type Quote } from '../../model/terms.js';
import type { Auction } from '../auction/auction.js';
import type { Auctions } from '../auction/auctions.js';
import { auctionFor, checkResponder, withdrawal } from '../auction/responses.js';
import { SingleBook } from '../book/single-book.js';
import type { SingleOrders } from '../book/single-orders.js';
import type { ComplexBook } from '../complex/complex-book.js';
import { holdForOpen } from '../lifecycle/awaiting-open.js';
import type { Market } from '../market.js';
import { checkTerms } from './admission.js';
import type { OpenOrders } from './open-orders.js';

const REQUOTE: Reason = { code: 'REQUOTE', text: 'A new quote replaced it.' };

const keyOf = (bookId: number, login: string): string => `${bookId} ${login}`;

/**
 * Handles Market-Maker quotes, including auction responses sent as quotes. Each side of a quote is a separate order.
 */
export class QuoteHandler {
  /** The sides of each current quote, keyed by book and session. */
  private readonly standing = new Map<string, readonly Order[]>();

  constructor(
    private readonly market: Market,
    private readonly openOrders: OpenOrders,
    private readonly singles: SingleOrders,
    private readonly auctions: Auctions,
  ) {}

  /** Cancels the sides of the previous quote, emits `quoted`, and then enters the new sides. Throws a Rejection. */
  quote(quote: Quote): void {
    if (quote.auctionId !== undefined) return this.respond(auctionFor(this.auctions, quote.auctionId), quote);
    this.massQuote([quote]);
  }

  /** If there are several quotes for one book, only the last is entered. */
  massQuote(quotes: readonly Quote[]): void {
    const checked = quotes
      .map((quote) => ({ quote, book: this.check(quote) }))
      .map(({ quote, book }) => ({ quote, book: this.market.listings.list(book) }));
    for (const [key, { quote, book }] of new Map(
      checked.map((each) => [keyOf(each.book.id, each.quote.participant.login), each]),
    )) {
      const sides = this.swap(this.standing.get(key) ?? [], quote, book);
      this.standing.set(key, sides);
      for (const side of sides) if (!holdForOpen(this.market, side)) this.singles.enter(book, side);
    }
  }

  restore(side: Order): void {
    const key = keyOf(side.bookId, side.terms.participant.login);
    this.standing.set(key, [...(this.standing.get(key) ?? []), side]);
  }

  /** Validates an ordinary quote (not an auction response), and returns its book. */
  check(quote: Quote): SingleBook {
    const { book } = this.market.listings.find(quote.instrument);
    const { symbol } = quote.instrument;
    if (!isAppointed(quote.participant, symbol)) throw marketRejection('mayNotQuote', { symbol });
    if (!(book instanceof SingleBook)) throw marketRejection('missingAuctionId');
    // A quote with no size is a cancel.
    for (const terms of quote.sides) this.market.status.checkOrder(terms);
    this.checkSides(quote, book);
    return book;
  }

  private respond(auction: Auction, quote: Quote): void {
    const { login } = quote.participant;
    const earlier = auction.responses.filter(
      ({ isOpen, terms }) => isOpen && terms.instructions.quote && terms.participant.login === login,
    );
    if (earlier.length === 0) checkResponder(auction, quote.participant);
    if (earlier.some((old) => !quote.sides.some(({ side }) => side === old.side))) throw withdrawal();
    if (quote.sides.length === 0) throw marketRejection('emptyResponse');
    this.checkSides(quote, auction.book);
    auction.responses.push(...this.swap(earlier, quote, auction.book));
  }

  private checkSides({ sides }: Quote, book: SingleBook | ComplexBook): void {
    for (const terms of sides) {
      this.market.status.checkSender(terms.participant);
      const rejection = rejectionOf(() => checkTerms(terms, book, this.market.ledger.now, 1));
      if (rejection) throw rejection.onSide(terms.side);
    }
    const [bid = -Infinity, offer = Infinity] = (['buy', 'sell'] as const).map(
      (side) => sides.find((terms) => terms.side === side)?.price,
    );
    if (bid >= offer) throw marketRejection('crossedQuote').onSide('buy');
  }

  private swap(old: readonly Order[], quote: Quote, book: SingleBook | ComplexBook): Order[] {
    const { ledger } = this.market;
    for (const side of old) if (side.isOpen) ledger.cancel(side, REQUOTE);
    const sides = quote.sides.map((terms) => ledger.newOrder(terms, book, false));
    for (const side of sides) this.openOrders.add(side);
    ledger.emit({ kind: 'quoted', at: ledger.now, quote, sides: sides.map((side) => side.state()) });
    return sides;
  }
}

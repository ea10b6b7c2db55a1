import {
  isDate,
  nameOf,
  parseOsi,
  type Instrument,
  type Strategy,
  type Series,
  type Single,
} from '../model/instrument.js';
import { Order, type OrderState } from '../model/order.js';
import { MAX_PRICE } from '../model/price.js';
import type { Rejection } from '../model/rejection.js';
import { marketRejection } from '../model/rejections.js';
import { DEFAULT_COLLAR, DEFAULT_RESPONSE_MS, type ClassRules, type Rulebook } from '../model/rulebook.js';
import { UNLISTED } from './book/book.js';
import { SingleBook } from './book/single-book.js';
import { ComplexBook } from './complex/complex-book.js';
import { canonical, checkHedge, checkStrategy } from './complex/strategy.js';

export type AnyBook = SingleBook | ComplexBook;

interface Listing {
  readonly book: AnyBook;
  /** True if the legs as written have the opposite sides to the book's canonical strategy. */
  readonly reversed: boolean;
}

/** The symbols that `--open` will list: up to 32 printable characters, with no spaces. */
const OPEN_SYMBOL = /^[!-~]{1,32}$/;
/** How many equities and series `--open` will list. */
const MAX_OPEN_BOOKS = 100_000;
/** Clients send this where a symbol does not apply, so orders for different securities can all carry it. */
const PLACEHOLDER = /^\[?N\/A\]?$/i;

/**
 * Holds every book. A lookup for an instrument with no book returns a temporary one, which is kept only if it is passed
 * to list(). That way a rejected request leaves no trace. Lookups throw a Rejection for an unknown instrument.
 */
export class Listings {
  /** By ID. A strategy that has been delisted leaves a hole. */
  private readonly byId: (AnyBook | undefined)[] = [];
  private readonly equities = new Map<string, SingleBook>();
  private readonly series = new Map<string, SingleBook>();
  private readonly strategies = new Map<string, ComplexBook>();
  /** The strategies that have passed the checks of find(). An entry counts only while its book is listed. */
  private readonly checked = new WeakMap<Strategy, Listing>();
  private readonly classes: ReadonlyMap<string, ClassRules>;

  constructor(private readonly rulebook: Rulebook) {
    this.classes = new Map(rulebook.optionClasses.map((rules) => [rules.underlying, rules]));
    for (const rules of rulebook.equities) this.list(new SingleBook({ kind: 'equity', symbol: rules.symbol }, rules));
  }

  /** All books, oldest first. */
  get books(): AnyBook[] {
    return this.booksFrom(0);
  }

  get nextBookId(): number {
    return this.byId.length;
  }

  get strategyCount(): number {
    return this.strategies.size;
  }

  booksFrom(firstId: number): AnyBook[] {
    return this.byId.slice(firstId).filter((book) => book !== undefined);
  }

  /** Forgets each strategy whose book is not in use. An order for it lists it again. */
  delistStrategies(isInUse: (book: ComplexBook) => boolean): void {
    for (const [name, book] of this.strategies) {
      if (isInUse(book)) continue;
      this.strategies.delete(name);
      this.byId[book.id] = undefined;
    }
  }

  bookOf(order: Order): AnyBook {
    const book = this.byId[order.bookId];
    if (!book) throw new Error(`Order ${order.id} has no book`);
    return book;
  }

  /** Rebuilds an order from a stored state, without putting it in a book. */
  orderFrom(state: Omit<OrderState, 'pending'>): Order {
    const { book, reversed } = this.findAccepted(state.terms.instrument);
    return new Order(state.id, state.terms, this.list(book).id, reversed).assume(state);
  }

  /** Takes an order off its book's list of waiting stops, if it is on it. */
  forgetStop(order: Order): void {
    const book = this.bookOf(order);
    if (book instanceof SingleBook) book.stops.remove(order);
  }

  checkUnderlying(symbol: string): void {
    const series = parseOsi(symbol);
    if (series) throw marketRejection('seriesForUnderlying', { symbol: series.symbol });
    if (this.equities.has(symbol) || this.classes.has(symbol) || this.opens(symbol)) return;
    throw marketRejection('unlistedUnderlying', { name: symbol });
  }

  /** Finds the book for a new request's instrument, applying every check. */
  find(instrument: Instrument): Listing {
    if (instrument.kind !== 'strategy') return { book: this.single(instrument), reversed: false };
    const known = this.checked.get(instrument);
    if (known && this.byId[known.book.id] === known.book) return known;
    const listing = this.strategy(instrument);
    checkHedge(instrument);
    for (const { book } of listing.book.legs) this.checkListable(book);
    this.checked.set(instrument, listing);
    return listing;
  }

  single(instrument: Single): SingleBook {
    const book = this.singleBook(instrument);
    this.checkListable(book);
    return book;
  }

  /**
   * Finds the book of an order that was already accepted. It skips some checks, because an earlier release may have
   * accepted what find() now rejects.
   */
  findAccepted(instrument: Instrument): Listing {
    return instrument.kind === 'strategy'
      ? this.strategy(instrument)
      : { book: this.singleBook(instrument), reversed: false };
  }

  /**
   * Lists a book that a lookup returned, along with its legs. If the instrument was listed in the meantime, returns
   * that book instead.
   */
  list(book: SingleBook): SingleBook;
  list(book: AnyBook): AnyBook;
  list(book: AnyBook): AnyBook {
    if (book.id !== UNLISTED) return book;
    if (book instanceof SingleBook)
      return this.add(book.instrument.kind === 'equity' ? this.equities : this.series, book);
    for (const leg of book.legs) this.list(leg.book);
    return this.add(this.strategies, book);
  }

  private singleBook(instrument: Single): SingleBook {
    const { symbol } = instrument;
    if (instrument.kind === 'series')
      return this.series.get(nameOf(instrument)) ?? new SingleBook(instrument, this.classOf(instrument));
    const book = this.equities.get(symbol);
    if (book) return book;
    if (!this.opens(symbol)) throw this.unlistedEquity(symbol);
    return new SingleBook(instrument, { symbol, collar: DEFAULT_COLLAR });
  }

  private strategy(written: Strategy): Listing & { readonly book: ComplexBook } {
    checkStrategy(written);
    const { strategy, reversed } = canonical(written);
    const known = this.strategies.get(nameOf(strategy));
    if (known) return { book: known, reversed };
    const legs = strategy.legs.map((leg) => ({ ...leg, book: this.singleBook(leg.instrument) }));
    return {
      book: new ComplexBook(strategy, legs, this.classes.get(strategy.symbol) ?? openClass(strategy.symbol)),
      reversed,
    };
  }

  /** A listed book is checked too, because a store from an earlier release may have listed it. */
  private checkListable({ id, instrument }: SingleBook): void {
    const { symbol } = instrument;
    if (id === UNLISTED && this.rulebook.open && this.equities.size + this.series.size >= MAX_OPEN_BOOKS)
      throw marketRejection('tooManyInstruments', { most: MAX_OPEN_BOOKS });
    if (symbol.includes('/') && PLACEHOLDER.test(symbol) && !this.isInRulebook(symbol))
      throw marketRejection('placeholderSymbol', { name: symbol });
    if (instrument.kind === 'series' && !isDate(instrument.expiration))
      throw marketRejection('impossibleExpiration', { expiration: instrument.expiration });
  }

  private unlistedEquity(symbol: string): Rejection {
    const listed = this.rulebook.equities.map((each) => each.symbol);
    return marketRejection(OPEN_SYMBOL.test(symbol) ? 'unlistedEquity' : 'malformedSymbol', {
      name: symbol,
      nearest: { symbol, listed },
    });
  }

  /** Whether a symbol is listed only because the venue is open. */
  isOpenListing(symbol: string): boolean {
    return this.rulebook.open && !this.isInRulebook(symbol);
  }

  private isInRulebook(symbol: string): boolean {
    return this.classes.has(symbol) || this.rulebook.equities.some((each) => each.symbol === symbol);
  }

  private classOf(series: Series): ClassRules {
    const { symbol, expiration, strike } = series;
    const rules = this.classes.get(symbol);
    if (this.opens(symbol) && strike > 0 && strike <= MAX_PRICE) return rules ?? openClass(symbol);
    const name = nameOf(series);
    if (!rules)
      throw marketRejection(OPEN_SYMBOL.test(symbol) ? 'unlistedClass' : 'malformedUnderlying', { name, symbol });
    const { expirations, strikes } = rules;
    if (!expirations.includes(expiration)) throw marketRejection('unlistedExpiration', { name, expirations });
    if (!strikes.includes(strike)) throw marketRejection('unlistedStrike', { name, strikes });
    return rules;
  }

  private opens(symbol: string): boolean {
    return this.rulebook.open && OPEN_SYMBOL.test(symbol);
  }

  private add<Book extends AnyBook>(index: Map<string, Book>, book: Book): Book {
    const name = nameOf(book.instrument);
    const listed = index.get(name);
    if (listed) return listed;
    index.set(name, book);
    book.id = this.byId.push(book) - 1;
    return book;
  }
}

/** The rules of a class that an open venue lists at first use. */
function openClass(underlying: string): ClassRules {
  const coa = { responseMs: DEFAULT_RESPONSE_MS };
  return { underlying, expirations: [], strikes: [], tick: 'penny', allocation: 'customerProRata', coa };
}

import { SingleBook } from './book/single-book.js';
import { ComplexBook } from './complex/complex-book.js';
import { canonical, checkPackage } from './complex/strategy.js';
import { nameOf, parseOsi, type Instrument, type Package, type Series, type Single } from './instrument.js';
import type { Order } from './order.js';
import { formatPrice, MAX_PRICE } from './price.js';
import { Refusal } from './refusal.js';
import { DEFAULT_COLLAR, DEFAULT_RESPONSE_MS, type ClassRules, type Rulebook } from './rulebook.js';

interface Listing {
  readonly book: SingleBook | ComplexBook;
  /** The package is written the other way round from its strategy. */
  readonly reversed: boolean;
}

/** What `--open` will list: printable, with no space, and short. */
const OPEN_SYMBOL = /^[!-~]{1,32}$/;

/** Every book of the venue. A series or a strategy gets its book at first use. Lookups throw a Refusal. */
export class Listings {
  readonly books: (SingleBook | ComplexBook)[] = [];
  private readonly equities = new Map<string, SingleBook>();
  private readonly series = new Map<string, SingleBook>();
  private readonly strategies = new Map<string, ComplexBook>();
  private readonly classes: Map<string, ClassRules>;

  constructor(private readonly rulebook: Rulebook) {
    this.classes = new Map(rulebook.optionClasses.map((rules) => [rules.underlying, rules]));
    for (const rules of rulebook.equities) {
      this.add(
        this.equities,
        rules.symbol,
        new SingleBook(this.books.length, { kind: 'equity', symbol: rules.symbol }, rules),
      );
    }
  }

  bookOf(order: Order): SingleBook | ComplexBook {
    const book = this.books[order.bookId];
    if (!book) throw new Error(`Order ${order.id} has no book`);
    return book;
  }

  /** Takes an order off its book's list of waiting stops, if it is on it. */
  forgetStop(order: Order): void {
    const book = this.bookOf(order);
    if (book instanceof SingleBook) book.stops.remove(order);
  }

  checkUnderlying(symbol: string): void {
    const series = parseOsi(symbol);
    if (series) throw new Refusal('MISMATCH', `A series cannot be named here. Name its underlying, ${series.symbol}.`);
    if (this.equities.has(symbol) || this.classes.has(symbol) || this.opens(symbol)) return;
    throw unlisted(`${symbol}, which is neither a listed equity nor the underlying of a class`);
  }

  find(instrument: Instrument): Listing {
    return instrument.kind === 'package'
      ? this.strategy(instrument)
      : { book: this.single(instrument), reversed: false };
  }

  single(instrument: Single): SingleBook {
    const { symbol } = instrument;
    if (instrument.kind === 'series') {
      const name = nameOf(instrument);
      return (
        this.series.get(name) ??
        this.add(this.series, name, new SingleBook(this.books.length, instrument, this.classOf(instrument)))
      );
    }
    const book = this.equities.get(symbol);
    if (book) return book;
    if (!this.opens(symbol)) throw unlisted(`${symbol}, which is not a listed equity`);
    return this.add(
      this.equities,
      symbol,
      new SingleBook(this.books.length, instrument, { symbol, collar: DEFAULT_COLLAR }),
    );
  }

  private strategy(written: Package): Listing {
    checkPackage(written);
    const { strategy, reversed } = canonical(written);
    const name = nameOf(strategy);
    const known = this.strategies.get(name);
    if (known) return { book: known, reversed };
    const legs = strategy.legs.map((leg) => ({ ...leg, book: this.single(leg.instrument) }));
    const rules = this.classes.get(strategy.symbol);
    if (!rules) throw new Error(`${name} has no option leg`);
    return {
      book: this.add(this.strategies, name, new ComplexBook(this.books.length, strategy, legs, rules)),
      reversed,
    };
  }

  private classOf(series: Series): ClassRules {
    const { symbol, expiration, strike } = series;
    const rules = this.classes.get(symbol);
    if (this.opens(symbol) && strike > 0 && strike <= MAX_PRICE) return rules ?? this.openClass(symbol);
    const name = nameOf(series);
    if (!rules) throw unlisted(`${name}, but ${symbol} has no listed options`);
    if (!rules.expirations.includes(expiration))
      throw unlisted(`${name}. The listed expirations are ${brief(rules.expirations)}`);
    if (!rules.strikes.includes(strike))
      throw unlisted(`${name}. The listed strikes are ${brief(rules.strikes.map(formatPrice))}`);
    return rules;
  }

  private openClass(underlying: string): ClassRules {
    const coa = { responseMs: DEFAULT_RESPONSE_MS };
    const rules: ClassRules = {
      underlying,
      expirations: [],
      strikes: [],
      tick: 'penny',
      allocation: 'customerProRata',
      coa,
    };
    this.classes.set(underlying, rules);
    return rules;
  }

  private opens(symbol: string): boolean {
    return this.rulebook.open && OPEN_SYMBOL.test(symbol);
  }

  private add<Book extends SingleBook | ComplexBook>(index: Map<string, Book>, name: string, book: Book): Book {
    index.set(name, book);
    this.books.push(book);
    return book;
  }
}

function unlisted(what: string): Refusal {
  return new Refusal('UNKNOWN_SYMBOL', `names ${what}.`, 'instrument');
}

function brief(values: readonly string[]): string {
  return values.length > 10 ? `${values.slice(0, 10).join(', ')} and ${values.length - 10} more` : values.join(', ');
}

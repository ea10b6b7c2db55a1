import { SeededRandom } from '../../common/random.js';
import type { Command } from '../model/commands.js';
import type { MarketEvent } from '../model/events.js';
import type { Single } from '../model/instrument.js';
import { rejectionOf } from '../model/rejection.js';
import { mayAwaitOpen, type OrderTerms, type Quote } from '../model/terms.js';
import { MAKERS, withdrawAll, type MarketAccess } from './market-access.js';
import { Responders } from './responders.js';
import { Underlying, type PriceModel, type Sizes } from './underlying.js';

export const HOUSE_MODES = ['off', 'still', 'moving'] as const;
type HouseMode = (typeof HOUSE_MODES)[number];

interface HouseRules extends Sizes {
  readonly mode: HouseMode;
  readonly stepMs: number;
  readonly responders: number;
  readonly underlyings: readonly (PriceModel & { readonly symbol: string })[];
}

/** Every quoted instrument adds work to each price step, so only this many are taken on. */
const MAX_ADOPTED = 1000;
const AT_ONCE = -Infinity;
const LOGINS = new Set(MAKERS.map(({ login }) => login));

/** The venue's own Market-Makers. They run on market time, and trade by the same commands as any client. */
export class House {
  private current: HouseMode;
  private made: Underlying[] | undefined;
  private readonly responders: Responders;
  /** The prices of each quote that is still untouched in its book, by QuoteID. */
  private readonly standing = new Map<string, string>();
  private stepAt = AT_ONCE;
  private adopted = 0;
  /** Starts as true, because a store may hold quotes from an earlier run. */
  private mustWithdraw = true;

  constructor(
    private readonly market: MarketAccess,
    private readonly rules: HouseRules,
    private readonly seed: number,
    /** Returns the equities and series to quote. */
    private readonly listed: () => readonly Single[],
  ) {
    this.current = rules.mode;
    this.responders = new Responders(market, rules.responders, new SeededRandom(seed, 'responders'));
  }

  get mode(): HouseMode {
    return this.current;
  }

  set mode(mode: HouseMode) {
    [this.current, this.stepAt] = [mode, AT_ONCE];
    if (mode !== 'off') return;
    this.mustWithdraw = true;
    this.responders.forget();
  }

  get underlyings(): Underlying[] {
    if (this.made) return this.made;
    const listed = this.listed();
    this.made = [...new Set(listed.map(({ symbol }) => symbol))].map((symbol) => {
      const priceModel = this.rules.underlyings.find((each) => each.symbol === symbol) ?? {};
      return new Underlying(
        symbol,
        listed.filter((each) => each.symbol === symbol),
        priceModel,
        new SeededRandom(this.seed, symbol),
      );
    });
    return this.made;
  }

  get nextAt(): number {
    return Math.min(this.stepAt, this.responders.nextAt);
  }

  publish(events: readonly MarketEvent[]): void {
    if (this.current === 'off') return;
    for (const event of events) {
      if (event.kind === 'rfr') this.responders.schedule(event);
      else if (event.kind === 'opened' || event.kind === 'resumed') this.stepAt = AT_ONCE;
      else if (event.kind === 'fill' || ('reason' in event && event.reason.code !== 'REQUOTE')) {
        const { participant, clOrdId } = event.order.terms;
        if (LOGINS.has(participant.login) && this.standing.delete(clOrdId))
          this.stepAt = Math.min(this.stepAt, event.at + this.rules.stepMs);
      }
    }
  }

  /**
   * Does the work that is due at `nextAt`. If the clock is jumping to `until`, only the last `mostSteps` price steps
   * before that time are played.
   */
  act(until: number, mostSteps = 0): void {
    if (this.responders.nextAt < this.stepAt) return this.responders.answerNext();
    const { market, rules } = this;
    const isMoving = this.current === 'moving';
    const moves = isMoving && this.stepAt !== AT_ONCE;
    if (this.mustWithdraw) this.withdraw();
    this.stepAt = isMoving ? market.now + rules.stepMs : Infinity;
    if (this.current === 'off') return;
    for (const underlying of this.underlyings) {
      if (!market.queries.trades(underlying.symbol)) continue;
      if (moves) underlying.move();
      this.quote(underlying);
    }
    this.stepAt = Math.max(this.stepAt, until - mostSteps * rules.stepMs);
  }

  /**
   * Starts to quote the instruments of an order that is about to be entered, so that even the first
   * order in a new symbol can trade.
   */
  prepareFor(terms: OrderTerms): void {
    const { market, rules } = this;
    const { instrument, price } = terms;
    const { symbol } = instrument;
    const trades = market.queries.trades(symbol);
    if (this.current === 'off' || !(trades || mayAwaitOpen(terms))) return;
    let underlying = this.underlyings.find((each) => each.symbol === symbol);
    const singles = instrument.kind === 'strategy' ? instrument.legs.map((leg) => leg.instrument) : [instrument];
    const fresh = singles.filter((each) => !underlying?.lists(each));
    if (fresh.length === 0 || this.adopted + fresh.length > MAX_ADOPTED) return;
    if (rejectionOf(() => market.queries.checkListed(instrument))) return;
    this.adopted += fresh.length;
    if (underlying) for (const each of fresh) underlying.add(each);
    else {
      const model = rules.underlyings.find((each) => each.symbol === symbol);
      const start = model?.price ?? (instrument.kind === 'equity' ? price : undefined);
      underlying = new Underlying(symbol, fresh, { ...model, price: start }, new SeededRandom(this.seed, symbol));
      this.underlyings.push(underlying);
    }
    if (trades) this.quote(underlying);
  }

  /**
   * Call this just before an open or a resume. The house quotes each underlying in which orders wait for it, because
   * they would otherwise find an empty book.
   */
  prepareForOpen(command: Command & { readonly kind: 'open' | 'resume' }): void {
    const { queries } = this.market;
    if (this.current === 'off') return;
    const [awaited, halted] = [queries.awaitedSymbols(), new Set(queries.haltedSymbols)];
    for (const underlying of awaited.size > 0 ? this.underlyings : []) {
      const { symbol } = underlying;
      const willTrade = command.kind === 'open' ? !halted.has(symbol) : queries.isOpen && symbol === command.symbol;
      if (willTrade && awaited.has(symbol)) this.quote(underlying, true);
    }
  }

  private quote(underlying: Underlying, waitsForOpen = false): void {
    const { market, rules } = this;
    const quotes = underlying.quotes(market.queries, rules).filter((quote) => this.hasChanged(quote));
    if (quotes.length > 0) market.execute({ kind: 'massQuote', quotes: waitsForOpen ? quotes.map(forOpen) : quotes });
  }

  /** Returns whether the quote differs from the one in the book, and remembers its prices. */
  private hasChanged({ quoteId, sides }: Quote): boolean {
    const prices = sides.map(({ price }) => price).join();
    if (this.standing.get(quoteId) === prices) return false;
    this.standing.set(quoteId, prices);
    return true;
  }

  private withdraw(): void {
    this.standing.clear();
    this.mustWithdraw = false;
    withdrawAll(this.market, LOGINS);
  }
}

function forOpen(quote: Quote): Quote {
  const sides = quote.sides.map((terms) => ({ ...terms, instructions: { ...terms.instructions, waitsForOpen: true } }));
  return { ...quote, sides };
}

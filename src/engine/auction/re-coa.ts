import type { ComplexBook } from '../complex/complex-book.js';
import { canonical } from '../complex/strategy.js';
import { nameOf } from '../instrument.js';
import { byArrival, type Order } from '../order.js';
import type { Price } from '../price.js';
import type { ReCoaLimits } from '../rulebook.js';
import { opposite, prefers, type Side } from '../side.js';
import { isMarketable, isWithinTicks } from './eligibility.js';

interface Timer {
  /** re-COAs in this cycle. */
  count: number;
  /** The interval timer, or the sleep timer, runs until then. */
  readyAt: number;
}

type Prices = Record<Side, Price | undefined>;

const freshTimers = (): Record<Side, Timer> => ({ buy: { count: 0, readyAt: 0 }, sell: { count: 0, readyAt: 0 } });

/** re-COA, C2 Rule 6.13: one strategy's timers, and the prices that it last saw. */
export class ReCoa {
  private timers = freshTimers();
  private top: Prices = { buy: undefined, sell: undefined };
  private derived: Prices;

  private constructor(
    private readonly book: ComplexBook,
    private readonly limits: ReCoaLimits,
  ) {
    this.derived = this.derivedMarket();
  }

  /** Undefined where the class has it off. */
  static watch(book: ComplexBook): ReCoa | undefined {
    const { coa, reCoa } = book.rules;
    if (!coa || !reCoa) return undefined;
    const { symbol } = book.instrument;
    const name = nameOf(book.instrument);
    const own = reCoa.strategies?.find(
      ({ legs }) => nameOf(canonical({ kind: 'package', symbol, legs }).strategy) === name,
    );
    return new ReCoa(book, own ?? reCoa);
  }

  /**
   * Takes note of the market, and says whether the derived market has changed. `lifted` is an order that re-COA has
   * taken from the book: it still counts as the top.
   */
  observe(lifted: Order | undefined): boolean {
    const top = { buy: this.topPrice('buy', lifted), sell: this.topPrice('sell', lifted) };
    if (differ(top, this.top)) this.timers = freshTimers();
    this.top = top;
    const before = this.derived;
    this.derived = this.derivedMarket();
    return differ(before, this.derived);
  }

  /** The order to auction after a change in the derived market, if any. Its timer starts. */
  claim(now: number): Order | undefined {
    const { book, limits } = this;
    const [order] = [book.bids.top, book.asks.top]
      .filter((top) => top !== undefined)
      .filter((top) => now >= this.timers[top.side].readyAt)
      .filter((top) => !isMarketable(book, top) && isWithinTicks(book, top, limits.ticks))
      .sort(byArrival);
    if (!order) return undefined;
    const timer = this.timers[order.side];
    const cycleIsOver = ++timer.count > limits.intervals;
    if (cycleIsOver) timer.count = 0;
    timer.readyAt = now + (cycleIsOver ? limits.sleepMs : limits.intervalMs);
    return order;
  }

  private topPrice(side: Side, lifted: Order | undefined): Price | undefined {
    const resting = this.book.own(side).best?.price;
    const away = lifted?.side === side ? lifted.limit : undefined;
    if (resting === undefined || away === undefined) return resting ?? away;
    return prefers(opposite(side), resting, away) ? resting : away;
  }

  private derivedMarket(): Prices {
    return { buy: this.book.derivedFor('buy'), sell: this.book.derivedFor('sell') };
  }
}

function differ(a: Prices, b: Prices): boolean {
  return a.buy !== b.buy || a.sell !== b.sell;
}

import type { StrategyMonitor } from './auction/strategy-monitor.js';
import type { Market } from './market.js';
import type { OpenOrders } from './orders/open-orders.js';

const LEAST_TIMERS = 10_000;
const LEAST_STRATEGIES = 5000;

/**
 * Drops what finished orders leave behind: their expiry timers, and the books of their strategies. Each sweep waits
 * until its table has doubled, so its cost for each order stays constant.
 */
export class Housekeeping {
  private timerLimit = LEAST_TIMERS;
  private strategyLimit = LEAST_STRATEGIES;

  constructor(
    private readonly market: Market,
    private readonly openOrders: OpenOrders,
    private readonly strategies: StrategyMonitor,
  ) {}

  /** Call this between commands. */
  sweepIfDue(): void {
    const { timers, listings } = this.market;
    if (timers.count > this.timerLimit) this.sweepTimers();
    if (listings.strategyCount > this.strategyLimit) this.sweepStrategies();
  }

  private sweepTimers(): void {
    const { timers } = this.market;
    // Each replace of an order sets another timer.
    const seen = new Set<number>();
    timers.keepOnly(({ at, timer }) => {
      if (timer.kind !== 'expiry') return true;
      const isCurrent = this.openOrders.get(timer.orderId)?.terms.instructions.expireAt === at;
      return isCurrent && !seen.has(timer.orderId) && Boolean(seen.add(timer.orderId));
    });
    this.timerLimit = Math.max(LEAST_TIMERS, 2 * timers.count);
  }

  private sweepStrategies(): void {
    const { listings } = this.market;
    const withOrders = new Set(this.openOrders.all().map(({ bookId }) => bookId));
    listings.delistStrategies(
      (book) => withOrders.has(book.id) || this.strategies.stateOf(book).watchedAs !== undefined,
    );
    this.strategyLimit = Math.max(LEAST_STRATEGIES, 2 * listings.strategyCount);
  }
}

import type { Queries } from '../market/engine/queries.js';
import type { Command } from '../market/model/commands.js';
import type { PastFill } from '../market/model/events.js';
import type { OrderState } from '../market/model/order.js';
import type { OrderTerms } from '../market/model/terms.js';

/** `preOpen` lasts until the market opens. `closed` is the rest of a date whose hours are over, or which has none. */
export const PHASES = ['open', 'preOpen', 'closed'] as const;

/** The market operations that the gateway needs. */
export interface MarketPort {
  readonly queries: Queries;
  /** The current market time, in epoch milliseconds. */
  readonly now: number;
  readonly phase: (typeof PHASES)[number];
  /** The midnight that ends today's trading date, in epoch milliseconds. */
  readonly endOfToday: number;
  /** Looks up an order, whether it is open or finished. */
  order(orderId: number): OrderState | undefined;
  /** The ID of the order that a fill, a bust or a correction belongs to. */
  orderIdOfFill(fillId: number): number | undefined;
  /** Executes a command and publishes its events. Throws a Rejection if the engine rejects the command. */
  execute(command: Command): void;
  /** Returns the time at which a trading date ends, in epoch milliseconds. `date` is YYYYMMDD. */
  endOfDate(date: string): number;
  /** Returns the fee for a fill in dollars, or undefined if there is no fee. */
  readonly feeFor: (terms: OrderTerms, fill: Pick<PastFill, 'price' | 'qty' | 'liquidity'>) => string | undefined;
}

import type { Order } from '../../model/order.js';
import type { ComplexBook } from '../complex/complex-book.js';
import type { ComplexOrder } from '../complex/legging.js';

/** One running Complex Order Auction, Rule 980NY(e). */
export interface Auction {
  readonly id: string;
  readonly book: ComplexBook;
  readonly initiator: ComplexOrder;
  /** True if re-COA took the initiating order from the complex book. */
  readonly resumed: boolean;
  readonly endsAt: number;
  /** The engine's arrival counter when the auction began. Leg orders that arrived later have lower priority. */
  readonly arrivalsAtStart: number;
  /** The orders on the initiator's side that joined the auction. */
  readonly joined: ComplexOrder[];
  /** The marketable orders on the other side, which wait for the auction to end. */
  readonly waiting: ComplexOrder[];
  readonly responses: Order[];
  /**
   * The auction-eligible orders that arrived on the other side, waiting or resting. They may trade with leftover
   * responses.
   */
  readonly eligibleContras: Set<Order>;
  /**
   * Whether, at the last check, the derived market on the initiator's own side was better than the initiator's limit.
   */
  outbid: boolean;
}

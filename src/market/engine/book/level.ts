import type { Order } from '../../model/order.js';
import type { Price } from '../../model/price.js';
import type { Queue } from './queue.js';

/** The orders at one price on one side of a book. */
export class Level {
  /** The queues in priority order. Each is created when its first order arrives. */
  readonly queues: (Queue | undefined)[] = [undefined, undefined, undefined, undefined];
  /** The open quantity, including hidden and reserve quantity. */
  totalQty = 0;
  displayedQty = 0;
  displayedCustomerQty = 0;
  displayedPegQty = 0;
  complexOnlyQty = 0;
  better: Level | undefined = undefined;
  worse: Level | undefined = undefined;

  constructor(readonly price: Price) {}

  /** The queue that trades next. */
  get front(): Queue | undefined {
    for (const queue of this.queues) if (queue?.head) return queue;
    return undefined;
  }

  /** Adds an order's quantities to the level's totals, or subtracts them if `sign` is -1. */
  count(order: Order, sign: 1 | -1): void {
    this.totalQty += sign * order.leavesQty;
    this.displayedQty += sign * order.displayedQty;
    if (order.peggedPrice !== undefined) this.displayedPegQty += sign * order.displayedQty;
    if (order.isComplexOnly) this.complexOnlyQty += sign * order.leavesQty;
    if (order.isCustomer) this.displayedCustomerQty += sign * order.displayedQty;
  }

  *[Symbol.iterator](): Generator<Order> {
    for (const queue of this.queues) if (queue) yield* queue;
  }
}

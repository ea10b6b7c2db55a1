import type { Order } from '../../model/order.js';
import type { Ladder } from '../book/ladder.js';
import type { Level } from '../book/level.js';
import type { ComplexBook } from './complex-book.js';

// The resting complex orders that could trade next. The first order in priority may be barred from a trade that an
// order behind it can make, so there can be more than one.

/** The orders on one side that could trade with the leg books next, in priority. */
export function leadersToLeg(book: ComplexBook, ladder: Ladder): Order[] {
  const { top } = ladder;
  if (!top) return [];
  return top.isComplexOnly || book.isTested(top) ? leadersAmong(book, leggable(ladder)) : [top];
}

/** The orders at one price that could trade with another complex order next, in priority. */
export function leadersAt(book: ComplexBook, level: Level): Order[] {
  const leaders = leadersAmong(book, level);
  if (level.complexOnlyQty === 0) return leaders;
  // A complex-only order can still trade when its own price cannot be split into leg prices.
  const all = new Set([...leaders, ...leadersAmong(book, complexOnlyAt(level))]);
  return [...all].sort((a, b) => a.queue - b.queue || a.priority - b.priority);
}

/** The first order, and if the short sale price test binds it, also the first that the test does not bind. */
function leadersAmong(book: ComplexBook, orders: Iterable<Order>): Order[] {
  const leaders: Order[] = [];
  for (const order of orders) {
    const isTested = book.isTested(order);
    if (leaders.length === 0 || !isTested) leaders.push(order);
    if (!isTested) break;
  }
  return leaders;
}

function* leggable(ladder: Ladder): Generator<Order> {
  for (const level of ladder)
    if (level.complexOnlyQty < level.totalQty) for (const order of level) if (!order.isComplexOnly) yield order;
}

function* complexOnlyAt(level: Level): Generator<Order> {
  for (const order of level) if (order.isComplexOnly) yield order;
}

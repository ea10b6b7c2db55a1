import type { Adjustment } from '../../model/commands.js';
import type { Order, Reason } from '../../model/order.js';
import { marketRejection, type Obstacle } from '../../model/rejections.js';
import { isForCross } from '../../model/terms.js';
import type { Market } from '../market.js';
import { scheduleExpiry } from '../lifecycle/expiry.js';
import type { OpenOrders } from './open-orders.js';
import { mayRest } from '../lifecycle/time-in-force.js';

const NOT_REINSTATED: Reason = {
  code: 'BUST',
  text: 'Quantity that is taken off a trade does not go back into the market.',
};

/**
 * Busts or corrects the fills of one trade. Their orders may be open or finished. Returns the orders whose quantity was
 * reinstated, which the caller must enter again. Throws a Rejection before it changes anything.
 */
export function adjustFills(market: Market, openOrders: OpenOrders, adjustments: readonly Adjustment[]): Order[] {
  const orders = new Map<number, Order>();
  const paired = adjustments.map((adjustment) => {
    const { id } = adjustment.order;
    const order = orders.get(id) ?? openOrders.get(id) ?? market.listings.orderFrom(adjustment.order);
    orders.set(id, order);
    check(market, order, adjustment);
    return { order, adjustment };
  });
  const reinstated = new Set<Order>();
  for (const { order, adjustment } of paired) {
    const freed = freedQty(adjustment);
    const reinstates = freed > 0 && adjustment.reinstates === true;
    if (reinstates && !order.isOpen) revive(market, openOrders, order);
    if (reinstates) reinstated.add(order);
    if (reinstates || -freed >= order.leavesQty) market.listings.forgetStop(order);
    market.ledger.adjust(order, adjustment, NOT_REINSTATED);
  }
  return [...reinstated];
}

/** The quantity that an adjustment takes off its fill. It is negative for an upward correction. */
function freedQty({ was, now }: Adjustment): number {
  return was.qty - (now?.qty ?? 0);
}

function check({ ledger, status }: Market, order: Order, adjustment: Adjustment): void {
  const freed = freedQty(adjustment);
  const unfilledQty = order.orderQty - order.cumQty;
  if (-freed > unfilledQty && !adjustment.mayGrow)
    throw marketRejection('overfill', { clOrdId: order.clOrdId, most: adjustment.was.qty + unfilledQty });
  if (freed <= 0 || !adjustment.reinstates) return;
  const obstacle = obstacleToReinstating(order, ledger.now);
  if (obstacle) throw marketRejection('cannotReinstate', { clOrdId: order.clOrdId, obstacle });
  status.check(order.terms.instrument.symbol);
}

function obstacleToReinstating(order: Order, now: number): Obstacle | undefined {
  const { quote, expireAt = Infinity } = order.terms.instructions;
  if (order.ending === 'cancelled') return 'cancelled';
  if (order.ending ?? expireAt <= now) return 'expired';
  if (quote ?? order.isResponse) return 'quote';
  if (order.inAuction) return 'auction';
  return mayRest(order) ? undefined : isForCross(order.terms) ? 'cross' : 'immediate';
}

/** Makes a finished order an open one again. Its stop price, if it has one, has already been hit. */
function revive(market: Market, openOrders: OpenOrders, order: Order): void {
  order.triggered = true;
  order.hold = undefined;
  openOrders.add(order);
  scheduleExpiry(market, order);
}

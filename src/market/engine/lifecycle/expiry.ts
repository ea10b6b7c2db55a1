import type { Order, Reason } from '../../model/order.js';
import type { Market } from '../market.js';

const GTD: Reason = { code: 'EXPIRED', text: 'The order reached its expiry time.' };

export function scheduleExpiry({ timers }: Market, order: Order): void {
  const { expireAt } = order.terms.instructions;
  if (expireAt !== undefined) timers.add(expireAt, { kind: 'expiry', orderId: order.id });
}

/** Expires an open order whose time has come. */
export function expireIfDue({ ledger, listings }: Market, order: Order): void {
  if (!order.isOpen || (order.terms.instructions.expireAt ?? Infinity) > ledger.now) return;
  listings.forgetStop(order);
  ledger.expire(order, GTD);
}

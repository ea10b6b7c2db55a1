import type { Order } from '../../model/order.js';
import { isImmediate } from '../../model/terms.js';
import type { Market } from '../market.js';
import { amend } from '../lifecycle/amendment.js';
import { expireIfDue, scheduleExpiry } from '../lifecycle/expiry.js';

/**
 * Releases an order from an auction, and applies any cancel or replace that was pending. Returns true if a replace cost
 * the order its priority, in which case the caller must enter the order again.
 */
export function release(market: Market, order: Order): boolean {
  const { ledger } = market;
  const change = order.pending;
  order.inAuction = false;
  order.pending = undefined;
  if (!change) return false;
  if (order.isOpen && change.kind === 'cancel') ledger.cancel(order, change.reason, change.clOrdId);
  else if (order.isOpen && change.kind === 'replace' && !isImmediate(order.terms)) {
    const arrivesAnew = amend(market, order, change.terms);
    scheduleExpiry(market, order);
    expireIfDue(market, order);
    return arrivesAnew && order.isOpen;
  } else ledger.emit({ kind: 'changeTooLate', at: ledger.now, order: order.state(), change });
  return false;
}

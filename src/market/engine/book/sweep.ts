import type { Basis } from '../../model/events.js';
import type { Order } from '../../model/order.js';
import type { Price } from '../../model/price.js';
import { reaches } from '../../model/side.js';
import type { Market } from '../market.js';
import { clearTier, isPrevented, prevent } from '../prevention/prevention.js';
import { Guard } from './price-guards.js';
import { shareProRata } from './pro-rata.js';
import type { Queue } from './queue.js';
import type { SingleBook } from './single-book.js';

const BASES: Record<Queue['rule'], Basis> = {
  time: { rule: 'time' },
  hidden: { rule: 'hidden' },
  customer: { rule: 'customer' },
  proRata: { rule: 'proRata' },
};

/**
 * Trades an incoming order with a book, best price first, up to `limit`. Emits fills, trades, and any cancels for AIQ
 * or MMTP, or of resting orders that may no longer trade.
 */
export function sweep(market: Market, book: SingleBook, incoming: Order, limit: Price | undefined): void {
  const { side } = incoming;
  const ladder = book.contra(side);
  while (incoming.isOpen) {
    const level = ladder.best;
    const queue = level?.front;
    if (!queue?.head || !level || !reaches(side, limit, level.price)) return;
    const guard = book.isGuarded ? new Guard(book, incoming, side) : undefined;
    if (guard?.againstTrading(level.price) || !market.work.allows()) return;
    // An order that may not trade at its own price would block all those behind it.
    const stale = guard?.againstContra(queue.head, level.price);
    if (stale) market.ledger.cancel(queue.head, stale);
    else if (queue.rule === 'proRata') shareOut(market, book, incoming, [...queue], level.price);
    else if (isPrevented(incoming, queue.head)) prevent(market, incoming, queue.head, level.price);
    else {
      const qty = Math.min(incoming.leavesQty, queue.head.availableQty);
      market.ledger.trade(book, incoming, queue.head, level.price, qty, BASES[queue.rule]);
    }
  }
}

function shareOut(market: Market, book: SingleBook, incoming: Order, tier: readonly Order[], price: Price): void {
  market.work.countWeighings(tier.length);
  const others = clearTier(market, incoming, tier);
  for (const { order, qty, proRata } of shareProRata(others, incoming.leavesQty)) {
    market.ledger.trade(book, incoming, order, price, qty, { rule: 'proRata', proRata });
  }
}

import type { Order } from '../../model/order.js';
import { marketRejection } from '../../model/rejections.js';
import { opposite } from '../../model/side.js';
import type { OrderTerms } from '../../model/terms.js';
import { limitsOf } from '../book/price-check.js';
import { ComplexBook } from '../complex/complex-book.js';
import { tradeComplexOrders } from '../complex/complex-trade.js';
import { openOutcryIncrement } from '../complex/customer-priority.js';
import { legPrices } from '../complex/leg-prices.js';
import type { Market } from '../market.js';
import { checkTerms } from './admission.js';
import type { OpenOrders } from './open-orders.js';

/**
 * Rule 963NY(d): reports a complex trade that was made on the floor. Both sides have the same instrument and
 * price. Emits `accepted` and a fill for each side, and then the trade. Throws a Rejection.
 */
export function printFloorTrade(market: Market, openOrders: OpenOrders, first: OrderTerms, second: OrderTerms): void {
  const { ledger, listings, status } = market;
  const { book, reversed } = listings.find(first.instrument);
  if (!(book instanceof ComplexBook)) throw marketRejection('floorTradeWithoutLegs');
  status.check(book.instrument.symbol);
  const { price: written } = first;
  if (written === undefined || first.type !== 'limit') throw marketRejection('typeForFloorTrade');
  for (const terms of [first, second]) checkTerms(terms, book, ledger.now, 1);
  if (first.side === second.side) throw marketRejection('sameSides');
  if (first.qty !== second.qty) throw marketRejection('unequalSides');
  const price = reversed ? 0 - written : written;
  const isShort = [first, second].some((terms) =>
    book.isTested({ side: reversed ? opposite(terms.side) : terms.side, terms }),
  );
  const prices = legPrices(book, price, isShort, openOutcryIncrement(book.rules));
  if (!prices) throw marketRejection('noLegPricesForFloorTrade', { limits: limitsOf(book.stockLeg?.book, isShort) });

  listings.list(book);
  const accept = (terms: OrderTerms): Order => {
    const order = ledger.newOrder(terms, book, reversed);
    openOrders.add(order);
    ledger.emit({ kind: 'accepted', at: ledger.now, order: order.state() });
    return order;
  };
  tradeComplexOrders(ledger, book, accept(first), accept(second), { price, legPrices: prices }, first.qty, {
    rule: 'floor',
  });
}

import type { Basis } from '../../model/events.js';
import type { Order, OrderState } from '../../model/order.js';
import type { Price } from '../../model/price.js';
import { marketRejection } from '../../model/rejections.js';
import { opposite, reaches } from '../../model/side.js';
import { houseTerms } from '../../model/terms.js';
import { breachOf, limitsOf } from '../book/price-check.js';
import { SingleBook } from '../book/single-book.js';
import type { ComplexBook } from '../complex/complex-book.js';
import { tradeComplexOrders } from '../complex/complex-trade.js';
import { legPrices } from '../complex/leg-prices.js';
import type { Market } from '../market.js';
import { checkPrice } from './admission.js';
import type { OpenOrders } from './open-orders.js';

const ON_DEMAND: Basis = { rule: 'onDemand' };

interface WantedFill {
  readonly qty?: number;
  readonly price?: Price;
}

/**
 * Fills an open order against the house account, regardless of its priority. By default the whole order fills at its
 * limit, or a stopped order fills as guaranteed. Throws a Rejection.
 */
export function fillOnDemand(market: Market, openOrders: OpenOrders, orderId: number, wanted: WantedFill): void {
  const order = openOrders.get(orderId);
  if (!order?.isOpen) throw marketRejection('orderNotOpen');
  market.status.check(order.terms.instrument.symbol);
  const { hold, leavesQty } = order;
  if (hold?.kind === 'suspended') throw marketRejection('fillWhileSuspended');
  const fill = checkedFill(market, order, leavesQty, {
    qty: wanted.qty ?? (hold && Math.min(hold.qty, leavesQty)),
    price: wanted.price ?? (hold && reaches(order.terms.side, order.terms.price, hold.price) ? hold.price : undefined),
  });
  if (hold && !reaches(order.terms.side, hold.price, fill.price))
    throw marketRejection('fillWorseThanGuarantee', { price: hold.price });
  tradeWithHouse(market, order, fill);
}

/**
 * Fills an order that has been cancelled or has expired, as if the trade had been made just before that and reported
 * late. The order stays finished. Throws a Rejection.
 */
export function lateFill(market: Market, state: OrderState, wanted: WantedFill): void {
  const unfilledQty = state.orderQty - state.cumQty;
  if (!state.ending || unfilledQty === 0) throw marketRejection('noLateFill');
  const order = market.listings.orderFrom(state);
  tradeWithHouse(market, order, checkedFill(market, order, unfilledQty, wanted));
  // A late trade is not the last price, so it must not trigger stop orders.
  market.ledger.takePrints();
}

/** Fills in the defaults of a fill, and throws a Rejection unless the order's terms allow it. */
export function checkedFill(
  { listings }: Market,
  order: Order,
  maxQty: number,
  wanted: WantedFill,
): Required<WantedFill> {
  const { side, price: limit, timeInForce } = order.terms;
  const { qty = maxQty, price = limit } = wanted;
  const minQty = timeInForce === 'fok' ? maxQty : Math.max(1, order.requiredQty);
  if (qty < minQty || qty > maxQty) throw marketRejection('fillQtyOutOfRange', { least: minQty, most: maxQty });
  if (price === undefined) throw marketRejection('missingFillPrice');
  if (!reaches(side, limit, price)) throw marketRejection('fillBeyondLimit', { limit: limit ?? 0 });
  checkPrice(listings.bookOf(order), price, 'price');
  return { qty, price };
}

function legPricesOf(book: ComplexBook, net: Price, isShort: boolean): Price[] {
  const prices = legPrices(book, net, isShort);
  if (prices) return prices;
  throw marketRejection('noLegPrices', { limits: limitsOf(book.stockLeg?.book, isShort) });
}

function tradeWithHouse({ ledger, listings }: Market, order: Order, { qty, price }: Required<WantedFill>): void {
  const { instrument, side } = order.terms;
  const book = listings.bookOf(order);
  const inBook = order.reversed ? 0 - price : price;
  const isShort = book.isTested(order, qty);
  if (book instanceof SingleBook && breachOf(book, price, isShort))
    throw marketRejection('fillPriceBarred', { price, limits: limitsOf(book, isShort) });
  const prices = book instanceof SingleBook ? [] : legPricesOf(book, inBook, isShort);
  const terms = houseTerms({ instrument, side: opposite(side), qty, price, timeInForce: 'fok' });
  const house = ledger.newOrder(terms, book, order.reversed);
  ledger.emit({ kind: 'accepted', at: ledger.now, order: house.state() });
  // A finished order is reopened for exactly this fill, which finishes it again.
  if (!order.isOpen) ledger.reopen(order, qty);
  if (qty === order.leavesQty) listings.forgetStop(order);
  if (book instanceof SingleBook) ledger.trade(book, house, order, price, qty, ON_DEMAND);
  else tradeComplexOrders(ledger, book, house, order, { price: inBook, legPrices: prices }, qty, ON_DEMAND);
}

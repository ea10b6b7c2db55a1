import { CENT, MAX_PRICE, MAX_QTY, type Price } from '../../model/price.js';
import type { Subject } from '../../model/rejection.js';
import { marketRejection, type OrderKind } from '../../model/rejections.js';
import { isAppointed, isForCross, isImmediate, type OrderTerms } from '../../model/terms.js';
import { SingleBook } from '../book/single-book.js';
import type { ComplexBook } from '../complex/complex-book.js';
import type { Market } from '../market.js';

/** Reserve slices are limited because each one makes a fill, with reports and a history entry. */
const MAX_RESERVE_SLICES = 100_000;

/**
 * Throws a Rejection unless all the terms are valid. `leastQty` is 0 for a replace, which may reduce the quantity to
 * zero.
 */
export function checkTerms(terms: OrderTerms, book: SingleBook | ComplexBook, now: number, leastQty: 0 | 1): void {
  const { type, qty, price, timeInForce, instructions } = terms;
  const { stopPrice, expireAt } = instructions;
  const mostQty =
    book instanceof SingleBook ? MAX_QTY : Math.floor(MAX_QTY / Math.max(...book.legs.map(({ ratio }) => ratio)));
  checkQty(qty, 'qty', leastQty, mostQty);
  if (!(book instanceof SingleBook)) checkComplexTerms(terms);

  if (type === 'pegged' || isForCross(terms)) checkEquityTerms(terms);
  if (type !== 'pegged') checkPresence(price, 'price', type === 'limit' || type === 'stopLimit', 'limit');
  checkPresence(stopPrice, 'stopPrice', type === 'stop' || type === 'stopLimit', 'stop');
  checkPresence(expireAt, 'expireAt', timeInForce === 'gtd', 'gtd');
  if (price !== undefined) checkPrice(book, price, 'price');
  if (stopPrice !== undefined) checkPrice(book, stopPrice, 'stopPrice');
  if (expireAt !== undefined && expireAt <= now) throw marketRejection('expiryPassed');
  checkInstructions(terms);
}

/** Throws a Rejection if the venue has no room for another open order. An order that cannot stay open needs none. */
export function checkRoom({ rulebook, status }: Market, openOrders: number, terms: OrderTerms): void {
  const { maxOpenOrders = Infinity } = rulebook;
  if (openOrders < maxOpenOrders || isImmediate(terms)) return;
  if (terms.type === 'market' && !isForCross(terms) && status.trades(terms.instrument.symbol)) return;
  throw marketRejection('tooManyOpenOrders', { most: maxOpenOrders });
}

function checkPresence(value: number | undefined, field: Subject, needed: boolean, orders: OrderKind): void {
  if (needed && value === undefined) throw marketRejection('missingTerm', { field, orders });
  if (!needed && value !== undefined) throw marketRejection('misplacedTerm', { field, orders });
}

function checkQty(qty: number, field: Subject, least: number, most: number): void {
  if (Number.isInteger(qty) && qty >= least && qty <= most) return;
  throw marketRejection('qtyOutOfRange', { field, least, most });
}

export function checkPrice(book: SingleBook | ComplexBook, price: Price, field: Subject): void {
  const single = book instanceof SingleBook;
  if (single && price <= 0) throw marketRejection('priceNotPositive', { field });
  if (Math.abs(price) > MAX_PRICE) throw marketRejection('priceTooHigh', { field, limit: MAX_PRICE });
  const tick = single ? book.tickAt(price) : CENT;
  if (price % tick === 0) return;
  throw marketRejection('priceOffTick', { field, price, tick });
}

/** Checks a pegged order, or an order for a cross. */
function checkEquityTerms(terms: OrderTerms): void {
  const { instrument, type, instructions } = terms;
  const field = type === 'pegged' ? 'type' : 'timeInForce';
  if (instrument.kind !== 'equity') throw marketRejection('onlyForEquities', { field });
  if ((instructions.peg?.offset ?? 0) % CENT !== 0 || Math.abs(instructions.peg?.offset ?? 0) > MAX_PRICE)
    throw marketRejection('badPegOffset', { limit: MAX_PRICE });
  if (instructions.peg?.to === 'midpoint' && instructions.maxFloor) throw marketRejection('displayedMidpoint');
  if (!isForCross(terms)) return;
  if (type !== 'market' && type !== 'limit') throw marketRejection('typeForCross');
  if (instructions.postOnly) throw marketRejection('postOnlyForCross');
  if (instructions.maxFloor !== undefined) throw marketRejection('maxFloorForCross');
}

function checkComplexTerms({ type, instructions }: OrderTerms): void {
  if (type !== 'market' && type !== 'limit') throw marketRejection('typeForMultileg');
  if (instructions.maxFloor !== undefined) throw marketRejection('notForMultileg', { field: 'maxFloor' });
  if (instructions.postOnly) throw marketRejection('notForMultileg', { field: 'postOnly' });
}

function checkInstructions(terms: OrderTerms): void {
  const { minQty, maxFloor, postOnly, mmtp, isSweep } = terms.instructions;
  // Regulation NMS Rule 600(b) defines it as a limit order.
  if (isSweep && terms.type !== 'limit') throw marketRejection('typeForSweep');
  if (mmtp) checkMmtp(terms);
  if (minQty !== undefined) {
    if (terms.timeInForce !== 'ioc') throw marketRejection('misplacedTerm', { field: 'minQty', orders: 'ioc' });
    checkQty(minQty, 'minQty', 0, terms.qty);
  }
  if (maxFloor !== undefined) {
    checkQty(maxFloor, 'maxFloor', 0, MAX_QTY);
    if (maxFloor > 0 && terms.qty > maxFloor * MAX_RESERVE_SLICES)
      throw marketRejection('tooManySlices', { most: MAX_RESERVE_SLICES });
  }
  if (postOnly && (terms.price === undefined || isImmediate(terms))) throw marketRejection('postOnlyCannotRest');
}

function checkMmtp({ participant, instrument, timeInForce, instructions }: OrderTerms): void {
  if (!isAppointed(participant, instrument.symbol))
    throw marketRejection('mmtpNotAppointed', { symbol: instrument.symbol });
  if (timeInForce !== 'ioc') throw marketRejection('mmtpNotIoc');
  if (instructions.aiq) throw marketRejection('mmtpWithAiq');
}

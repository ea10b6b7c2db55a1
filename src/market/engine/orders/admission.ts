import { CENT, formatPrice, MAX_PRICE, MAX_QTY, type Price } from '../../model/price.js';
import { Rejection, type Subject } from '../../model/rejection.js';
import type { Rulebook } from '../../model/rulebook.js';
import { isAppointed, isForCross, isImmediate, type OrderTerms } from '../../model/terms.js';
import { SingleBook } from '../book/single-book.js';
import type { ComplexBook } from '../complex/complex-book.js';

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
  if (type !== 'pegged')
    checkPresence(price, 'price', type === 'limit' || type === 'stopLimit', 'a limit or stop-limit order');
  checkPresence(stopPrice, 'stopPrice', type === 'stop' || type === 'stopLimit', 'a stop or stop-limit order');
  checkPresence(expireAt, 'expireAt', timeInForce === 'gtd', 'a GTD order');
  if (price !== undefined) checkPrice(book, price, 'price');
  if (stopPrice !== undefined) checkPrice(book, stopPrice, 'stopPrice');
  if (expireAt !== undefined && expireAt <= now)
    throw new Rejection('INVALID_EXPIRY', 'has passed, by market time.', 'expireAt');
  checkInstructions(terms);
}

/** Throws a Rejection if the venue has no room for another open order. An order that cannot rest needs none. */
export function checkRoom({ maxOpenOrders = Infinity }: Rulebook, openOrders: number, terms: OrderTerms): void {
  if (openOrders < maxOpenOrders || isImmediate(terms) || (terms.type === 'market' && !isForCross(terms))) return;
  const text = `The venue holds its limit of ${maxOpenOrders} open orders. Cancel some, or raise maxOpenOrders in its settings.`;
  throw new Rejection('VENUE_LIMIT', text);
}

function checkPresence(value: number | undefined, subject: Subject, needed: boolean, where: string): void {
  if (needed && value === undefined) throw new Rejection('MISSING_FIELD', `is required on ${where}.`, subject);
  if (!needed && value !== undefined) throw new Rejection('UNSUPPORTED', `belongs only on ${where}.`, subject);
}

function checkQty(qty: number, subject: Subject, least: number, most: number): void {
  if (Number.isInteger(qty) && qty >= least && qty <= most) return;
  throw new Rejection('INVALID_QTY', `must be a whole number from ${least} to ${most}.`, subject);
}

export function checkPrice(book: SingleBook | ComplexBook, price: Price, subject: Subject): void {
  const single = book instanceof SingleBook;
  if (single && price <= 0) throw new Rejection('INVALID_PRICE', 'must be above zero.', subject);
  if (Math.abs(price) > MAX_PRICE)
    throw new Rejection('INVALID_PRICE', `must be within ${formatPrice(MAX_PRICE)}.`, subject);
  const tick = single ? book.tickAt(price) : CENT;
  if (price % tick === 0) return;
  throw new Rejection(
    'INVALID_PRICE',
    `is ${formatPrice(price)}, which is not a multiple of the tick, ${formatPrice(tick)}.`,
    subject,
  );
}

/** Checks a pegged order, or an order for a cross. */
function checkEquityTerms(terms: OrderTerms): void {
  const { instrument, type, instructions } = terms;
  const subject = type === 'pegged' ? 'type' : 'timeInForce';
  if (instrument.kind !== 'equity')
    throw new Rejection('UNSUPPORTED', 'asks for a peg or a cross, which only equities have.', subject);
  if ((instructions.peg?.offset ?? 0) % CENT !== 0 || Math.abs(instructions.peg?.offset ?? 0) > MAX_PRICE)
    throw new Rejection('INVALID_PRICE', `must be whole cents, within ${formatPrice(MAX_PRICE)}.`, 'pegOffset');
  if (instructions.peg?.to === 'midpoint' && instructions.maxFloor)
    throw new Rejection('UNSUPPORTED', 'cannot be used for a midpoint peg, which is always hidden.', 'maxFloor');
  if (!isForCross(terms)) return;
  if (type !== 'market' && type !== 'limit')
    throw new Rejection('UNSUPPORTED', 'must be market or limit for a cross.', 'type');
  if (instructions.postOnly) throw new Rejection('UNSUPPORTED', 'cannot be post-only for a cross.', 'postOnly');
  if (instructions.maxFloor !== undefined)
    throw new Rejection('UNSUPPORTED', 'cannot be used for a cross.', 'maxFloor');
}

function checkComplexTerms({ type, instructions }: OrderTerms): void {
  if (type !== 'market' && type !== 'limit')
    throw new Rejection('UNSUPPORTED', 'must be market or limit for a multileg order.', 'type');
  if (instructions.maxFloor !== undefined)
    throw new Rejection('UNSUPPORTED', 'cannot be used for a multileg order.', 'maxFloor');
  if (instructions.postOnly) throw new Rejection('UNSUPPORTED', 'cannot be used for a multileg order.', 'postOnly');
}

function checkInstructions(terms: OrderTerms): void {
  const { minQty, maxFloor, postOnly, mmtp, isSweep } = terms.instructions;
  // Regulation NMS Rule 600(b) defines it as a limit order.
  if (isSweep && terms.type !== 'limit')
    throw new Rejection('UNSUPPORTED', 'must be limit for an intermarket sweep order.', 'type');
  if (mmtp) checkMmtp(terms);
  if (minQty !== undefined) {
    if (terms.timeInForce !== 'ioc') throw new Rejection('UNSUPPORTED', 'belongs only on an IOC order.', 'minQty');
    checkQty(minQty, 'minQty', 0, terms.qty);
  }
  if (maxFloor !== undefined) {
    checkQty(maxFloor, 'maxFloor', 0, MAX_QTY);
    if (maxFloor > 0 && terms.qty > maxFloor * MAX_RESERVE_SLICES) {
      throw new Rejection(
        'INVALID_QTY',
        `would cut the order into more than ${MAX_RESERVE_SLICES} slices.`,
        'maxFloor',
      );
    }
  }
  if (postOnly && (terms.price === undefined || isImmediate(terms))) {
    throw new Rejection(
      'UNSUPPORTED',
      'is post-only, which needs a limit price and an order that can rest.',
      'postOnly',
    );
  }
}

function checkMmtp({ participant, instrument, timeInForce, instructions }: OrderTerms): void {
  if (!isAppointed(participant, instrument.symbol))
    throw new Rejection('MMTP', `is only for a Market-Maker appointed in ${instrument.symbol}.`, 'mmtp');
  if (timeInForce !== 'ioc') throw new Rejection('MMTP', 'must be IOC, or absent, on an MMTP order.', 'timeInForce');
  if (instructions.aiq) throw new Rejection('MMTP', 'cannot be combined with an AIQ modifier.', 'mmtp');
}

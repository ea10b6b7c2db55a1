import type { VenueChange } from '../../model/events.js';
import { compareSingles, type Instrument } from '../../model/instrument.js';
import type { Order } from '../../model/order.js';
import { marketRejection } from '../../model/rejections.js';
import type { Aiq, OrderTerms } from '../../model/terms.js';
import type { Market } from '../market.js';

/** Throws a Rejection if a replace changes the instrument or the side. */
export function checkAmendment(order: Order, terms: OrderTerms, bookId: number, reversed: boolean): void {
  const { instructions, side, instrument } = order.terms;
  if (bookId !== order.bookId) throw marketRejection('otherInstrument');
  if (reversed !== order.reversed || !isWrittenAlike(instrument, terms.instrument)) throw marketRejection('otherLegs');
  if (terms.side !== side) throw marketRejection('changedTerm', { field: 'side' });
  if (terms.instructions.auctionId !== instructions.auctionId)
    throw marketRejection('changedTerm', { field: 'auctionId' });
}

function isWrittenAlike(a: Instrument, b: Instrument): boolean {
  if (a.kind !== 'strategy' || b.kind !== 'strategy') return true;
  return a.legs.every(
    ({ instrument }, index) => compareSingles(instrument, b.legs[index]?.instrument ?? instrument) === 0,
  );
}

/**
 * Gives an open order new terms, and emits `replaced`. Returns true if the order lost its priority. It is then out of
 * the book, and the caller must enter it again.
 */
export function amend(market: Market, order: Order, terms: OrderTerms, byVenue?: VenueChange): boolean {
  const { ledger } = market;
  const keptPriority = keepsPriority(market, order, terms, byVenue !== undefined);
  const { clOrdId: origClOrdId, terms: before } = order;
  order.triggered &&= terms.instructions.stopPrice === before.instructions.stopPrice;
  ledger.amend(order, terms, keptPriority);
  ledger.emit({ kind: 'replaced', at: ledger.now, order: order.state(), origClOrdId, keptPriority, before, byVenue });
  return !keptPriority && order.isOpen;
}

/**
 * A client keeps priority only by lowering the quantity, or by marking a sale anew under `remarkKeepsPriority`. The
 * venue may also restate an order without changing it.
 */
export function keepsPriority({ listings }: Market, order: Order, terms: OrderTerms, isByVenue: boolean): boolean {
  const { remarkKeepsPriority, isShortSale } = terms.instructions;
  const wasShortSale = order.terms.instructions.isShortSale;
  if (terms.qty > order.orderQty || !isSameButForQtyAndMarking(order.terms, terms)) return false;
  if (!remarkKeepsPriority) return isShortSale === wasShortSale && (isByVenue || terms.qty < order.orderQty);
  // A new short sale must enter the book again, so that it faces the price test.
  return !(isShortSale && !wasShortSale && listings.bookOf(order).hasShortSaleTest);
}

const MAIN_TERMS = ['type', 'price', 'timeInForce', 'origin', 'capacity'] as const;
const INSTRUCTIONS = [
  'stopPrice',
  'expireAt',
  'minQty',
  'maxFloor',
  'postOnly',
  'mmtp',
  'acronym',
  'account',
  'isSweep',
  'complexOnly',
] as const;

function isSameButForQtyAndMarking(a: OrderTerms, b: OrderTerms): boolean {
  return (
    MAIN_TERMS.every((key) => a[key] === b[key]) &&
    INSTRUCTIONS.every((key) => a.instructions[key] === b.instructions[key]) &&
    a.instructions.peg?.to === b.instructions.peg?.to &&
    a.instructions.peg?.offset === b.instructions.peg?.offset &&
    isSameAiq(a.instructions.aiq, b.instructions.aiq)
  );
}

function isSameAiq(a: Aiq | undefined, b: Aiq | undefined): boolean {
  return a?.modifier === b?.modifier && a?.level === b?.level && a?.group === b?.group && a?.id === b?.id;
}

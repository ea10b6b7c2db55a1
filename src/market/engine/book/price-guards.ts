import type { Order, Reason } from '../../model/order.js';
import { formatPrice, type Price } from '../../model/price.js';
import { opposite, reaches, type Side, SIDES } from '../../model/side.js';
import { isHidden } from '../../model/terms.js';
import type { Ledger } from '../ledger.js';
import type { Level } from './level.js';
import { breachOf } from './price-check.js';
import type { SingleBook } from './single-book.js';

/**
 * Applies the price check and order protection to the next trade of an order that takes `side` in a book. Make a new
 * guard for each trade, because a trade can uncross the market.
 */
export class Guard {
  private readonly isShort: boolean;
  private readonly isProtected: boolean;

  /** For a leg of a multileg order, `isClassProtected` says whether the order's own class has order protection. */
  constructor(
    private readonly book: SingleBook,
    private readonly order: Order,
    private readonly side: Side,
    isClassProtected = false,
  ) {
    this.isShort = side === 'sell' && book.hasShortSaleTest && order.terms.instructions.isShortSale === true;
    // A sweep took the quotes that were there when it was sent, and none that came after it rested.
    const isSweep = order.terms.instructions.isSweep === true && !order.isResting;
    // Regulation NMS Rule 611(b)(4) lifts the protection while the market is crossed.
    this.isProtected = (isClassProtected || book.rules.orderProtection === true) && !isSweep && !book.isCrossed;
  }

  /** Why the order may not trade at `price`, if it may not. */
  againstTrading(price: Price): Reason | undefined {
    return breachOf(this.book, price, this.isShort) ?? this.tradeThrough(this.side, price);
  }

  /** Why the order may not rest at `price`, if it may not. Rule 610(d) lets only a hidden order lock the away quote. */
  againstResting(price: Price): Reason | undefined {
    const displayedReach = isHidden(this.order.terms) ? 0 : this.side === 'buy' ? 1 : -1;
    return (
      againstResting(this.book, this.side, price, this.isShort) ?? this.tradeThrough(this.side, price + displayedReach)
    );
  }

  /** Why a resting order may not trade `qty` at its own price, although the guarded order may. */
  againstContra(resting: Order, price: Price, qty = resting.availableQty): Reason | undefined {
    return breachOf(this.book, price, this.book.isTested(resting, qty)) ?? this.tradeThrough(resting.side, price);
  }

  /** Whether every order at a level that the guarded order may reach can trade in full. */
  isClear({ price }: Level): boolean {
    const contraSide = opposite(this.side);
    const mayBeShort = contraSide === 'sell' && this.book.hasShortSaleTest;
    return !breachOf(this.book, price, mayBeShort) && !this.tradeThrough(contraSide, price);
  }

  /** How much of a resting order may trade: all of it, only its displayed slice, or none. */
  tradableQty(resting: Order, price: Price): number {
    return [resting.leavesQty, resting.availableQty].find((qty) => !this.againstContra(resting, price, qty)) ?? 0;
  }

  /** Rule 611: an order on `side` may not trade at a worse price than the away quote would give it. */
  private tradeThrough(side: Side, price: Price): Reason | undefined {
    const { bid, ask } = this.book.away;
    if (!this.isProtected || reaches(side, side === 'buy' ? ask : bid, price)) return undefined;
    const quote = [bid, ask].map((each) => (each === undefined ? 'none' : formatPrice(each))).join(' x ');
    const text = `The rest would trade through the away quote, ${quote}, or would lock or cross it.`;
    return { code: 'TRADE_THROUGH', text };
  }
}

/** A buy may rest below the lower band, and a sell above the upper band, because nothing can reach them there. */
function againstResting(book: SingleBook, side: Side, price: Price, isShort: boolean): Reason | undefined {
  const { lower = 0, upper = Infinity } = book.bands ?? {};
  const breach = breachOf(book, side === 'buy' ? Math.max(price, lower) : Math.min(price, upper), false);
  // Leaving the bands out, as a cross does, leaves only the price test.
  return breach ?? breachOf(book, price, isShort, true);
}

/** Cancels the resting orders that a change of the bands, the away quote or the short sale price test has ruled out. */
export function cancelRuledOut(ledger: Ledger, book: SingleBook): void {
  const suspects: Order[] = [];
  for (const side of SIDES) {
    for (const level of book.own(side)) {
      if (!againstResting(book, side, level.price, side === 'sell' && book.hasShortSaleTest)) break;
      for (const order of level) suspects.push(order);
    }
  }
  for (const order of suspects) cancelIfRuledOut(ledger, book, order);
}

/** A pegged order is left alone, because it moves instead. */
export function cancelIfRuledOut(ledger: Ledger, book: SingleBook, order: Order): void {
  const { side, limit, isResting, terms } = order;
  if (!isResting || limit === undefined || terms.instructions.peg) return;
  const reason = againstResting(book, side, limit, book.isTested(order, order.availableQty));
  if (reason) ledger.cancel(order, reason);
}

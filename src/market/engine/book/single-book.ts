import type { Single } from '../../model/instrument.js';
import type { Order } from '../../model/order.js';
import { CENT, DOLLAR, type Price } from '../../model/price.js';
import type { Bands, ClassRules, EquityRules } from '../../model/rulebook.js';
import { opposite, prefers, type Side } from '../../model/side.js';
import { Book } from './book.js';
import { Pegs } from './pegs.js';
import { StopOrders } from './stop-orders.js';

/** The book of one equity or one option series. */
export class SingleBook extends Book {
  away: { readonly bid?: Price; readonly ask?: Price } = {};
  lastPrice: Price | undefined = undefined;
  /** The last price of an earlier day. */
  closePrice: Price | undefined = undefined;
  bands: Bands | undefined = undefined;
  hasShortSaleTest = false;
  readonly stops = new StopOrders();
  private pegList: Pegs | undefined = undefined;

  constructor(
    readonly instrument: Single,
    readonly rules: EquityRules | ClassRules,
  ) {
    super('allocation' in rules ? rules.allocation : 'priceTime');
  }

  get pegs(): Pegs {
    return (this.pegList ??= new Pegs(this));
  }

  /** Whether any price guard can apply in this book. */
  get isGuarded(): boolean {
    return this.bands !== undefined || this.hasShortSaleTest || this.rules.orderProtection === true;
  }

  /** Whether the national best bid is above the national best offer. */
  get isCrossed(): boolean {
    return (this.nationalBest('buy') ?? 0) > (this.nationalBest('sell') ?? Infinity);
  }

  /**
   * Whether the short sale price test binds a trade of `qty` by this order. It does not bind shares that were above the
   * bid when they were displayed.
   */
  isTested(order: Order, qty: number): boolean {
    if (!this.hasShortSaleTest || !order.terms.instructions.isShortSale) return false;
    return qty > order.displayedQty || order.wasShownAtBid;
  }

  tickAt(price: Price): Price {
    if (!('tick' in this.rules)) return price < DOLLAR ? 1 : CENT;
    const belowThree = price < 3 * DOLLAR;
    switch (this.rules.tick) {
      case 'penny':
        return CENT;
      case 'pennyPilot':
        return belowThree ? CENT : 5 * CENT;
      case 'standard':
        return belowThree ? 5 * CENT : 10 * CENT;
    }
  }

  /** The national best bid or offer: the better of the venue's displayed price and the away quote. */
  nationalBest(side: Side): Price | undefined {
    return this.betterOfAway(side, this.own(side).bestDisplayed?.price);
  }

  /** The better of a price in this book and the away quote on the same side. */
  betterOfAway(side: Side, here: Price | undefined): Price | undefined {
    const away = side === 'buy' ? this.away.bid : this.away.ask;
    if (here === undefined || away === undefined) return here ?? away;
    return prefers(opposite(side), here, away) ? here : away;
  }
}

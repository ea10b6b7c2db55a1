import { SHARES_PER_LOT, type Leg, type Strategy } from '../../model/instrument.js';
import type { Order } from '../../model/order.js';
import type { Price } from '../../model/price.js';
import type { ClassRules } from '../../model/rulebook.js';
import { opposite, type Side } from '../../model/side.js';
import { Book } from '../book/book.js';
import type { SingleBook } from '../book/single-book.js';

export interface BookLeg extends Leg {
  readonly book: SingleBook;
}

/** The book of one strategy. Its sides and prices are those of the canonical form of the strategy. */
export class ComplexBook extends Book {
  override watched = true;
  readonly optionLegs: readonly BookLeg[];
  readonly stockLeg: BookLeg | undefined;

  constructor(
    readonly instrument: Strategy,
    readonly legs: readonly BookLeg[],
    readonly rules: ClassRules,
  ) {
    super('customerTime');
    this.optionLegs = legs.filter((leg) => leg.instrument.kind === 'series');
    this.stockLeg = legs.find((leg) => leg.instrument.kind === 'equity');
  }

  get hasShortSaleTest(): boolean {
    return this.stockLeg?.book.hasShortSaleTest === true;
  }

  /** Whether the short sale price test binds the order's stock leg. A multileg order never counts as displayed. */
  isTested({ side, terms }: Pick<Order, 'side' | 'terms'>): boolean {
    const { stockLeg } = this;
    if (!terms.instructions.isShortSale || !stockLeg?.book.hasShortSaleTest) return false;
    return legSide(stockLeg, side) === 'sell';
  }

  /** The derived market price that an order on `side` could trade at: the net of the legs' best displayed prices. */
  derivedFor(side: Side): Price | undefined {
    let net = 0;
    for (const leg of this.legs) {
      const best = leg.book.contra(legSide(leg, side)).bestDisplayed;
      if (!best) return undefined;
      net += contribution(leg, side, best.price * leg.ratio);
    }
    return net;
  }
}

/** The side that a complex order on `side` takes in this leg. */
export function legSide(leg: Leg, side: Side): Side {
  return side === 'buy' ? leg.side : opposite(leg.side);
}

/**
 * A leg's contribution to the net price. `cost` is the total price of the leg's contracts or shares in one unit. Stock
 * is rounded against the order on `side`.
 */
export function contribution(leg: Leg, side: Side, cost: number): Price {
  const signed = leg.side === 'buy' ? cost : 0 - cost;
  if (leg.instrument.kind === 'series') return signed;
  return side === 'buy' ? Math.ceil(signed / SHARES_PER_LOT) : Math.floor(signed / SHARES_PER_LOT);
}

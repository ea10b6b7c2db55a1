import type { MarketEvent } from '../../model/events.js';
import type { OrderState, Reason } from '../../model/order.js';
import type { Price } from '../../model/price.js';
import { marketRejection } from '../../model/rejections.js';
import type { SessionLimits } from '../../model/rulebook.js';
import { opposite } from '../../model/side.js';
import type { OrderTerms } from '../../model/terms.js';
import { SingleBook } from '../book/single-book.js';
import type { Market } from '../market.js';
import type { OpenOrders } from './open-orders.js';

export const KILLED: Reason = { code: 'KILL_SWITCH', text: "The session's kill switch was turned on." };

const SHARES_PER_CONTRACT = 100n;

/** The value of one session's open orders, in units of a price. */
interface Exposure {
  total: bigint;
  readonly byOrder: Map<number, bigint>;
}

/** Checks orders against their session's limits on size and value. */
export class RiskLimits {
  /** By login. It is worked out on first use, and then follows the events. */
  private readonly exposures = new Map<string, Exposure>();

  constructor(
    private readonly market: Market,
    private readonly openOrders: OpenOrders,
  ) {}

  /** Throws a Rejection for a new order, or for the replace of `replaced`, that its session may not send. */
  check(terms: OrderTerms, replaced?: Pick<OrderState, 'id' | 'cumQty'>): void {
    this.market.status.checkSender(terms.participant);
    const limits = this.market.rulebook.limits?.get(terms.participant.login);
    if (limits) this.checkLimits(limits, terms, replaced);
  }

  /** Call this at the end of each command, with its events. */
  update(events: readonly MarketEvent[]): void {
    if (this.exposures.size === 0) return;
    for (const event of events) {
      const exposure = 'order' in event && this.exposures.get(event.order.terms.participant.login);
      if (exposure) this.count(exposure, event.order);
    }
  }

  private checkLimits(limits: SessionLimits, terms: OrderTerms, replaced?: Pick<OrderState, 'id' | 'cumQty'>): void {
    const { orderQty = Infinity, orderNotional, openNotional } = limits;
    if (terms.qty > orderQty) throw marketRejection('overQtyLimit', { most: orderQty });
    const each = this.valueOfOne(terms);
    const value = each * BigInt(terms.qty);
    if (orderNotional !== undefined && value > orderNotional)
      throw marketRejection('overOrderNotional', { notional: value, limit: orderNotional });
    if (openNotional === undefined) return;
    const { total, byOrder } = this.exposureOf(terms.participant.login);
    const added =
      each * BigInt(Math.max(0, terms.qty - (replaced?.cumQty ?? 0))) - (byOrder.get(replaced?.id ?? 0) ?? 0n);
    // A replace that lowers the exposure is always allowed.
    if (added > 0 && total + added > openNotional)
      throw marketRejection('overOpenNotional', { notional: total + added, limit: openNotional });
  }

  private exposureOf(login: string): Exposure {
    let exposure = this.exposures.get(login);
    if (exposure) return exposure;
    this.exposures.set(login, (exposure = { total: 0n, byOrder: new Map() }));
    for (const order of this.openOrders.of(login)) this.count(exposure, order);
    return exposure;
  }

  private count(exposure: Exposure, { id, terms, leavesQty }: Pick<OrderState, 'id' | 'terms' | 'leavesQty'>): void {
    if (terms.instructions.quote) return;
    const value = leavesQty === 0 ? 0n : this.valueOfOne(terms) * BigInt(leavesQty);
    exposure.total += value - (exposure.byOrder.get(id) ?? 0n);
    if (value === 0n) exposure.byOrder.delete(id);
    else exposure.byOrder.set(id, value);
  }

  /** The value of one share, contract or unit. An order with no price of its own is valued at the market. */
  private valueOfOne({ instrument, side, price, instructions }: OrderTerms): bigint {
    const atMarket = (): Price | undefined => {
      const { book, reversed } = this.market.listings.findAccepted(instrument);
      if (!(book instanceof SingleBook)) return book.derivedFor(reversed ? opposite(side) : side);
      return book.nationalBest(opposite(side)) ?? book.lastPrice ?? book.closePrice ?? book.nationalBest(side);
    };
    const unitPrice = BigInt(Math.abs(price ?? instructions.stopPrice ?? atMarket() ?? 0));
    return instrument.kind === 'equity' ? unitPrice : unitPrice * SHARES_PER_CONTRACT;
  }
}

import type { Decimal } from 'decimal.js';
import { Tag } from '../../fix/tags.js';
import { parseOsi } from '../../market/model/instrument.js';
import { Money } from '../../market/model/price.js';
import type { RequestedOrder } from '../driver-protocol.js';
import type { HasDefect } from './defects.js';
import { SIDES } from './order-messages.js';
import { symbolIn } from './order-reader.js';
import type { Inbound } from './wire.js';

const SHARES_PER_CONTRACT = 100;

interface Fill {
  readonly qty: number;
  readonly price: Decimal;
  /** Set only for the fill of one leg of a multileg order. */
  readonly leg?: { readonly symbol: string; readonly sign: number };
}

export interface Totals {
  readonly cumQty: number;
  readonly notional: Decimal;
}

export const isLegReport = ({ get }: Inbound): boolean => get(Tag.MultiLegReportingType) === '2';

const NOTHING: Totals = { cumQty: 0, notional: new Money(0) };

/**
 * The fills of one order. A venue may report a multileg fill for the whole order, for each leg, or both. Whichever is
 * missing is worked out from the other.
 */
export class Fills {
  private readonly byExecId = new Map<string, Fill>();
  /** Running totals, by the symbol of a leg. The key of the whole order is empty. */
  private readonly sums = new Map<string, Totals>();
  private hasWholeReports = false;
  private hasLegReports = false;

  constructor(
    private readonly terms: RequestedOrder,
    private readonly has: HasDefect,
  ) {}

  add(execId: string, report: Inbound): void {
    const { get } = report;
    const leg = isLegReport(report) && { symbol: symbolIn(report), sign: get(Tag.Side) === SIDES.buy ? 1 : -1 };
    const fill = { qty: Number(get(Tag.LastQty)), price: new Money(get(Tag.LastPx) ?? 0), ...(leg && { leg }) };
    this.remove(execId);
    this.byExecId.set(execId, fill);
    this.count(fill, 1);
    if (leg) this.hasLegReports = true;
    else this.hasWholeReports = true;
  }

  remove(execId: string): void {
    const fill = this.byExecId.get(execId);
    if (fill) this.count(fill, -1);
    this.byExecId.delete(execId);
  }

  /** The OrderQty of the whole order, by a report on the order or on one of its legs. */
  orderQtyIn(report: Inbound): number | undefined {
    const qty = report.get(Tag.OrderQty);
    const ratio = isLegReport(report) ? this.terms.legs?.find(({ symbol }) => symbol === symbolIn(report))?.ratio : 1;
    return qty === undefined || ratio === undefined ? undefined : Number(qty) / ratio;
  }

  get lastPrice(): Decimal | undefined {
    return [...this.byExecId.values()].at(-1)?.price;
  }

  /** False while only some legs of a fill, a bust or a correction have been reported. */
  get isBalanced(): boolean {
    if (this.hasWholeReports) return true;
    const units = this.terms.legs?.map(({ symbol, ratio }) => this.sumOf(symbol).cumQty / ratio);
    return new Set(units).size <= 1;
  }

  totals(): Totals {
    const { legs } = this.terms;
    if (this.hasWholeReports || !legs) return this.sumOf('');
    const parts = legs.map(({ symbol, side, ratio }) => {
      const { cumQty, notional } = this.sumOf(symbol);
      // A net price counts a stock leg per 100 shares.
      const share = notional.div(parseOsi(symbol) ? 1 : SHARES_PER_CONTRACT);
      return { units: Math.floor(cumQty / ratio), share: side === 'buy' ? share : share.negated() };
    });
    return {
      cumQty: Math.min(...parts.map(({ units }) => units)),
      notional: Money.sum(...parts.map(({ share }) => share)),
    };
  }

  /** What these fills add to the position in each symbol. */
  positions(): [symbol: string, qty: number][] {
    if (this.hasLegReports)
      return [...this.byExecId.values()].flatMap(({ leg, qty }) => (leg ? [[leg.symbol, leg.sign * qty]] : []));
    const { symbol, side, legs = [{ symbol, side: 'buy', ratio: 1 }] } = this.terms;
    const buys = side === 'buy' || (side === 'sellShort' && this.has('books-short-sale-as-buy'));
    const { cumQty } = this.totals();
    return legs.map((leg) => [leg.symbol, ((leg.side === 'buy') === buys ? 1 : -1) * leg.ratio * cumQty]);
  }

  private sumOf(key: string): Totals {
    return this.sums.get(key) ?? NOTHING;
  }

  private count({ qty, price, leg }: Fill, sign: number): void {
    for (const key of leg ? [leg.symbol, ...(this.has('counts-legs-and-package') ? [''] : [])] : ['']) {
      const { cumQty, notional } = this.sumOf(key);
      this.sums.set(key, { cumQty: cumQty + sign * qty, notional: notional.plus(price.times(sign * qty)) });
    }
  }
}

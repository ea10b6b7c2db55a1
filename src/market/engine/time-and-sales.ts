import type { MarketEvent, TradeEvent } from '../model/events.js';
import { nameOf, type Single } from '../model/instrument.js';

export const KEPT_PRINTS = 500;

/** When the books together hold this many more than their last trades, each keeps only the newer half of its own. */
const MAX_PRINTS = 50_000;

/** One trade in the book of an equity or an option series, as it was first published. */
export interface Sale extends Pick<TradeEvent, 'tradeId' | 'at' | 'price' | 'qty' | 'takerSide'> {
  readonly makerId: number;
}

/** Keeps the most recent trades of each equity and series. A book's last trade is never dropped. */
export class TimeAndSales {
  private readonly byName = new Map<string, Sale[]>();
  private count = 0;

  update(events: readonly MarketEvent[]): void {
    for (const event of events) {
      if (event.kind !== 'trade' || event.instrument.kind === 'strategy') continue;
      const { tradeId, at, price, qty, takerSide, maker } = event;
      this.add(event.instrument, { tradeId, at, price, qty, takerSide, makerId: maker.orderId });
    }
  }

  /** Adds stored trades. It skips any that it has, because a snapshot and the log can overlap. */
  restore(instrument: Single, sales: readonly Sale[]): void {
    const lastId = this.newest(instrument, 1)[0]?.tradeId ?? 0;
    for (const sale of sales) if (sale.tradeId > lastId) this.add(instrument, sale);
  }

  /** Returns a book's most recent trades, oldest first. */
  newest(instrument: Single, count: number): Sale[] {
    return this.byName.get(nameOf(instrument))?.slice(-count) ?? [];
  }

  /** Returns a book's trades that came after the trade `tradeId`, oldest first. */
  after(instrument: Single, tradeId: number): Sale[] {
    const sales = this.byName.get(nameOf(instrument)) ?? [];
    return sales.slice(sales.findLastIndex((sale) => sale.tradeId <= tradeId) + 1);
  }

  private add(instrument: Single, sale: Sale): void {
    const name = nameOf(instrument);
    const sales = this.byName.get(name);
    if (!sales) this.byName.set(name, [sale]);
    else if (sales.push(sale) === 2 * KEPT_PRINTS) this.count -= sales.splice(0, KEPT_PRINTS).length;
    this.count++;
    if (this.count < this.byName.size + MAX_PRINTS) return;
    for (const each of this.byName.values()) this.count -= each.splice(0, Math.floor(each.length / 2)).length;
  }
}

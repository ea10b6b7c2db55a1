import type { OrderContext } from '../../gateway/order-context.js';
import type { OpenContexts, OrderRecorder } from '../../gateway/order-contexts.js';
import type { Queries } from '../../market/engine/queries.js';
import { isHouseQuote } from '../../market/liquidity/market-access.js';
import type { FillEvent, MarketEvent, PastFill } from '../../market/model/events.js';
import type { OrderState } from '../../market/model/order.js';
import { fillsAfter, pastFillOf, type History, type HistoryEntry } from '../../market/post-trade/history.js';
import type { Archive } from './archive.js';

/** Writes each order's events to the archive, with its final state when it finishes, and reads them back. */
export class OrderArchive implements History, OrderRecorder {
  constructor(private readonly archive: Archive) {}

  record(events: readonly MarketEvent[], contexts: OpenContexts): void {
    for (const event of events) {
      if (event.kind === 'quoted') {
        for (const order of event.sides)
          if (!isHouseQuote(order.terms)) this.addEntry({ kind: 'accepted', at: event.at, order }, loginOf(order));
      } else if ('order' in event) {
        const { order } = event;
        if (this.isUnrecorded(order)) {
          if (event.kind !== 'fill') continue;
          this.addLate(event, events);
        }
        const login = event.kind === 'accepted' ? loginOf(order) : undefined;
        if (order.leavesQty > 0) this.addEntry(event, login);
        else this.addEntry(event, login, order, contexts.get(order.id));
      }
    }
  }

  contextOf(orderId: number): OrderContext | undefined {
    return this.findFinished(orderId)?.context;
  }

  /** The house replaces its quotes every second, so one enters the history and the store only when it trades. */
  isUnrecorded({ id, terms }: Pick<OrderState, 'id' | 'terms'>): boolean {
    return isHouseQuote(terms) && this.archive.indexes.venue.entries.get(id) === 0;
  }

  /** Writes what came before the first fill of a house quote. The fill's trade says when the quote arrived. */
  private addLate(
    { order: { id, terms }, tradeId, liquidity, at: filledAt }: FillEvent,
    events: readonly MarketEvent[],
  ): void {
    const trade = events.find(
      (event) => event.kind === 'trade' && event.tradeId === tradeId && event.maker.orderId === id,
    );
    const at = trade?.kind === 'trade' ? trade.maker.arrivedAt : filledAt;
    const order = { id, cumQty: 0, leavesQty: terms.qty };
    this.addEntry({ kind: 'accepted', at, order }, terms.participant.login);
    if (liquidity === 'added') this.addEntry({ kind: 'rested', at, order });
  }

  addEntry(entry: HistoryEntry, login?: string, finished?: OrderState, context?: OrderContext): void {
    const { archive } = this;
    const previous = archive.indexes.venue.entries.get(entry.order.id);
    archive.add({ kind: 'entry', previous, entry, login, finished, context });
    if (entry.kind === 'adjusted')
      archive.add({ kind: 'adjustedTrade', tradeId: entry.was.tradeId, fills: fillsAfter(this, entry) });
  }

  /** Call this before the log up to `keptFrom` is deleted, so that its open orders stay in each session's list. */
  carryOver(keptFrom: number, queries: Queries): void {
    for (const orders of this.archive.indexes.sessions.orders.values())
      orders.carryOver(keptFrom, (orderId) => queries.openOrder(orderId) !== undefined);
  }

  finishedOrder(orderId: number): OrderState | undefined {
    return this.findFinished(orderId)?.order;
  }

  entriesOf(orderId: number): HistoryEntry[] {
    const { archive } = this;
    const blocks: HistoryEntry[][] = [];
    for (let position = archive.indexes.venue.entries.get(orderId); position > 0;) {
      const records = archive
        .recordsAt(position)
        .filter((record) => record.kind === 'entry')
        .filter(({ entry }) => entry.order.id === orderId);
      blocks.push(records.map(({ entry }) => entry));
      position = records[0]?.previous ?? 0;
    }
    return blocks.reverse().flat();
  }

  acceptedAt(orderId: number): number | undefined {
    const { archive } = this;
    const isWanted = ({ kind, order }: HistoryEntry): boolean => kind === 'accepted' && order.id === orderId;
    const position = archive.indexes.venue.firstEntries.get(orderId);
    const found = archive.find(position, 'entry', ({ entry }) => isWanted(entry));
    if (found) return found.entry.at;
    // The first block has been deleted, or is not indexed.
    return position > 0 && archive.recordsAt(position).length === 0
      ? undefined
      : this.entriesOf(orderId).find(isWanted)?.at;
  }

  newestOrderIds(count: number, logins?: readonly string[]): number[] {
    const { orders } = this.archive.indexes.sessions;
    const ids = (logins ?? [...orders.keys()]).flatMap((login) =>
      first(count, orders.get(login)?.descending() ?? []).map(([, id]) => id),
    );
    return ids.sort((a, b) => b - a).slice(0, count);
  }

  newestTradeIds(count: number): number[] {
    // The index outlives the days that `retention` has deleted.
    return first(count, this.archive.indexes.venue.trades.descending()).flatMap(([tradeId, fillId]) =>
      this.findFill(fillId) ? tradeId : [],
    );
  }

  originalFillsOf(tradeId: number): PastFill[] {
    const fills: PastFill[] = [];
    for (let fillId = this.archive.indexes.venue.trades.get(tradeId); ; fillId++) {
      const entry = this.findFill(fillId);
      if (entry?.kind !== 'fill' || entry.tradeId !== tradeId) return fills;
      fills.push(pastFillOf(entry));
    }
  }

  adjustedFillsOf(tradeId: number): readonly PastFill[] | undefined {
    const { archive } = this;
    return archive.find(
      archive.indexes.venue.adjustedTrades.get(tradeId),
      'adjustedTrade',
      (record) => record.tradeId === tradeId,
    )?.fills;
  }

  tradeOfFill(fillId: number): number | undefined {
    const entry = this.findFill(fillId);
    return entry?.kind === 'fill' ? entry.tradeId : entry?.kind === 'adjusted' ? entry.was.tradeId : undefined;
  }

  orderIdOfFill(fillId: number): number | undefined {
    return this.findFill(fillId)?.order.id;
  }

  private findFill(fillId: number): HistoryEntry | undefined {
    const { archive } = this;
    return archive.find(
      archive.indexes.venue.fills.get(fillId),
      'entry',
      ({ entry }) => 'fillId' in entry && entry.fillId === fillId,
    )?.entry;
  }

  private findFinished(orderId: number): { order: OrderState; context: OrderContext | undefined } | undefined {
    const { archive } = this;
    const { entries, finishedOrders } = archive.indexes.venue;
    const last = archive.find(entries.get(orderId), 'entry', ({ entry }) => entry.order.id === orderId);
    if (last?.finished) return { order: last.finished, context: last.context };
    return archive.find(finishedOrders.get(orderId), 'finishedOrder', ({ order }) => order.id === orderId);
  }
}

function loginOf({ terms }: OrderState): string {
  return terms.participant.login;
}

function first<Item>(count: number, items: Iterable<Item>): Item[] {
  const taken: Item[] = [];
  for (const item of items) if (taken.push(item) >= count) break;
  return taken;
}

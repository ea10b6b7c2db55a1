import type { BlockLog } from '../log/block-log.js';
import type { EntryRecord, HistoryRecord, IndexName, StateRecord } from '../schema/records.js';
import { PagedIndex, type PageCache } from './paged-index.js';

type SessionIndexName = Extract<IndexName, 'orders' | 'sent' | 'clOrdIds'>;
type VenueIndexName = Exclude<IndexName, SessionIndexName>;

/** A busy session writes to a leaf and a directory in each of its three indexes. They must fit in half of the cache. */
const PAGES_PER_SESSION = 12;

/**
 * The indexes that locate history records in the log. They are derived from the records, so replaying a log rebuilds
 * them.
 */
export class Indexes {
  readonly venue: Record<VenueIndexName, PagedIndex>;
  /** The indexes that each session has, keyed by CompID. */
  readonly sessions: Record<SessionIndexName, Map<string, PagedIndex>> = {
    /** The session's order IDs, in order of arrival. */
    orders: new Map(),
    /** Maps a MsgSeqNum to the position of the block that has the message. */
    sent: new Map(),
    /** A list of today's ClOrdIDs, in which each hash is followed by its order's ID. */
    clOrdIds: new Map(),
  };
  private readonly cache: PageCache;

  constructor(log: BlockLog) {
    const cache = (this.cache = { log, size: 0, clock: 0 });
    this.venue = {
      /** Maps an order ID to the position of the block that has its newest history entry. */
      entries: new PagedIndex(cache),
      /** Maps an order ID to the position of the block that has its first entry, if its entries fill several blocks. */
      firstEntries: new PagedIndex(cache),
      /** Maps an order ID to the position of the block that has its final state, in a store older than version 4. */
      finishedOrders: new PagedIndex(cache),
      /** Maps a fill ID to the position of the block that has its history entry. */
      fills: new PagedIndex(cache),
      /** Maps a trade ID to the ID of its first fill. The trade's other fills have the next IDs. */
      trades: new PagedIndex(cache),
      /** Maps a trade ID to the position of the block that has its fills after the latest bust or correction. */
      adjustedTrades: new PagedIndex(cache),
      /** Maps an alert's number to the position of the block that has it. */
      alerts: new PagedIndex(cache),
    };
  }

  of(name: SessionIndexName, owner: string): PagedIndex {
    let index = this.sessions[name].get(owner);
    if (!index) this.sessions[name].set(owner, (index = new PagedIndex(this.cache)));
    return index;
  }

  /** Indexes a record that is in the block at `position`. */
  note(record: HistoryRecord, position: number): void {
    const { venue } = this;
    switch (record.kind) {
      case 'entry':
        return this.noteEntry(record, position);
      case 'newOrder':
        return this.of('orders', record.login).push(record.orderId);
      case 'finishedOrder':
        return venue.finishedOrders.set(record.order.id, position);
      case 'adjustedTrade':
        return venue.adjustedTrades.set(record.tradeId, position);
      case 'alert':
        return venue.alerts.set(record.number, position);
      case 'sent':
        return this.of('sent', record.compId).set(record.seqNum, position);
      case 'sequenceReset':
        return this.of('sent', record.compId).clear();
      case 'clOrdId': {
        const list = this.of('clOrdIds', record.compId);
        list.push(record.hash);
        return list.push(record.orderId);
      }
      case 'clOrdIdsFreed':
        return this.of('clOrdIds', record.compId).clear();
    }
  }

  /**
   * If too many pages are in memory, evicts roughly the least recently used half. The limit is `sharedPages`, plus an
   * allowance for each session.
   */
  trim(sharedPages: number): void {
    const { cache } = this;
    const maxPages = sharedPages + PAGES_PER_SESSION * this.sessions.sent.size;
    if (cache.size <= maxPages) return;
    const keptFrom = cache.clock - Math.floor(maxPages / 2);
    for (const [, , index] of this.all()) index.evictBefore(keptFrom);
    // If that freed almost nothing, evict every page, so that this work is not repeated on each turn.
    if (cache.size > 0.9 * maxPages) for (const [, , index] of this.all()) index.evictBefore(Infinity);
  }

  save(): StateRecord[] {
    return [...this.all()].map(([name, owner, index]) => ({ kind: 'index', name, owner, index: index.save() }));
  }

  restore({ name, owner, index }: StateRecord & { kind: 'index' }): void {
    (owner === undefined ? this.venue[name as VenueIndexName] : this.of(name as SessionIndexName, owner)).restore(
      index,
    );
  }

  clear(): void {
    for (const [, , index] of this.all()) index.clear();
    for (const byOwner of Object.values(this.sessions)) byOwner.clear();
  }

  private noteEntry({ previous, entry, login }: EntryRecord, position: number): void {
    const { entries, firstEntries, fills, trades } = this.venue;
    const { id } = entry.order;
    if (login !== undefined) this.of('orders', login).push(id);
    if (previous !== position) {
      entries.set(id, position);
      if (previous > 0 && firstEntries.get(id) === 0) firstEntries.set(id, previous);
    }
    if (entry.kind === 'fill' || entry.kind === 'adjusted') fills.set(entry.fillId, position);
    if (entry.kind === 'fill' && entry.tradeId >= trades.length) trades.set(entry.tradeId, entry.fillId);
  }

  private *all(): Generator<[IndexName, owner: string | undefined, PagedIndex]> {
    for (const [name, index] of Object.entries(this.venue)) yield [name as IndexName, undefined, index];
    for (const [name, byOwner] of Object.entries(this.sessions))
      for (const [owner, index] of byOwner) yield [name as IndexName, owner, index];
  }
}

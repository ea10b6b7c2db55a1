import type { Client } from '../gateway/client.js';
import type { WireIds } from '../gateway/ids.js';
import type { EngineRecord } from '../market/engine/state/records.js';
import type { RequestTable, StateRecord } from './schema/records.js';
import type { VenueParts } from './venue-parts.js';

const TABLES: readonly RequestTable[] = ['rejections', 'refusedIds', 'requestKeys', 'refusedChanges'];

/** Turns a venue's present state into records: all of it, or what has changed since the last call. */
export class StateWriter {
  /** Each client's sequence numbers as they were last written. */
  private readonly sequences = new WeakMap<Client, { readonly nextInbound: number; readonly nextOutbound: number }>();
  private clockJumps = 0;

  constructor(private readonly parts: VenueParts) {}

  get hasChanged(): boolean {
    const { market, sessions } = this.parts;
    if (market.state.engine.recorder.hasChanged || market.clockJumps !== this.clockJumps) return true;
    for (const client of sessions.changed) {
      if (this.hasClientChanged(client)) return true;
      sessions.changed.delete(client);
    }
    return false;
  }

  writeChanges(ids: WireIds): void {
    const { archive, market, sessions } = this.parts;
    archive.write(this.venueRecord(ids));
    for (const client of sessions.changed) {
      if (!this.hasClientChanged(client)) continue;
      if (!this.sequences.has(client)) for (const record of this.addedRecords(client)) archive.write(record);
      for (const table of TABLES)
        for (const key of client[table].changed ?? client[table].keys())
          archive.write(requestRecord(client, table, key));
      archive.write(this.sessionRecord(client));
    }
    sessions.changed.clear();
    for (const record of this.withContexts(market.state.engine.recorder.changes())) archive.write(record);
    for (const record of this.postTrade(false)) archive.write(record);
  }

  /**
   * Returns the whole state, for a snapshot. Large collections are read lazily, so they may include newer values. That
   * is safe, because replaying the log after the snapshot sets the same values.
   */
  everything(ids: WireIds): Iterable<StateRecord>[] {
    const { market, sessions } = this.parts;
    const clients = [...sessions.clients.values()];
    return [
      [
        this.venueRecord(ids),
        ...clients.flatMap((client) => [...this.addedRecords(client), this.sessionRecord(client)]),
      ],
      ...clients.map(requestRecords),
      ...market.state.engine.recorder.everything().map((records) => this.withContexts(records)),
      this.postTrade(true),
    ];
  }

  /** Marks the current state as stored, so that only later changes are written. */
  markStored(): void {
    for (const client of this.parts.sessions.clients.values()) this.markClient(client);
    this.postTrade(false);
    this.clockJumps = this.parts.market.clockJumps;
  }

  private venueRecord({ prefix: idPrefix, reports }: WireIds): StateRecord {
    const { compId, market } = this.parts;
    const { now, leadMs, lastOpenDate } = market.time;
    this.clockJumps = market.clockJumps;
    return { kind: 'venue', compId, idPrefix, reports, now, leadMs, lastOpenDate };
  }

  private hasClientChanged(client: Client): boolean {
    const { session } = client;
    const last = this.sequences.get(client);
    if (last?.nextInbound !== session.nextInbound || last.nextOutbound !== session.nextOutbound) return true;
    return TABLES.some((table) => client[table].changed?.length);
  }

  private markClient(client: Client): void {
    const { nextInbound, nextOutbound } = client.session;
    this.sequences.set(client, { nextInbound, nextOutbound });
    for (const table of TABLES) if (client[table].changed?.length !== 0) client[table].changed = [];
  }

  private addedRecords({ profile: { compId } }: Client): StateRecord[] {
    const json = this.parts.sessions.added.get(compId);
    return json === undefined ? [] : [{ kind: 'addedSession', compId, json }];
  }

  private sessionRecord(client: Client): StateRecord {
    const { compId, nextInbound, nextOutbound } = client.session;
    this.markClient(client);
    return {
      kind: 'session',
      compId,
      nextInbound,
      nextOutbound,
      missedRestatements: client.missedRestatements || undefined,
    };
  }

  private withContext(record: EngineRecord): StateRecord {
    if (record.kind !== 'openOrder') return record;
    const { open, pending } = this.parts.contexts;
    return {
      kind: 'order',
      order: record,
      context: open.get(record.id),
      pendingContext: record.pending && pending.get(record.id),
    };
  }

  private *withContexts(records: Iterable<EngineRecord>): Generator<StateRecord> {
    for (const record of records)
      if (record.kind !== 'openOrder' || !this.parts.orders.isUnrecorded(record)) yield this.withContext(record);
  }

  private postTrade(all: boolean): StateRecord[] {
    const { auctionLog, fees, surveillance } = this.parts.market.state;
    const records: StateRecord[] = [];
    for (const note of auctionLog.takeNotes(all)) records.push({ kind: 'auctionNote', note });
    for (const day of fees?.takeDays(all) ?? []) records.push({ kind: 'feeDay', day });
    for (const earlyEnds of surveillance.takeEarlyEnds(all)) records.push({ kind: 'earlyEnds', earlyEnds });
    return records;
  }
}

function requestRecord(client: Client, table: RequestTable, key: string): StateRecord {
  const reject = table === 'rejections' ? client.rejections.get(key) : undefined;
  const orderId = table === 'refusedChanges' ? client.refusedChanges.get(key) : undefined;
  return {
    kind: 'request',
    compId: client.profile.compId,
    table,
    key,
    isKnown: client[table].has(key),
    reject,
    orderId,
  };
}

function* requestRecords(client: Client): Generator<StateRecord> {
  for (const table of TABLES) for (const key of [...client[table].keys()]) yield requestRecord(client, table, key);
}

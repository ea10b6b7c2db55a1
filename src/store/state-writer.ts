import type { Client } from '../gateway/client.js';
import type { WireIds } from '../gateway/ids.js';
import type { RequestEntry } from '../gateway/request-memory.js';
import type { EngineRecord } from '../market/engine/state/records.js';
import type { StateRecord } from './schema/records.js';
import type { VenueParts } from './venue-parts.js';

/** Turns a venue's present state into records: all of it, or what has changed since the last call. */
export class StateWriter {
  /** The clients that the store has heard of. */
  private readonly known = new WeakSet<Client>();
  private clockJumps = 0;

  constructor(private readonly parts: VenueParts) {}

  get hasChanged(): boolean {
    const { market, sessions } = this.parts;
    if (market.state.engine.recorder.hasChanged || market.clockJumps !== this.clockJumps) return true;
    return sessions.changed.size > 0;
  }

  writeChanges(ids: WireIds): void {
    const { archive, market, sessions } = this.parts;
    archive.write(this.venueRecord(ids));
    for (const client of sessions.changed) {
      for (const record of this.sessionRecords(client, !this.known.has(client))) archive.write(record);
      for (const record of requestRecords(client, client.requests.takeChanges())) archive.write(record);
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
      [this.venueRecord(ids), ...clients.flatMap((client) => this.sessionRecords(client, true))],
      ...clients.map((client) => requestRecords(client, client.requests.entries())),
      ...market.state.engine.recorder.everything().map((records) => this.withContexts(records)),
      this.postTrade(true),
    ];
  }

  /** Marks the current state as stored, so that only later changes are written. */
  markStored(): void {
    const { clients, changed } = this.parts.sessions;
    for (const client of clients.values()) {
      this.known.add(client);
      client.requests.takeChanges();
    }
    changed.clear();
    this.postTrade(false);
    this.clockJumps = this.parts.market.clockJumps;
  }

  private venueRecord({ prefix: idPrefix, reports }: WireIds): StateRecord {
    const { compId, market } = this.parts;
    const { now, leadMs, lastOpenDate } = market.time;
    this.clockJumps = market.clockJumps;
    return { kind: 'venue', compId, idPrefix, reports, now, leadMs, lastOpenDate };
  }

  /** `withSettings` adds the settings of a session that the API added. They must come before any other record of it. */
  private sessionRecords(client: Client, withSettings: boolean): StateRecord[] {
    const { compId } = client;
    const json = withSettings ? this.parts.sessions.added.get(compId) : undefined;
    const session: StateRecord = { kind: 'session', compId, ...client.state };
    if (withSettings) this.known.add(client);
    return json === undefined ? [session] : [{ kind: 'addedSession', compId, json }, session];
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

function* requestRecords({ compId }: Client, entries: Iterable<RequestEntry>): Generator<StateRecord> {
  for (const entry of entries) yield { kind: 'request', compId, ...entry };
}

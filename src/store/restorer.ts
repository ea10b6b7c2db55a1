import { InputError } from '../common/input-error.js';
import type { Client } from '../gateway/client.js';
import { Restoration } from '../market/engine/state/restoration.js';
import { rejectionOf, type Rejection } from '../market/model/rejection.js';
import type { HistoryRecord, StateRecord, StoredRecord, VenueRecord } from './schema/records.js';
import type { VenueParts } from './venue-parts.js';

/**
 * Rebuilds a venue's state from a sequence of records. Its methods throw an InputError if the store does not fit the
 * settings.
 */
export class Restorer {
  readonly engine = new Restoration();
  private venue: VenueRecord | undefined;

  constructor(
    private readonly parts: VenueParts,
    /** The name to use in error messages. */
    private readonly file: string,
  ) {}

  /** `position` is that of the record's block in the log. */
  replay(record: StoredRecord, position: number): void {
    if (!isHistory(record)) return this.take(record);
    this.parts.archive.indexes.note(record, position);
    if (record.kind === 'entry' && record.finished) this.noteFinished(record.finished.id);
    if (record.kind === 'finishedOrder') this.noteFinished(record.order.id);
  }

  take(record: StateRecord): void {
    const { archive, market, contexts } = this.parts;
    const { auctionLog, fees, surveillance } = market.state;
    switch (record.kind) {
      case 'venue':
        // A new venue has already counted today as a trading day. The stored days replace that.
        if (!this.venue) fees?.forget();
        this.venue = record;
        return;
      case 'order': {
        const { order, context, pendingContext } = record;
        if (context) this.clientOf(order.terms.participant.login);
        if (context) contexts.keep(order.id, order.terms, context);
        if (pendingContext) contexts.pending.set(order.id, pendingContext);
        return this.engine.add({ kind: 'openOrder', ...order });
      }
      case 'addedSession':
        return this.parts.sessions.restoreAdded(record.compId, record.json);
      case 'session':
        return this.restoreSequence(record);
      case 'request':
        return this.clientOf(record.compId).requests.restore(record);
      case 'auctionNote':
        return auctionLog.note(record.note);
      case 'feeDay':
        return fees?.restore(record.day);
      case 'earlyEnds':
        return surveillance.restore(record.earlyEnds);
      case 'index':
        return archive.indexes.restore(record);
      default:
        return this.engine.add(record);
    }
  }

  noteFinished(orderId: number): void {
    this.engine.noteFinished(orderId);
    this.parts.contexts.release(orderId);
  }

  clientOf(compId: string): Client {
    const client = this.parts.sessions.findClient(compId);
    if (!client) throw this.mismatch(`the session ${compId}`);
    return client;
  }

  /** Call this after the last record. Returns the latest record of the venue itself. */
  finish(): VenueRecord | undefined {
    const { venue } = this;
    const { compId, market, orders } = this.parts;
    const { engine, auctionLog } = market.state;
    if (venue && venue.compId !== compId) throw this.mismatch(`the venue CompID ${venue.compId}`);
    const rejection = rejectionOf(() => engine.restore(this.engine, (orderId) => orders.finishedOrder(orderId)));
    if (rejection) throw this.mismatch(`an order that ${faultOf(rejection)}`);
    auctionLog.adopt(engine.queries.runningAuctions());
    if (venue) market.time = venue;
    return venue;
  }

  private restoreSequence(record: StateRecord & { kind: 'session' }): void {
    // A session that has never had a message may have been removed from the settings.
    if (record.nextOutbound > 1 || this.parts.sessions.clients.has(record.compId))
      this.clientOf(record.compId).restore(record);
  }

  private mismatch(what: string): InputError {
    return new InputError(
      `${this.file}: the store holds ${what}, which the settings do not have. Put it back, or name a new folder. Nothing was changed.`,
    );
  }
}

/** What is wrong with a stored order, without the advice that the sender of a new order would get. */
function faultOf({ id, code, params, message }: Rejection): string {
  if (code === 'UNKNOWN_SYMBOL') return `names ${String(params.name)}`;
  return id === 'impossibleExpiration' ? `names the expiration ${String(params.expiration)}` : message.slice(0, -1);
}

const HISTORY_KINDS: Record<HistoryRecord['kind'], true> = {
  entry: true,
  newOrder: true,
  finishedOrder: true,
  adjustedTrade: true,
  alert: true,
  sent: true,
  sequenceReset: true,
  clOrdId: true,
  clOrdIdsFreed: true,
};

function isHistory(record: StoredRecord): record is HistoryRecord {
  return record.kind in HISTORY_KINDS;
}

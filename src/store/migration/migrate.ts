import { fstatSync } from 'node:fs';
import { spanOf } from '../../fix/codec/span.js';
import { hashOf } from '../../gateway/clordid-index.js';
import { RecentContexts, type OrderContext } from '../../gateway/order-context.js';
import type { BookRecord } from '../../market/engine/state/records.js';
import { StoreDamage } from '../log/blocks.js';
import { withFile } from '../log/files.js';
import { lossError } from '../log/recovery.js';
import type { Progress } from '../progress.js';
import type { Restorer } from '../restorer.js';
import type { StateRecord } from '../schema/records.js';
import type { VenueParts } from '../venue-parts.js';
import { convertChange, convertInstrument, convertMemo, convertStep, convertTerms } from './convert.js';
import type { OldBook, OldMemo, OldObservation, OldOrder, OldRecord } from './old-records.js';
import { openVersion1 } from './version-1.js';
import { openVersion2 } from './version-2.js';

/**
 * Reads a store of version 1 or 2 from start to end. Its history goes to the archive as it comes, and its open state to
 * `restorer`. The old file is not changed. Returns how many bytes at its end were unfinished or lost.
 */
export function migrate(
  file: string,
  version: number,
  parts: VenueParts,
  restorer: Restorer,
  { acceptsLoss, progress }: { readonly acceptsLoss: boolean; readonly progress: Progress },
): number {
  return withFile(file, 'r', (fd) => {
    const { size } = fstatSync(fd);
    const old = (version === 1 ? openVersion1 : openVersion2)(fd, (offset) =>
      progress.note(offset, size, 'checking it first'),
    );
    const lostBytes = size - old.end;
    // A store was renamed into place only after its first batch was complete, so a crash cannot explain this.
    if (old.end === 0) throw new StoreDamage('its first batch is cut short');
    if (!old.isOnlyLastBatchLost && !acceptsLoss) throw lossError(file, lostBytes);
    const migration = new Migration(parts, restorer);
    old.read(
      (record) => migration.take(record),
      (offset) => {
        parts.archive.trim(restorer.engine.orders.size);
        progress.note(offset, size);
      },
    );
    return lostBytes;
  });
}

class Migration {
  /** The session that the current records belong to. */
  private compId = '';
  private newestOrderId = 0;
  private readonly recentContexts = new RecentContexts();
  /** Caches converted instruments, so that orders that shared one object before the migration still share one. */
  private readonly instruments = new WeakMap<object, OrderContext['instrument']>();

  constructor(
    private readonly parts: VenueParts,
    private readonly restorer: Restorer,
  ) {}

  take([kind, old]: OldRecord): void {
    const { parts, restorer, compId } = this;
    switch (kind) {
      case 'venue':
      case 'market':
        return restorer.take({ ...old, kind } as StateRecord);
      case 'book':
        return restorer.take(convertBook(old));
      case 'order':
        return this.takeOrder(old);
      case 'alarm':
        return restorer.take({ kind: 'timer', at: old.at, timer: old.alarm } as StateRecord);
      case 'step':
        return parts.orders.addEntry(convertStep(old));
      case 'observation':
        return this.takeObservation(old);
      case 'feeDay':
        return restorer.take({ kind, day: { ...old, byMember: new Map(old.byMember) } } as StateRecord);
      case 'session':
        this.compId = old.compId;
        if (old.afresh) parts.archive.add({ kind: 'sequenceReset', compId: old.compId });
        return;
      case 'sent': {
        const [seqNum, msgType, sentAt, body] = old;
        const message = { msgType, sentAt, body: typeof body === 'string' ? spanOf(body) : body };
        return parts.archive.add({ kind, compId, seqNum, message });
      }
      case 'sequence':
        return restorer.take({ kind: 'session', compId, nextInbound: old[0], nextOutbound: old[1] });
      case 'known': {
        const [table, key, value] = old;
        if (table === 'orderIds')
          return parts.archive.add({ kind: 'clOrdId', compId, hash: hashOf(key), orderId: Number(value ?? 0) });
        // JSON writes a missing value in a list as null.
        const isKnown = value !== undefined && value !== null;
        const reject = table === 'rejections' && isKnown ? (value as { text: string; at: number }) : undefined;
        return restorer.take({ kind: 'request', compId, table, key, isKnown, reject });
      }
    }
  }

  private takeOrder(old: OldOrder): void {
    const { restorer } = this;
    const { archive, orders, contexts } = this.parts;
    const { id, pending } = old;
    const terms = old.terms
      ? convertTerms(old.terms)
      : (restorer.engine.orders.get(id) ?? orders.finishedOrder(id))?.terms;
    if (!terms) throw new StoreDamage(`order ${id} has no terms`);
    const context = old.terms ? this.contextOf(old.terms.memo) : contexts.of(id);
    if (id > this.newestOrderId) {
      this.newestOrderId = id;
      archive.add({ kind: 'newOrder', login: terms.participant.login, orderId: id });
    }
    const order = { ...old, terms, legNotionals: old.legNotionals, ending: old.ending };
    if (old.leavesQty === 0) {
      archive.add({ kind: 'finishedOrder', order: { ...order, pending: pending?.kind }, context });
      return restorer.noteFinished(id);
    }
    restorer.take({
      kind: 'order',
      order: {
        ...order,
        pending: pending && convertChange(pending),
        triggered: old.triggered ?? false,
        place: old.place,
      },
      context,
      pendingContext: pending?.kind === 'replace' ? this.contextOf(pending.terms.memo) : undefined,
    });
  }

  private contextOf(memo: OldMemo | undefined): OrderContext | undefined {
    if (!memo) return undefined;
    const context = convertMemo(memo);
    const instrument = this.instruments.get(memo.spelling) ?? context.instrument;
    this.instruments.set(memo.spelling, instrument);
    return this.recentContexts.share({ ...context, instrument });
  }

  private takeObservation(old: OldObservation): void {
    const { surveillance } = this.parts.market.state;
    if (old.kind === 'earlyEnd') return surveillance.noteEarlyEnd(old.member, old.auctionId, old.at);
    const { instrument, taker, maker } = old.trade;
    const trade = { ...old.trade, instrument: convertInstrument(instrument), orderIds: [taker.orderId, maker.orderId] };
    surveillance.alerts.set(surveillance.alerts.count, { ...old, trade });
  }
}

function convertBook(old: OldBook): BookRecord {
  const { instrument, auction } = old;
  return {
    ...old,
    kind: 'book',
    instrument: convertInstrument(instrument),
    auction: auction && { ...auction, eligibleContras: auction.bystanders },
  } as object as BookRecord;
}

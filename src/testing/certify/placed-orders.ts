import { type Pair, valueOf } from '../../fix/codec/pairs.js';
import { execTypeOf } from '../../fix/exec-type.js';
import { MsgType, Tag } from '../../fix/tags.js';
import type { OrderState } from '../../market/model/order.js';
import type { RequestedOrder } from '../driver-protocol.js';
import type { OmsMessage, SessionMonitor } from './checks/session-monitor.js';
import { NAMED_FILLS } from './directives.js';
import type { Arrangement } from './exchange/order-fit.js';

/** An order that a case asked for, and the messages that the OMS sent for it. */
export interface PlacedOrder {
  readonly asked: RequestedOrder;
  readonly sent: OmsMessage;
  /** The ClOrdID, or QuoteID, of `sent`. */
  readonly id: string;
  /** Its cancels and replaces. */
  readonly changes: OmsMessage[];
  /** Whether the OMS was asked for a change that it may still be holding back. */
  mayOweChange: boolean;
  /** The venue's number for the order. It is kept here because the venue forgets a finished order's ClOrdID overnight. */
  orderId?: number;
  /** The session's default that gives the order its self-trade prevention, on an exchange that has no field for it. */
  setting?: Arrangement['setting'];
}

const RECENT_ORDERS = 1000;

export const clOrdIdOf = ({ pairs }: OmsMessage): string => valueOf(pairs, Tag.ClOrdID) ?? '';

/** The orders of one case, by their names in it. */
export class PlacedOrders {
  readonly byKey = new Map<string, PlacedOrder>();

  constructor(private readonly monitor: SessionMonitor) {}

  add(key: string, asked: RequestedOrder, sent: OmsMessage): PlacedOrder {
    const id = valueOf(sent.pairs, sent.msgType === MsgType.Quote ? Tag.QuoteID : Tag.ClOrdID) ?? '';
    const placed = { asked, sent, id, changes: [], mayOweChange: false };
    this.byKey.set(key, placed);
    return placed;
  }

  /** The order as the venue has it. Undefined if the venue has not accepted it. */
  atVenue(placed: PlacedOrder): OrderState | undefined {
    const { id, sent } = placed;
    const { client, venue } = this.monitor;
    const { market, history } = venue;
    if (sent.msgType !== MsgType.Quote) return market.order((placed.orderId ??= client.orderIds.get(id)) ?? 0);
    return history
      .newestOrderIds(RECENT_ORDERS, [client.participant.login])
      .map((orderId) => market.order(orderId))
      .find((order) => order?.clOrdId === id && order.terms.instructions.quote);
  }

  clOrdIdsOf({ id, changes }: PlacedOrder): string[] {
    return [id, ...changes.map(clOrdIdOf)];
  }

  /** The venue's messages about an order, oldest first. */
  answersTo(placed: PlacedOrder): (readonly Pair[])[] {
    const ids = this.clOrdIdsOf(placed);
    const seqNums = [placed.sent, ...placed.changes].map(({ pairs }) => valueOf(pairs, Tag.MsgSeqNum));
    return this.monitor.venueMessages.filter((pairs) => {
      const [id, refSeqNum] = [
        valueOf(pairs, Tag.ClOrdID) ?? valueOf(pairs, Tag.QuoteID),
        valueOf(pairs, Tag.RefSeqNum),
      ];
      return id === undefined ? refSeqNum !== undefined && seqNums.includes(refSeqNum) : ids.includes(id);
    });
  }

  /** The first report of a fill, by the venue's own ExecID. */
  reportOf(execId: string): readonly Pair[] | undefined {
    for (const placed of this.byKey.values()) {
      const index = this.fillsOf(placed).indexOf(execId);
      if (index < 0) continue;
      const reports = this.answersTo(placed).filter((pairs) => execTypeOf(pairs) === 'F');
      const sentId = [...new Set(reports.map((pairs) => valueOf(pairs, Tag.ExecID)))][index];
      return reports.find((pairs) => valueOf(pairs, Tag.ExecID) === sentId);
    }
    return undefined;
  }

  private fillsOf(placed: PlacedOrder): string[] {
    const { ids, history } = this.monitor.venue;
    const order = this.atVenue(placed);
    const entries = order ? history.entriesOf(order.id) : [];
    return entries.flatMap((entry) => (entry.kind === 'fill' ? ids.fill(entry.fillId) : []));
  }

  /** Sets each order's script variables. Finding the fills is slow, so it is done only for a statement that names one. */
  save(saved: Map<string, string>, statement: string): void {
    const { ids } = this.monitor.venue;
    for (const [key, placed] of this.byKey) {
      saved.set(`${key}_seq`, valueOf(placed.sent.pairs, Tag.MsgSeqNum) ?? '').set(`${key}_clordid`, placed.id);
      const order = this.atVenue(placed);
      if (order) saved.set(key, ids.order(order.id));
      if (!order || !/_fill|any order/i.test(statement)) continue;
      const fills = this.fillsOf(placed);
      saved.set(`${key}_fill`, fills.at(-1) ?? 'none');
      fills.slice(0, NAMED_FILLS).forEach((execId, index) => saved.set(`${key}_fill${index + 1}`, execId));
    }
  }
}

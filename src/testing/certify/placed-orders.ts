import { type Pair, valueOf } from '../../fix/codec/pairs.js';
import { execTypeOf } from '../../fix/exec-type.js';
import { MsgType, Tag } from '../../fix/tags.js';
import type { OrderState } from '../../market/model/order.js';
import type { RequestedOrder } from '../driver-protocol.js';
import { clOrdIdOf, type OmsMessage, type OwnMessage } from './checks/session-log.js';
import type { VenueMonitor } from './checks/venue-monitor.js';
import type { Arrangement } from './exchange/order-fit.js';

export type AskedOrder = RequestedOrder & { readonly account?: string };

/** An order that a case asked for, and the messages that the OMS sent for it. */
export interface PlacedOrder {
  readonly asked: AskedOrder;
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

/** The name of the order that round `round` of a `repeat` places under `key`. */
export const keyInRound = (key: string, round: number): string => (round > 1 ? `${key}.${round}` : key);

/** The orders of one case, by their names in it. */
export class PlacedOrders {
  readonly byKey = new Map<string, PlacedOrder>();
  /** The orders for which the venue has no number yet. */
  private readonly unnumbered = new Set<PlacedOrder>();

  constructor(private readonly monitor: VenueMonitor) {}

  add(key: string, asked: AskedOrder, sent: OmsMessage): PlacedOrder {
    const id = valueOf(sent.pairs, sent.msgType === MsgType.Quote ? Tag.QuoteID : Tag.ClOrdID) ?? '';
    const placed = { asked, sent, id, changes: [], mayOweChange: false };
    this.byKey.set(key, placed);
    this.unnumbered.add(placed);
    return placed;
  }

  /** Within a `repeat`, the name of a run of orders stands for each of them in turn. */
  resolve(key: string, round: number): string {
    return this.byKey.has(keyInRound(key, round)) ? keyInRound(key, round) : key;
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

  /** Notes the venue's numbers, before a step can bring a new day. */
  noteNumbers(): void {
    for (const placed of this.unnumbered)
      if ((placed.orderId ??= this.monitor.client.orderIds.get(placed.id))) this.unnumbered.delete(placed);
  }

  clOrdIdsOf({ id, changes }: PlacedOrder): string[] {
    return [id, ...changes.map(clOrdIdOf)];
  }

  /** The venue's messages about an order, oldest first. */
  messagesAbout({ sent, changes }: PlacedOrder): readonly OwnMessage[] {
    return this.monitor.log.answersTo([sent, ...changes]);
  }

  answersTo(placed: PlacedOrder): (readonly Pair[])[] {
    return this.messagesAbout(placed).map(({ pairs }) => pairs);
  }

  /** The first report of a fill as it was sent, by the venue's own ExecID. */
  reportOf(execId: string): readonly Pair[] | undefined {
    const { ids, market } = this.monitor.venue;
    const orderId = market.orderIdOfFill(ids.parseFill(execId) ?? 0);
    const placed = [...this.byKey.values()].find((each) => this.atVenue(each)?.id === orderId);
    if (!placed) return undefined;
    const reports = this.messagesAbout(placed).filter(({ pairs }) => execTypeOf(pairs) === 'F');
    const sentIds = [...new Set(reports.map(({ pairs }) => valueOf(pairs, Tag.ExecID)))];
    const sentId = sentIds.includes(execId) ? execId : sentIds[this.fillsOf(placed).indexOf(execId)];
    return reports.find(({ pairs }) => valueOf(pairs, Tag.ExecID) === sentId)?.wire;
  }

  /** The value of one of an order's variables. `suffix` is what follows the order's name, such as `_fill2`. */
  valueOf(placed: PlacedOrder, suffix: string): string | undefined {
    if (suffix === '_seq') return valueOf(placed.sent.pairs, Tag.MsgSeqNum);
    if (suffix === '_clordid') return placed.id;
    const orderId = placed.orderId ?? this.atVenue(placed)?.id;
    if (orderId === undefined) return undefined;
    if (suffix === '') return this.monitor.venue.ids.order(orderId);
    return this.fillsOf(placed).at(Number(suffix.slice('_fill'.length) || 0) - 1) ?? 'none';
  }

  private fillsOf(placed: PlacedOrder): string[] {
    const { ids, history } = this.monitor.venue;
    const order = this.atVenue(placed);
    const entries = order ? history.entriesOf(order.id) : [];
    return entries.flatMap((entry) => (entry.kind === 'fill' ? ids.fill(entry.fillId) : []));
  }
}

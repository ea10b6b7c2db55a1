import type { Message } from '../fix/codec/message.js';
import type { Log } from '../fix/session/host.js';
import { CHANGES, NEW_ORDERS, Tag } from '../fix/tags.js';
import type { Client } from '../gateway/client.js';
import { translationOf } from '../gateway/translation.js';
import type { OrderState } from '../market/model/order.js';
import type { RecentMessages } from './recent-messages.js';

/** Why the venue rejected or ignored one request. */
export interface Explanation {
  readonly compId: string;
  readonly clOrdId: string;
  readonly outcome: 'Rejected' | 'Ignored';
  /** The exchange's name for the request's message. */
  readonly request: string;
  readonly why: string;
  /** Market time. */
  readonly at: number;
  /** The order that the request named, as it was then. */
  readonly order: Pick<OrderState, 'id' | 'cumQty' | 'leavesQty'> | undefined;
}

interface Market {
  readonly now: number;
  order(orderId: number): OrderState | undefined;
}

export const KEPT_EXPLANATIONS = 10_000;
const MAX_TEXT = 500;
/** A log that is written to a pipe waits in memory, so a flood of rejects must not all be logged. */
const LOGGED_PER_SECOND = 200;

/**
 * Says why requests on exchanges' sessions were turned away, because an exchange's own code says little. It writes the
 * reasons to the log, and keeps the newest for the control API.
 */
export class Explanations {
  private kept: Explanation[] = [];
  private lastRequest: Message | undefined;
  private second = { endsAt: 0, count: 0 };

  constructor(
    private readonly market: Market,
    private readonly messages: RecentMessages,
    private readonly log: Log,
  ) {}

  add(client: Client, request: Message, outcome: Explanation['outcome'], reason: string): void {
    // Each side of a cross is rejected, but it is one request.
    if (request === this.lastRequest) return;
    this.lastRequest = request;
    const { compId } = client;
    const seqNum = request.text(Tag.MsgSeqNum) ?? '?';
    const clOrdIds = request.entries().flatMap(([tag, value]) => (tag === Tag.ClOrdID ? bounded(value) : []));
    const [clOrdId = ''] = clOrdIds;
    const why = bounded(reason);
    const { msgType } = translationOf(request)?.original ?? request;
    const name = client.exchange?.requests.get(msgType)?.spec.name ?? 'request';
    const order = this.orderNamedIn(client, request, clOrdId);
    const explanation = { compId, clOrdId, outcome, request: name, why, at: this.market.now, order };
    if (this.kept.push(explanation) > KEPT_EXPLANATIONS * 2) this.kept = this.kept.slice(-KEPT_EXPLANATIONS);
    this.messages.annotate(compId, seqNum, `${outcome}: ${why}`, outcome === 'Rejected' ? clOrdIds : []);
    this.flush();
    if (++this.second.count <= LOGGED_PER_SECOND) this.log.warn(`${outcome} message ${seqNum} from ${compId}: ${why}`);
  }

  /** Oldest first. */
  find(isWanted: (explanation: Explanation) => boolean): Explanation[] {
    return this.kept.filter(isWanted);
  }

  /** Once a second has passed, logs how many of its reasons were left out. */
  flush(): void {
    const { now } = this.messages;
    if (now < this.second.endsAt) return;
    const unlogged = this.second.count - LOGGED_PER_SECOND;
    if (unlogged > 0)
      this.log.warn(`${unlogged} more messages were rejected or ignored within a second. The console says why.`);
    this.second = { endsAt: now + 1000, count: 0 };
  }

  clear(): void {
    this.kept = [];
  }

  private orderNamedIn({ orderIds, requests }: Client, request: Message, clOrdId: string): Explanation['order'] {
    const orderId = CHANGES.includes(request.msgType)
      ? (orderIds.get(request.text(Tag.OrigClOrdID) ?? '') ?? requests.get('refusedChanges', clOrdId)?.orderId)
      : NEW_ORDERS.includes(request.msgType)
        ? orderIds.get(clOrdId)
        : undefined;
    const order = orderId === undefined ? undefined : this.market.order(orderId);
    return order && { id: order.id, cumQty: order.cumQty, leavesQty: order.leavesQty };
  }
}

/** A slice of a string keeps the whole string in memory, so the start of a long text is copied. */
function bounded(text: string): string {
  return text.length > MAX_TEXT ? `${Buffer.from(text.slice(0, MAX_TEXT), 'latin1').toString('latin1')}...` : text;
}

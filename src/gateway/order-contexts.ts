import { IdMap } from '../common/id-map.js';
import type { MarketEvent, OrderEvent } from '../market/model/events.js';
import type { OrderState } from '../market/model/order.js';
import type { OrderTerms, Quote } from '../market/model/terms.js';
import type { OrderContext } from './order-context.js';
import type { OrderRoom } from './order-room.js';

export type OpenContexts = Pick<IdMap<OrderContext>, 'get'>;

/** Writes the history of orders, and keeps the context of each one that has finished. The store implements this. */
export interface OrderRecorder {
  record(events: readonly MarketEvent[], contexts: OpenContexts): void;
  contextOf(orderId: number): OrderContext | undefined;
}

/**
 * Keeps the OrderContext of each order that came over FIX. The contexts of finished orders are read from the archive.
 */
export class OrderContexts {
  readonly open = new IdMap<OrderContext>();
  /** The new context of each order whose replace is waiting for an auction to end, keyed by order ID. */
  readonly pending = new Map<number, OrderContext>();
  /** The contexts of the current request. They are keyed by terms, because an order has no ID until it is accepted. */
  private readonly requested = new Map<OrderTerms | Quote, OrderContext>();
  /** Fast path: most requests have one order, so the first context is kept here instead of in `requested`. */
  private firstRequest: OrderTerms | Quote | undefined;
  private firstContext: OrderContext | undefined;

  constructor(
    private readonly recorder: OrderRecorder,
    readonly room: OrderRoom,
  ) {}

  /** Registers the context for an order or a quote that is about to be sent to the engine. */
  expect(request: OrderTerms | Quote, context: OrderContext): void {
    if (this.firstRequest) {
      this.requested.set(request, context);
    } else {
      this.firstRequest = request;
      this.firstContext = context;
    }
  }

  endRequest(): void {
    this.firstRequest = undefined;
    if (this.requested.size > 0) this.requested.clear();
  }

  of(orderId: number): OrderContext | undefined {
    return this.open.get(orderId) ?? this.recorder.contextOf(orderId);
  }

  ofRequest(request: OrderTerms | Quote): OrderContext | undefined {
    return request === this.firstRequest ? this.firstContext : this.requested.get(request);
  }

  /** Stores the context that expect() registered under the ID of the newly accepted order. */
  accept({ id, terms }: OrderState): OrderContext | undefined {
    const context = this.ofRequest(terms);
    if (context) this.keep(id, terms, context);
    return context;
  }

  keep(id: number, { clOrdId }: OrderTerms, context: OrderContext): void {
    this.open.set(id, context);
    this.room.note(id, clOrdId, context);
  }

  /** Updates the stored contexts for an event, and returns the context for the event's report. */
  follow(event: OrderEvent): OrderContext | undefined {
    const { id, terms } = event.order;
    if (event.kind === 'accepted') return this.accept(event.order);
    if (event.kind === 'changePending' && event.change.kind === 'replace') {
      const next = this.ofRequest(event.change.terms);
      if (next) this.pending.set(id, next);
    } else if (event.kind === 'replaced') {
      const next = this.ofRequest(terms) ?? this.pending.get(id);
      const orderId = this.of(id)?.orderId;
      if (next) this.keep(id, terms, orderId === undefined ? next : { ...next, orderId });
      this.pending.delete(id);
    }
    const known = this.open.get(id);
    if (known) return known;
    // A bust can bring back a finished order. Its context stays in `open` until the order is archived again.
    const archived = this.recorder.contextOf(id);
    if (archived) this.open.set(id, archived);
    return archived;
  }

  /** Records a command's events once they have been reported, and lets go of the orders that they finish. */
  archive(events: readonly MarketEvent[]): void {
    this.recorder.record(events, this.open);
    for (const event of events) if ('order' in event && event.order.leavesQty === 0) this.release(event.order.id);
  }

  /** Gives an order another OrderID, and returns its new context. */
  rename(id: number, context: OrderContext, orderId: string): OrderContext {
    const renamed = { ...context, orderId };
    this.open.set(id, renamed);
    return renamed;
  }

  clear(): void {
    for (const contexts of [this.open, this.pending, this.requested, this.room]) contexts.clear();
  }

  /** Forgets the context of an order that has gone to the archive. */
  release(orderId: number): void {
    this.open.delete(orderId);
    this.room.release(orderId);
    if (this.pending.size > 0) this.pending.delete(orderId);
  }
}

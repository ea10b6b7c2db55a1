import { valueOf } from '../../fix/codec/pairs.js';
import { NEW_ORDERS, Tag } from '../../fix/tags.js';
import type { OmsMessage } from './checks/session-log.js';
import type { VenueMonitor } from './checks/venue-monitor.js';
import type { PlacedOrder } from './placed-orders.js';

/** An order that the OMS has been asked for, and that the venue has not seen yet. */
export interface OwedOrder extends Pick<PlacedOrder, 'asked' | 'setting'> {
  readonly key: string;
  /** Whether the OMS may refuse it, or drop it as stale. */
  readonly isOptional: boolean;
  /** What the session was in the middle of when the OMS was asked. */
  readonly state: string | undefined;
}

const qtyOf = ({ pairs }: OmsMessage): number => Number(valueOf(pairs, Tag.OrderQty));

/** Matches the OMS's new orders with those that it was asked for: by size, and otherwise in turn. */
export class OwedOrders {
  private readonly all = new Set<OwedOrder>();
  private readonly byQty = new Map<number, OwedOrder[]>();

  constructor(
    private readonly monitor: VenueMonitor,
    /** The throttled orders of earlier cases, which the OMS may still retry. */
    private readonly throttled: readonly PlacedOrder[],
  ) {}

  get size(): number {
    return this.all.size;
  }

  /** The oldest, or with `isRequired` the oldest that the OMS must send. */
  first(isRequired: boolean): OwedOrder | undefined {
    for (const order of this.all) if (!(isRequired && order.isOptional)) return order;
    return undefined;
  }

  add(order: OwedOrder): void {
    this.all.add(order);
    this.byQty.set(order.asked.qty, [...(this.byQty.get(order.asked.qty) ?? []), order]);
  }

  delete(order: OwedOrder): void {
    this.all.delete(order);
    this.byQty.set(order.asked.qty, this.byQty.get(order.asked.qty)?.filter((each) => each !== order) ?? []);
  }

  /** Claims the orders that have arrived. */
  *takeArrivals(): Generator<[OwedOrder, OmsMessage]> {
    for (const sent of this.monitor.log.requests) {
      if (!NEW_ORDERS.includes(sent.msgType)) continue;
      const isStaleRetry = this.throttled.some((each) => qtyOf(each.sent) === qtyOf(sent));
      const order =
        this.byQty.get(qtyOf(sent))?.[0] ?? (isStaleRetry || this.all.size > 1 ? undefined : this.first(false));
      if (!order) continue;
      this.delete(order);
      this.monitor.take(sent);
      yield [order, sent];
    }
  }
}

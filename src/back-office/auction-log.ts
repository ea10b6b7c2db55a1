import type { AuctionEnding, AuctionRole, FillEvent, MarketEvent } from '../engine/events.js';
import type { Package } from '../engine/instrument.js';

export interface AuctionRecord {
  readonly id: string;
  readonly startedAt: number;
  readonly orders: { readonly orderId: number; readonly role: AuctionRole }[];
  readonly responses: { readonly orderId: number; readonly at: number }[];
  /** The fills of the orders that took liquidity at its end. */
  readonly allocations: FillEvent[];
  rfr?: { readonly strategy: Package; readonly qty: number; readonly endsAt: number };
  end?: { readonly at: number; readonly ending: AuctionEnding };
}

const KEPT_AUCTIONS = 1000;

/** What happened in the newest auctions. */
export class AuctionLog {
  private readonly byId = new Map<string, AuctionRecord>();

  publish(events: readonly MarketEvent[]): void {
    for (const event of events) {
      const { kind, at } = event;
      if (kind === 'enteredAuction')
        this.begin(event.auctionId, at).orders.push({ orderId: event.order.id, role: event.role });
      else if (this.byId.size === 0) continue;
      else if (kind === 'rfr') this.begin(event.auctionId, at).rfr = event;
      else if (kind === 'auctionEnded') this.begin(event.auctionId, at).end = event;
      else if (kind === 'accepted')
        this.find(event.order.terms.instructions.auctionId)?.responses.push({ orderId: event.order.id, at });
      else if (kind === 'quoted')
        this.find(event.quote.auctionId)?.responses.push(...event.sides.map(({ id }) => ({ orderId: id, at })));
      else if (kind === 'fill' && event.liquidity === 'removed')
        this.find(event.basis.auctionId)?.allocations.push(event);
    }
  }

  find(auctionId: string | undefined): AuctionRecord | undefined {
    return auctionId === undefined ? undefined : this.byId.get(auctionId);
  }

  /** Newest first. */
  newest(count: number): AuctionRecord[] {
    return [...this.byId.values()].slice(-count).reverse();
  }

  private begin(id: string, startedAt: number): AuctionRecord {
    const { byId } = this;
    const record = byId.get(id) ?? { id, startedAt, orders: [], responses: [], allocations: [] };
    byId.set(id, record);
    if (byId.size > KEPT_AUCTIONS) byId.delete(byId.keys().next().value ?? '');
    return record;
  }
}

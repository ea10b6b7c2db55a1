import type { Order } from './order.js';

/** Every order that the market has accepted, by ID and by login. */
export class OrderRegister {
  private readonly orders: Order[] = [];
  private firstId = 0;
  /** Orders leave these lists when they are read, so that finishing an order costs nothing. */
  private readonly maybeOpen = new Map<string, Order[]>();

  get all(): readonly Order[] {
    return this.orders;
  }

  add(order: Order): void {
    const { login } = order.terms.participant;
    this.orders[order.id - (this.firstId ||= order.id)] = order;
    const own = this.maybeOpen.get(login);
    if (own) own.push(order);
    else this.maybeOpen.set(login, [order]);
  }

  get(id: number): Order | undefined {
    return this.orders[id - this.firstId];
  }

  allOpen(): Order[] {
    return [...this.maybeOpen.keys()].flatMap((login) => this.openOf(login)).sort((a, b) => a.id - b.id);
  }

  /** A login's open orders, responses and quote sides, oldest first. */
  openOf(login: string): readonly Order[] {
    const open = this.maybeOpen.get(login)?.filter((order) => order.isOpen) ?? [];
    this.maybeOpen.set(login, open);
    return [...open];
  }
}

import type { Order } from './order.js';

/** Every order that the market has accepted, by ID and by login. */
export class OrderRegister {
  private readonly orders: Order[] = [];
  private firstId = 0;
  /** An order leaves `maybeOpen` when that is read, so that finishing one costs nothing. */
  private readonly byLogin = new Map<string, { readonly all: Order[]; maybeOpen: Order[]; sifted: number }>();

  get all(): readonly Order[] {
    return this.orders;
  }

  add(order: Order): void {
    const { login } = order.terms.participant;
    this.orders[order.id - (this.firstId ||= order.id)] = order;
    const own = this.byLogin.get(login);
    if (own) own.all.push(order);
    else this.byLogin.set(login, { all: [order], maybeOpen: [], sifted: 0 });
  }

  get(id: number): Order | undefined {
    return this.orders[id - this.firstId];
  }

  allOpen(): Order[] {
    return [...this.byLogin.keys()].flatMap((login) => this.openOf(login)).sort((a, b) => a.id - b.id);
  }

  /** A login's open orders, responses and quote sides, oldest first. */
  openOf(login: string): readonly Order[] {
    const own = this.byLogin.get(login);
    if (!own) return [];
    own.maybeOpen = own.maybeOpen.concat(own.all.slice(own.sifted)).filter((order) => order.isOpen);
    own.sifted = own.all.length;
    return own.maybeOpen;
  }

  newestOf(login: string, count: number): readonly Order[] {
    return this.byLogin.get(login)?.all.slice(-count) ?? [];
  }
}

import type { VenueAction } from '../../model/commands.js';
import type { Hold, Order } from '../../model/order.js';
import { marketRejection } from '../../model/rejections.js';
import type { Market } from '../market.js';
import { checkTerms } from './admission.js';
import { keepsPriority } from '../lifecycle/amendment.js';
import { checkedFill } from './fill-on-demand.js';
import type { OpenOrders } from './open-orders.js';
import type { OrderHandler } from './order-handler.js';

type ActionOf<Kind> = VenueAction & { readonly kind: Kind };

/** Restates, suspends, stops and releases orders. A method that throws a Rejection has changed nothing. */
export class VenueActions {
  constructor(
    private readonly market: Market,
    private readonly openOrders: OpenOrders,
    private readonly orders: OrderHandler,
  ) {}

  /** Changes an order's quantity or price, or neither. Emits `replaced`, and whatever the new terms cause. */
  restate({ orderId, qty, price, change }: ActionOf<'restate'>): void {
    const { ledger, listings, status } = this.market;
    const order = this.find(orderId);
    const terms = { ...order.terms, qty: qty ?? order.orderQty, price: price ?? order.terms.price };
    checkTerms(terms, listings.bookOf(order), ledger.now, 1);
    // An order that loses its priority enters the book again, and might trade.
    if (!order.awaitsOpen && !keepsPriority(this.market, order, terms, true)) status.check(terms.instrument.symbol);
    this.orders.applyTerms(order, terms, change);
  }

  /** Takes an order out of the market until it is released. Emits `suspended`. */
  suspend(orderId: number): void {
    const { ledger } = this.market;
    const order = this.find(orderId);
    this.hold(order, { kind: 'suspended' });
    ledger.emit({ kind: 'suspended', at: ledger.now, order: order.state() });
  }

  /** Guarantees an order a quantity at a price, and takes it out of the book. Emits `stopped`. */
  stop(action: ActionOf<'stop'>): void {
    const { ledger } = this.market;
    const order = this.find(action.orderId);
    const { qty, price } = checkedFill(this.market, order, order.leavesQty, action);
    this.hold(order, { kind: 'stopped', qty, price });
    ledger.emit({ kind: 'stopped', at: ledger.now, order: order.state(), qty, price });
  }

  /** Puts a suspended or stopped order back in the market, behind the orders at its price. Emits `released`. */
  release(orderId: number): void {
    const { ledger, status } = this.market;
    const order = this.find(orderId);
    if (!order.hold) throw marketRejection('notHeld');
    if (!order.awaitsOpen) status.check(order.terms.instrument.symbol);
    order.hold = undefined;
    ledger.stampArrival(order);
    ledger.emit({ kind: 'released', at: ledger.now, order: order.state() });
    this.orders.enter(order);
  }

  private hold(order: Order, hold: Hold): void {
    if (order.hold) throw marketRejection('alreadyHeld', { hold: order.hold.kind });
    this.market.listings.forgetStop(order);
    this.market.ledger.lift(order);
    order.hold = hold;
  }

  private find(orderId: number): Order {
    const order = this.openOrders.get(orderId);
    if (!order?.isOpen) throw marketRejection('orderNotOpen');
    if (order.isResponse || order.terms.instructions.quote) throw marketRejection('onlyForOrders');
    if (order.inAuction) throw marketRejection('orderInAuction');
    return order;
  }
}

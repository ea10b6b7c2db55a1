import { FEATURES, PROTOCOL_VERSION, type Request } from '../driver-protocol.js';
import type { BookedOrder } from './books.js';
import type { Broker } from './broker.js';

/** Serves the driver protocol for the reference OMS. */
export class DriverFront {
  /** Orders by the name that the certifier gave them. */
  private readonly orders = new Map<string, BookedOrder>();

  constructor(
    private readonly broker: Broker,
    private readonly name: string,
    /** The exchange to speak if "connect" names none. */
    private readonly exchange?: string,
  ) {}

  /** Handles a request, and returns the fields of the reply. Throws if the order is unknown. */
  serve(request: Request): object {
    const { broker, orders } = this;
    switch (request.op) {
      case 'hello':
        return { version: PROTOCOL_VERSION, name: this.name, supports: FEATURES };
      case 'status':
        return broker.books.stateOf(this.find(request.order));
      case 'positions':
        return { positions: broker.books.positions() };
      case 'connect':
        broker.connect({ exchange: this.exchange, ...request }, request.reset);
        break;
      case 'disconnect':
        broker.logOut();
        break;
      case 'restart':
        broker.restart();
        break;
      case 'place':
        orders.set(request.order, broker.place(request, request.fields));
        break;
      case 'respond':
        orders.set(request.order, broker.respond(request.side, request.qty, request.price, request.auction));
        break;
      case 'cancel':
        broker.cancel(this.find(request.order), request.fields);
        break;
      case 'replace':
        broker.replace(this.find(request.order), request.qty, request.price, request.fields);
    }
    return {};
  }

  private find(name: string): BookedOrder {
    const order = this.orders.get(name);
    if (!order) throw new Error(`There is no order ${name}.`);
    return order;
  }
}

import net from 'node:net';
import { versionWith } from '../../fix/dialect/versions.js';
import { MsgType, NEW_ORDERS, REPLACES, Tag } from '../../fix/tags.js';
import type { BookedOrder } from './books.js';
import type { Broker } from './broker.js';
import { CustomerOrder } from './customer-order.js';
import { type HasDefect, NO_DEFECTS } from './defects.js';
import { termsIn } from './order-reader.js';
import { FixSession } from './session.js';
import { type Inbound, readMessages } from './wire.js';

const TICK_MS = 100;
const OTHER_REASON = 0;

/**
 * Makes the reference OMS a hub: it takes orders from customers over FIX, routes them to the venue, and reports back
 * what its books say. A customer may log on with any CompIDs, in any of the venue's FIX versions.
 */
export class Hub {
  readonly server = net.createServer({ noDelay: true }, (socket) => this.admit(socket));
  /** Both maps start their keys with the customer's CompID. An order is kept under each of its ClOrdIDs. */
  private readonly sessions = new Map<string, FixSession>();
  private readonly orders = new Map<string, CustomerOrder>();
  private readonly routed = new Map<BookedOrder, CustomerOrder>();
  private readonly ticker = setInterval(() => this.sessions.forEach((session) => session.tick()), TICK_MS);

  constructor(
    private readonly broker: Broker,
    private readonly has: HasDefect,
  ) {
    broker.onBooked = (order, message) => this.routed.get(order)?.onVenueMessage(message);
  }

  stop(): void {
    clearInterval(this.ticker);
    this.server.close();
    for (const session of this.sessions.values()) session.disconnect();
  }

  private admit(socket: net.Socket): void {
    socket.on('error', () => socket.destroy());
    readMessages(socket, (logon) => {
      socket.removeAllListeners('data');
      const { get } = logon;
      const [customer = '', own = ''] = [get(Tag.SenderCompID), get(Tag.TargetCompID)];
      const version = versionWith(get(Tag.BeginString));
      const known = this.sessions.get(customer);
      if (logon.msgType !== MsgType.Logon || !version || known?.isConnected) return void socket.destroy();
      const resets = get(Tag.ResetSeqNumFlag) === 'Y';
      const identity = {
        senderCompId: own,
        targetCompId: customer,
        version,
        heartBtInt: Number(get(Tag.HeartBtInt)) || 30,
      };
      const session: FixSession =
        known && !resets
          ? known
          : new FixSession(identity, NO_DEFECTS, { onMessage: (message) => this.receive(session, message) });
      this.sessions.set(customer, session);
      session.attach(socket);
      session.logOn(resets);
      session.receive(logon);
    });
  }

  private receive(session: FixSession, request: Inbound): void {
    const { msgType, get } = request;
    const clOrdId = get(Tag.ClOrdID);
    if (clOrdId === undefined) return;
    try {
      this.route(session, request, clOrdId);
    } catch (error) {
      session.send(MsgType.BusinessMessageReject, [
        [Tag.RefSeqNum, get(Tag.MsgSeqNum)],
        [Tag.RefMsgType, msgType],
        [Tag.BusinessRejectRefID, clOrdId],
        [Tag.BusinessRejectReason, OTHER_REASON],
        [Tag.Text, (error as Error).message],
      ]);
    }
  }

  /** Throws if the request cannot be routed. */
  private route(session: FixSession, request: Inbound, clOrdId: string): void {
    const { msgType, get } = request;
    const { broker, orders } = this;
    const keyOf = (id = ''): string => `${session.identity.targetCompId}\x01${id}`;
    const terms = termsIn(request);
    let order = orders.get(keyOf(get(Tag.OrigClOrdID)));
    if (NEW_ORDERS.includes(msgType) && terms) {
      const booked = broker.place({
        ...terms,
        account: get(Tag.Account),
        capacity: get(Tag.OrderCapacity) ?? get(Tag.Rule80A),
      });
      order = new CustomerOrder(session, clOrdId, booked, broker.books, this.has);
      this.routed.set(booked, order);
    } else if (order && msgType === MsgType.OrderCancelRequest)
      order.onRequest(clOrdId, broker.cancel(order.booked), msgType);
    else if (order && REPLACES.includes(msgType) && terms?.price !== undefined)
      order.onRequest(clOrdId, broker.replace(order.booked, terms.qty, terms.price), msgType);
    else throw new Error('The hub cannot route this request.');
    orders.set(keyOf(clOrdId), order);
  }
}

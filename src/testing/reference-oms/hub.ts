import net from 'node:net';
import { versionWith } from '../../fix/dialect/versions.js';
import { CHANGES, MsgType, NEW_ORDERS, REPLACES, SESSION_MSG_TYPES, Tag } from '../../fix/tags.js';
import { ORD_STATUSES } from '../driver-protocol.js';
import type { BookedOrder } from './books.js';
import type { Broker } from './broker.js';
import { CustomerOrder } from './customer-order.js';
import type { HasDefect } from './defects.js';
import { termsIn } from './order-reader.js';
import { FixSession } from './session.js';
import { type Inbound, readMessages } from './wire.js';

const TICK_MS = 100;
const BUSINESS_REJECT = { other: 0, unsupportedMessageType: 3 };
const UNKNOWN_ORDER = 1;
const REQUESTS: readonly string[] = [...NEW_ORDERS, ...CHANGES, MsgType.OrderStatusRequest];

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
  private lastAccount: string | undefined;
  private readonly ticker = setInterval(() => this.sessions.forEach((session) => session.tick()), TICK_MS);

  constructor(
    private readonly broker: Broker,
    private readonly has: HasDefect,
    /** The bugs of its sessions with customers. */
    private readonly sessionHas: HasDefect,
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
      const identity = {
        senderCompId: own,
        targetCompId: customer,
        version,
        heartBtInt: Number(get(Tag.HeartBtInt)) || 30,
      };
      const session: FixSession =
        known ?? new FixSession(identity, this.sessionHas, (message) => this.receive(session, message));
      this.sessions.set(customer, session);
      session.identity = identity;
      session.attach(socket);
      session.answerLogon(logon);
    });
  }

  private receive(session: FixSession, request: Inbound): void {
    const { msgType, get } = request;
    if (SESSION_MSG_TYPES.includes(msgType) || msgType === MsgType.BusinessMessageReject) return;
    try {
      if (!REQUESTS.includes(msgType)) throw new Error('The hub does not take this type of message.');
      this.route(session, request, get(Tag.ClOrdID) ?? '');
    } catch (error) {
      session.send(MsgType.BusinessMessageReject, [
        [Tag.RefSeqNum, get(Tag.MsgSeqNum)],
        [Tag.RefMsgType, msgType],
        [Tag.BusinessRejectRefID, get(Tag.ClOrdID)],
        [Tag.BusinessRejectReason, BUSINESS_REJECT[REQUESTS.includes(msgType) ? 'other' : 'unsupportedMessageType']],
        [Tag.Text, (error as Error).message],
      ]);
    }
  }

  /** Throws if the request cannot be routed. */
  private route(session: FixSession, request: Inbound, clOrdId: string): void {
    const { msgType, get } = request;
    const { broker, orders, has } = this;
    const keyOf = (id = ''): string => `${has('mixes-up-customers') ? '' : session.identity.targetCompId}\x01${id}`;
    const known = orders.get(keyOf(clOrdId));
    if (known && (msgType === MsgType.OrderStatusRequest || get(Tag.PossResend) === 'Y')) return known.reportStatus();
    if (known && !has('routes-duplicate-order')) throw new Error('This ClOrdID has been used before.');
    const terms = termsIn(request);
    let order = orders.get(keyOf(get(Tag.OrigClOrdID)));
    if (NEW_ORDERS.includes(msgType) && terms) {
      const account = (this.lastAccount = get(Tag.Account));
      const booked = broker.place({ ...terms, account, capacity: get(Tag.OrderCapacity) ?? get(Tag.Rule80A) });
      order = new CustomerOrder(session, clOrdId, booked, broker.books, has, () =>
        has('reports-the-last-account') ? this.lastAccount : account,
      );
      this.routed.set(booked, order);
    } else if (!order && CHANGES.includes(msgType)) return rejectUnknown(session, request);
    else if (order && msgType === MsgType.OrderCancelRequest)
      order.onRequest(clOrdId, broker.cancel(order.booked), msgType);
    else if (order && REPLACES.includes(msgType) && terms?.price !== undefined)
      order.onRequest(clOrdId, broker.replace(order.booked, terms.qty, terms.price), msgType);
    else throw new Error('The hub cannot route this request.');
    orders.set(keyOf(clOrdId), order);
  }
}

function rejectUnknown(session: FixSession, { msgType, get }: Inbound): void {
  session.send(MsgType.OrderCancelReject, [
    [Tag.OrderID, 'NONE'],
    [Tag.ClOrdID, get(Tag.ClOrdID)],
    [Tag.OrigClOrdID, get(Tag.OrigClOrdID)],
    [Tag.OrdStatus, ORD_STATUSES.rejected],
    [Tag.CxlRejResponseTo, msgType === MsgType.OrderCancelRequest ? 1 : 2],
    [Tag.CxlRejReason, UNKNOWN_ORDER],
  ]);
}

import type { OrderView } from '../engine/order.js';
import { Refusal, refusalOf } from '../engine/refusal.js';
import { quoted } from '../fix/bytes.js';
import type { Fields, Message } from '../fix/message.js';
import { reverseRoute } from '../fix/route.js';
import { MsgType, Tag } from '../fix/tags.js';
import { encodeFields } from '../fix/encoded-fields.js';
import type { Client } from './client.js';
import { codedText, ExecType } from './codes.js';
import { readOrder } from './read/order.js';
import { asFarAsNamed, oneSide } from './read/scope.js';
import { FieldRefusal, ordRejReason, refusalText } from './refusals.js';
import type { Counter, Handler } from './request.js';
import { ticketOf } from './ticket.js';
import { sendCancelReject, sendOrderless } from './write/rejects.js';

export const newOrder: Handler = (counter, client, message) => {
  const { exchange } = counter;
  const refusal = refusalOf(() => {
    refuseDuplicate(client, message.text(Tag.ClOrdID) ?? '');
    exchange.execute({ kind: 'submit', terms: readOrder(exchange, client, message) });
  });
  if (refusal) rejectOrder(counter, client, message, refusal);
};

/** `side` holds the order's own fields, where the message has several orders. */
export function rejectOrder(
  { exchange, dictionary, ids }: Counter,
  client: Client,
  message: Message,
  refusal: Refusal,
  side: Fields = message,
  more = '',
): void {
  const rejection = { text: refusalText(dictionary, refusal, message), at: exchange.now };
  const clOrdId = side.text(Tag.ClOrdID) ?? '';
  client.rejections.set(clOrdId, rejection);
  client.refusedIds.set(clOrdId, true);
  sendOrderless(
    client,
    ids,
    message,
    { ...rejection, execType: ExecType.Rejected, ordRejReason: ordRejReason(refusal.code), more },
    side,
  );
}

export const cancelOrder: Handler = (counter, client, message) => {
  change(counter, client, message, (order, clOrdId) => {
    if (!asFarAsNamed(message)(order.terms))
      throw new FieldRefusal('MISMATCH', Tag.Symbol, 'must name the instrument of the order.');
    if (!oneSide(message)(order.terms)) throw new FieldRefusal('MISMATCH', Tag.Side, 'must be that of the order.');
    counter.exchange.execute({ kind: 'cancel', orderId: order.id, clOrdId });
  });
};

export const replaceOrder: Handler = (counter, client, message) => {
  const { exchange } = counter;
  change(counter, client, message, (order) => {
    const isPackage = order.terms.instrument.kind === 'package';
    if (isPackage !== message.has(Tag.NoLegs)) {
      throw new FieldRefusal(
        'MISMATCH',
        Tag.MsgType,
        isPackage ? 'must be AC to replace a package.' : 'must be G to replace a single order.',
      );
    }
    exchange.execute({
      kind: 'replace',
      orderId: order.id,
      terms: readOrder(exchange, client, message, { replaced: ticketOf(order.terms) }),
    });
  });
};

export const orderStatus: Handler = (counter, client, message) => {
  const { exchange, ids, reports } = counter;
  const clOrdId = message.text(Tag.ClOrdID) ?? '';
  const order = findOrder(counter, client, clOrdId);
  const ticket = order && ticketOf(order.terms);
  const more = encodeFields([[Tag.OrdStatusReqID, message.text(Tag.OrdStatusReqID)]]);
  if (ticket) return reports.report(ticket, order, ExecType.OrderStatus, exchange.now, { more });
  const text = codedText('UNKNOWN_ORDER', `ClOrdID(11) ${quoted(clOrdId)} names no order of this session.`);
  sendOrderless(client, ids, message, {
    execType: ExecType.OrderStatus,
    ordRejReason: ordRejReason('UNKNOWN_ORDER'),
    text,
    at: exchange.now,
    more,
  });
};

export function refuseDuplicate(client: Client, clOrdId: string): void {
  if (client.orderIds.has(clOrdId))
    throw new FieldRefusal('DUPLICATE', Tag.ClOrdID, `${quoted(clOrdId)} has been used. Send a new one.`);
}

/** The checks and the reject that a cancel and a replace share. */
function change(
  counter: Counter,
  client: Client,
  message: Message,

  carryOut: (order: OrderView, clOrdId: string) => void,
): void {
  const { ids } = counter;
  const clOrdId = message.text(Tag.ClOrdID) ?? '';
  const origClOrdId = message.text(Tag.OrigClOrdID) ?? '';
  const order = findOrder(counter, client, origClOrdId);
  const refusal = refusalOf(() => {
    if (!order)
      throw new FieldRefusal(
        'UNKNOWN_ORDER',
        Tag.OrigClOrdID,
        `${quoted(origClOrdId)} names no order of this session.`,
      );
    refuseDuplicate(client, clOrdId);
    if (order.leavesQty === 0) throw new Refusal('TOO_LATE', `The order is already ${order.ending ?? 'filled'}.`);
    if (origClOrdId !== order.clOrdId && !order.pending) {
      throw new FieldRefusal(
        'UNKNOWN_ORDER',
        Tag.OrigClOrdID,
        `must be the order's last accepted ClOrdID, ${quoted(order.clOrdId)}.`,
      );
    }
    if ((ids.parseOrder(message.text(Tag.OrderID) ?? '') ?? order.id) !== order.id) {
      throw new FieldRefusal(
        'MISMATCH',
        Tag.OrderID,
        `must be ${ids.order(order.id)}, that of the order which OrigClOrdID(41) names.`,
      );
    }
    carryOut(order, clOrdId);
  });
  if (refusal) refuseChange(counter, client, message, refusal);
}

export function refuseChange(counter: Counter, client: Client, message: Message, refusal: Refusal): void {
  const { exchange, dictionary, ids } = counter;
  const [clOrdId = '', origClOrdId = ''] = [message.text(Tag.ClOrdID), message.text(Tag.OrigClOrdID)];
  const order = findOrder(counter, client, origClOrdId);
  const responseTo = message.msgType === MsgType.OrderCancelRequest ? 'cancel' : 'replace';
  client.refusedIds.set(clOrdId, true);
  const text = refusalText(dictionary, refusal, message);
  sendCancelReject(client, ids, {
    route: reverseRoute(message),
    order,
    clOrdId,
    origClOrdId,
    responseTo,
    code: refusal.code,
    text,
    at: exchange.now,
  });
}

function findOrder({ exchange }: Counter, client: Client, clOrdId: string): OrderView | undefined {
  const orderId = client.orderIds.get(clOrdId);
  return orderId === undefined ? undefined : exchange.inquiries.order(orderId);
}

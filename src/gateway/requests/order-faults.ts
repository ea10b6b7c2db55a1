import type { Message } from '../../fix/codec/message.js';
import type { Pair } from '../../fix/codec/pairs.js';
import { SessionRejectReason } from '../../fix/dictionary/violation.js';
import { CHANGES, MsgType, NEW_ORDERS, Tag } from '../../fix/tags.js';
import type { OrderState, Reason } from '../../market/model/order.js';
import { rejectionOf } from '../../market/model/rejection.js';
import type { Client } from '../client.js';
import { BusinessRejectReason, sendBusinessReject } from '../messages/business-reject.js';
import { fixRejection, rejectText } from '../rejections.js';
import type { RequestContext, Handler } from '../request-context.js';
import type { ClientFault, FaultKind } from '../request-gate.js';
import { translationOf } from '../translation.js';
import { announce, answerPendingStatus, targetOf } from './announcements.js';
import { rejectChange } from './cancel-replace.js';
import { rejectOrder } from './new-order.js';
import { noteRefusedChange, orderByClOrdId } from './order-lookup.js';
import { translated } from './translate.js';

export const ON_DEMAND: Reason = { code: 'ON_DEMAND', text: 'A tester cancelled the order.' };

/** Calls `handle` for a request, applying the session's throttle and any triggered fault. `now` is wall-clock time. */
export function serveWithFaults(
  context: RequestContext,
  client: Client,
  message: Message,
  handle: Handler,
  now: number,
): void {
  const { gate, faults } = client;
  if (isThrottled(context, client, message, now) || isRefused(context, client, message)) return;
  if (answerPendingStatus(context, client, message) || isChainRejected(context, client, message)) return;
  const hold = faults.trigger(['hold'], ...termsOf(message));
  // Requests must be processed in order, so any request that follows a held request also waits.
  if (!hold && gate.heldCount === 0) return serve(context, client, message, handle);
  announce(context, client, message);
  const serveLater = (): void => {
    // What an exchange's request means may depend on its order, which may have changed in the meantime.
    const original = translationOf(message)?.original ?? message;
    serve(context, client, message, () => handle(context, client, translated(context, client, original)));
    context.orderContexts.endRequest();
  };
  gate.hold(serveLater, hold ? now + (hold.ms ?? Infinity) : now);
}

/** A request's fields in the venue's terms, and as its client sent them if that was in an exchange's FIX. */
function termsOf(message: Message): [readonly Pair[], (readonly Pair[])?] {
  return [message.entries(), translationOf(message)?.original.entries()];
}

/** Processes a request, applying any `reject`, `fill`, `cancel` or `fillFirst` fault. */
function serve(context: RequestContext, client: Client, message: Message, handle: Handler): void {
  const isNew = NEW_ORDERS.includes(message.msgType);
  const isChange = CHANGES.includes(message.msgType);
  if (!isNew && !isChange) return handle(context, client, message);
  const kinds: FaultKind[] = isNew ? ['reject', 'fill', 'cancel'] : ['reject', 'fillFirst'];
  const fault = client.faults.trigger(kinds, ...termsOf(message));
  const clOrdId = message.text(Tag.ClOrdID) ?? '';
  // Some exchanges let a new order take a ClOrdID that an earlier one had.
  const earlier = isNew && fault ? orderByClOrdId(context, client, clOrdId, message) : undefined;
  const isRejected = fault?.kind === 'reject';
  if (isChange && fault && (!isRejected || client.style.pendingBeforeReject)) announce(context, client, message);
  if (fault?.kind === 'fillFirst')
    applyOrderFault(context, orderByClOrdId(context, client, message.text(Tag.OrigClOrdID), message), fault);
  client.pending.answer(clOrdId, message, () => {
    if (!isRejected) return handle(context, client, message);
    const rejection = fixRejection('rejectFault', { fault });
    (isNew ? rejectOrder : rejectChange)(context, client, message, rejection);
  });
  if (!isNew || !fault || isRejected) return;
  const order = orderByClOrdId(context, client, clOrdId, message);
  if (order?.id !== earlier?.id) applyOrderFault(context, order, fault);
}

/** Fills or cancels an order. It has no effect on an order that has finished, or if the fill cannot be priced. */
function applyOrderFault({ market }: RequestContext, order: OrderState | undefined, fault: ClientFault): void {
  if (!order) return;
  if (fault.kind === 'cancel') return market.execute({ kind: 'massCancel', orderIds: [order.id], reason: ON_DEMAND });
  const qty = Math.min(fault.qty ?? Infinity, order.leavesQty);
  rejectionOf(() => market.execute({ kind: 'fillOnDemand', orderId: order.id, qty }));
}

/** Under the style `chainedChanges: reject`, rejects a change to an order that has a pending change. */
function isChainRejected(context: RequestContext, client: Client, message: Message): boolean {
  const isChange = client.style.chainedChanges === 'reject' && CHANGES.includes(message.msgType);
  const order = isChange ? targetOf(context, client, message) : undefined;
  const status = order && client.pending.statusOf(order.id);
  if (!status) return false;
  rejectChange(context, client, message, fixRejection(status), order);
  return true;
}

function isThrottled(context: RequestContext, client: Client, message: Message, now: number): boolean {
  if (!client.gate.isFull && isWithinRate(client, message, now)) return false;
  const rejection = fixRejection('throttled');
  const reject = NEW_ORDERS.includes(message.msgType) ? rejectOrder : CHANGES.includes(message.msgType) && rejectChange;
  if (reject && client.exchange?.sends(MsgType.BusinessMessageReject) === false) {
    reject(context, client, message, rejection);
    return true;
  }
  const text = rejectText(rejection, message)(client.dialect);
  noteUnprocessed(context, client, message, text);
  sendBusinessReject(client, message, BusinessRejectReason.ApplicationNotAvailable, text);
  return true;
}

function isWithinRate({ faults, profile, gate }: Client, message: Message, now: number): boolean {
  const fault = faults.trigger(['throttle'], ...termsOf(message));
  const perSecond = fault ? (fault.perSecond ?? 0) : profile.requestsPerSecond;
  return perSecond === undefined || gate.admit(perSecond, now);
}

/** Applies a `sessionReject` or `businessReject` fault, if the request triggers one. */
function isRefused(context: RequestContext, client: Client, message: Message): boolean {
  const fault = client.faults.trigger(['sessionReject', 'businessReject'], ...termsOf(message));
  if (!fault) return false;
  const { kind, reason, tag } = fault;
  const text = fault.text ?? rejectText(fixRejection('unprocessedFault'), message)(client.dialect);
  noteUnprocessed(context, client, message, text);
  if (kind === 'businessReject') sendBusinessReject(client, message, reason ?? BusinessRejectReason.Other, text);
  else {
    const usual = tag === undefined ? SessionRejectReason.Other : SessionRejectReason.ValueIncorrect;
    client.reject(translationOf(message)?.original ?? message, { reason: reason ?? usual, tag, text });
  }
  return true;
}

/** Remembers a request that was turned away unread, so that it can be explained and later requests can refer to it. */
function noteUnprocessed(context: RequestContext, client: Client, message: Message, text: string): void {
  if (NEW_ORDERS.includes(message.msgType))
    client.requests.set('rejections', message.text(Tag.ClOrdID) ?? '', { reject: { text, at: context.market.now } });
  noteRefusedChange(context, client, message);
}

import type { Fields, Message } from '../../fix/codec/message.js';
import { reverseRoute } from '../../fix/codec/route.js';
import { Draft } from '../../fix/dialect/draft.js';
import { MsgType, Tag } from '../../fix/tags.js';
import type { OrderState, Reason } from '../../market/model/order.js';
import { rejectionOf, type Rejection } from '../../market/model/rejection.js';
import { isFirmResponse } from '../../market/model/terms.js';
import type { Client } from '../client.js';
import { codedText, NO_ORDER_ID } from '../codes.js';
import { sendReport } from '../delivery/delivery.js';
import type { ReplyOccasion } from '../exchange/reply-terms.js';
import { BusinessRejectReason, sendBusinessReject } from '../messages/business-reject.js';
import { CARRIED_OUT } from '../read/field-classes.js';
import { both, everything, oneSecurity, oneSecurityType, oneSide, oneUnderlying, type Scope } from '../read/scope.js';
import { rejectUnsupported } from '../read/unsupported.js';
import { readCode, required } from '../read/values.js';
import { fixRejection, rejectText } from '../rejections.js';
import type { ReportDetails } from '../reports/report.js';
import type { RequestContext, Handler } from '../request-context.js';
import { checkTranslation, translationOf } from '../translation.js';
import { checkNewClOrdId } from './new-order.js';
import { sendStatus } from './order-status.js';
import { asSent } from './translate.js';

/** MassCancelRequestType and MassStatusReqType share these values. */
const SCOPES = new Map<string, (fields: Fields) => Scope>([
  ['1', oneSecurity],
  ['2', oneUnderlying],
  ['5', oneSecurityType],
  ['7', () => everything],
]);
const MASS_CANCEL: Reason = { code: 'MASS_CANCEL', text: 'Cancelled by a mass cancel request.' };
const REJECTED = '0';

/**
 * Handles an OrderMassCancelRequest. The OrderMassCancelReport is sent first, followed by an ExecutionReport for each
 * order. Quotes and auction responses are not cancelled.
 */
export const massCancel: Handler = (context, client, message) => {
  const { market, ids } = context;
  const clOrdId = message.text(Tag.ClOrdID) ?? '';
  const type = message.text(Tag.MassCancelRequestType) ?? '';
  const translation = translationOf(message);
  let orders: OrderState[] = [];
  const rejection = rejectionOf(() => {
    checkNewClOrdId(context, client, clOrdId, message);
    checkTranslation(message);
    const {
      MassCancelScope: scope,
      BlockMPID: blocks,
      MPID: mpid = client.participant.mpid,
    } = translation?.terms ?? {};
    const owners =
      scope === 'mpid'
        ? [...context.clients.values()].filter(({ exchange }) => exchange === client.exchange)
        : [client];
    if (scope === 'mpid' || blocks !== undefined) checkOwnMpid(context, client, mpid);
    const candidates = ordersInScope(
      context,
      scope === 'none' ? [] : owners,
      client,
      message,
      Tag.MassCancelRequestType,
    );
    if (blocks !== undefined)
      market.execute({ kind: 'blockMpid', mpid, exchange: client.participant.exchange, isOn: blocks === 'Y' });
    orders = candidates.filter((order) => {
      const { terms, pending } = order;
      if (isFirmResponse(terms) || pending === 'cancel' || (scope === 'mpid' && terms.participant.mpid !== mpid))
        return false;
      return !translation?.spares(asSent(context, order));
    });
  });
  if (rejection && translation)
    context.explain(client, message, 'Rejected', rejectText(rejection, message)(client.dialect));
  const event = rejection ? 'massCancelRejected' : 'massCancelled';
  const occasion: ReplyOccasion = {
    event,
    request: message,
    rejection,
    asSent: translation?.asSent,
    services: context,
  };
  const report = new Draft(MsgType.OrderMassCancelReport, reverseRoute(message))
    .on(occasion)
    .add(Tag.ClOrdID, clOrdId)
    .add(Tag.OrderID, rejection ? NO_ORDER_ID : ids.nextReport())
    .add(Tag.MassCancelRequestType, type)
    .add(Tag.MassCancelResponse, rejection ? REJECTED : type);
  // For request types 1, 2 and 5, the reject reason with the same number means that the security, underlying or
  // security type is invalid. Reason 0 means "not supported".
  if (rejection)
    report
      .add(Tag.MassCancelRejectReason, SCOPES.has(type) && type !== '7' && isAboutScope(rejection) ? type : '0')
      .add(Tag.Text, rejectText(rejection, message));
  else report.add(Tag.TotalAffectedOrders, orders.length);
  report
    .add(Tag.Symbol, message.text(Tag.Symbol))
    .add(Tag.Side, message.text(Tag.Side))
    .addTime(Tag.TransactTime, market.now);
  client.send(report);
  market.execute({ kind: 'massCancel', orderIds: orders.map(({ id }) => id), reason: MASS_CANCEL });
};

/** Handles an OrderMassStatusRequest. It sends one report for each matching open order, or one report if none match. */
export const massStatus: Handler = (context, client, message) => {
  const { market, reports } = context;
  let orders: OrderState[] = [];
  const rejection = rejectionOf(
    () => (orders = ordersInScope(context, [client], client, message, Tag.MassStatusReqType)),
  );
  if (rejection) return sendBusinessReject(client, message, BusinessRejectReason.Other, rejectText(rejection, message));

  const requestId = message.text(Tag.MassStatusReqID);
  const details = (isLast: boolean): ReportDetails => ({ massStatus: { requestId, total: orders.length, isLast } });
  for (const order of orders) sendStatus(context, client, message, order, details(order === orders.at(-1)));
  if (orders.length > 0) return;
  const text = codedText('NO_ORDERS', 'No open order of this session matches.');
  sendReport(context, client, reports.noOrder(message, 'orderStatus', market.now, { ...details(true), text }));
};

/** A session may name any MPID, but may not cancel or block one that the settings give only to other members. */
function checkOwnMpid({ clients }: RequestContext, { participant, exchange }: Client, mpid: string): void {
  const holders = [...clients.values()].filter((each) => each.exchange === exchange && each.participant.mpid === mpid);
  if (holders.length > 0 && holders.every((each) => each.participant.member !== participant.member))
    throw fixRejection('othersMpid', { mpid });
}

function isAboutScope({ subject }: Rejection): boolean {
  return typeof subject !== 'number' || CARRIED_OUT.instrument.includes(subject);
}

function ordersInScope(
  { market }: RequestContext,
  owners: readonly Client[],
  client: Client,
  message: Message,
  typeTag: number,
): OrderState[] {
  rejectUnsupported(client, message);
  const scopeOf = required(readCode(message, typeTag, SCOPES), typeTag, 'request');
  const inScope = both(scopeOf(message), oneSide(message));
  const account = message.text(Tag.Account);
  return owners
    .flatMap(({ compId }) => market.queries.openOrders(compId))
    .filter(
      ({ terms }) =>
        !terms.instructions.quote &&
        inScope(terms) &&
        (account === undefined || terms.instructions.account === account),
    );
}

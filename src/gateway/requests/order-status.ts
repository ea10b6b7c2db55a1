import type { Message } from '../../fix/codec/message.js';
import { Tag } from '../../fix/tags.js';
import type { OrderState } from '../../market/model/order.js';
import type { Client } from '../client.js';
import { sendReport } from '../delivery/delivery.js';
import { answering } from '../order-context.js';
import { fixRejection, rejectText } from '../rejections.js';
import type { ReportDetails } from '../reports/report.js';
import type { Handler, RequestContext } from '../request-context.js';
import { orderMeantBy } from './order-lookup.js';

/** Handles an OrderStatusRequest. An unknown order gets an ExecutionReport with OrdStatus Rejected. */
export const orderStatus: Handler = (context, client, message) => {
  const { market, reports } = context;
  const statusRequestId = message.text(Tag.OrdStatusReqID);
  const order = orderMeantBy(context, client, message);
  if (order) return sendStatus(context, client, message, order, { statusRequestId });
  const tag = message.has(Tag.ClOrdID) ? Tag.ClOrdID : Tag.OrderID;
  const rejection = fixRejection('unknownOrder', { field: tag, value: message.text(tag) ?? '' });
  const text = rejectText(rejection, message);
  sendReport(
    context,
    client,
    reports.noOrder(message, 'orderStatus', market.now, { text, rejection, request: message, statusRequestId }),
  );
};

/** Sends a status report. `request` is undefined if the client did not ask for it. */
export function sendStatus(
  services: RequestContext,
  client: Client,
  request: Message | undefined,
  order: OrderState,
  details?: ReportDetails,
): void {
  const { market, reports, orderContexts } = services;
  const own = orderContexts.of(order.id);
  const context = own && request ? answering(own, request) : own;
  if (context) sendReport(services, client, reports.order(context, order, 'orderStatus', market.now, details));
}

import type { Client } from '../client.js';
import type { ExecType } from '../codes.js';
import type { ReportDetails } from '../reports/report.js';
import type { RequestContext } from '../request-context.js';
import { sendReport } from './delivery.js';

// Reports on the orders that stay open overnight. The engine has no event for these, because nothing happens to them.

/** At the close, under the style `doneForDay`. */
export function reportDoneForDay(services: RequestContext, client: Client): void {
  if (client.style.doneForDay) reportEach(services, client, 'doneForDay', undefined);
}

/** At the open, under the style `restateGtc`. */
export function restateCarriedOrders(services: RequestContext, client: Client): void {
  if (!client.style.restateGtc) return;
  reportEach(services, client, 'restated', { restatement: 'renewal', event: 'renewed' });
  client.noteRestatements();
}

function reportEach(
  services: RequestContext,
  client: Client,
  execType: ExecType,
  details: ReportDetails | undefined,
): void {
  const { market, orderContexts, reports } = services;
  for (const order of market.queries.openOrders(client.participant.login)) {
    const context = orderContexts.of(order.id);
    const isWanted = execType === 'doneForDay' || order.priorDays !== undefined;
    if (context && isWanted) sendReport(services, client, reports.order(context, order, execType, market.now, details));
  }
}

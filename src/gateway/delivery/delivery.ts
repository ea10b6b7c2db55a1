import type { MarketEvent } from '../../market/model/events.js';
import type { Client } from '../client.js';
import { cancelRejectOf, executionReportOf } from '../messages/order-reports.js';
import type { Report } from '../reports/report.js';
import type { RequestContext } from '../request-context.js';
import { applyRules } from '../styles/rules.js';

const NO_EVENTS: readonly MarketEvent[] = [];

/**
 * Sends a report in the client's style and dialect. Each ExecutionReport also goes to the client's drop copy
 * sessions, in the dialect of each.
 */
export function sendReport(
  { market, reports }: RequestContext,
  client: Client,
  report: Report,
  events: readonly MarketEvent[] = NO_EVENTS,
): void {
  if (client.styleRules.length === 0) return deliver(client, report);
  for (const styled of applyRules(client.styleRules, report, { market, reports, client, events }))
    deliver(client, styled);
}

function deliver(client: Client, report: Report): void {
  if (report.kind === 'cancelReject') return client.send(cancelRejectOf(report));
  client.send(executionReportOf(report));
  for (const dropCopy of client.dropCopies) dropCopy.send(executionReportOf(report, client.compId));
}

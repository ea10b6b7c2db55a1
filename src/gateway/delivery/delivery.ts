import type { MarketEvent } from '../../market/model/events.js';
import type { Client } from '../client.js';
import { eventOf } from '../exchange/events.js';
import type { ReplyOccasion } from '../exchange/reply-terms.js';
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
  services: RequestContext,
  client: Client,
  report: Report,
  events: readonly MarketEvent[] = NO_EVENTS,
): void {
  if (client.styleRules.length === 0) return deliver(services, client, report, events);
  const { market, reports } = services;
  for (const styled of applyRules(client.styleRules, report, { market, reports, client, events }))
    deliver(services, client, styled, events);
}

function deliver(services: RequestContext, client: Client, report: Report, events: readonly MarketEvent[]): void {
  send(services, client, client, report, events);
  // Only an exchange's drop copy may have OrderCancelRejects.
  for (const dropCopy of client.dropCopies)
    if (report.kind !== 'cancelReject' || dropCopy.exchange) send(services, client, dropCopy, report, events);
}

function send(
  services: RequestContext,
  owner: Client,
  to: Client,
  report: Report,
  events: readonly MarketEvent[],
): void {
  const copyOf = to === owner ? undefined : owner.compId;
  const isCancelReject = report.kind === 'cancelReject';
  const draft = isCancelReject ? cancelRejectOf(report) : executionReportOf(report, copyOf);
  const { exchange } = to;
  if (!exchange) return to.send(draft);
  const event = eventOf(report);
  if (!exchange.hasReportFor(event)) return;
  // In the FIX of a stock exchange, a copy of an option's fill would read as a trade in the stock, and the reverse.
  if (to !== owner && report.kind !== 'noOrder' && report.order && !exchange.lists(report.order.terms.instrument))
    return;
  const refused = isCancelReject ? report : report.details;
  const asSent = exchange === owner.exchange ? (isCancelReject ? report : report.context).asSent : undefined;
  const occasion: ReplyOccasion = {
    event,
    request: refused?.request,
    rejection: refused?.rejection,
    report,
    asSent,
    copyOf,
    ownersDefaults: owner.defaults,
    ownersMpid: owner.profile.mpid,
    events,
    services,
  };
  to.send(draft.on(occasion));
}

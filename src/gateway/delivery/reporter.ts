import { Tag } from '../../fix/tags.js';
import type { MarketEvent, OrderEvent } from '../../market/model/events.js';
import type { PendingChange } from '../../market/model/order.js';
import type { Client } from '../client.js';
import { codedText } from '../codes.js';
import { longId, nextRevision } from '../ids.js';
import { rfrOf } from '../messages/quote-messages.js';
import type { OrderContext } from '../order-context.js';
import { rejectText, fixRejection } from '../rejections.js';
import type { Report } from '../reports/report.js';
import type { RequestContext } from '../request-context.js';
import { multilegReports } from '../styles/multileg-fills.js';
import { reportDoneForDay, restateCarriedOrders } from './carried-orders.js';
import { sendReport } from './delivery.js';
import { reportQuote, reportQuoteSide } from './quote-status.js';

/** Turns the market's events into reports for the sessions that they concern. */
export class Reporter {
  /** The logged-on clients that are told of each auction. */
  readonly rfrClients = new Set<Client>();

  constructor(
    private readonly clients: ReadonlyMap<string, Client>,
    private readonly services: RequestContext,
  ) {}

  publish(events: readonly MarketEvent[]): void {
    const { clients } = this;
    const contexts = this.services.orderContexts;
    let afterwards: typeof reportDoneForDay | undefined;
    for (let index = 0, event; (event = events[index]); index++) {
      if (event.kind === 'rfr') {
        for (const client of this.rfrClients) client.sendOnce(rfrOf(event));
      } else if (event.kind === 'quoted') {
        const client = clients.get(event.quote.participant.login);
        if (!client) continue;
        for (const side of event.sides) contexts.accept(side);
        // The quotes in a MassQuote have no registered context, because one acknowledgement covers them all.
        const context = contexts.ofRequest(event.quote);
        if (context) reportQuote(client, context, event);
      } else if ('order' in event) {
        const client = clients.get(event.order.terms.participant.login);
        const context = client && contexts.follow(event);
        if (!context) continue;
        if (needsQuoteStatus(event)) reportQuoteSide(client, context, event, events[index - 1], events[index + 1]);
        else this.reportOrder(client, context, event, events);
      } else if (event.kind === 'opened') {
        // The orders' states are read after the whole command, so the restatements must follow its other reports.
        afterwards = restateCarriedOrders;
      } else if (event.kind === 'closed') {
        afterwards = reportDoneForDay;
      }
    }
    if (afterwards) for (const client of clients.values()) afterwards(this.services, client);
  }

  private reportOrder(client: Client, known: OrderContext, event: OrderEvent, events: readonly MarketEvent[]): void {
    const { services } = this;
    const context = this.withStyledOrderId(client, known, event);
    const clOrdId = acceptedClOrdId(event);
    if (clOrdId !== undefined) client.orderIds.add(clOrdId, event.order.id);
    if (event.kind === 'fill' || event.kind === 'adjusted') {
      const all =
        event.kind === 'fill' ? services.reports.fill(context, event) : services.reports.adjustment(context, event);
      for (const report of event.legs ? multilegReports(all, client.style) : all)
        sendReport(services, client, report, events);
    } else {
      const report = this.reportFor(context, event);
      if (report) sendReport(services, client, report, events);
    }
  }

  /** Applies the styles that change an OrderID. The ID is kept with the order, so it outlasts a change of style. */
  private withStyledOrderId({ style, exchange }: Client, context: OrderContext, event: OrderEvent): OrderContext {
    const { ids, orderContexts } = this.services;
    const { id } = event.order;
    if (style.ids === 'long' && event.kind === 'accepted')
      return orderContexts.rename(id, context, longId(ids.order(id)));
    if (event.kind !== 'replaced' || event.byVenue?.kind === 'restatement') return context;
    if (style.newOrderIdOnReplace || (exchange?.reports.newOrderIdWithNewPriority && !event.keptPriority))
      return orderContexts.rename(id, context, nextRevision(context.orderId ?? ids.order(id)));
    return context;
  }

  /** Returns undefined for an event that has no FIX report. */
  private reportFor(context: OrderContext, event: OrderEvent): Report | undefined {
    const { reports } = this.services;
    const { order, at } = event;
    switch (event.kind) {
      case 'accepted':
        return reports.order(context, order, 'new', at);
      case 'replaced': {
        const { origClOrdId, byVenue, keptPriority } = event;
        if (!byVenue) return reports.order(context, order, 'replaced', at, { origClOrdId, keptPriority });
        const details = { restatement: byVenue.reason, text: codedText('ON_DEMAND', 'A tester changed the order.') };
        return reports.order(context, order, byVenue.kind === 'replace' ? 'replaced' : 'restated', at, details);
      }
      case 'suspended':
        return reports.order(context, order, 'suspended', at, {
          text: codedText('ON_DEMAND', 'A tester suspended the order.'),
        });
      case 'stopped':
        return reports.order(context, order, 'stopped', at, {
          guarantee: event,
          text: (names) =>
            codedText(
              'ON_DEMAND',
              `${names.label(Tag.LastQty)} is guaranteed at ${names.label(Tag.LastPx)} or better. This is not a fill.`,
            ),
        });
      case 'released':
        return reports.order(context, order, 'restated', at, {
          restatement: 'marketOption',
          text: codedText('ON_DEMAND', 'A tester resumed the order.'),
        });
      case 'cancelled': {
        const { origClOrdId, reason } = event;
        const details =
          origClOrdId === undefined
            ? { text: codedText(reason.code, reason.text), restatement: reason.restatement, reason }
            : { origClOrdId, reason };
        return reports.order(context, order, 'cancelled', at, details);
      }
      case 'decremented':
        return reports.order(context, order, 'restated', at, {
          text: codedText(event.reason.code, event.reason.text),
          restatement: 'partialDecline',
          event: 'decremented',
          reason: event.reason,
        });
      case 'expired':
        return reports.order(context, order, 'expired', at, {
          text: codedText(event.reason.code, event.reason.text),
          reason: event.reason,
        });
      case 'changePending': {
        const clOrdId = requestId(event.change);
        const execType = event.change.kind === 'cancel' ? 'pendingCancel' : 'pendingReplace';
        return reports.order(
          context,
          order,
          execType,
          at,
          clOrdId === undefined ? undefined : { origClOrdId: order.clOrdId },
          clOrdId,
        );
      }
      case 'changeTooLate':
        return this.tooLate(context, event);
      default:
        return undefined;
    }
  }

  private tooLate(context: OrderContext, { order, change, at }: OrderEvent & { kind: 'changeTooLate' }): Report {
    const clOrdId = requestId(change);
    const rejection = fixRejection(order.leavesQty > 0 ? 'balanceBeingCancelled' : 'endedInAuction');
    const text = rejectText(rejection);
    // A cancel without a ClOrdID cannot get an OrderCancelReject, so a status report ends the pending state.
    if (clOrdId === undefined) return this.services.reports.order(context, order, 'orderStatus', at, { text });
    const { route } = context;
    return this.services.reports.cancelReject(order, context, {
      route,
      clOrdId,
      origClOrdId: order.clOrdId,
      responseTo: change.kind,
      rejection,
      request: undefined,
      text,
      at,
    });
  }
}

/**
 * Whether an event is reported in a QuoteStatusReport. Fills of a quote use ExecutionReports instead. The cancel after
 * a bust also uses an ExecutionReport, because the bust's ExecutionReport showed the quantity as open again.
 */
function needsQuoteStatus(event: OrderEvent): boolean {
  if (!event.order.terms.instructions.quote || event.kind === 'fill' || event.kind === 'adjusted') return false;
  return !('reason' in event && event.reason.code === 'BUST');
}

/** The ClOrdID of the request that an event accepts, if there is one. */
function acceptedClOrdId(event: OrderEvent): string | undefined {
  if (event.kind === 'changePending') return requestId(event.change);
  const isAnswer =
    event.kind === 'accepted' ||
    (event.kind === 'replaced' && !event.byVenue) ||
    (event.kind === 'cancelled' && event.origClOrdId !== undefined);
  return isAnswer ? event.order.clOrdId : undefined;
}

function requestId(change: PendingChange): string | undefined {
  return change.kind === 'cancel' ? change.clOrdId : change.terms.clOrdId;
}

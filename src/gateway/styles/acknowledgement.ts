import type { MarketEvent } from '../../market/model/events.js';
import type { StyleRule } from './rule.js';

/** Pending New comes before an order's acknowledgement, and with `pendingBeforeReject` before its reject. */
export const pendingNew: StyleRule = {
  isOn: (style) => style.pendingNew,
  apply(report, { client, reports }) {
    if (report.kind === 'cancelReject' || client.pending.wasAnnounced) return report;
    if (report.kind === 'order' && report.execType === 'new') {
      const pending = reports.order(report.context, report.order, 'pendingNew', report.at);
      return [{ ...pending, status: 'pendingNew' }, report];
    }
    const isRejected = report.kind === 'noOrder' && report.execType === 'rejected';
    const pending =
      isRejected && client.style.pendingBeforeReject ? reports.pendingOf(report, 'pendingNew') : undefined;
    return pending ? [pending, report] : report;
  },
};

/** An order that trades at once gets no acknowledgement: its fill is its first report. */
export const noAckBeforeFill: StyleRule = {
  isOn: (style) => !style.ackBeforeFill,
  apply: (report, { events }) =>
    report.kind === 'order' && report.execType === 'new' && tradesFirst(report.order.id, events) ? [] : report,
};

const UNREPORTED: readonly MarketEvent['kind'][] = ['accepted', 'triggered', 'rested', 'enteredAuction', 'noted'];

function tradesFirst(orderId: number, events: readonly MarketEvent[]): boolean {
  const first = events.find(
    (event) => 'order' in event && event.order.id === orderId && !UNREPORTED.includes(event.kind),
  );
  return first?.kind === 'fill';
}

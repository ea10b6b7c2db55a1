import type { Report } from '../reports/report.js';
import type { StyleRule } from './rule.js';

/** Pending Cancel or Pending Replace comes before the answer to a cancel or a replace. */
export const pendingChanges: StyleRule = {
  isOn: (style) => style.pendingChanges,
  apply(report, { client, reports }) {
    const { change, wasAnnounced } = client.pending;
    if (!change || report.clOrdId !== change.clOrdId) return report;
    // An order in an auction gets a pending report under every style. It must not get two.
    if (isPending(report)) return wasAnnounced ? [] : report;
    if (wasAnnounced || !isAnswer(report, client.style.pendingBeforeReject)) return report;
    return [reports.pendingChange(change, report.at, report.kind === 'order' && report.details?.keptPriority), report];
  },
};

/** While a change that was reported as pending has no answer, the order's other reports have the pending status. */
export const pendingStatus: StyleRule = {
  isOn: (style) => style.pendingChanges,
  apply(report, { client }) {
    if (report.kind === 'noOrder' || !report.order || report.order.ending || isPending(report)) return report;
    const status = client.pending.statusOf(report.order.id);
    return status ? { ...report, status } : report;
  },
};

function isPending(report: Report): boolean {
  return report.kind === 'order' && (report.execType === 'pendingCancel' || report.execType === 'pendingReplace');
}

function isAnswer(report: Report, countsReject: boolean): boolean {
  return report.kind === 'cancelReject' ? countsReject : report.details?.origClOrdId !== undefined;
}

import { isImmediate } from '../../market/model/terms.js';
import type { ReportedStatus } from '../reports/report.js';
import type { StyleRule } from './rule.js';

/** The balance of an IOC or FOK order expires. It is still cancelled if the client asked for that. */
export const iocEnding: StyleRule = {
  isOn: (style) => style.iocEnding === 'expired',
  apply(report) {
    if (report.kind === 'noOrder' || report.status !== 'cancelled' || !report.order) return report;
    const { terms, clOrdId } = report.order;
    if (!isImmediate(terms) || clOrdId !== terms.clOrdId) return report;
    const isEnding = report.kind === 'order' && report.execType === 'cancelled';
    return [isEnding ? { ...report, execType: 'expired', status: 'expired' } : { ...report, status: 'expired' }];
  },
};

const INACTIVE: readonly ReportedStatus[] = ['cancelled', 'expired', 'doneForDay'];

/** FIX lets LeavesQty stay at OrderQty minus CumQty once an order is no longer active. */
export const finalLeavesQty: StyleRule = {
  isOn: (style) => style.finalLeavesQty === 'unfilled',
  apply: (report) =>
    report.kind === 'order' && INACTIVE.includes(report.status)
      ? [{ ...report, leavesQty: report.orderQty - report.cumQty }]
      : report,
};

import { opposite } from '../../market/model/side.js';
import type { OrderReport } from '../reports/report.js';
import type { StyleRule } from './rule.js';

// Reports that only some exchanges send. An exchange file asks for them.

/** A report of the trade that self-trade prevention stopped comes before the cancel or the decrement. */
export const preventedTrades: StyleRule = {
  apply(report, { reports }) {
    const reason = report.kind === 'order' ? report.details?.reason : undefined;
    if (report.kind !== 'order' || !reason?.prevented) return report;
    const { qty, price = 0 } = reason.prevented;
    const details = { event: 'prevented', reason, guarantee: { qty, price } } as const;
    return [reports.order(report.context, report.order, 'restated', report.at, details), report];
  },
};

/** A fill that makes a reserve order show a new slice is followed by a report of that slice. */
export const refills: StyleRule = {
  apply(report, { reports }) {
    const orderQty = report.kind === 'order' ? report.execution?.refilledQty : undefined;
    if (report.kind !== 'order' || orderQty === undefined) return report;
    return [
      report,
      { ...reports.order(report.context, report.order, 'restated', report.at, { event: 'refilled' }), orderQty },
    ];
  },
};

/** The report on a multileg order is followed by one for each leg, if it passes `isWanted`. */
export function legReports(isWanted: (report: OrderReport) => boolean): StyleRule {
  return {
    apply(report, { reports }) {
      if (report.kind !== 'order' || report.multileg !== 'strategy' || report.execution || !isWanted(report))
        return report;
      const { terms, cumQty, legNotionals } = report.order;
      const legs = terms.instrument.kind === 'strategy' ? terms.instrument.legs : [];
      const states = legs.map(({ instrument, side, ratio }, index) => ({
        index,
        instrument,
        side: terms.side === 'buy' ? side : opposite(side),
        cumQty: cumQty * ratio,
        notional: legNotionals?.[index] ?? 0,
      }));
      return [report, ...states.map((leg) => reports.ofLeg(report, leg))];
    },
  };
}

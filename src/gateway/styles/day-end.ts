import { formatAverage, subtractNotional } from '../../market/model/notional.js';
import type { OrderState } from '../../market/model/order.js';
import type { StyleRule } from './rule.js';

/** A Day order that the close ended is Done For Day, and not Expired. So is any open order until the next open. */
export const doneForDay: StyleRule = {
  isOn: (style) => style.doneForDay,
  apply(report, { market }) {
    if (report.kind === 'noOrder' || !report.order || report.status.startsWith('pending')) return report;
    const isAnnounced = report.kind === 'order' && report.execType === 'doneForDay';
    if (!isAnnounced && !isDoneForDay(report.order, market.queries.isOpen)) return report;
    const isExpiry = report.kind === 'order' && report.execType === 'expired';
    return [
      isExpiry ? { ...report, execType: 'doneForDay', status: 'doneForDay' } : { ...report, status: 'doneForDay' },
    ];
  },
};

function isDoneForDay({ terms, ending, leavesQty }: OrderState, isMarketOpen: boolean): boolean {
  if (ending) return ending === 'expired' && terms.timeInForce === 'day' && terms.instructions.auctionId === undefined;
  // An order that was sent for the next open is not done: its day has not begun.
  return leavesQty > 0 && !isMarketOpen && terms.timeInForce !== 'opg' && !terms.instructions.waitsForOpen;
}

/** Every report on an order that was carried over says how much of it belongs to today. */
export const dayQuantities: StyleRule = {
  isOn: (style) => style.restateGtc,
  apply(report) {
    if (report.kind !== 'order' || report.multileg === 'leg' || !report.order.priorDays) return report;
    const { orderQty, cumQty, notional, priorDays } = report.order;
    const today = cumQty - priorDays.cumQty;
    const avgPx = formatAverage(subtractNotional(notional, priorDays.notional), today);
    return [{ ...report, day: { orderQty: orderQty - priorDays.cumQty, cumQty: today, avgPx } }];
  },
};

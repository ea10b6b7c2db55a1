import { Money } from '../../market/model/price.js';
import type { StyleRule } from './rule.js';

const ROUNDED_DECIMALS = 4;

/** Many venues round AvgPx, and some send zero and leave the client to work it out. */
export const averagePrice: StyleRule = {
  isOn: (style) => style.averagePrice !== 'exact',
  apply(report, { client }) {
    if (report.kind !== 'order') return report;
    const styled = (avgPx: string): string => (client.style.averagePrice === 'zero' ? '0' : rounded(avgPx));
    const day = report.day && { ...report.day, avgPx: styled(report.day.avgPx) };
    return [{ ...report, avgPx: styled(report.avgPx), day }];
  },
};

function rounded(avgPx: string): string {
  const exact = new Money(avgPx);
  return exact.decimalPlaces() > ROUNDED_DECIMALS ? exact.toFixed(ROUNDED_DECIMALS) : avgPx;
}

import type { Report } from '../reports/report.js';
import { noAckBeforeFill, pendingNew } from './acknowledgement.js';
import { averagePrice } from './average-price.js';
import { dayQuantities, doneForDay } from './day-end.js';
import { finalLeavesQty, iocEnding } from './endings.js';
import { pendingChanges, pendingStatus } from './pending-changes.js';
import type { Situation, StyleRule } from './rule.js';
import type { Style } from './style.js';

/** The rules that add or drop reports come first, so that the later rules apply to the added reports too. */
const RULES: readonly StyleRule[] = [
  pendingNew,
  noAckBeforeFill,
  pendingChanges,
  pendingStatus,
  doneForDay,
  iocEnding,
  finalLeavesQty,
  dayQuantities,
  averagePrice,
];

/** The default style has no rules, so it costs nothing. */
export function rulesFor(style: Style): StyleRule[] {
  return RULES.filter(({ isOn }) => isOn?.(style));
}

export function applyRules(rules: readonly StyleRule[], given: Report, situation: Situation, from = 0): Report[] {
  let report = given;
  for (let index = from, rule; (rule = rules[index]); index++) {
    const result = rule.apply(report, situation);
    if (!('kind' in result)) return result.flatMap((each) => applyRules(rules, each, situation, index + 1));
    report = result;
  }
  return [report];
}

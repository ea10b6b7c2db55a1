import type { Dictionary } from '../dictionary/dictionary.js';
import { acceptsValue } from '../dictionary/validator.js';
import { MsgType, Tag } from '../tags.js';
import { EXEC_TRANS_TYPE } from './fix42.js';
import { inMessages, onlyWhen, type Rule } from './rule.js';

/** The value that each field implies when absent from an ExecutionReport. It is sent if the field is required. */
const IMPLIED = new Map<number, string>([
  [Tag.LastQty, '0'],
  [Tag.LastPx, '0'],
  [Tag.Price, '0'],
  [Tag.StopPx, '0'],
  [Tag.MinQty, '0'],
  [Tag.TimeInForce, '0'],
  [Tag.SettlType, '0'],
  [Tag.Currency, 'USD'],
  [Tag.SecurityType, 'CS'],
  [Tag.MultiLegReportingType, '1'],
]);

/** The rules that let an ExecutionReport say the same thing in the way that a firm's dictionary asks for. */
export function impliedRules(dictionary: Dictionary): Rule[] {
  const layout = dictionary.layout(MsgType.ExecutionReport);
  const accepts = (tag: number, value: string): boolean => {
    const slot = layout?.slots.get(tag);
    return slot !== undefined && acceptsValue(slot, value);
  };
  const rules = (layout?.required ?? []).flatMap((tag): Rule[] => {
    if (tag === Tag.ExecTransType) return [{ fill: tag, with: EXEC_TRANS_TYPE }];
    const value = IMPLIED.get(tag);
    return value !== undefined && accepts(tag, value) ? [{ fill: tag, with: value }] : [];
  });
  // Before FIX 4.3, a trade's ExecType was 1 for a partial fill and 2 for a complete fill.
  const trades: Rule[] = [
    { set: Tag.ExecType, to: '2', when: [{ of: Tag.CumQty, isAtLeast: Tag.OrderQty }] },
    { set: Tag.ExecType, to: '1' },
  ];
  if (!accepts(Tag.ExecType, 'F') && accepts(Tag.ExecType, '1') && accepts(Tag.ExecType, '2'))
    rules.push(...onlyWhen([{ of: Tag.ExecType, is: ['F'] }], trades));
  return inMessages([MsgType.ExecutionReport], rules);
}

import { type Pair, valueOf } from '../../../fix/codec/pairs.js';
import { execTypeOf } from '../../../fix/exec-type.js';
import { MsgType, Tag } from '../../../fix/tags.js';
import type { Difference } from './expected-state.js';
import type { Problem } from './problem.js';

/** What FIX says a report means, by its ExecType. */
const BY_EXEC_TYPE: Partial<Record<string, string>> = {
  0: 'An acknowledgement (ExecType=0) makes an order new, unless it has already traded or ended.',
  3: 'Done for day (ExecType=3) ends a Day order. An order that carries over trades again the next day.',
  4: 'A cancel (ExecType=4) ends an order and keeps its fills, whether or not the OMS asked for it.',
  5: 'A replace (ExecType=5) sets OrderQty and keeps the fills. It may come unasked, or with a new OrderID.',
  6: 'Pending Cancel (ExecType=6) changes nothing yet. The order can still trade, and the cancel can be rejected.',
  7: 'A stop (ExecType=7) guarantees a fill. Its LastQty has not traded yet.',
  8: 'A reject (ExecType=8) ends a new order. The reject of a duplicate leaves the first order as it was.',
  9: 'A suspended order (ExecType=9) is still open.',
  A: 'Pending New (ExecType=A) is not an acknowledgement. The order can still be accepted or rejected.',
  C: 'An expiry (ExecType=C) ends an order and keeps its fills.',
  D: 'A restatement (ExecType=D) sets OrderQty and LeavesQty. It is not a fill.',
  E: 'Pending Replace (ExecType=E) changes nothing yet. The old terms stand until ExecType=5.',
  F: 'Book each fill once, by its ExecID, in whatever state the order is.',
  G: 'A correction (ExecType=G) takes the place of the fill that ExecRefID(19) names.',
  H: 'A bust (ExecType=H) takes back the fill that ExecRefID(19) names.',
  I: 'A status report (ExecType=I) is not an event. It changes nothing.',
};
const BY_MSG_TYPE: Partial<Record<string, string>> = {
  [MsgType.Reject]: 'A session Reject refuses the request that RefSeqNum(45) names.',
  [MsgType.BusinessMessageReject]: 'A BusinessMessageReject refuses the request that it names.',
  [MsgType.OrderCancelReject]: 'An OrderCancelReject ends the request. The order stays as it was.',
};

/** Finds the message that best explains why the books differ. `suspects` came since the books last agreed. */
export function explainDifference(wrong: readonly Difference[], suspects: readonly (readonly Pair[])[]): Problem {
  const quantity = wrong.find(({ excess }) => excess !== undefined);
  const size = Math.abs(quantity?.excess ?? NaN);
  const byQuantity = suspects.findLast((pairs) => Number(valueOf(pairs, Tag.LastQty)) === size);
  const byTrade = wrong.every(({ field }) => field !== 'status' && field !== 'LeavesQty') || quantity;
  const pairs =
    byQuantity ??
    (byTrade ? suspects.findLast((each) => /^[FGH]$/.test(execTypeOf(each))) : undefined) ??
    suspects.at(-1);
  const msgType = (pairs && valueOf(pairs, Tag.MsgType)) ?? '';
  const execType = pairs ? execTypeOf(pairs) : '';
  const rule = BY_MSG_TYPE[msgType] ?? BY_EXEC_TYPE[execType];
  const direction = (quantity?.excess ?? 0) > 0 ? 'too high' : 'too low';
  return {
    rule: 'books',
    text: "The OMS's books differ from the venue's.",
    details: [
      ...wrong.map(({ text }) => text),
      ...(byQuantity
        ? [`The OMS's ${quantity?.field ?? ''} is ${direction} by exactly the LastQty of the message below.`]
        : []),
      ...(rule ? [`Rule: ${rule}`] : []),
    ],
    pairs,
    cause: ['books', msgType, execType, quantity ? `${quantity.field} ${direction}` : wrong[0]?.field].join(' '),
  };
}

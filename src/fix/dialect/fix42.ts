import { MsgType, Tag } from '../tags.js';
import { inMessages, onlyWhen, type Rule, type Source } from './rule.js';
import type { FixVersion } from './version.js';

const TOTAL_NUM_SECURITIES = 393;

/** FIX 4.2 has no ExecType for a bust, a correction or a status report. Any other report is new (0). */
export const EXEC_TRANS_TYPE: Source = { from: Tag.ExecType, map: { H: '1', G: '2', I: '3' }, otherwise: '0' };

/** FIX 4.2 has no MaturityDate. It gives an expiration as MaturityMonthYear and MaturityDay. */
const MATURITY: Rule[] = [
  { remove: [Tag.MaturityMonthYear], when: [{ of: Tag.MaturityDate, isPresent: true }] },
  {
    split: Tag.MaturityDate,
    into: [
      [Tag.MaturityMonthYear, 0, 6],
      [Tag.MaturityDay, 6],
    ],
  },
];

const EXECUTION_REPORT: Rule[] = [
  { fill: Tag.ExecTransType, with: EXEC_TRANS_TYPE },
  // LastShares and LastPx are required in every report except a status report.
  ...onlyWhen(
    [{ of: Tag.ExecType, isNot: ['F', 'I'] }],
    [
      { fill: Tag.LastQty, with: '0' },
      { fill: Tag.LastPx, with: '0' },
    ],
  ),
  { fill: Tag.Rule80A, with: { from: Tag.OrderCapacity, map: { A: 'A', I: 'I', W: 'W', P: 'P', G: 'P', R: 'R' } } },
  // FIX 4.2 has an OrdStatus for a replaced order, but any other status except New takes precedence over it.
  {
    set: Tag.OrdStatus,
    to: '5',
    when: [
      { of: Tag.ExecType, is: ['5'] },
      { of: Tag.OrdStatus, is: ['0'] },
    ],
  },
  ...onlyWhen(
    [{ of: Tag.ExecType, is: ['F', 'G', 'H'] }],
    [
      { set: Tag.ExecType, to: '2', when: [{ of: Tag.CumQty, isAtLeast: Tag.OrderQty }] },
      { set: Tag.ExecType, to: '1' },
    ],
  ),
  { set: Tag.ExecType, to: { from: Tag.OrdStatus }, when: [{ of: Tag.ExecType, is: ['I'] }] },
  // FIX 4.2 has no ExecRestatementReason above 5. The nearest to any later one is 4, "broker option".
  { set: Tag.ExecRestatementReason, to: '4', when: [{ of: Tag.ExecRestatementReason, is: ['6', '7', '8', '9'] }] },
];

/** FIX 4.2 has no QuoteStatusReport. Its QuoteAcknowledgement calls a removed or expired quote cancelled (1). */
const QUOTE_STATUS_REPORT: Rule[] = [
  { becomes: MsgType.MassQuoteAcknowledgement },
  { set: Tag.QuoteStatus, to: '1', when: [{ of: Tag.QuoteStatus, is: ['6', '7'] }] },
];

/** A TradingSessionStatus cannot say "request rejected" in FIX 4.2. */
const REJECTED_STATUS_REQUEST: Rule[] = onlyWhen(
  [{ of: Tag.TradSesStatus, is: ['6'] }],
  [
    { becomes: MsgType.BusinessMessageReject },
    { set: Tag.RefMsgType, to: 'g' },
    { set: Tag.BusinessRejectRefID, to: { from: Tag.TradSesReqID, otherwise: 'NONE' } },
    { set: Tag.BusinessRejectReason, to: '0' },
  ],
);

const SECURITY_COUNT: Rule[] = [
  { set: TOTAL_NUM_SECURITIES, to: '1', when: [{ of: Tag.Symbol, isPresent: true }] },
  { fill: TOTAL_NUM_SECURITIES, with: '0' },
];

export const FIX42: FixVersion = {
  name: 'FIX.4.2',
  beginString: 'FIX.4.2',
  rules: [
    ...MATURITY,
    ...inMessages([MsgType.ExecutionReport], EXECUTION_REPORT),
    ...inMessages([MsgType.QuoteStatusReport], QUOTE_STATUS_REPORT),
    ...inMessages([MsgType.TradingSessionStatus], REJECTED_STATUS_REQUEST),
    ...inMessages([MsgType.SecurityDefinition], SECURITY_COUNT),
  ],
  dropsUndefinedFields: true,
  standIns: { [Tag.MaturityDate]: Tag.MaturityDay },
};

import { USUAL_FORMATS, type Formats } from '../../fix/dialect/dialect.js';
import { inMessages, onlyWhen, type Rule } from '../../fix/dialect/rule.js';
import { builtInDictionary } from '../../fix/dictionary/built-in.js';
import { MsgType, SESSION_MSG_TYPES, Tag } from '../../fix/tags.js';
import { NO_ORDER_ID, TIME_IN_FORCE, TRADING_SESSION_ID } from '../codes.js';
import { CUSTOM_FIELDS } from '../custom-fields.js';
import { RESTATED } from '../read/echo-fields.js';
import type { Style } from './style.js';

// The parts of a style that say how fields are written. They become a part of the session's dialect.

const TIMESTAMP_DECIMALS: Record<Style['timestamps'], number> = { seconds: 0, millis: 3, micros: 6, nanos: 9 };

export function formatsOf({ timestamps, numbers, fieldOrder, optionalFields }: Style): Formats {
  const rules = optionalFields === 'usual' ? [] : optionalFields === 'most' ? mostFields() : fewestFields();
  if (numbers !== 'shortest') rules.push({ numbers });
  if (fieldOrder === 'shuffled') rules.push({ shuffle: true });
  if (rules.length === 0 && timestamps === 'millis') return USUAL_FORMATS;
  return { rules, decimals: TIMESTAMP_DECIMALS[timestamps], statesPossDup: optionalFields === 'most' };
}

/** The fields of an ExecutionReport or an OrderCancelReject that FIX does not require under any condition. */
const OPTIONAL_TAGS: readonly number[] = [
  Tag.OrdType,
  Tag.TransactTime,
  Tag.Text,
  Tag.LastLiquidityInd,
  Tag.NoMiscFees,
  Tag.NoPartyIDs,
  Tag.MinQty,
  Tag.MaxFloor,
  Tag.Rule80A,
  Tag.OrderCapacity,
  Tag.OrderRestrictions,
  ...RESTATED.filter((tag) => tag !== Tag.SecondaryClOrdID),
  ...CUSTOM_FIELDS.map(({ tag }) => tag),
];
const DUPLICATE_CL_ORD_ID = '6';
/** The market identifier code (MIC) that ISO 10383 keeps for "no market". */
const NO_MARKET = 'XXXX';

function fewestFields(): Rule[] {
  return inMessages(
    [MsgType.ExecutionReport, MsgType.OrderCancelReject],
    [
      { remove: OPTIONAL_TAGS },
      { remove: [Tag.TimeInForce], when: [{ of: Tag.TimeInForce, is: [TIME_IN_FORCE.day] }] },
      // Without this reason, the reject of a duplicate would look like a reject of the live order.
      ...[Tag.OrdRejReason, Tag.CxlRejReason].map((tag) => ({
        remove: [tag],
        when: [{ of: tag, isNot: [DUPLICATE_CL_ORD_ID] }],
      })),
    ],
  );
}

function mostFields(): Rule[] {
  const fills: Rule[] = [
    { fill: Tag.LastMkt, with: NO_MARKET },
    { fill: Tag.TradeDate, with: { from: 'tradeDate' } },
    { fill: Tag.Commission, with: '0' },
    { fill: Tag.CommType, with: '3' },
    { fill: Tag.NoContraBrokers, with: '1' },
    { fill: Tag.ContraBroker, with: 'ANON' },
    { fill: Tag.ContraTradeQty, with: { from: Tag.LastQty } },
  ];
  const reports: Rule[] = [
    { fill: Tag.LastQty, with: '0' },
    { fill: Tag.LastPx, with: '0' },
    { fill: Tag.Currency, with: 'USD' },
    { fill: Tag.SettlType, with: '0' },
    { fill: Tag.TradingSessionID, with: TRADING_SESSION_ID },
    { fill: Tag.MultiLegReportingType, with: '1' },
    {
      fill: Tag.Text,
      with: { from: Tag.ExecType, map: builtInDictionary().field(Tag.ExecType)?.values, prefix: 'INFO - ' },
    },
    {
      fill: Tag.SecondaryOrderID,
      with: { from: Tag.OrderID, prefix: 'S' },
      when: [{ of: Tag.OrderID, isNot: [NO_ORDER_ID] }],
    },
    ...onlyWhen([{ of: Tag.ExecType, is: ['F'] }], fills),
  ];
  return [
    { fill: Tag.LastMsgSeqNumProcessed, with: { from: 'lastSeqNumProcessed' } },
    { fill: Tag.PossResend, with: 'N', notIn: SESSION_MSG_TYPES },
    ...inMessages([MsgType.ExecutionReport], reports),
  ];
}

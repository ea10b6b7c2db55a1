import type { ReadonlyFields } from '../../fix/codec/field-list.js';
import { Draft } from '../../fix/dialect/draft.js';
import { MsgType, Tag } from '../../fix/tags.js';
import type { RestatementReason } from '../../market/model/order.js';
import { formatPrice } from '../../market/model/price.js';
import type { RejectCode, Rejection } from '../../market/model/rejection.js';
import { NO_ORDER_ID, ORD_TYPE, TIME_IN_FORCE, type ExecType } from '../codes.js';
import { inFix44Form } from '../read/other-forms.js';
import { chosenReason } from '../rejections.js';
import type {
  CancelReject,
  Execution,
  NoOrderReport,
  OrderReport,
  ReportDetails,
  ReportedStatus,
} from '../reports/report.js';
import { addInstrument, addLegs } from './instrument.js';

const EXEC_TYPES: Record<ExecType, string> = {
  new: '0',
  doneForDay: '3',
  cancelled: '4',
  replaced: '5',
  pendingCancel: '6',
  stopped: '7',
  rejected: '8',
  suspended: '9',
  pendingNew: 'A',
  expired: 'C',
  restated: 'D',
  pendingReplace: 'E',
  trade: 'F',
  tradeCorrect: 'G',
  tradeCancel: 'H',
  orderStatus: 'I',
};
const ORD_STATUSES: Record<ReportedStatus, string> = {
  new: '0',
  partiallyFilled: '1',
  filled: '2',
  doneForDay: '3',
  cancelled: '4',
  pendingCancel: '6',
  stopped: '7',
  rejected: '8',
  suspended: '9',
  pendingNew: 'A',
  expired: 'C',
  pendingReplace: 'E',
};
const ORD_REJ_REASONS: Partial<Record<RejectCode, number>> = {
  UNKNOWN_SYMBOL: 1,
  INVALID_INSTRUMENT: 1,
  CLOSED: 2,
  HALTED: 2,
  LIMIT: 3,
  VENUE_LIMIT: 3,
  KILL_SWITCH: 3,
  TOO_LATE: 4,
  UNKNOWN_AUCTION: 4,
  UNKNOWN_ORDER: 5,
  DUPLICATE: 6,
  UNSUPPORTED: 11,
  AIQ: 11,
  MMTP: 11,
  INVALID_QTY: 13,
};
const CXL_REJ_REASONS: Partial<Record<RejectCode, number>> = {
  TOO_LATE: 0,
  UNKNOWN_ORDER: 1,
  FIRM_RESPONSE: 2,
  LIMIT: 2,
  KILL_SWITCH: 2,
  PENDING: 3,
  DUPLICATE: 6,
};
const OTHER_REASON = 99;
const RESTATEMENT_REASONS: Record<RestatementReason, number> = {
  corporateAction: 0,
  renewal: 1,
  verbalChange: 2,
  repricing: 3,
  brokerOption: 4,
  partialDecline: 5,
  tradingHalt: 6,
  systemFailure: 7,
  marketOption: 8,
  notBest: 9,
};
const MULTILEG_REPORTING_TYPES = { leg: '2', strategy: '3' };
const EXCHANGE_FEE = '4';
const UNDISCLOSED_SIDE = '7';

/** Every ExecutionReport is drafted here, so that none needs memory of its own. */
const out = new Draft(MsgType.ExecutionReport);

/** The draft is valid only until the next call. For a drop copy, `copyOf` is the CompID of the session that owns the order. */
export function executionReportOf(report: OrderReport | NoOrderReport, copyOf?: string): Draft {
  const { context, details, multileg } = report;
  out.clear().msgType = MsgType.ExecutionReport;
  if (copyOf === undefined) out.addAll(context.route);
  else out.add(Tag.OnBehalfOfCompID, copyOf);
  out
    .add(Tag.OrderID, report.kind === 'order' ? report.orderId : NO_ORDER_ID)
    .add(Tag.ClOrdID, report.clOrdId ?? NO_ORDER_ID)
    .add(Tag.ExecType, EXEC_TYPES[report.execType])
    .add(Tag.ExecID, report.execId);
  if (details) addDetails(details, context.echo.has(Tag.CrossID));
  if (report.kind === 'order' && report.execution) addExecution(report.execution);
  addInstrument(out, report.instrument).add(Tag.Side, report.side ?? UNDISCLOSED_SIDE);
  const echo =
    copyOf === undefined
      ? context.echo
      : inFix44Form(context.echo, report.kind === 'order' ? report.order.terms.instructions.peg : undefined);
  if (report.kind === 'order') addOrder(report, echo);
  else addRequest(report);
  out.addAll(echo).addAll(context.parties).addTime(Tag.TransactTime, report.at);
  if (multileg) addLegs(out.add(Tag.MultiLegReportingType, MULTILEG_REPORTING_TYPES[multileg]), report.instrument.legs);
  return copyOf === undefined ? out : out.add(Tag.CopyMsgIndicator, 'Y');
}

export function cancelRejectOf(reject: CancelReject): Draft {
  return new Draft(MsgType.OrderCancelReject, reject.route)
    .add(Tag.OrderID, reject.orderId ?? NO_ORDER_ID)
    .add(Tag.ClOrdID, reject.clOrdId)
    .add(Tag.OrigClOrdID, reject.origClOrdId)
    .add(Tag.OrdStatus, ORD_STATUSES[reject.status])
    .add(Tag.Account, reject.account)
    .add(Tag.CxlRejResponseTo, reject.responseTo === 'cancel' ? 1 : 2)
    .add(Tag.CxlRejReason, reasonFor(reject.rejection, CXL_REJ_REASONS))
    .add(Tag.Text, reject.text)
    .addTime(Tag.TransactTime, reject.at);
}

function reasonFor(rejection: Rejection, reasons: Partial<Record<RejectCode, number>>): number {
  return chosenReason(rejection) ?? reasons[rejection.code] ?? OTHER_REASON;
}

function addDetails(details: ReportDetails, echoesCrossId: boolean): void {
  const { rejection, restatement, guarantee, massStatus } = details;
  out
    .add(Tag.OrigClOrdID, details.origClOrdId)
    .add(Tag.Text, details.text)
    .add(Tag.OrdRejReason, rejection && reasonFor(rejection, ORD_REJ_REASONS))
    .add(Tag.ExecRestatementReason, restatement && RESTATEMENT_REASONS[restatement])
    .add(Tag.CrossID, echoesCrossId ? undefined : details.crossId)
    .add(Tag.OrdStatusReqID, details.statusRequestId);
  if (guarantee) out.add(Tag.LastQty, guarantee.qty).add(Tag.LastPx, formatPrice(guarantee.price));
  if (!massStatus) return;
  out
    .add(Tag.MassStatusReqID, massStatus.requestId)
    .add(Tag.TotNumReports, massStatus.total)
    .add(Tag.LastRptRequested, massStatus.isLast ? 'Y' : 'N');
}

function addExecution({ qty, price, liquidity, fee, execRefId, strategyExecId }: Execution): void {
  out
    .add(Tag.ExecRefID, execRefId)
    .add(Tag.SecondaryExecID, strategyExecId)
    .add(Tag.LastQty, qty)
    .add(Tag.LastPx, formatPrice(price))
    .add(Tag.LastLiquidityInd, liquidity === 'added' ? 1 : 2);
  if (fee)
    out.add(Tag.NoMiscFees, 1).add(Tag.MiscFeeAmt, fee).add(Tag.MiscFeeCurr, 'USD').add(Tag.MiscFeeType, EXCHANGE_FEE);
}

function addOrder(
  { status, orderQty, cumQty, leavesQty, avgPx, order: { terms }, day }: OrderReport,
  echo: ReadonlyFields,
): void {
  // If the order asked for the close in OrdType, the report echoes OrdType and TimeInForce as they were sent.
  const echoesType = echo.has(Tag.OrdType);
  const { stopPrice, expireAt, minQty, maxFloor, peg } = terms.instructions;
  out
    .add(Tag.OrdStatus, ORD_STATUSES[status])
    .add(Tag.OrderQty, orderQty)
    .add(Tag.CumQty, cumQty)
    .add(Tag.LeavesQty, leavesQty)
    .add(Tag.AvgPx, avgPx)
    .add(Tag.OrdType, echoesType ? undefined : ORD_TYPE[terms.type])
    .add(Tag.Price, terms.price === undefined ? undefined : formatPrice(terms.price))
    .add(Tag.StopPx, stopPrice === undefined ? undefined : formatPrice(stopPrice))
    .add(Tag.TimeInForce, echoesType ? undefined : TIME_IN_FORCE[terms.timeInForce])
    // If the order was sent with ExpireDate, the report echoes ExpireDate instead of ExpireTime.
    .addTime(Tag.ExpireTime, expireAt === undefined || echo.has(Tag.ExpireDate) ? undefined : expireAt)
    .add(Tag.MinQty, minQty)
    .add(Tag.MaxFloor, maxFloor);
  if (peg?.offset) out.add(Tag.PegOffsetValue, formatPrice(peg.offset));
  if (day) out.add(Tag.DayOrderQty, day.orderQty).add(Tag.DayCumQty, day.cumQty).add(Tag.DayAvgPx, day.avgPx);
}

function addRequest({ status, orderQty = '0', termsAsSent }: NoOrderReport): void {
  out
    .add(Tag.OrdStatus, ORD_STATUSES[status])
    .add(Tag.OrderQty, orderQty)
    .add(Tag.CumQty, 0)
    .add(Tag.LeavesQty, status === 'rejected' ? '0' : orderQty)
    .add(Tag.AvgPx, 0);
  for (const [tag, value] of termsAsSent) out.add(tag, value);
}

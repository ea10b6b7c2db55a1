import type { Body } from '../../fix/codec/envelope.js';
import { FieldWriter } from '../../fix/codec/writer.js';
import { Tag } from '../../fix/dictionary/tags.js';
import type { RestatementReason } from '../../market/model/order.js';
import { formatPrice } from '../../market/model/price.js';
import type { RejectCode } from '../../market/model/rejection.js';
import { NO_ORDER_ID, ORD_TYPE, TIME_IN_FORCE } from '../codes.js';
import type { EchoFields } from '../order-context.js';
import { inFix44Form } from '../read/other-forms.js';
import type {
  CancelReject,
  ExecType,
  Execution,
  NoOrderReport,
  OrderReport,
  ReportDetails,
  ReportedStatus,
} from '../reports/report.js';
import { writeInstrument, writeLegs } from './instrument.js';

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

/** Encodes typed reports as FIX 4.4. Each returned body is valid only until the next call, which reuses the buffer. */
export class Fix44Encoder {
  protected readonly out = new FieldWriter();

  /** For a drop copy, `copyOf` is the CompID of the session that owns the order. */
  executionReport(report: OrderReport | NoOrderReport, copyOf?: string): Body {
    const { out } = this;
    const { context, details, multileg } = report;
    out.clear();
    if (copyOf === undefined) out.encoded(context.route);
    else out.text(Tag.OnBehalfOfCompID, copyOf);
    out
      .text(Tag.OrderID, report.kind === 'order' ? report.orderId : NO_ORDER_ID)
      .text(Tag.ClOrdID, report.clOrdId ?? NO_ORDER_ID)
      .code(Tag.ExecType, EXEC_TYPES[report.execType])
      .text(Tag.ExecID, report.execId);
    if (details) this.writeDetails(details, context.echo.has(Tag.CrossID));
    if (report.kind === 'order' && report.execution) this.writeExecution(report.execution);
    writeInstrument(out, report.instrument).text(Tag.Side, report.side ?? UNDISCLOSED_SIDE);
    const echo =
      copyOf === undefined
        ? context.echo
        : inFix44Form(context.echo, report.kind === 'order' ? report.order.terms.instructions.peg : undefined);
    if (report.kind === 'order') this.writeOrder(report, echo);
    else this.writeRequest(report);
    if (echo.size > 0) for (const [tag, value] of echo) out.text(tag, value);
    out.encoded(context.parties).time(Tag.TransactTime, report.at);
    if (multileg)
      writeLegs(out.code(Tag.MultiLegReportingType, MULTILEG_REPORTING_TYPES[multileg]), report.instrument.legs);
    return copyOf === undefined ? out : out.text(Tag.CopyMsgIndicator, 'Y');
  }

  cancelReject(reject: CancelReject): Body {
    return this.out
      .clear()
      .encoded(reject.route)
      .text(Tag.OrderID, reject.orderId ?? NO_ORDER_ID)
      .text(Tag.ClOrdID, reject.clOrdId)
      .text(Tag.OrigClOrdID, reject.origClOrdId)
      .code(Tag.OrdStatus, ORD_STATUSES[reject.status])
      .text(Tag.Account, reject.account)
      .int(Tag.CxlRejResponseTo, reject.responseTo === 'cancel' ? 1 : 2)
      .int(Tag.CxlRejReason, reject.rejectReason ?? CXL_REJ_REASONS[reject.rejectCode] ?? OTHER_REASON)
      .text(Tag.Text, reject.text)
      .time(Tag.TransactTime, reject.at);
  }

  private writeDetails(details: ReportDetails, echoesCrossId: boolean): void {
    const { rejectCode, rejectReason, restatement, guarantee, massStatus } = details;
    this.out
      .text(Tag.OrigClOrdID, details.origClOrdId)
      .text(Tag.Text, details.text)
      .int(Tag.OrdRejReason, rejectCode && (rejectReason ?? ORD_REJ_REASONS[rejectCode] ?? OTHER_REASON))
      .int(Tag.ExecRestatementReason, restatement && RESTATEMENT_REASONS[restatement])
      .text(Tag.CrossID, echoesCrossId ? undefined : details.crossId)
      .text(Tag.OrdStatusReqID, details.statusRequestId);
    if (guarantee) this.out.int(Tag.LastQty, guarantee.qty).text(Tag.LastPx, formatPrice(guarantee.price));
    if (!massStatus) return;
    this.out
      .text(Tag.MassStatusReqID, massStatus.requestId)
      .int(Tag.TotNumReports, massStatus.total)
      .code(Tag.LastRptRequested, massStatus.isLast ? 'Y' : 'N');
  }

  private writeExecution({ qty, price, liquidity, fee, execRefId, strategyExecId }: Execution): void {
    const { out } = this;
    out
      .text(Tag.ExecRefID, execRefId)
      .text(Tag.SecondaryExecID, strategyExecId)
      .int(Tag.LastQty, qty)
      .text(Tag.LastPx, formatPrice(price))
      .int(Tag.LastLiquidityInd, liquidity === 'added' ? 1 : 2);
    if (fee)
      out
        .int(Tag.NoMiscFees, 1)
        .text(Tag.MiscFeeAmt, fee)
        .text(Tag.MiscFeeCurr, 'USD')
        .code(Tag.MiscFeeType, EXCHANGE_FEE);
  }

  private writeOrder(
    { status, orderQty, cumQty, leavesQty, avgPx, order: { terms }, day }: OrderReport,
    echo: EchoFields,
  ): void {
    // If the order asked for the close in OrdType, the report echoes OrdType and TimeInForce as they were sent.
    const echoesType = echo.size > 0 && echo.has(Tag.OrdType);
    const { stopPrice, expireAt, minQty, maxFloor, peg } = terms.instructions;
    this.out
      .code(Tag.OrdStatus, ORD_STATUSES[status])
      .int(Tag.OrderQty, orderQty)
      .int(Tag.CumQty, cumQty)
      .int(Tag.LeavesQty, leavesQty)
      .text(Tag.AvgPx, avgPx)
      .text(Tag.OrdType, echoesType ? undefined : ORD_TYPE[terms.type])
      .text(Tag.Price, terms.price === undefined ? undefined : formatPrice(terms.price))
      .text(Tag.StopPx, stopPrice === undefined ? undefined : formatPrice(stopPrice))
      .text(Tag.TimeInForce, echoesType ? undefined : TIME_IN_FORCE[terms.timeInForce])
      // If the order was sent with ExpireDate, the report echoes ExpireDate instead of ExpireTime.
      .time(Tag.ExpireTime, expireAt === undefined || echo.has(Tag.ExpireDate) ? undefined : expireAt)
      .int(Tag.MinQty, minQty)
      .int(Tag.MaxFloor, maxFloor);
    if (peg?.offset) this.out.text(Tag.PegOffsetValue, formatPrice(peg.offset));
    if (day) this.out.int(Tag.DayOrderQty, day.orderQty).int(Tag.DayCumQty, day.cumQty).text(Tag.DayAvgPx, day.avgPx);
  }

  private writeRequest({ status, orderQty = '0', termsAsSent }: NoOrderReport): void {
    const { out } = this;
    out
      .code(Tag.OrdStatus, ORD_STATUSES[status])
      .text(Tag.OrderQty, orderQty)
      .int(Tag.CumQty, 0)
      .text(Tag.LeavesQty, status === 'rejected' ? '0' : orderQty)
      .int(Tag.AvgPx, 0);
    for (const [tag, value] of termsAsSent) out.text(tag, value);
  }
}

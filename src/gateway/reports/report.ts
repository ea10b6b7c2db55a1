import type { ReadonlyFields } from '../../fix/codec/field-list.js';
import type { Message } from '../../fix/codec/message.js';
import type { Pair } from '../../fix/codec/pairs.js';
import type { Wording } from '../../fix/dictionary/wording.js';
import type { Basis } from '../../market/model/events.js';
import type { Instrument } from '../../market/model/instrument.js';
import type { OrderState, Reason, RestatementReason } from '../../market/model/order.js';
import type { Price } from '../../market/model/price.js';
import type { Rejection } from '../../market/model/rejection.js';
import type { OrderStatus } from '../../market/model/status.js';
import type { ExecType } from '../codes.js';
import type { WireId } from '../ids.js';
import type { InstrumentAsSent } from '../instrument-as-sent.js';
import type { OrderContext } from '../order-context.js';

// A report holds what the venue has to tell a client, independent of the FIX version. The session's style may change
// the report or add others. Each report then becomes a draft, which the session's encoder writes.

export type ReportedStatus = OrderStatus | 'pendingNew' | 'doneForDay' | 'rejected';

/** The fields that only some ExecutionReports have. */
export interface ReportDetails {
  readonly origClOrdId?: string;
  readonly text?: string | Wording;
  readonly rejection?: Rejection;
  /** The request that is rejected. */
  readonly request?: Message;
  /** Why the order was ended or reduced. */
  readonly reason?: Reason;
  /** Which kind of restatement this is, if a tester did not ask for it. */
  readonly event?: 'decremented' | 'renewed' | 'prevented' | 'refilled';
  /** Whether a replace leaves the order its place in the queue. */
  readonly keptPriority?: boolean;
  readonly restatement?: RestatementReason;
  /** What a stopped order is guaranteed, or what self-trade prevention kept from trading. */
  readonly guarantee?: { readonly qty: number; readonly price: Price };
  readonly crossId?: string;
  /** OrdStatusReqID, in the answer to a status request. */
  readonly statusRequestId?: string;
  readonly massStatus?: { readonly requestId: string | undefined; readonly total: number; readonly isLast: boolean };
}

/** A trade, or the bust or correction of one. */
export interface Execution {
  readonly tradeId: number;
  /** How many times the trade has been corrected, counting this report. */
  readonly corrections: number;
  readonly instrument: Instrument;
  /** The rule under which the trade was made. Undefined for a bust or a correction. */
  readonly rule: Basis['rule'] | undefined;
  readonly refilledQty: number | undefined;
  readonly qty: number;
  readonly price: Price;
  readonly liquidity: 'added' | 'removed';
  /** The fee, in dollars. */
  readonly fee: string | undefined;
  /** The ExecID that a bust or a correction refers to. */
  readonly execRefId: WireId | undefined;
  /** In a leg's report, the ExecID of the report for the whole multileg order. */
  readonly strategyExecId: WireId | undefined;
}

interface ExecutionReport {
  readonly execType: ExecType;
  readonly execId: WireId;
  readonly clOrdId: string | undefined;
  /** The market time of the event, in epoch milliseconds. */
  readonly at: number;
  readonly instrument: InstrumentAsSent;
  /** Side(54), as the client wrote it. */
  readonly side: string | undefined;
  /** For a multileg order, says whether the report covers the whole order or one leg. */
  readonly multileg: 'strategy' | 'leg' | undefined;
  readonly details: ReportDetails | undefined;
  readonly status: ReportedStatus;
}

/** An ExecutionReport about an order that the venue has accepted. */
export interface OrderReport extends ExecutionReport {
  readonly kind: 'order';
  readonly orderId: WireId;
  /** The whole order as the engine has it. The quantities below are those to report. */
  readonly order: OrderState;
  readonly context: OrderContext;
  readonly orderQty: number;
  readonly cumQty: number;
  readonly leavesQty: number;
  readonly avgPx: string;
  readonly execution: Execution | undefined;
  /** DayOrderQty, DayCumQty and DayAvgPx. */
  readonly day?: { readonly orderQty: number; readonly cumQty: number; readonly avgPx: string };
}

/** An ExecutionReport for an order that is pending, rejected or unknown. It echoes the request. */
export interface NoOrderReport extends ExecutionReport {
  readonly kind: 'noOrder';
  readonly context: Pick<OrderContext, 'route' | 'echo' | 'parties' | 'asSent'>;
  readonly orderQty: string | undefined;
  /** The request's OrdType, Price and other order terms, as they were sent. */
  readonly termsAsSent: readonly Pair[];
}

export interface CancelReject {
  readonly kind: 'cancelReject';
  readonly route: ReadonlyFields;
  /** Undefined if the request does not identify a known order. */
  readonly orderId: WireId | undefined;
  readonly order: OrderState | undefined;
  readonly status: ReportedStatus;
  readonly clOrdId: string | undefined;
  readonly origClOrdId: string | undefined;
  readonly account: string | undefined;
  readonly responseTo: 'cancel' | 'replace';
  readonly rejection: Rejection;
  readonly request: Message | undefined;
  /** The order's fields in its exchange's own FIX. */
  readonly asSent: ReadonlyFields | undefined;
  readonly text: string | Wording;
  readonly at: number;
}

export type Report = OrderReport | NoOrderReport | CancelReject;

import { MsgType, Tag } from '../../../fix/tags.js';
import { isLegReport } from '../../reference-oms/fills.js';
import type { Inbound } from '../../reference-oms/wire.js';
import type { Problem } from '../checks/problem.js';
import { typeOf } from '../checks/session-log.js';
import type { CustomerRequest, CustomerView } from './customer-view.js';
import { ReportCheck } from './report-check.js';

const REFUSAL = /^(8|35=.)$/;
const PENDING = /^[6AEI]$/;
const ABOUT_ORDERS: readonly string[] = [
  MsgType.ExecutionReport,
  MsgType.OrderCancelReject,
  MsgType.Reject,
  MsgType.BusinessMessageReject,
];

export interface BookOptions {
  /** The accounts that the cases use. */
  readonly accounts: readonly string[];
  /** Says whose a ClOrdID is that this customer never sent. Undefined for one of an earlier run. */
  readonly whoseIs: (clOrdId: string) => string | undefined;
  readonly report: (problem: Problem) => void;
}

/** A customer's requests. It gives each of the OMS's messages to the request that it is about. */
export class CustomerBook {
  private readonly byClOrdId = new Map<string, CustomerRequest[]>();
  private readonly bySeqNum = new Map<number, CustomerRequest>();
  private readonly checks = new WeakMap<CustomerView, ReportCheck>();
  private readonly byOrderId = new Map<string, CustomerView>();
  private readonly execIds = new Set<string>();

  constructor(private readonly options: BookOptions) {}

  has(clOrdId: string): boolean {
    return this.byClOrdId.has(clOrdId);
  }

  add(request: CustomerRequest, seqNum: number): void {
    this.byClOrdId.set(request.clOrdId, [...(this.byClOrdId.get(request.clOrdId) ?? []), request]);
    this.bySeqNum.set(seqNum, request);
  }

  /** The sequence numbers have started again. */
  forgetSeqNums(): void {
    this.bySeqNum.clear();
  }

  checkOf(view: CustomerView): ReportCheck {
    const check = this.checks.get(view) ?? new ReportCheck(view, this.options.accounts, this.options.report);
    this.checks.set(view, check);
    return check;
  }

  receive(message: Inbound): void {
    const { get, msgType } = message;
    const type = typeOf(message);
    if (!ABOUT_ORDERS.includes(msgType)) return;
    const execId = type === 'I' ? undefined : get(Tag.ExecID);
    if (execId !== undefined && get(Tag.PossResend) === 'Y' && this.execIds.has(execId)) return;
    if (execId !== undefined) this.execIds.add(structuredClone(execId));
    const request = this.requestFor(message, type);
    const { view } = request ?? {};
    if (request && view) {
      this.checkOf(view).see(request, message);
      this.checkOrderId(view, message, type);
      view.see(request, message);
    }
    const isFinal = request?.kind === 'order' || !view ? !PENDING.test(type) : /^([45]|35=.)$/.test(type);
    if (request && isFinal) request.answer ??= message;
  }

  private requestFor({ get, pairs }: Inbound, type: string): CustomerRequest | undefined {
    const isGeneral = type === '35=3' || type === '35=j';
    if (isGeneral && get(Tag.RefMsgType) === MsgType.OrderStatusRequest) return undefined;
    const clOrdId = get(Tag.ClOrdID) ?? get(Tag.BusinessRejectRefID);
    if (isGeneral && !this.has(clOrdId ?? '')) return this.bySeqNum.get(Number(get(Tag.RefSeqNum)));
    const requests = this.byClOrdId.get(clOrdId ?? '');
    // A request that repeats a ClOrdID takes the next refusal, and leaves all else to the first.
    const bad = requests?.find(({ view, answer }) => !view && !answer);
    if (requests) return (REFUSAL.test(type) ? bad : undefined) ?? requests[0];
    const whose = clOrdId === undefined ? undefined : this.options.whoseIs(clOrdId);
    if (clOrdId !== undefined && whose === undefined) return undefined;
    const has = clOrdId === undefined ? 'no ClOrdID(11)' : `ClOrdID(11) "${clOrdId}", which ${whose ?? ''}`;
    const name = type === '35=9' ? 'An OrderCancelReject' : `A report with ExecType(150) ${type}`;
    this.flag(pairs, `${name} to the customer has ${has}.`, `stray ${whose ?? ''}`);
    return undefined;
  }

  private checkOrderId(view: CustomerView, message: Inbound, type: string): void {
    const orderId = message.get(Tag.OrderID);
    if (orderId === undefined || type !== '0' || isLegReport(message) || /^none$/i.test(orderId)) return;
    const owner = this.byOrderId.get(orderId) ?? view;
    this.byOrderId.set(structuredClone(orderId), view);
    if (owner === view) return;
    const text = `OrderID(37) "${orderId}" was given to the order "${owner.order.clOrdId}" before. Each order needs its own.`;
    this.flag(message.pairs, text, 'shared OrderID');
  }

  private flag(pairs: Inbound['pairs'], text: string, cause: string): void {
    this.options.report({ rule: 'report', text, pairs, isAdvised: true, cause });
  }
}

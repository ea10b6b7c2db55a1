import { valueOf } from '../../fix/codec/pairs.js';
import { MsgType, NEW_ORDERS, Tag } from '../../fix/tags.js';
import { deliveryOf } from './checks/deliveries.js';
import { type Problem, ProblemFound } from './checks/problem.js';
import type { RequestCheck } from './checks/request-check.js';
import { clOrdIdOf, type OmsMessage } from './checks/session-log.js';
import { isMarkedAsRepeat, type VenueMonitor } from './checks/venue-monitor.js';
import type { PlacedOrder, PlacedOrders } from './placed-orders.js';

/** Judges the requests of the OMS that no statement of the case has claimed. */
export class UnaskedRequests {
  /** Set once the OMS has a reason to cancel an order unasked: its customer has gone, or it has long had no answer. */
  mayCancel = false;
  hasCancelled = false;

  constructor(
    private readonly monitor: VenueMonitor,
    private readonly orders: PlacedOrders,
    private readonly requestCheck: RequestCheck,
    private readonly throttled: readonly PlacedOrder[],
  ) {}

  /** Throws if one is no retry. */
  check(): void {
    for (const request of this.monitor.log.requests) {
      if (request.msgType === MsgType.Quote) continue;
      const isOrder = NEW_ORDERS.includes(request.msgType);
      this.monitor.take(request);
      if (isOrder ? this.adoptRetry(request) : this.adoptChange(request)) continue;
      const text = `The OMS sent ${isOrder ? 'an order' : 'a cancel or a replace'} that nobody asked for.`;
      const problem = {
        rule: 'conduct',
        text,
        pairs: request.pairs,
        isUnexplained: true,
        ...(isOrder && this.ofOrder(request)),
      };
      // A request that is marked as a repeat may belong to a case that has ended.
      if (!isMarkedAsRepeat(request)) throw new ProblemFound(problem);
      if (problem.details) this.monitor.report({ ...problem, isAdvised: true });
    }
  }

  private isCopyOf(request: OmsMessage): (placed: PlacedOrder) => boolean {
    const terms = this.requestCheck.read(request);
    return ({ asked }) => asked.qty === terms.qty && this.requestCheck.differences(request, asked, terms).length === 0;
  }

  private ofOrder(request: OmsMessage): Partial<Problem> {
    const isCopy = this.isCopyOf(request);
    const [key, first] = [...this.orders.byKey].find(([, each]) => isCopy(each)) ?? [];
    if (key === undefined || !first) return {};
    const [answer] = this.orders.messagesAbout(first);
    const answeredAt = (answer && deliveryOf(answer.wire)?.at) ?? Infinity;
    const seconds = ((request.receivedAt - first.sent.receivedAt) / 1000).toFixed(1);
    const when = answeredAt > request.receivedAt ? ', which the venue had not answered yet' : '';
    return {
      details: [
        `It has the terms of order ${key}${when}, and came ${seconds} seconds later under another ClOrdID. That makes it a second order.`,
      ],
    };
  }

  /** An OMS may retry an order under a new ClOrdID if the first attempt was rejected or lost. */
  private adoptRetry(retry: OmsMessage): boolean {
    const isRetryOf = this.isCopyOf(retry);
    const [key, placed] =
      [...this.orders.byKey].find(([, each]) => isRetryOf(each) && !this.orders.atVenue(each)) ?? [];
    if (key !== undefined && placed) this.orders.add(key, placed.asked, retry);
    return placed !== undefined || this.throttled.some(isRetryOf);
  }

  /** An OMS may send a change late, or again if the venue never processed it. One for an earlier case is let be. */
  private adoptChange(change: OmsMessage): boolean {
    const origClOrdId = valueOf(change.pairs, Tag.OrigClOrdID) ?? '';
    const placed = [...this.orders.byKey.values()].find((each) => this.orders.clOrdIdsOf(each).includes(origClOrdId));
    if (!placed) return true;
    const answered = this.orders.answersTo(placed).map((pairs) => valueOf(pairs, Tag.ClOrdID));
    const isOwed = placed.mayOweChange || placed.changes.some((each) => !answered.includes(clOrdIdOf(each)));
    const isCancel = change.msgType === MsgType.OrderCancelRequest;
    const isOnDisconnect = !isOwed && this.mayCancel && isCancel;
    this.hasCancelled ||= isOnDisconnect || (isOwed && isCancel && !placed.mayOweChange);
    if (isOwed || isOnDisconnect) placed.changes.push(change);
    return isOwed || isOnDisconnect;
  }
}

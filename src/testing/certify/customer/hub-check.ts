import { valueOf } from '../../../fix/codec/pairs.js';
import { execTypeOf } from '../../../fix/exec-type.js';
import { MsgType, Tag } from '../../../fix/tags.js';
import { deliveryOf } from '../checks/deliveries.js';
import type { Problem } from '../checks/problem.js';
import { clOrdIdOf, type OwnMessage, typeOf } from '../checks/session-log.js';
import type { VenueMonitor } from '../checks/venue-monitor.js';
import type { PlacedOrder, PlacedOrders } from '../placed-orders.js';
import type { CustomerRequest } from './customer-view.js';
import type { FixCustomer } from './fix-customer.js';

/** Compares what the OMS has told its customers with what the venue has told the OMS, for the orders of one case. */
export class HubCheck {
  /** The requests whose answers are no longer waited for. */
  private readonly judged = new WeakSet<CustomerRequest>();

  constructor(
    private readonly hub: FixCustomer,
    private readonly monitor: VenueMonitor,
    private readonly orders: PlacedOrders,
    private readonly prefix: string,
  ) {}

  /** Reports each message to a customer that disagrees with the venue. */
  compareReports(): void {
    for (const [key, placed] of this.orders.byKey) {
      const { view, customer } = this.hub.find(this.prefix + key);
      const check = customer.book.checkOf(view);
      if (!check.hasNews) continue;
      const messages = this.orders.messagesAbout(placed);
      const isRepeat = ({ wire }: OwnMessage): boolean => deliveryOf(wire)?.repeats !== undefined;
      const repeatedRejects = messages.filter(
        (each) => isRepeat(each) && valueOf(each.pairs, Tag.MsgType) === MsgType.OrderCancelReject,
      );
      check.compareWith(
        messages.flatMap((each) => (isRepeat(each) ? [] : [each.pairs])),
        repeatedRejects.length,
      );
    }
  }

  /** Finds a cancel or a replace that the customer has had no answer to, although the venue has no more to say. */
  findUnanswered(): Problem | undefined {
    if (this.monitor.client.gate.heldCount > 0 || this.monitor.log.skippedUnseen !== undefined) return undefined;
    for (const [key, placed] of this.orders.byKey) {
      const { view, customer } = this.hub.find(this.prefix + key);
      const request = view.requests.find((each) => each.kind !== 'order' && !each.answer && !this.judged.has(each));
      if (!request || customer.isAway || !this.isSettled(placed)) continue;
      const last = customer.monitor.log.fromOms.findLast(({ pairs }) =>
        view.requests.some(({ clOrdId }) => clOrdId === clOrdIdOf({ pairs })),
      );
      const type = last && typeOf(last);
      const isMisnamed =
        last &&
        clOrdIdOf(last) !== request.clOrdId &&
        /^([45]|35=9)$/.test(type ?? '') &&
        !view.requests.some(({ answer }) => answer?.pairs === last.pairs);
      return customer.monitor.located({
        rule: 'report',
        text: `The customer's ${request.kind} "${request.clOrdId}" got no answer with its own ClOrdID(11).`,
        details: [
          this.venueAnswer(placed),
          ...(isMisnamed ? [`The message below has ClOrdID(11) "${clOrdIdOf(last)}" instead.`] : []),
        ],
        pairs: isMisnamed ? last.pairs : customer.monitor.log.deliveries.byClOrdId.get(request.clOrdId)?.wire,
        isAdvised: true,
        cause: `unanswered ${request.kind} ${this.venueAnswer(placed)} ${String(isMisnamed)}`,
      });
    }
    return undefined;
  }

  /** Stops waiting for the answers that are missing. */
  giveUp(): void {
    for (const key of this.orders.byKey.keys())
      for (const request of this.hub.find(this.prefix + key).view.requests) this.judged.add(request);
  }

  private isSettled(placed: PlacedOrder): boolean {
    const final = this.orders.answersTo(placed).filter((pairs) => !/^[6E]$/.test(execTypeOf(pairs)));
    return placed.changes.every((change) =>
      final.some(
        (pairs) =>
          clOrdIdOf({ pairs }) === clOrdIdOf(change) ||
          valueOf(pairs, Tag.RefSeqNum) === valueOf(change.pairs, Tag.MsgSeqNum),
      ),
    );
  }

  private venueAnswer(placed: PlacedOrder): string {
    const change = placed.changes.at(-1);
    const answer = change && this.monitor.log.answersTo([change]).at(-1)?.pairs;
    if (!answer) return 'The OMS did not send it to the venue.';
    const type = typeOf({ pairs: answer });
    return `The venue answered the OMS's last request for this order with ${type.startsWith('35=') ? type : `ExecType(150) ${type}`}.`;
  }
}

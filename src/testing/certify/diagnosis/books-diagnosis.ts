import type { Style } from '../../../gateway/styles/style.js';
import type { ReportedState } from '../../driver-protocol.js';
import { deliveryOf } from '../checks/deliveries.js';
import type { Difference } from '../checks/expected-state.js';
import type { Problem } from '../checks/problem.js';
import { clOrdIdOf } from '../checks/session-log.js';
import type { VenueMonitor } from '../checks/venue-monitor.js';
import type { PlacedOrder, PlacedOrders } from '../placed-orders.js';
import { BooksEvidence, type Suspect } from './books-evidence.js';
import { formatCount, ifMany } from './circumstances.js';
import { storyOf, type Upset } from './order-story.js';
import type { SessionEvidence } from './session-evidence.js';
import type { TrackRecord } from './track-record.js';

const TEXT = "The OMS's books differ from the venue's.";
const MAX_SUSPECTS = 10;

/** Gathers the evidence on the books of one case, and keeps the run's track record up to date. */
export class BooksDiagnosis {
  /** What the case has done, since the books last agreed, that touches every order. */
  readonly upsets = new Map<string, Upset>();
  /** How many messages the venue had sent when the books last agreed. */
  private agreedAt = 0;

  constructor(
    private readonly monitor: VenueMonitor,
    private readonly orders: PlacedOrders,
    private readonly session: SessionEvidence,
    private readonly record: TrackRecord,
  ) {}

  noteAgreement(): void {
    const { fromUs } = this.monitor.log;
    const shared = this.shared();
    for (const [key, placed] of this.agreedAt < fromUs.length ? this.orders.byKey : [])
      if (this.hasNews(placed))
        for (const { kind, circumstances } of this.suspect(key, placed, undefined, shared).recent)
          this.record.pass(kind, circumstances);
    this.agreedAt = fromUs.length;
    this.upsets.clear();
  }

  /** The differences alone. */
  describe(wrong: readonly Difference[]): Problem {
    const keys = new Set(wrong.flatMap(({ key }) => key ?? []));
    const total = this.orders.byKey.size;
    const count =
      keys.size > MAX_SUSPECTS ? [`${formatCount(keys.size)} of the case's ${formatCount(total)} orders differ.`] : [];
    const shown = count.length > 0 ? wrong.filter(({ key }) => key === undefined || key === wrong[0]?.key) : wrong;
    return { rule: 'books', text: TEXT, details: [...shown.map(({ text }) => text), ...count], isUnexplained: true };
  }

  explain(wrong: readonly Difference[], believed: ReadonlyMap<string, ReportedState>): Problem {
    const wrongKeys = new Set(wrong.map(({ key }) => key));
    const all = [...this.orders.byKey];
    const named = all.filter(([key]) => wrongKeys.has(key));
    const shared = this.shared();
    const suspects = (named.length > 0 ? named : all.filter(([, placed]) => this.hasNews(placed)))
      .slice(0, MAX_SUSPECTS)
      .map(([key, placed]) => this.suspect(key, placed, believed.get(key), shared));
    const evidence = new BooksEvidence(wrong, this.record);
    const finding =
      evidence.ofGarbled(suspects, this.monitor.log.deliveries.garbled.values()) ??
      this.session.ofSkippedGap() ??
      evidence.explain(suspects);
    const { details = [], ...plain } = this.describe(wrong);
    const symptom = finding.isUnexplained
      ? `${wrong[0]?.field ?? ''} ${suspects[0]?.recent.at(-1)?.kind ?? ''}`
      : undefined;
    return { ...plain, isUnexplained: false, ...finding, symptom, details: [...details, ...(finding.details ?? [])] };
  }

  /** The driver no longer knows an order that the OMS has sent. */
  ofLostOrder(key: string, text: string): Problem {
    const placed = this.orders.byKey.get(key);
    const [first] = placed ? this.orders.messagesAbout(placed) : [];
    const delivery = first && deliveryOf(first.wire);
    if (!delivery) return { rule: 'driver', text };
    const { era } = this.monitor.deliveries;
    const seconds = Math.round((performance.now() - delivery.at) / 1000);
    const restart = era.restarts > delivery.era.restarts ? ', before a restart' : '';
    const among =
      this.orders.byKey.size > MAX_SUSPECTS ? ` The case has ${formatCount(this.orders.byKey.size)} orders.` : '';
    return {
      rule: 'driver',
      text,
      details: [`The venue first reported on order ${key} ${seconds} seconds ago${restart}.${among}`],
    };
  }

  /** Whether the venue has reported on an order since the books last agreed. */
  hasNews(placed: PlacedOrder): boolean {
    return (this.orders.messagesAbout(placed).at(-1)?.index ?? -1) >= this.agreedAt;
  }

  private suspect(
    key: string,
    placed: PlacedOrder,
    believed: ReportedState | undefined,
    shared: readonly Upset[],
  ): Suspect {
    const { asked, changes } = placed;
    const story = storyOf(this.orders.messagesAbout(placed), { changes, shared });
    const last = changes.at(-1);
    const hasOpenRequest = last !== undefined && !story.some((each) => clOrdIdOf(each) === clOrdIdOf(last));
    return { key, asked, believed, story, recent: story.filter(({ index }) => index >= this.agreedAt), hasOpenRequest };
  }

  private shared(): Upset[] {
    const { style, usualStyle } = this.monitor.client;
    const styles = Object.entries<unknown>(style)
      .filter(([key, value]) => value !== usualStyle[key as keyof Style])
      .map((pair) => ({ id: pair.join(': '), fact: `was in the style ${pair.join(': ')}` }));
    const many = ifMany(
      'orders',
      this.orders.byKey.size,
      'was about one of # orders',
      'Look for a limit on the table that holds the orders.',
    );
    return [...styles, ...many, ...this.upsets.values()];
  }
}

import { type Pair, valueOf } from '../../fix/codec/pairs.js';
import { MsgType, Tag } from '../../fix/tags.js';
import type { ScriptContext } from '../script/script-context.js';
import { explainDifference } from './checks/evidence.js';
import {
  type Difference,
  describeExpectedState,
  type ExpectedState,
  expectedStateOf,
  positionDifferences,
  type Positions,
  positionsFrom,
  readPositions,
  REJECTED,
  stateDifferences,
  UNANSWERED,
} from './checks/expected-state.js';
import { ProblemFound } from './checks/problem.js';
import type { SessionMonitor } from './checks/session-monitor.js';
import { instrumentOf } from './checks/terms-check.js';
import type { Outcome } from './directives.js';
import type { Oms } from './oms/oms.js';
import type { OrderSteps } from './order-steps.js';
import type { Patience } from './patience.js';
import { clOrdIdOf, type PlacedOrder } from './placed-orders.js';

const RECHECK_MS = 20;
/** How long an OMS may wait before it retries a throttled order. */
const RETRY_MS = 10_000;
const REJECTS: readonly string[] = [MsgType.Reject, MsgType.OrderCancelReject, MsgType.BusinessMessageReject];

/** Compares the OMS's books with the venue's, for the orders of one case. */
export class BooksCheck {
  private positionsBefore: Positions | undefined;
  /** How many messages the venue had sent when the books last agreed. */
  private agreedAt = 0;

  constructor(
    private readonly context: ScriptContext,
    private readonly oms: Oms,
    private readonly monitor: SessionMonitor,
    private readonly steps: OrderSteps,
    private readonly options: { readonly prefix: string; readonly patience: Patience },
  ) {}

  async notePositions(): Promise<void> {
    const { books } = this.oms;
    this.positionsBefore = books && readPositions(await books.positions());
  }

  /** An OMS may be slow to book a report, so it is polled until it agrees with the venue or time runs out. */
  async check(): Promise<void> {
    const { context, oms, monitor, steps } = this;
    const { patience } = this.options;
    const placed = [...steps.orders.byKey];
    for (const [key, order] of placed)
      oms.showState?.(`Your OMS should show order ${key} as ${describeExpectedState(this.expectedStateOf(order))}.`);
    const mayRetry = placed.some(([, order]) => steps.isThrottled(order));
    const waitMs = mayRetry ? Math.max(RETRY_MS, context.timeoutMs) : patience.limit(context.timeoutMs);
    const startedAt = performance.now();
    for (;;) {
      const isLastTry = performance.now() - startedAt >= waitMs;
      steps.checkUnasked();
      const wrong = await this.differences();
      if (wrong.length === 0) break;
      if (isLastTry) {
        patience.noteExpiry();
        throw new ProblemFound(explainDifference(wrong, this.suspects(wrong[0]?.key)));
      }
      await monitor.until(() => false, RECHECK_MS);
    }
    if (!mayRetry) patience.noteSuccess(startedAt);
    this.agreedAt = monitor.venueMessages.length;
  }

  /** Compares what a person reads from the OMS with the venue's books. Returns false if there is nobody to ask. */
  async checkReading(): Promise<boolean> {
    const { context, monitor, steps } = this;
    const answer = this.oms.ask?.([...steps.orders.byKey.keys()]);
    if (!answer) return false;
    await monitor.until(() => answer() !== undefined, context.timeoutMs);
    const { orders, loggedOn } =
      answer() ?? context.fail(`The tester did not say what the OMS shows in ${context.timeoutMs} ms.`);
    const wrong = orders.flatMap(({ order, ...shown }) =>
      stateDifferences(order, this.expectedStateOf(steps.find(order)), shown),
    );
    if (wrong.length > 0) throw new ProblemFound(explainDifference(wrong, []));
    if (loggedOn === undefined || loggedOn === monitor.isLoggedOn) return true;
    const [shown, real] = loggedOn ? ['on', 'out'] : ['out', 'on'];
    throw new ProblemFound({
      rule: 'books',
      text: `The OMS shows that it is logged ${shown}, and it is logged ${real}.`,
    });
  }

  /** Fails the case if the order is not in the state that the case set out to reach. */
  checkOutcome(key: string, outcome: Outcome): void {
    const { monitor } = this;
    const placed = this.steps.find(key);
    const state = this.expectedStateOf(placed);
    const unmet = (['status', 'cumQty', 'leavesQty'] as const).filter(
      (name) => outcome[name] !== undefined && outcome[name] !== state[name],
    );
    if (unmet.length === 0) return;
    const rejects = monitor.venueMessages.filter((pairs) => REJECTS.includes(valueOf(pairs, Tag.MsgType) ?? ''));
    const texts = [
      monitor.client.requests.get('rejections', placed.id)?.reject?.text,
      ...rejects.map((pairs) => valueOf(pairs, Tag.Text)),
    ];
    const answers = texts.flatMap((text) => (text ? `the venue answered: ${text}` : []));
    throw new ProblemFound({
      rule: 'outcome',
      text: `At the venue, order ${key} did not end up as the case expects.`,
      details: [
        ...unmet.map((name) => `${name}: expected ${outcome[name] ?? ''}, and the venue has ${state[name] ?? 'none'}`),
        ...answers,
      ],
      pairs: (placed.changes.at(-1) ?? placed.sent).pairs,
      cause: answers[0],
    });
  }

  private async differences(): Promise<Difference[]> {
    const { books } = this.oms;
    const { orders } = this.steps;
    if (!books) return [];
    const wrong: Difference[] = [];
    for (const [key, placed] of orders.byKey) {
      const reported = await books.status(this.options.prefix + key);
      wrong.push(...stateDifferences(key, this.expectedStateOf(placed), reported));
    }
    if (!this.positionsBefore) return wrong;
    const positions = readPositions(await books.positions());
    const atVenue = positionsFrom([...orders.byKey.values()].flatMap((placed) => orders.atVenue(placed) ?? []));
    return [...wrong, ...positionDifferences(atVenue, this.positionsBefore, positions)];
  }

  /** The venue's messages since the books last agreed. They are about the order `key`, or else about any order. */
  private suspects(key: string | undefined): (readonly Pair[])[] {
    const { orders } = this.steps;
    const recent = new Set(this.monitor.venueMessages.slice(this.agreedAt));
    const about = (placed: PlacedOrder): (readonly Pair[])[] => orders.answersTo(placed);
    const any = new Set([...orders.byKey.values()].flatMap(about));
    const own = key === undefined ? [] : about(this.steps.find(key)).filter((pairs) => recent.has(pairs));
    return own.length > 0 ? own : [...recent].filter((pairs) => any.has(pairs));
  }

  private expectedStateOf(placed: PlacedOrder): ExpectedState {
    const { client } = this.monitor;
    const { orders } = this.steps;
    const order = orders.atVenue(placed);
    const answers = orders.answersTo(placed);
    const isHeld = client.gate.heldCount > 0;
    const isLost = (id: string): boolean =>
      !answers.some((pairs) => valueOf(pairs, Tag.ClOrdID) === id || valueOf(pairs, Tag.RefSeqNum));
    const mayBePending = isHeld || placed.changes.map(clOrdIdOf).some(isLost);
    if (order) return expectedStateOf(order, instrumentOf(placed.asked), { mayBePending, answers });
    const isReject = (pairs: readonly Pair[]): boolean =>
      valueOf(pairs, Tag.ExecType) === '8' || valueOf(pairs, Tag.RefSeqNum) !== undefined;
    if (client.requests.get('rejections', placed.id) || answers.some(isReject)) return REJECTED;
    // FIX lets an OMS gap-fill a stale order instead of resending it. It may then show it as rejected or cancelled.
    return {
      ...UNANSWERED,
      alsoAccepted: !isHeld
        ? ['rejected', 'cancelled']
        : placed.changes.length > 0 || placed.mayOweChange
          ? ['pendingCancel', 'pendingReplace']
          : [],
    };
  }
}

import { type Pair, valueOf } from '../../fix/codec/pairs.js';
import { MsgType, Tag } from '../../fix/tags.js';
import type { ReportedState } from '../driver-protocol.js';
import type { ScriptContext } from '../script/script-context.js';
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
import { type Problem, ProblemFound } from './checks/problem.js';
import { clOrdIdOf } from './checks/session-log.js';
import { Stopwatch } from './checks/stopwatch.js';
import { instrumentOf } from './checks/terms-check.js';
import type { VenueMonitor } from './checks/venue-monitor.js';
import { MAX_EXTENSION } from './checks/watch.js';
import type { BooksDiagnosis } from './diagnosis/books-diagnosis.js';
import type { Outcome } from './directives.js';
import { InstructionError, type Oms } from './oms/oms.js';
import type { OrderSteps } from './order-steps.js';
import type { Patience } from './patience.js';
import type { PlacedOrder } from './placed-orders.js';

const RECHECK_MS = 20;
/** A slow driver lengthens a wait, but by no more than this for each time that it is asked. */
const MAX_LAP_MS = 100;
/** How long an OMS may wait before it retries a throttled order. */
const RETRY_MS = 10_000;
const FEW_ORDERS = 100;
const REJECTS: readonly string[] = [MsgType.Reject, MsgType.OrderCancelReject, MsgType.BusinessMessageReject];

export interface BooksOptions {
  readonly prefix: string;
  readonly patience: Patience;
  readonly stepMs: number;
  readonly diagnosis: BooksDiagnosis;
}

/** Compares the OMS's books with the venue's, for the orders of one case. */
export class BooksCheck {
  /** The OMS's positions without what the case has traded. */
  private otherPositions: Positions | undefined;
  private readonly believed = new Map<string, ReportedState>();

  constructor(
    private readonly context: ScriptContext,
    private readonly oms: Oms,
    private readonly monitor: VenueMonitor,
    private readonly steps: OrderSteps,
    private readonly options: BooksOptions,
  ) {}

  /** Call this when the case starts, and when it goes on after other cases have traded. */
  async notePositions(): Promise<void> {
    const { books } = this.oms;
    if (!books) return;
    const positions = new Map(readPositions(await books.positions()));
    for (const [symbol, qty] of this.positionsAtVenue()) positions.set(symbol, (positions.get(symbol) ?? 0) - qty);
    this.otherPositions = positions;
  }

  /** An OMS may be slow to book a report, so it is polled for as long as its books are still changing. */
  async check(): Promise<void> {
    const { oms, steps } = this;
    const { diagnosis, stepMs } = this.options;
    const placed = [...steps.orders.byKey];
    if (oms.showState)
      for (const [key, order] of placed)
        oms.showState(`Your OMS should show order ${key} as ${describeExpectedState(this.expectedStateOf(order))}.`);
    const mayRetry = placed.some(([, order]) => steps.isThrottled(order));
    // Asking about thousands of orders takes seconds, so those of a large case are asked about only when they change.
    const keys = placed.flatMap(([key, order]) =>
      placed.length <= FEW_ORDERS || diagnosis.hasNews(order) ? [key] : [],
    );
    let agreed = 0;
    const firstDifferences = async (): Promise<Difference[]> => {
      steps.checkUnasked();
      for (let key; (key = keys[agreed]) !== undefined; agreed++) {
        const wrong = await this.orderDifferences(key);
        if (wrong.length > 0) return wrong;
      }
      return this.positionDifferences();
    };
    const problem = await this.poll(mayRetry ? Math.max(RETRY_MS, stepMs) : stepMs, !mayRetry, async () => {
      const wrong = await firstDifferences();
      return (
        wrong[0] && {
          state: wrong.map(({ text }) => text).join(),
          explain: () => diagnosis.explain(wrong, this.believed),
        }
      );
    });
    const wrong = problem ? await this.allDifferences(keys.slice(agreed)) : [];
    if (wrong.length > 0) throw new ProblemFound(diagnosis.explain(wrong, this.believed));
    diagnosis.noteAgreement();
  }

  /**
   * Polls until `look` finds nothing wrong. Returns the problem if the same `state` has lasted for `waitMs`, or for less
   * where `mayShorten` and the OMS has shown that symptom before.
   */
  async poll(
    waitMs: number,
    mayShorten: boolean,
    look: () => Promise<{ readonly state: string; readonly explain: () => Problem } | undefined>,
  ): Promise<Problem | undefined> {
    const { patience } = this.options;
    const stopwatch = new Stopwatch(MAX_LAP_MS);
    for (let [state, since, problem]: [string, number, Problem | undefined] = ['', 0, undefined]; ;) {
      const seen = await look();
      const waitedMs = stopwatch.read();
      if (!seen && mayShorten) patience.noteSuccess(waitedMs - since);
      if (!seen) return undefined;
      if (seen.state !== state) [state, since, problem] = [seen.state, waitedMs, undefined];
      const isOver = waitedMs - since >= waitMs || waitedMs >= MAX_EXTENSION * waitMs;
      if (isOver || (mayShorten && waitedMs - since >= patience.shortestMs)) problem ??= seen.explain();
      const symptom = problem?.symptom ?? problem?.cause ?? '';
      if (problem && (isOver || patience.isKnown(symptom))) {
        patience.noteExpiry(symptom);
        return problem;
      }
      await this.monitor.watch.until(() => false, RECHECK_MS);
    }
  }

  /** Compares what a person reads from the OMS with the venue's books. Returns false if there is nobody to ask. */
  async checkReading(): Promise<boolean> {
    const { context, monitor, steps } = this;
    const answer = this.oms.ask?.([...steps.orders.byKey.keys()]);
    if (!answer) return false;
    await monitor.watch.until(() => answer() !== undefined, context.timeoutMs);
    const { orders, loggedOn } =
      answer() ?? context.fail(`The tester did not say what the OMS shows in ${context.timeoutMs} ms.`);
    const wrong = orders.flatMap(({ order, ...shown }) =>
      stateDifferences(order, this.expectedStateOf(steps.find(order)), shown),
    );
    if (wrong.length > 0) throw new ProblemFound(this.options.diagnosis.describe(wrong));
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
    const rejects = monitor.log.fromUs.filter(({ pairs }) => REJECTS.includes(valueOf(pairs, Tag.MsgType) ?? ''));
    const texts = [
      monitor.client.requests.get('rejections', placed.id)?.reject?.text,
      ...rejects.map(({ pairs }) => valueOf(pairs, Tag.Text)),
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
      isUnexplained: answers.length === 0,
    });
  }

  private async allDifferences(keys: readonly string[]): Promise<Difference[]> {
    const wrong: Difference[] = [];
    for (const key of keys) wrong.push(...(await this.orderDifferences(key)));
    return [...wrong, ...(await this.positionDifferences())];
  }

  private async orderDifferences(key: string): Promise<Difference[]> {
    const reported = await this.oms.books?.status(this.options.prefix + key).catch((error: unknown) => {
      throw error instanceof InstructionError
        ? new ProblemFound(this.options.diagnosis.ofLostOrder(key, error.message))
        : error;
    });
    if (!reported) return [];
    this.believed.set(key, reported);
    return stateDifferences(key, this.expectedStateOf(this.steps.find(key)), reported);
  }

  private async positionDifferences(): Promise<Difference[]> {
    const { books } = this.oms;
    if (!books || !this.otherPositions) return [];
    return positionDifferences(this.positionsAtVenue(), this.otherPositions, readPositions(await books.positions()));
  }

  private positionsAtVenue(): Positions {
    const { orders } = this.steps;
    return positionsFrom([...orders.byKey.values()].flatMap((placed) => orders.atVenue(placed) ?? []));
  }

  private expectedStateOf(placed: PlacedOrder): ExpectedState {
    const { client, log } = this.monitor;
    const { orders } = this.steps;
    const order = orders.atVenue(placed);
    const answers = orders.answersTo(placed);
    const isHeld = client.gate.heldCount > 0;
    const answered = new Set(
      placed.changes.length > 0
        ? answers.map((pairs) => (valueOf(pairs, Tag.RefSeqNum) ? '' : clOrdIdOf({ pairs })))
        : [],
    );
    const isLost = (id: string): boolean => !answered.has(id) && !answered.has('');
    const mayBePending =
      isHeld || placed.changes.map(clOrdIdOf).some(isLost) || (placed.mayOweChange && log.skippedUnseen !== undefined);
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

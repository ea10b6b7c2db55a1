import { ON_DEMAND } from '../../gateway/requests/order-faults.js';
import type { Result, TranscriptEntry } from '../report/report.js';
import { ScriptFailure } from '../script/failure.js';
import type { ScriptContext } from '../script/script-context.js';
import { ownTarget } from '../script/target.js';
import { CaseRun, type Stage } from './case-run.js';
import type { Case } from './cases.js';
import type { CertificationVenue } from './certification-venue.js';
import { FLOOD } from './checks/flood-guard.js';
import { type Problem, ProblemFound } from './checks/problem.js';
import { SessionLog } from './checks/session-log.js';
import { VenueMonitor } from './checks/venue-monitor.js';
import { Watch } from './checks/watch.js';
import { CustomerSteps } from './customer/customer-steps.js';
import { FixCustomer } from './customer/fix-customer.js';
import { diagnose } from './diagnosis/diagnosis.js';
import { settingHint } from './diagnosis/setting-hints.js';
import { TrackRecord } from './diagnosis/track-record.js';
import type { Requirement } from './directives.js';
import { DriverFailure, InstructionError, type Oms, Unsupported } from './oms/oms.js';
import { Patience } from './patience.js';
import type { Profile } from './profile.js';
import type { TimeLimits } from './time-limits.js';
import { VenueSteps } from './venue-steps.js';

/** A driver that keeps failing in advised cases is not started again after this many times. */
const MAX_DRIVER_RESTARTS = 10;
const MAX_FLOODS = 3;
/** A case says so if it has moved market time further than this from the wall clock. */
const MAX_UNTOLD_LEAD_MS = 120_000;

export interface CertifierOptions {
  readonly profile: Profile;
  readonly limits: TimeLimits;
  readonly isStrict: boolean;
  readonly features: readonly Requirement[];
}

type Outcome = Pick<Result, 'status' | 'failure' | 'remark'>;

/** A case that has reached a `later`. Other cases may run until it is due. */
export interface Paused {
  readonly testCase: Case;
  /** On the clock of `performance.now()`. */
  readonly dueAt: number;
  resume(): Promise<Result | Paused>;
}

/**
 * Runs cases one after another on one venue. The OMS stays logged on between cases, as it would during a trading day.
 * After a case fails, the next one starts a new session.
 */
export class Certifier {
  /** Why the remaining cases cannot be run. Undefined while the run can continue. */
  abandoned: string | undefined;
  private readonly watch = new Watch();
  private readonly monitor: VenueMonitor;
  private readonly stage: Stage;
  private readonly paused = new Set<CaseRun>();
  private latest: CaseRun | undefined;
  private casesRun = 0;
  private driverRestarts = 0;
  private floods = 0;
  private hasTraded = false;

  /** Create it as soon as the venue is listening, so that it sees the OMS's first message. */
  constructor(
    private readonly oms: Oms,
    private readonly host: CertificationVenue,
    private readonly options: CertifierOptions,
  ) {
    const { venue, port } = host;
    const { profile, limits, features } = options;
    const client = venue.clients.get(profile.compId);
    if (!client) throw new Error('The venue has no session for the OMS');
    this.watch.polls.push(() => oms.checkAlive());
    this.monitor = new VenueMonitor(this.watch, venue, client);
    const record = new TrackRecord();
    const venueSteps = new VenueSteps(oms, this.monitor, record, { profile, port, limits });
    const hub = oms instanceof FixCustomer ? oms : undefined;
    const customers = [...(hub?.customers ?? [])].map(
      ([name, customer]) => [name, new CustomerSteps(oms, customer, record, limits)] as const,
    );
    this.stage = {
      ...{ oms, hub, profile, features, record, stepMs: limits.stepMs, throttled: [] },
      target: ownTarget(venue, venue.fixPort),
      venue: venueSteps,
      customers: new Map(customers),
      patience: new Patience(!oms.isAttended),
    };
  }

  /** The messages of the latest case, so far. */
  get transcript(): readonly TranscriptEntry[] {
    return this.latest?.context.transcript ?? [];
  }

  run(testCase: Case): Promise<Result | Paused> {
    if (this.casesRun === 0) this.clearMarket();
    return this.play(new CaseRun(testCase, `${++this.casesRun}/`, this.stage), 0);
  }

  private async play(run: CaseRun, earlierMs: number): Promise<Result | Paused> {
    const { testCase, context, orders, notes } = run;
    const startedAt = performance.now();
    const restartsBefore = this.driverRestarts;
    this.latest = run;
    this.paused.delete(run);
    if (this.casesRun > 1) this.host.warnings.length = 0;

    let outcome: Outcome = { status: 'passed', remark: this.oms.books ? undefined : 'on the wire only' };
    let pauseMs: number | undefined;
    try {
      pauseMs = await run.play();
      const [advised] = pauseMs === undefined ? run.problems : [];
      if (advised) throw new ProblemFound(advised);
      if (pauseMs === undefined && (await run.books.checkReading()))
        outcome = { status: 'passed', remark: "on the wire, and by the tester's reading" };
    } catch (error) {
      outcome = await this.outcomeOf(this.excuseFor(error, run) ?? error, run);
    }
    orders.setForSession(undefined);
    const placed = [...orders.orders.byKey.values()];
    this.hasTraded ||= placed.some((order) => orders.orders.atVenue(order));
    this.stage.throttled.push(...placed.filter((order) => orders.isThrottled(order)));
    const leadMs = context.marketTime - Date.now();
    if (leadMs > MAX_UNTOLD_LEAD_MS)
      context.note('This case moved market time ahead of the wall clock. It is set back for the next case.');
    const transcript = [...context.transcript];
    if (pauseMs !== undefined) this.paused.add(run);
    await run.player.logOutAll();
    if (this.driverRestarts > restartsBefore) this.forgetOrders();
    await this.cleanUp(context);
    const durationMs = earlierMs + performance.now() - startedAt;
    if (pauseMs !== undefined)
      return { testCase, dueAt: performance.now() + pauseMs, resume: () => this.resume(run, durationMs) };
    const remarks = outcome.status === 'skipped' ? [] : [...notes].map((note) => `note: ${note}`);
    const remark = [outcome.remark, ...remarks].filter(Boolean).join('; ') || undefined;
    return { ...headingOf(testCase), ...outcome, remark, durationMs: Math.round(durationMs), transcript };
  }

  private async resume(run: CaseRun, durationMs: number): Promise<Result | Paused> {
    if (!this.paused.has(run)) return skipped(run.testCase, 'the driver was started again while the case waited');
    this.clearMarket();
    return this.play(run, durationMs);
  }

  /** Set if a case went wrong only because an order was cancelled at a disconnect, as the exchange or the OMS is set up to do. */
  private excuseFor(
    error: unknown,
    { testCase, orders: steps, problems, firstLink }: CaseRun,
  ): Unsupported | undefined {
    const { client, venue } = this.monitor;
    const { orders, unasked } = steps;
    const rule = error instanceof ProblemFound ? error.problem.rule : undefined;
    const isAtVenue = rule === 'outcome' || (error instanceof ScriptFailure && error.message.endsWith('was refused.'));
    // A reset discards the report of that cancel, so the OMS cannot know of it.
    const isUntold =
      rule === 'books' && testCase.steps.some((step) => step.kind === 'directive' && step.directive.verb === 'reset');
    if (!(isAtVenue || isUntold) || problems.some(({ isAdvised }) => !isAdvised)) return undefined;
    if (unasked.hasCancelled)
      return new Unsupported(
        "the OMS cancelled the order, as it may at a customer's disconnect or for want of an answer",
      );
    const isCancelled = [...orders.byKey.values()].some((placed) => {
      const state = orders.atVenue(placed);
      const order = state?.ending === 'cancelled' && { state, asSent: venue.orderContext(state.id)?.asSent };
      return order && client.exchange?.cancelsOnDisconnect(client, venue.market, order);
    });
    return isCancelled && client.session.link !== firstLink
      ? new Unsupported('the session cancels its orders at a disconnect')
      : undefined;
  }

  private async outcomeOf(caught: unknown, run: CaseRun): Promise<Outcome> {
    const { monitor, oms, stage } = this;
    const { testCase, context, hasBegun, problems } = run;
    if (caught instanceof Unsupported) return { status: 'skipped', remark: caught.message };
    const driverOutput = (await oms.errorOutput?.()) ?? [];
    // A driver that has crashed explains whatever else went wrong.
    const error = failureOf(oms) ?? caught;
    const thrown = problemIn(error);
    // A request may be unanswered only because the case stopped here.
    const others = [thrown, ...problems];
    run.end();
    const floodedCustomer = [...stage.customers.values()].find((each) => each.monitor.guard.isFlooded);
    const flooded = floodedCustomer ?? (monitor.guard.isFlooded ? stage.venue : undefined);
    // A wait that ran out is often the symptom of something that the monitors saw.
    const seen = /^(step|expectation|missing)$/.test(thrown.rule)
      ? problems.find(({ isAdvised }) => !isAdvised)
      : undefined;
    const problem = flooded?.monitor.located(FLOOD) ?? seen ?? thrown;
    const venueWarnings = this.host.warnings;
    const { hasResetUnasked } = monitor.conduct;
    const { exchange } = monitor.client;
    const hint = settingHint(problem, {
      venueWarnings,
      hasBegun,
      hasTraded: this.hasTraded,
      hasResetUnasked,
      exchange,
    });
    if (hint?.endsRun) this.abandoned = 'the profile needs a change first';
    if (flooded && (floodedCustomer || ++this.floods >= MAX_FLOODS || !hasBegun))
      this.abandoned = 'the OMS floods the session';
    const failure = diagnose({
      testCase,
      statement: error instanceof ScriptFailure ? error.statement : context.current,
      problem,
      aside: [...stage.customers.values()].map(({ evidence }) => evidence.asideOn(problem)).find(Boolean),
      others,
      transcript: context.transcript,
      venueWarnings: venueWarnings.map(({ text }) => text),
      driverOutput: error instanceof DriverFailure ? [] : driverOutput,
      setting: hint?.text,
      isAttended: oms.isAttended ?? false,
    });
    const isOnCustomers = [...stage.customers.values()].some(({ monitor: { side } }) =>
      problem.text.startsWith(side.prefix),
    );
    stage.venue.needsReset ||= !problem.isAdvised && !isOnCustomers && !oms.keepsSessionAfter?.(problem);
    if (error instanceof DriverFailure) await this.recoverFrom(testCase);
    else if (!hasBegun && !isOnCustomers) this.abandoned ??= 'the OMS did not log on';
    const isAdvised = (testCase.isAdvised || problem.isAdvised) ?? false;
    return { status: isAdvised && !this.options.isStrict ? 'warned' : 'failed', failure };
  }

  /** A driver that an advised case has crashed is started again, so that the other cases still run. */
  private async recoverFrom({ isAdvised }: Case): Promise<void> {
    const { oms } = this;
    if (isAdvised && ++this.driverRestarts <= MAX_DRIVER_RESTARTS && (await oms.startAgain?.())) this.monitor.restart();
    else this.abandoned ??= oms.whyLost;
  }

  /** A driver that was started again remembers nothing, so it may use its old ClOrdIDs. */
  private forgetOrders(): void {
    const { venue, client } = this.monitor;
    venue.turn(() => client.orderIds.keepOnly(() => false));
    this.monitor.forgetRequests();
    this.stage.throttled.length = 0;
    this.paused.clear();
  }

  /** Clears the venue's faults, halts, auctions and orders, except for those of paused cases, and sets its clock. */
  private clearMarket(): void {
    const { venue, client } = this.monitor;
    const { market, clients } = venue;
    const spared = [...this.paused].flatMap(({ orders }) =>
      [...orders.orders.byKey.values()].flatMap(({ orderId }) => orderId ?? []),
    );
    venue.turn(() => {
      for (const each of clients.values()) {
        each.clearFaults();
        if (each !== client) each.orderIds.keepOnly(() => false);
      }
      client.setStyle(client.usualStyle);
      if (!market.queries.isOpen) market.open();
      for (const symbol of market.queries.haltedSymbols) market.execute({ kind: 'resume', symbol });
      market.clear(ON_DEMAND, spared, Date.now());
    });
  }

  /** Empties the venue, then waits for the OMS to read the resulting reports. */
  private async cleanUp(context: ScriptContext): Promise<void> {
    const { venue, customers } = this.stage;
    this.watch.begin({ transcript: [], current: undefined }, [], new Set());
    for (const { monitor } of [venue, ...customers.values()]) {
      monitor.begin(new SessionLog());
      monitor.guard.grant(this.monitor.venue.market.queries.openOrderCount);
      monitor.side.turn(() => monitor.side.party.clearFaults());
    }
    this.clearMarket();
    if (this.abandoned) return;
    // If the OMS does not keep up here, no case fails. The next case just starts a new session.
    for (const session of [venue, ...customers.values()]) {
      if (session.needsReset && !(session === venue && this.oms.keepsOwnSession)) continue;
      session.needsReset = !session.monitor.isLoggedOn || !(await session.isInSync(context).catch(() => false));
    }
  }
}

export function headingOf({
  name,
  title,
  suite,
  file,
  isAdvised,
}: Omit<Case, 'steps' | 'fix'>): Pick<Result, 'name' | 'file' | 'title' | 'suite' | 'level'> {
  return { name, file, title, suite, level: isAdvised ? 'advised' : 'required' };
}

export function skipped(testCase: Omit<Case, 'steps' | 'fix'>, remark: string): Result {
  return { ...headingOf(testCase), status: 'skipped', remark, durationMs: 0, transcript: [] };
}

function failureOf(oms: Oms): DriverFailure | undefined {
  try {
    oms.checkAlive();
    return undefined;
  } catch (error) {
    return error instanceof DriverFailure ? error : undefined;
  }
}

function problemIn(error: unknown): Problem {
  if (error instanceof ProblemFound) return error.problem;
  if (error instanceof ScriptFailure)
    return { rule: 'step', text: error.message, details: error.details, isUnexplained: true };
  if (error instanceof DriverFailure) return { rule: 'driver', text: error.message, details: error.details };
  if (error instanceof InstructionError) return { rule: 'driver', text: error.message };
  throw error;
}

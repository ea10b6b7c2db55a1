import { setImmediate } from 'node:timers/promises';
import { builtInDictionary } from '../../fix/dictionary/built-in.js';
import { ON_DEMAND } from '../../gateway/requests/order-faults.js';
import type { Result, TranscriptEntry } from '../report/report.js';
import { ScriptFailure } from '../script/failure.js';
import { Player } from '../script/player.js';
import type { Statement } from '../script/script.js';
import { ScriptContext } from '../script/script-context.js';
import { ownTarget, type Target } from '../script/target.js';
import { BooksCheck } from './books-check.js';
import type { Case } from './cases.js';
import type { CertificationVenue } from './certification-venue.js';
import { diagnose } from './checks/diagnosis.js';
import { FLOOD } from './checks/flood-guard.js';
import { type Problem, ProblemFound } from './checks/problem.js';
import { SessionMonitor } from './checks/session-monitor.js';
import { settingHint } from './checks/setting-hints.js';
import type { Directive, Requirement } from './directives.js';
import { DriverFailure, InstructionError, type Oms, Unsupported } from './oms/oms.js';
import { OrderSteps } from './order-steps.js';
import { Patience } from './patience.js';
import type { PlacedOrder } from './placed-orders.js';
import type { Profile } from './profile.js';
import { SessionSteps } from './session-steps.js';
import type { TimeLimits } from './time-limits.js';

/** A driver that keeps failing in advised cases is not started again after this many times. */
const MAX_DRIVER_RESTARTS = 10;
const MAX_FLOODS = 3;
const CANCELLED_ON_DISCONNECT = new Unsupported('the session cancels its orders at a disconnect');
/**
 * Most steps never wait, and a long run of them would hold up every timer, socket and signal. So the certifier pauses
 * after this long. A pause lets the OMS close a gap, so a case that has opened one gets longer.
 */
const MAX_BUSY_MS = { usual: 200, inGap: 5000 };

/** The statements that describe a case, and are no step of it. */
const ABOUT_THE_CASE = ['requires', 'mend', 'title', 'advised', 'optional', 'stocks'];

export interface CertifierOptions {
  readonly profile: Profile;
  readonly limits: TimeLimits;
  readonly isStrict: boolean;
  readonly features: readonly Requirement[];
}

type Outcome = Pick<Result, 'status' | 'failure' | 'remark'>;

/** What one case is played with. */
interface Play {
  readonly context: ScriptContext;
  readonly orders: OrderSteps;
  readonly books: BooksCheck;
}

/**
 * Runs cases one after another on one venue. The OMS stays logged on between cases, as it would during a trading day.
 * After a case fails, the next one starts a new session.
 */
export class Certifier {
  /** Why the remaining cases cannot be run. Undefined while the run can continue. */
  abandoned: string | undefined;
  readonly patience: Patience;
  /** The messages of the latest case, so far. */
  transcript: readonly TranscriptEntry[] = [];
  private readonly monitor: SessionMonitor;
  private readonly session: SessionSteps;
  private readonly target: Target;
  private readonly throttled: PlacedOrder[] = [];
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
    const { venue } = host;
    const client = venue.clients.get(options.profile.compId);
    if (!client) throw new Error('The venue has no session for the OMS');
    this.monitor = new SessionMonitor(venue, client, oms);
    this.session = new SessionSteps(oms, this.monitor, options.profile, host.port, options.limits);
    this.target = ownTarget(venue, venue.fixPort);
    this.patience = new Patience(!oms.isAttended);
  }

  async run(testCase: Case): Promise<Result> {
    const { monitor, oms, options } = this;
    const { profile } = options;
    const startedAt = performance.now();
    const context = new ScriptContext(this.target, builtInDictionary(), options.limits.stepMs);
    const prefix = `${++this.casesRun}/`;
    const restartsBefore = this.driverRestarts;
    const isGuessed = oms.needsDriverFor !== undefined && !profile.supports && testCase.requires.length > 0;
    const mayDecline = testCase.isAdvised || isGuessed;
    const orders = new OrderSteps(context, oms, monitor, { profile, prefix, mayDecline, throttled: this.throttled });
    const books = new BooksCheck(context, oms, monitor, orders, { prefix, patience: this.patience });
    const player = new Player(context);
    const opening = { place: { file: testCase.file, line: 1, column: 1 }, lastLine: 1, text: 'oms connect' };
    context.current = opening;
    this.transcript = context.transcript;
    monitor.begin(context.transcript);
    oms.beginCase?.(context.transcript, monitor.report);
    if (this.casesRun > 1) this.host.warnings.length = 0;

    let outcome: Outcome = { status: 'passed', remark: oms.books ? undefined : 'on the wire only' };
    let hasBegun = false;
    let firstLink: unknown;
    try {
      oms.checkAlive();
      await this.session.beginCase(context);
      hasBegun = true;
      firstLink = monitor.client.session.link;
      await this.play(testCase, { context, orders, books }, player);
      const [advised] = monitor.problems;
      if (advised) throw new ProblemFound(advised);
      if (await books.checkReading())
        outcome = { status: 'passed', remark: "on the wire, and by the tester's reading" };
    } catch (error) {
      const hasDisconnected = monitor.client.session.link !== firstLink;
      const caught =
        hasDisconnected && this.lostOrderExplains(error, testCase, orders) ? CANCELLED_ON_DISCONNECT : error;
      outcome = await this.outcomeOf(caught, testCase, context, context.current, hasBegun);
    }
    orders.setForSession(undefined);
    const notes = [...monitor.notes].map((note) => `note: ${note}`);
    if (notes.length > 0 && outcome.status !== 'skipped')
      outcome = { ...outcome, remark: [outcome.remark, ...notes].filter(Boolean).join('; ') };
    const placed = [...orders.orders.byKey.values()];
    this.hasTraded ||= placed.some((order) => orders.orders.atVenue(order));
    this.throttled.push(...placed.filter((order) => orders.isThrottled(order)));
    const transcript = [...context.transcript];
    await player.logOutAll();
    if (this.driverRestarts > restartsBefore) this.forgetOrders();
    await this.cleanUp(context);
    return { ...headingOf(testCase), ...outcome, durationMs: Math.round(performance.now() - startedAt), transcript };
  }

  private async play({ steps }: Case, play: Play, player: Player): Promise<void> {
    const { context, orders, books } = play;
    const { monitor } = this;
    if (this.options.features.includes('positions')) await books.notePositions();
    let pausedAt = performance.now();
    for (const step of steps) {
      if (performance.now() - pausedAt > MAX_BUSY_MS[monitor.conduct.hasVenueGap ? 'inGap' : 'usual']) {
        await setImmediate();
        pausedAt = performance.now();
      }
      monitor.guard.beginStep();
      this.oms.beginStep?.();
      orders.orders.save(context.saved, step.text);
      if (step.kind === 'directive') {
        context.current = step;
        await this.direct(step.directive, step, play);
        await context.settle();
        pausedAt = performance.now();
      } else await player.play([step]);
      monitor.throwAnyProblem();
    }
    await player.finish();
    monitor.endCase();
    this.oms.endCase?.();
    monitor.throwAnyProblem();
  }

  private async direct(directive: Directive, { text }: Statement, { context, orders, books }: Play): Promise<void> {
    const { session } = this;
    const { verb } = directive;
    if (ABOUT_THE_CASE.includes(verb)) return;
    context.transcript.push({ kind: 'note', text });
    switch (directive.verb) {
      case 'may':
        return void this.monitor.conduct.allowed.add(directive.action);
      case 'connect':
        return session.connect(context, directive.heartBtInt);
      case 'stays':
        return session.stays(context, directive.ms);
      case 'sends':
        return session.sends(context, directive.fields, directive.text);
      case 'gets':
        return session.gets(context, directive.msgType, directive.fields, orders.orders);
      case 'place':
        return orders.place(directive);
      case 'cancel':
      case 'replace':
        return orders.change(directive);
      case 'respond':
        await session.requireInSync(context);
        return orders.respond(directive);
      case 'check':
        await session.requireInSync(context);
        if (await orders.collectOwed()) await session.requireInSync(context);
        await this.oms.catchUp?.();
        orders.checkUnasked();
        if (directive.key !== undefined) books.checkOutcome(directive.key, directive.outcome);
        return books.check();
      case 'logout':
      case 'reset':
      case 'restart':
      case 'leaves':
      case 'objects':
      case 'probes':
      case 'paces':
        return session[directive.verb](context);
      default:
    }
  }

  /** Whether a case went wrong only because the exchange cancelled an order at a disconnect, as the session asked. */
  private lostOrderExplains(error: unknown, { steps }: Case, { orders }: OrderSteps): boolean {
    const { client, venue, problems } = this.monitor;
    const rule = error instanceof ProblemFound ? error.problem.rule : undefined;
    const isAtVenue = rule === 'outcome' || (error instanceof ScriptFailure && error.message.endsWith('was refused.'));
    // A reset discards the report of that cancel, so the OMS cannot know of it.
    const isUntold =
      rule === 'books' && steps.some((step) => step.kind === 'directive' && step.directive.verb === 'reset');
    if (!(isAtVenue || isUntold) || problems.some(({ isAdvised }) => !isAdvised)) return false;
    return [...orders.byKey.values()].some((placed) => {
      const state = orders.atVenue(placed);
      const order = state?.ending === 'cancelled' && { state, asSent: venue.orderContext(state.id)?.asSent };
      return order && client.exchange?.cancelsOnDisconnect(client, venue.market, order);
    });
  }

  private async outcomeOf(
    caught: unknown,
    testCase: Case,
    context: ScriptContext,
    current: Statement,
    hasBegun: boolean,
  ): Promise<Outcome> {
    const { monitor, oms } = this;
    if (caught instanceof Unsupported) return { status: 'skipped', remark: caught.message };
    const driverOutput = (await oms.errorOutput?.()) ?? [];
    // A driver that has crashed explains whatever else went wrong.
    const error = failureOf(oms) ?? caught;
    const thrown = problemIn(error);
    monitor.endCase();
    // A wait that ran out is often the symptom of something that the monitors saw.
    const seen = error instanceof ScriptFailure ? monitor.problems.find(({ isAdvised }) => !isAdvised) : undefined;
    const problem = monitor.guard.isFlooded ? FLOOD : (seen ?? thrown);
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
    if (monitor.guard.isFlooded && (++this.floods >= MAX_FLOODS || !hasBegun))
      this.abandoned = 'the OMS floods the session';
    const failure = diagnose({
      testCase,
      statement: error instanceof ScriptFailure ? error.statement : current,
      exchange,
      problem: { ...problem, pairs: problem.pairs && monitor.onWire(problem.pairs) },
      others: [thrown, ...monitor.problems],
      transcript: context.transcript,
      venueWarnings: venueWarnings.map(({ text }) => text),
      driverOutput: error instanceof DriverFailure ? [] : driverOutput,
      setting: hint?.text,
      hasBegun,
      isAttended: oms.isAttended ?? false,
    });
    this.session.needsReset ||= !problem.isAdvised && !oms.keepsSessionAfter?.(problem);
    if (error instanceof DriverFailure) await this.recoverFrom(testCase);
    else if (!hasBegun) this.abandoned ??= 'the OMS did not log on';
    const isAdvised = testCase.isAdvised || problem.isAdvised;
    return { status: isAdvised && !this.options.isStrict ? 'warned' : 'failed', failure };
  }

  /** A driver that an advised case has crashed is started again, so that the other cases still run. */
  private async recoverFrom({ isAdvised }: Case): Promise<void> {
    const { oms } = this;
    if (isAdvised && ++this.driverRestarts <= MAX_DRIVER_RESTARTS && (await oms.startAgain?.())) this.monitor.restart();
    else this.abandoned = oms.whyLost;
  }

  /** A driver that was started again remembers nothing, so it may use its old ClOrdIDs. */
  private forgetOrders(): void {
    const { venue, client } = this.monitor;
    venue.turn(() => client.orderIds.keepOnly(() => false));
    this.throttled.length = 0;
  }

  /** Clears the venue's orders, faults, halts and auctions, then waits for the OMS to read the resulting reports. */
  private async cleanUp(context: ScriptContext): Promise<void> {
    const { monitor, session } = this;
    const { venue, client } = monitor;
    const { market, clients } = venue;
    monitor.begin([]);
    this.oms.beginCase?.([], monitor.report);
    venue.turn(() => {
      for (const each of clients.values()) {
        each.clearFaults();
        if (each !== client) each.orderIds.keepOnly(() => false);
      }
      client.setStyle(client.usualStyle);
      if (!market.queries.isOpen) market.open();
      for (const symbol of market.queries.haltedSymbols) market.execute({ kind: 'resume', symbol });
      market.clear(ON_DEMAND, [], Date.now());
    });
    if (this.abandoned || (session.needsReset && !this.oms.keepsOwnSession)) return;
    // If the OMS does not keep up here, no case fails. The next case just starts a new session.
    context.timeoutMs = this.options.limits.stepMs;
    session.needsReset = !monitor.isLoggedOn || !(await session.isInSync(context).catch(() => false));
    await this.oms.catchUp?.().catch(() => undefined);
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
  if (error instanceof ScriptFailure) return { rule: 'step', text: error.message, details: error.details };
  if (error instanceof DriverFailure || error instanceof InstructionError)
    return { rule: 'driver', text: error.message };
  throw error;
}

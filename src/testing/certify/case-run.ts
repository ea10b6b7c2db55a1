import { setImmediate } from 'node:timers/promises';
import { fromWire } from '../../common/text.js';
import { builtInDictionary } from '../../fix/dictionary/built-in.js';
import { Tag } from '../../fix/tags.js';
import { Player } from '../script/player.js';
import { ScriptContext } from '../script/script-context.js';
import type { OwnTarget, Target } from '../script/target.js';
import { BooksCheck } from './books-check.js';
import { type Case, type CaseStep, directiveOf } from './cases.js';
import type { Problem } from './checks/problem.js';
import { SessionLog } from './checks/session-log.js';
import type { SessionMonitor } from './checks/session-monitor.js';
import type { SessionName } from './checks/side.js';
import { CaseCustomers } from './customer/case-customers.js';
import type { CustomerSteps } from './customer/customer-steps.js';
import type { FixCustomer } from './customer/fix-customer.js';
import { BooksDiagnosis } from './diagnosis/books-diagnosis.js';
import type { TrackRecord } from './diagnosis/track-record.js';
import type { Change, Directive, Fields, Placement, Requirement } from './directives.js';
import { type Oms, Unsupported } from './oms/oms.js';
import { OrderSteps } from './order-steps.js';
import type { Patience } from './patience.js';
import { keyInRound, type PlacedOrder } from './placed-orders.js';
import type { Profile } from './profile.js';
import { type SessionSteps, USUAL_HEART_BT_INT } from './session-steps.js';
import type { VenueSteps } from './venue-steps.js';

/**
 * Most steps never wait, and a long run of them would hold up every timer, socket and signal. So the certifier pauses
 * after this long. A pause lets the OMS close a gap, so a case that has opened one gets longer.
 */
const MAX_BUSY_MS = { usual: 200, inGap: 5000 };
/** The OMS gets the time of one more step for each of this many steps that a `repeat` plays. */
const STEPS_PER_TIMEOUT = 2000;
/** Within a `repeat`, sizes rise by one in each round, so that the orders can be told apart. They start again after this. */
const SIZES = 997;
const VARIABLE = /\$\{\s*(\w+?)(_seq|_clordid|_customer_clordid|_fill\d*)?\s*\}/g;
/** The statements that describe a case, and are no step of it. */
const ABOUT_THE_CASE = ['requires', 'mend', 'title', 'advised', 'optional', 'stocks'];

/** What all the cases of a run are played with. */
export interface Stage {
  readonly oms: Oms;
  readonly hub: FixCustomer | undefined;
  readonly profile: Profile;
  readonly features: readonly Requirement[];
  readonly stepMs: number;
  readonly target: OwnTarget;
  readonly venue: VenueSteps;
  readonly customers: ReadonlyMap<SessionName, CustomerSteps>;
  readonly record: TrackRecord;
  readonly patience: Patience;
  readonly throttled: PlacedOrder[];
}

/** Plays the steps of one case. */
export class CaseRun {
  readonly context: ScriptContext;
  readonly problems: Problem[] = [];
  readonly notes = new Set<string>();
  readonly orders: OrderSteps;
  readonly books: BooksCheck;
  readonly player: Player;
  hasBegun = false;
  /** The connection on which the case began. */
  firstLink: unknown;
  private readonly customers: CaseCustomers | undefined;
  private readonly logs = new Map<SessionMonitor, SessionLog>();
  /** The session that statements apply to, as the last `on` set it. */
  private side: SessionName = 'venue';
  private next = 0;
  private round = 0;
  private pausedAt = 0;
  /** How often the sessions had been reset when the case stopped at a `later`. */
  private resets: number | undefined;

  constructor(
    readonly testCase: Case,
    prefix: string,
    private readonly stage: Stage,
  ) {
    const { oms, hub, profile, venue, record, patience, stepMs, throttled } = stage;
    const { monitor } = venue;
    const call: Target['call'] = (method, path, body, isRead) =>
      this.customers?.control(method, path, body) ?? stage.target.call(method, path, body, isRead);
    const context = (this.context = new ScriptContext({ ...stage.target, call }, builtInDictionary(), stepMs));
    const isGuessed = hub !== undefined && !profile.supports && testCase.requires.length > 0;
    const mayDecline = testCase.isAdvised || isGuessed;
    const onRequest = (key: string, isSent: boolean): Partial<Problem> | undefined =>
      this.customers?.onRequest(key, isSent);
    const orders = (this.orders = new OrderSteps(context, oms, monitor, {
      profile,
      prefix,
      mayDecline,
      throttled,
      onRequest,
    }));
    const diagnosis = new BooksDiagnosis(monitor, orders.orders, venue.evidence, record);
    const books = (this.books = new BooksCheck(context, oms, monitor, orders, { prefix, patience, stepMs, diagnosis }));
    this.customers =
      hub &&
      new CaseCustomers(
        { context, hub, monitor, orders, books, diagnosis, prefix, record, stepMs },
        stage.customers,
        testCase.isAdvised,
      );
    this.player = new Player(context);
  }

  /** Plays to the end, or to a `later`. Returns how long that statement says to wait. Throws at the first failure. */
  async play(): Promise<number | undefined> {
    const { steps } = this.testCase;
    await this.begin();
    for (let step; (step = steps[this.next++]);) {
      const directive = directiveOf(step);
      if (directive?.verb === 'optional' && !directive.features.every((each) => this.stage.features.includes(each)))
        this.next++;
      await this.step(step);
      if (directive?.verb === 'repeat') await this.repeat(directive.count);
      if (directive?.verb === 'later') return this.pause(directive.ms);
    }
    await this.player.finish();
    this.end();
    this.stage.venue.monitor.watch.throwAnyProblem();
    for (const session of this.sessions) session.evidence.noteCase();
    return undefined;
  }

  /** Makes the checks that wait for the end of a case. */
  end(): void {
    for (const { monitor } of this.sessions) monitor.endCase();
  }

  private get sessions(): SessionSteps[] {
    return [this.stage.venue, ...this.stage.customers.values()];
  }

  private get session(): SessionSteps {
    return this.side === 'venue' ? this.stage.venue : this.requireCustomers().session(this.side);
  }

  private requireCustomers(): CaseCustomers {
    if (!this.customers) throw new Unsupported('it needs --via-fix');
    return this.customers;
  }

  private async begin(): Promise<void> {
    const { context, stage, logs, testCase } = this;
    const { monitor } = stage.venue;
    context.current = { place: { file: testCase.file, line: 1, column: 1 }, lastLine: 1, text: 'oms connect' };
    monitor.watch.begin(context, this.problems, this.notes);
    for (const each of this.sessions) {
      const log = logs.get(each.monitor) ?? new SessionLog();
      logs.set(each.monitor, log);
      each.monitor.begin(log);
    }
    this.hasBegun = false;
    stage.oms.beginCase?.();
    stage.oms.checkAlive();
    await this.customers?.begin();
    await stage.venue.connect(context, USUAL_HEART_BT_INT);
    this.hasBegun = true;
    this.firstLink ??= monitor.client.session.link;
    if (stage.features.includes('positions')) await this.books.notePositions();
    this.orders.checkUnasked();
    const asksForResend = testCase.steps.slice(this.next).some(({ text }) => text.includes('resend-request'));
    if (asksForResend && (this.resets ?? this.countResets()) !== this.countResets())
      throw new Unsupported('a sequence was reset while the case waited');
    this.pausedAt = performance.now();
  }

  private pause(ms: number): number {
    this.end();
    this.stage.venue.monitor.watch.throwAnyProblem();
    this.resets = this.countResets();
    const { orders, unasked } = this.orders;
    unasked.mayCancel ||=
      this.customers !== undefined || [...orders.byKey.values()].some((each) => orders.answersTo(each).length === 0);
    orders.noteNumbers();
    this.stage.venue.monitor.pause();
    return ms;
  }

  private countResets(): number {
    // A second customer's first Logon resets its session, so that one is left out.
    return this.sessions.slice(0, 2).reduce((sum, { monitor }) => sum + monitor.deliveries.era.resets, 0);
  }

  /** Steps that never wait for the OMS are sent together, so that it finds many messages in one read. */
  private async repeat(count: number): Promise<void> {
    const { context, stage } = this;
    const { steps } = this.testCase;
    const end = steps.findIndex((step, index) => index >= this.next && directiveOf(step)?.verb === 'end');
    const body = steps.slice(this.next, end);
    const isBurst = body.every((step) => step.kind === 'api' || directiveOf(step)?.verb === 'place');
    const senders = body.some(({ kind }) => kind === 'api') ? [stage.venue] : [...stage.customers.values()];
    const links = isBurst ? senders.map(({ monitor: { side } }) => ({ side, link: side.party.session.link })) : [];
    const cork = (isCorked: boolean): void => links.forEach(({ side, link }) => side.turn(() => link?.cork(isCorked)));
    for (const { monitor } of this.sessions) monitor.guard.grant(count * body.length);
    if (isBurst)
      context.timeoutMs = Math.max(
        context.timeoutMs,
        Math.round(stage.stepMs * (1 + (count * body.length) / STEPS_PER_TIMEOUT)),
      );
    cork(true);
    try {
      for (this.round = 1; this.round <= count; this.round++) {
        context.takesNotes = this.round === 1;
        for (const step of body) await this.step(step, isBurst);
      }
    } finally {
      [this.round, this.next, context.takesNotes] = [0, end + 1, true];
      cork(false);
    }
    await this.collectOrders();
  }

  private async step(step: CaseStep, isInBurst = false): Promise<void> {
    const { context, stage } = this;
    const { monitor } = stage.venue;
    if (performance.now() - this.pausedAt > MAX_BUSY_MS[monitor.conduct.hasOwnGap && !isInBurst ? 'inGap' : 'usual']) {
      await setImmediate();
      this.pausedAt = performance.now();
    }
    for (const each of this.sessions) each.monitor.guard.beginStep();
    this.setVariables(step.kind === 'expect' ? step.expectations.map(({ text }) => text).join() : step.text);
    if (step.kind === 'directive') {
      context.current = step;
      if (!ABOUT_THE_CASE.includes(step.directive.verb)) context.note(step.text);
      await this.direct(step.directive, isInBurst);
      await context.settle();
      if (!isInBurst) this.pausedAt = performance.now();
    } else await this.player.play([step]);
    if (step.kind === 'api' && step.path[0] === '/api/day/next') monitor.deliveries.note('days');
    monitor.watch.throwAnyProblem();
  }

  /** Gives a value to each variable of an order that a statement names. */
  private setVariables(statement: string): void {
    const { orders } = this.orders;
    if (this.round < 2) orders.noteNumbers();
    for (const [, name = '', suffix = ''] of statement.toLowerCase().matchAll(VARIABLE)) {
      // An order's own name may end like a variable.
      const [key, part] =
        suffix !== '' && orders.byKey.has(name + suffix)
          ? [name + suffix, '']
          : [orders.resolve(name, this.round), suffix];
      const placed = orders.byKey.get(key);
      const value =
        part === '_customer_clordid' ? this.customers?.clOrdIdOf(key) : placed && orders.valueOf(placed, part);
      if (value !== undefined) this.context.saved.set(name + suffix, value);
    }
  }

  private async direct(directive: Directive, isInBurst: boolean): Promise<void> {
    const { context, session, orders } = this;
    const { venue } = this.stage;
    switch (directive.verb) {
      case 'on':
        this.side = directive.session;
        return this.side === 'venue' ? undefined : this.requireCustomers().use(this.side);
      case 'may':
        return void session.monitor.conduct.allowed.add(directive.action);
      case 'connect':
        return session.connect(context, directive.heartBtInt);
      case 'begins':
        await venue[directive.action === 'logon' ? 'beginLogon' : 'beginLogout'](context);
        return;
      case 'stays':
        return session.stays(directive.ms);
      case 'sends':
        return session.sends(context, directive.fields, directive.text);
      case 'gets':
        return venue.gets(context, directive.msgType, directive.fields, orders.orders);
      case 'place':
      case 'cancel':
      case 'replace':
        return this.request(this.inRound(directive), isInBurst);
      case 'respond':
        await venue.requireInSync(context);
        return orders.respond(directive);
      case 'check':
        return this.check(directive);
      case 'restart':
        return venue.restart(context);
      case 'logout':
      case 'reset':
        if (session !== venue) this.customers?.noteAbsence();
        return session[directive.verb](context);
      case 'leaves':
      case 'objects':
      case 'probes':
        return session[directive.verb](context);
      case 'paces':
        return session.paces();
      default:
    }
  }

  private inRound(request: Placement | Change): Placement | Change {
    const { round } = this;
    const key =
      request.verb === 'place' ? keyInRound(request.key, round) : this.orders.orders.resolve(request.key, round);
    if (request.verb === 'cancel') return { ...request, key };
    const qty = request.terms.qty + (Math.max(0, round - 1) % SIZES);
    return request.verb === 'place'
      ? { ...request, key, terms: { ...request.terms, qty } }
      : { ...request, key, terms: { ...request.terms, qty } };
  }

  private async request(request: Placement | Change, isInBurst: boolean): Promise<void> {
    const { orders, context, side } = this;
    const filledIn = (value: string): string =>
      value.replace(/\$\{\s*(\w+)\s*\}/g, (_, name: string) => fromWire(context.saved.get(name.toLowerCase()) ?? ''));
    const fields: Fields = new Map([...request.fields].map(([tag, value]) => [tag, value && filledIn(value)]));
    if (request.isRefused)
      return this.requireCustomers().refuses(
        orders.instructionFor(request),
        side,
        fields,
        fields.get(Tag.PossResend) !== 'Y',
      );
    if (request.verb === 'place') {
      await orders.place(request, side, fields);
      if (!isInBurst && !request.isOptional) await this.collectOrders();
    } else if (await orders.change(request, fields)) {
      if (!request.isOptional) await this.customers?.recover();
      await orders.collectChange(request);
    }
  }

  private async collectOrders(): Promise<void> {
    if (!this.orders.owesOrders) return;
    await this.customers?.recover();
    await this.orders.collectOrders(false);
  }

  private async check({ key, outcome }: Directive & { readonly verb: 'check' }): Promise<void> {
    const { context, orders, books, customers } = this;
    const { venue } = this.stage;
    await customers?.recover();
    await venue.requireInSync(context);
    if (await orders.collectOwed()) await venue.requireInSync(context);
    const isTold = (await customers?.catchUp()) ?? true;
    orders.checkUnasked();
    if (key !== undefined) books.checkOutcome(orders.orders.resolve(key, this.round), outcome);
    if (!isTold) return;
    await books.check().finally(() => customers?.compareReports());
    await customers?.checkAnswers();
  }
}

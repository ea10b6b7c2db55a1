import type { Answer } from '../../../venue/control/routes.js';
import type { ScriptContext } from '../../script/script-context.js';
import type { BooksCheck } from '../books-check.js';
import { type Problem, ProblemFound } from '../checks/problem.js';
import type { SessionName } from '../checks/side.js';
import type { VenueMonitor } from '../checks/venue-monitor.js';
import type { BooksDiagnosis } from '../diagnosis/books-diagnosis.js';
import type { TrackRecord } from '../diagnosis/track-record.js';
import type { Fields } from '../directives.js';
import { type OrderInstruction, Unsupported } from '../oms/oms.js';
import type { OrderSteps } from '../order-steps.js';
import { USUAL_HEART_BT_INT } from '../session-steps.js';
import type { CustomerSteps } from './customer-steps.js';
import type { FixCustomer } from './fix-customer.js';
import { HubCheck } from './hub-check.js';
import { Refusal } from './refusal.js';

const SESSION_PATH = /^\/api\/sessions\/(customer|secondCustomer)\/([\w-]+)$/;
const ABSENCE = {
  id: 'customerAway',
  fact: 'came while the customer was away, or just before that',
  duty: "Keep a customer's orders and reports across its connections, and resend the reports when it asks.",
};
const UPSET = { id: 'customerFault', fact: "came around a fault on the customer's session" };

interface Parts {
  readonly context: ScriptContext;
  readonly hub: FixCustomer;
  readonly monitor: VenueMonitor;
  readonly orders: OrderSteps;
  readonly books: BooksCheck;
  readonly diagnosis: BooksDiagnosis;
  readonly record: TrackRecord;
  readonly prefix: string;
  readonly stepMs: number;
}

/** The customers' part in one case. */
export class CaseCustomers {
  /** The sessions that the case uses, and how many Logons each had seen when it was last checked. */
  private readonly inUse = new Map<CustomerSteps, number>();
  private readonly hubCheck: HubCheck;

  constructor(
    private readonly parts: Parts,
    private readonly sessions: ReadonlyMap<SessionName, CustomerSteps>,
    private readonly isAdvised: boolean,
  ) {
    this.hubCheck = new HubCheck(parts.hub, parts.monitor, parts.orders.orders, parts.prefix);
  }

  session(name: SessionName): CustomerSteps {
    const session = this.sessions.get(name === 'venue' ? 'customer' : name);
    if (!session) throw new Unsupported('the profile names no second customer');
    return session;
  }

  async begin(): Promise<void> {
    for (const session of new Set([this.session('customer'), ...this.inUse.keys()])) await this.connect(session);
  }

  async use(name: SessionName): Promise<void> {
    if (!this.inUse.has(this.session(name))) await this.connect(this.session(name));
  }

  /** Answers a call of the control API if it is about a customer's session. */
  control(method: string, path: string, body: unknown): Promise<Answer> | undefined {
    const [, name, action = ''] = SESSION_PATH.exec(path) ?? [];
    if (name === undefined) return undefined;
    this.parts.diagnosis.upsets.set(UPSET.id, UPSET);
    return Promise.resolve(this.session(name as SessionName).control(method, action, body));
  }

  noteAbsence(): void {
    const { diagnosis, orders } = this.parts;
    diagnosis.upsets.delete(UPSET.id);
    diagnosis.upsets.set(ABSENCE.id, {
      ...ABSENCE,
      until: () => Math.max(...[...this.inUse.keys()].map((each) => each.presentSince)),
    });
    orders.unasked.mayCancel = true;
  }

  clOrdIdOf(key: string): string {
    return this.parts.hub.find(this.parts.prefix + key).view.order.clOrdId;
  }

  /** Lets the OMS recover any request that a fault has kept from it. */
  async recover(): Promise<void> {
    for (const session of this.inUse.keys())
      if (session.isDisturbed && !session.customer.isAway) await this.sync(session);
  }

  /** Reads all that the OMS has sent to its customers so far. Returns false if one of them is logged out. */
  async catchUp(): Promise<boolean> {
    const sessions = [...this.inUse.keys()];
    for (const session of sessions) if (!session.customer.isAway) await this.sync(session);
    return !sessions.some(({ customer }) => customer.isAway);
  }

  compareReports(): void {
    this.hubCheck.compareReports();
  }

  /** Waits until each of the customers' requests has its answer, and reports one that does not get it. */
  async checkAnswers(): Promise<void> {
    const { books, monitor, stepMs } = this.parts;
    const problem = await books.poll(stepMs, true, () => {
      const found = this.hubCheck.findUnanswered();
      return Promise.resolve(found && { state: found.text, explain: () => found });
    });
    this.compareReports();
    if (!problem) return;
    this.hubCheck.giveUp();
    monitor.watch.report(problem);
  }

  refuses(instruction: OrderInstruction, by: SessionName, fields: Fields, needsAnswer: boolean): Promise<void> {
    const { context, monitor, hub, record } = this.parts;
    return new Refusal(context, monitor, this.session(by), record).check(
      () => hub.sendBad(instruction, by, fields),
      needsAnswer,
    );
  }

  /** Notes whether the OMS has passed on the latest request for an order. If not, returns what may explain that. */
  onRequest(key: string, isSent: boolean): Partial<Problem> | undefined {
    const { view, customer } = this.parts.hub.find(this.parts.prefix + key);
    const { evidence } = [...this.sessions.values()].find((each) => each.customer === customer) ?? {};
    const { clOrdId = '' } = view.requests.at(-1) ?? {};
    if (!isSent) return evidence?.ofRequest(clOrdId, view.requests.at(-1)?.answer?.pairs);
    evidence?.noteRequest(clOrdId);
    return undefined;
  }

  private async connect(session: CustomerSteps): Promise<void> {
    await session.connect(this.parts.context, USUAL_HEART_BT_INT);
    this.inUse.set(session, session.monitor.deliveries.era.logons);
  }

  /** A required case only warns of a customer's session that is out of step, and leaves the verdict to the books. */
  private async sync(session: CustomerSteps): Promise<void> {
    const { context, monitor } = this.parts;
    await session.requireInSync(context).catch((error: unknown) => {
      if (this.isAdvised || !(error instanceof ProblemFound) || error.problem.rule !== 'sync') throw error;
      monitor.watch.report({ ...error.problem, isAdvised: true });
    });
    const { logons } = session.monitor.deliveries.era;
    if (logons !== this.inUse.get(session)) this.noteAbsence();
    this.inUse.set(session, logons);
  }
}

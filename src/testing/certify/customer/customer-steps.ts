import { fromWire } from '../../../common/text.js';
import { valueOf } from '../../../fix/codec/pairs.js';
import { MsgType, Tag } from '../../../fix/tags.js';
import { REQUEST_FAULTS } from '../../../gateway/request-gate.js';
import { LINE_ACTIONS, setFault } from '../../../venue/control/line-actions.js';
import { HttpError, readInput } from '../../../venue/control/route.js';
import { type Answer, answerToError } from '../../../venue/control/routes.js';
import { checkedFault } from '../../../venue/settings/fault-schema.js';
import type { ScriptContext } from '../../script/script-context.js';
import { ProblemFound } from '../checks/problem.js';
import type { TrackRecord } from '../diagnosis/track-record.js';
import { DriverFailure, type Oms, Unsupported } from '../oms/oms.js';
import { SessionSteps, USUAL_HEART_BT_INT } from '../session-steps.js';
import type { TimeLimits } from '../time-limits.js';
import type { Customer } from './customer.js';

/** An acceptor may need a moment to notice that the last connection has ended, so a retry comes soon at first. */
const RETRY_MS = { first: 10, most: 250 };
const VENUE_ONLY_FAULTS: readonly string[] = [...REQUEST_FAULTS, 'refuseLogon', 'logonTooLow'];

/** The steps on a customer's session, where we are the initiator. */
export class CustomerSteps extends SessionSteps {
  private loggedOnAt: number | undefined;
  /** Set once the OMS has shown that it answers no TestRequest here, so that no later check waits for one. */
  private isDeaf = false;

  constructor(
    oms: Oms,
    readonly customer: Customer,
    record: TrackRecord,
    private readonly limits: TimeLimits,
  ) {
    super(oms, customer.monitor, record);
    this.monitor.remind = () => Promise.resolve(this.customer.line.call(false, this.heartBtInt));
  }

  /** Whether the OMS may lack one of the customer's requests until a check of the session shows it the gap. */
  get isDisturbed(): boolean {
    return this.monitor.hasFaulted || !this.monitor.isLoggedOn;
  }

  /** When the customer last logged on. Infinity while it is away. */
  get presentSince(): number {
    return this.monitor.isLoggedOn ? (this.loggedOnAt ?? 0) : Infinity;
  }

  async connect(context: ScriptContext, heartBtInt = this.heartBtInt): Promise<void> {
    const { monitor, customer, needsReset } = this;
    const isUsual = heartBtInt === USUAL_HEART_BT_INT;
    this.checkedLink = this.link;
    customer.isAway = false;
    if (!needsReset && heartBtInt === this.heartBtInt && monitor.isLoggedOn) return;
    await this.leave(context);
    if (needsReset) {
      monitor.restart();
      customer.book.forgetSeqNums();
    }
    const waitMs = this.loggedOnAt ? context.timeoutMs : this.limits.startMs;
    const refusal = await this.logOn(needsReset, heartBtInt, waitMs);
    const answer = monitor.log.fromOms.findLast(({ msgType }) => msgType === MsgType.Logon);
    this.heartBtInt = heartBtInt;
    if (!isUsual && (refusal !== undefined || Number(valueOf(answer?.pairs ?? [], Tag.HeartBtInt)) !== heartBtInt))
      throw new Unsupported(`the OMS does not give its customer a HeartBtInt of ${heartBtInt}`);
    const text = `The OMS at ${customer.line.address} did not let its customer log on in ${waitMs} ms: ${refusal ?? ''}.`;
    if (refusal !== undefined && needsReset) throw new DriverFailure(text);
    if (refusal !== undefined) throw new ProblemFound(monitor.located({ rule: 'logon', text, isUnexplained: true }));
    [this.needsReset, this.loggedOnAt] = [false, performance.now()];
    await this.requireInSync(context);
    this.noteConnected();
  }

  /** Cases that say nothing of the customer's session only warn if it cannot be checked, and go on without that. */
  override async requireInSync(context: ScriptContext): Promise<void> {
    await this.connect(context);
    if (this.isDeaf || (await this.isInSync(context))) return;
    const problem = this.outOfSync(context);
    this.isDeaf = this.monitor.syncs === 0;
    if (!this.isDeaf) throw new ProblemFound(problem);
    this.monitor.watch.report({ ...problem, isAdvised: true });
  }

  override isInSync(context: ScriptContext): Promise<boolean> {
    return this.isDeaf ? Promise.resolve(true) : super.isInSync(context);
  }

  async logout(context: ScriptContext): Promise<void> {
    const { monitor, customer } = this;
    customer.isAway = true;
    if (!monitor.isLoggedOn) return;
    monitor.side.turn(() => customer.line.party.protocol?.logout(undefined));
    const answer = await monitor.claim(({ msgType }) => msgType === MsgType.Logout, context.timeoutMs);
    if (!answer) this.miss(`The OMS did not answer the customer's Logout in ${context.timeoutMs} ms.`);
    await monitor.watch.until(() => !monitor.isLoggedOn, context.timeoutMs);
  }

  /** Carries out what the control API would do to one of the venue's sessions. */
  control(method: string, action: string, body: unknown): Answer {
    const { line } = this.customer;
    const act = (): void => {
      if (action === 'faults' && method === 'DELETE') return line.party.clearFaults();
      if (action === 'faults') {
        const fault = readInput(checkedFault, body);
        if (VENUE_ONLY_FAULTS.includes(fault.kind))
          throw new HttpError(400, `Only a venue can have a ${fault.kind} fault.`);
        return setFault(line.party, fault);
      }
      const known = LINE_ACTIONS.find(({ name }) => name === action);
      if (!known || method !== 'POST') throw new HttpError(404, `A customer cannot do "${action}".`);
      known.act(line.party, readInput(known.input, body));
    };
    try {
      line.turn(act);
      this.monitor.hasFaulted = true;
      return { status: 200, body: {} };
    } catch (error) {
      if (error instanceof HttpError) return answerToError(error);
      throw error;
    }
  }

  protected logonMs({ timeoutMs }: ScriptContext): number {
    return timeoutMs;
  }

  private async leave({ timeoutMs }: ScriptContext): Promise<void> {
    const { monitor } = this;
    monitor.side.turn(() => this.customer.line.party.protocol?.logout(undefined));
    await monitor.watch.until(() => !monitor.isLoggedOn, timeoutMs);
  }

  /** Tries again until the OMS is up. Returns why not, if it never is. */
  private async logOn(resets: boolean, heartBtInt: number, waitMs: number): Promise<string | undefined> {
    const { monitor } = this;
    const { line } = this.customer;
    const from = monitor.log.fromOms.length;
    const deadline = performance.now() + waitMs;
    for (let pauseMs = RETRY_MS.first; performance.now() < deadline; pauseMs = Math.min(2 * pauseMs, RETRY_MS.most)) {
      if (resets) monitor.restart();
      line.call(resets, heartBtInt);
      await monitor.watch.until(() => monitor.isLoggedOn || !line.isConnected, this.limits.stepMs);
      if (monitor.isLoggedOn) return undefined;
      await monitor.watch.until(() => false, pauseMs);
    }
    const logout = monitor.log.fromOms.slice(from).findLast(({ msgType }) => msgType === MsgType.Logout);
    if (logout) return fromWire(valueOf(logout.pairs, Tag.Text) ?? 'it answered with a Logout');
    return line.error ?? `it did not answer the Logon${this.loggedOnAt ? '' : '. Check "customer" in the profile'}`;
  }
}

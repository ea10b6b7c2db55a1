import { Draft } from '../../fix/dialect/draft.js';
import { MsgType, SESSION_MSG_TYPES } from '../../fix/tags.js';
import { save } from '../script/expectations.js';
import { compare } from '../script/matching.js';
import type { Field } from '../script/script.js';
import type { ScriptContext } from '../script/script-context.js';
import { type Problem, ProblemFound } from './checks/problem.js';
import type { OmsMessage } from './checks/session-log.js';
import type { SessionMonitor } from './checks/session-monitor.js';
import { SessionEvidence } from './diagnosis/session-evidence.js';
import type { TrackRecord } from './diagnosis/track-record.js';
import type { Oms } from './oms/oms.js';

export const USUAL_HEART_BT_INT = 30;
/** How much later than HeartBtInt an OMS may notice a silence, or send a Heartbeat. */
const TRANSMISSION_MS = 5000;
const CHATTER_MS = 300;
/** `oms paces` accepts a Heartbeat interval between these multiples of HeartBtInt. */
const PACE = { fastest: 0.2, slowest: 1.75 };

/** Runs the statements of a case that are about one of the OMS's sessions, and keeps that session up between cases. */
export abstract class SessionSteps<Monitor extends SessionMonitor = SessionMonitor> {
  /** Whether the next case must start a new session. */
  needsReset = true;
  readonly evidence: SessionEvidence;
  protected heartBtInt = USUAL_HEART_BT_INT;
  /** The connection on which the OMS was last found logged on. */
  protected checkedLink: unknown;

  constructor(
    protected readonly oms: Oms,
    readonly monitor: Monitor,
    record: TrackRecord,
  ) {
    this.evidence = new SessionEvidence(monitor, record);
  }

  /** Brings the session up, unless it is, and waits until it is in sync. */
  abstract connect(context: ScriptContext, heartBtInt?: number): Promise<void>;

  abstract logout(context: ScriptContext): Promise<void>;

  /** Ends the session, and starts it again with both sequences at 1. */
  async reset(context: ScriptContext): Promise<void> {
    this.needsReset = true;
    await this.connect(context);
  }

  async isInSync(context: ScriptContext): Promise<boolean> {
    const notePass = this.evidence.beforeCheck();
    const isInSync = await this.monitor.isInSync(context.timeoutMs, this.logonMs(context));
    if (isInSync) notePass();
    return isInSync;
  }

  /** FIX lets an OMS drop a faulty connection and recover on the next, so this reconnects first if it has to. */
  async requireInSync(context: ScriptContext): Promise<void> {
    await this.connect(context);
    if (!(await this.isInSync(context))) throw new ProblemFound(this.outOfSync(context));
  }

  async sends(context: ScriptContext, fields: readonly Field[], text: string): Promise<void> {
    this.oms.show?.(`Your OMS should send ${text} by itself.`);
    const matches = ({ pairs }: OmsMessage): boolean => compare(fields, pairs, context).every((each) => each.matches);
    const sent = await this.monitor.claim(matches, context.timeoutMs);
    if (sent) save(context, compare(fields, sent.pairs, context));
    else this.miss(`The OMS did not send ${text} in ${context.timeoutMs} ms.`);
  }

  async leaves(context: ScriptContext): Promise<void> {
    this.oms.show?.('Your OMS should end the connection by itself.');
    // To give up a silent line, an OMS waits twice: before its TestRequest, and after it.
    const silenceMs = this.link?.wasMuted ? 2 * (this.heartBtInt * 1000 + TRANSMISSION_MS) : 0;
    const waitMs = context.timeoutMs + silenceMs;
    if (!(await this.monitor.watch.until(() => this.hasLeft(), waitMs)))
      this.miss(`The OMS did not end the connection in ${waitMs} ms.`);
  }

  async objects(context: ScriptContext): Promise<void> {
    const { watch, log, side } = this.monitor;
    const isObjection = ({ msgType, claimed }: OmsMessage): boolean =>
      !claimed && (msgType === MsgType.Reject || msgType === MsgType.Logout);
    this.oms.show?.('Your OMS should reject that message, or log out.');
    if (!(await watch.until(() => this.hasLeft() || log.fromOms.some(isObjection), context.timeoutMs)))
      this.miss(`The OMS neither rejected the message nor ended the connection in ${context.timeoutMs} ms.`);
    // The OMS may be about to leave. Dropping the line now spares the next step from racing with that.
    if (!this.hasLeft()) side.turn(() => this.link?.cut());
  }

  async stays(ms: number): Promise<void> {
    const endsAt = performance.now() + ms;
    const waitMs = Math.max(ms, this.heartBtInt * 1000 + TRANSMISSION_MS);
    const beats = await this.heartbeats(waitMs, ({ length }) => length > 0 && performance.now() >= endsAt);
    if (beats.length === 0)
      this.miss(`The OMS sent nothing of its own in ${waitMs} ms.`, [
        `expected a Heartbeat every ${this.heartBtInt} s, and none came`,
      ]);
  }

  /** Times the OMS's next Heartbeat from its last message. */
  async paces(): Promise<void> {
    const intervalMs = this.heartBtInt * 1000;
    const lastAt = this.monitor.log.fromOms.at(-1)?.receivedAt ?? performance.now();
    const [first] = await this.heartbeats(PACE.slowest * intervalMs, ({ length }) => length > 0);
    if (!first)
      this.miss(`The OMS sent no Heartbeat in ${PACE.slowest * intervalMs} ms, and HeartBtInt is ${this.heartBtInt}.`);
    // An OMS may beat on a fixed timer, so an early first Heartbeat proves nothing. An early second one does.
    else if (first.receivedAt - lastAt < PACE.fastest * intervalMs) {
      const more = await this.heartbeats(PACE.fastest * intervalMs, ({ length }) => length > 0);
      if (more.length > 0) this.miss(`The OMS sends Heartbeats far more often than every ${this.heartBtInt} s.`);
    }
  }

  /** Keeps quiet until the OMS sends a TestRequest. That is answered, so the OMS must then stay. */
  async probes(context: ScriptContext): Promise<void> {
    const { party } = this.monitor.side;
    const waitMs = this.heartBtInt * 1000 + TRANSMISSION_MS + context.timeoutMs;
    party.timers = 'none';
    const request = await this.monitor
      .claim(({ msgType }) => msgType === MsgType.TestRequest, waitMs)
      .finally(() => (party.timers = 'heartbeats'));
    if (!request) this.miss(`The OMS sent no TestRequest in ${waitMs} ms of silence.`);
  }

  protected get link(): Monitor['side']['party']['session']['link'] {
    return this.monitor.side.party.session.link;
  }

  protected abstract logonMs(context: ScriptContext): number;

  protected outOfSync({ timeoutMs }: ScriptContext): Problem {
    const { monitor } = this;
    const text = `The OMS was not in sync with the ${monitor.side.us} after ${timeoutMs} ms.`;
    const finding = monitor.isLoggedOn
      ? this.evidence.ofLostSync()
      : { details: ['expected it to be logged on, and it is not'], isUnexplained: true };
    return monitor.located({ rule: 'sync', text, ...finding });
  }

  /** The session is up and in sync. */
  protected noteConnected(): void {
    this.checkedLink = this.link;
    // The session messages so far must not satisfy a later "oms sends".
    for (const message of this.monitor.log.fromOms) message.claimed ||= SESSION_MSG_TYPES.includes(message.msgType);
  }

  /** Sends a message that needs no answer. */
  protected chatter(): void {
    this.monitor.side.party.sendOnce(new Draft(MsgType.Heartbeat));
  }

  /** The OMS did not do what a statement expects of it. */
  protected miss(text: string, details: readonly string[] = []): never {
    throw new ProblemFound(this.monitor.located({ rule: 'expectation', text, details, isUnexplained: true }));
  }

  /** Collects the OMS's own Heartbeats. We chatter meanwhile, so that only its own silence can prompt them. */
  private async heartbeats(waitMs: number, isEnough: (beats: readonly OmsMessage[]) => boolean): Promise<OmsMessage[]> {
    const { monitor } = this;
    const from = monitor.log.fromOms.length;
    const beats = (): OmsMessage[] =>
      monitor.log.fromOms.slice(from).filter(({ msgType }) => msgType !== MsgType.TestRequest || this.oms.isAttended);
    const chatter = setInterval(() => monitor.side.turn(() => this.chatter()), CHATTER_MS);
    await monitor.watch
      .until(() => !monitor.isLoggedOn || isEnough(beats()), waitMs)
      .finally(() => clearInterval(chatter));
    if (!monitor.isLoggedOn) this.miss('The session ended while it was idle.');
    return beats();
  }

  private hasLeft(): boolean {
    return this.link !== this.checkedLink;
  }
}

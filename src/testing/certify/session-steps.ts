import { type Pair, valueOf } from '../../fix/codec/pairs.js';
import { Draft } from '../../fix/dialect/draft.js';
import { MsgType, SESSION_MSG_TYPES, Tag } from '../../fix/tags.js';
import { save } from '../script/expectations.js';
import { compare, textOf } from '../script/matching.js';
import type { Field } from '../script/script.js';
import type { ScriptContext } from '../script/script-context.js';
import { ProblemFound } from './checks/problem.js';
import type { OmsMessage, SessionMonitor } from './checks/session-monitor.js';
import { occasionOf } from './exchange/action-fit.js';
import { type Oms, type SessionControl, Unsupported } from './oms/oms.js';
import type { PlacedOrders } from './placed-orders.js';
import type { Profile } from './profile.js';
import { SLOW_START, type TimeLimits } from './time-limits.js';

const USUAL_HEART_BT_INT = 30;
/** How much later than HeartBtInt an OMS may notice a silence, or send a Heartbeat. */
const TRANSMISSION_MS = 5000;
const SLOW_RECONNECT =
  'If its engine waits long between attempts to connect, shorten that wait: ReconnectInterval in QuickFIX';
const NOT_REPEATED: readonly number[] = [Tag.PossDupFlag, Tag.OrigSendingTime, Tag.PossResend, Tag.CheckSum];
const CHATTER_MS = 300;
/** `oms paces` accepts a Heartbeat interval between these multiples of HeartBtInt. */
const PACE = { fastest: 0.2, slowest: 1.75 };

/** Runs the statements of a case that are about the OMS's session, and keeps that session up between cases. */
export class SessionSteps {
  /** Whether the next case must start a new session. */
  needsReset = true;
  private heartBtInt = USUAL_HEART_BT_INT;
  private hasLoggedOn = false;
  /** The connection on which the OMS was last found logged on. */
  private checkedLink: unknown;
  private readonly control: SessionControl;

  constructor(
    private readonly oms: Oms,
    private readonly monitor: SessionMonitor,
    private readonly profile: Profile,
    private readonly port: number,
    private readonly limits: TimeLimits,
  ) {
    this.control = oms.controlSession(monitor);
  }

  async beginCase(context: ScriptContext): Promise<void> {
    await this.connect(context, USUAL_HEART_BT_INT);
  }

  async connect(context: ScriptContext, heartBtInt = this.heartBtInt): Promise<void> {
    const { oms, monitor, profile, port } = this;
    const { host, compId: senderCompId, venueCompId: targetCompId, version, tls, exchange, defaults } = profile;
    const reset = this.needsReset || heartBtInt !== this.heartBtInt;
    this.checkedLink = monitor.client.session.link;
    monitor.conduct.mustStayOut = false;
    if (!reset && monitor.isLoggedOn) return;
    if (reset) await this.control.startAfresh(this.hasLoggedOn, context.timeoutMs);
    [this.needsReset, this.heartBtInt] = [false, heartBtInt];

    await this.control.logOn({
      op: 'connect',
      host,
      port,
      senderCompId,
      targetCompId,
      heartBtInt,
      ...(version !== 'FIX.4.4' && { fixVersion: version }),
      ...(tls && { tls: true }),
      ...(exchange && { exchange: exchange.id, exchangeDefaults: defaults }),
      reset,
    });
    const logonMs = this.logonMs(context);
    if (!(await this.untilLoggedOn(logonMs))) {
      const advice = oms.isAttended ? [] : [`${this.hasLoggedOn ? SLOW_RECONNECT : SLOW_START}.`];
      context.fail(`The OMS did not log on to ${host}:${port} in ${logonMs} ms.`, advice);
    }
    this.hasLoggedOn = true;
    if (!(await this.isInSync(context))) {
      context.fail(`The OMS logged on, but was not in sync after ${context.timeoutMs} ms.`, [
        'expected it to fill any gap, then answer a TestRequest with a Heartbeat that has its TestReqID(112)',
      ]);
    }
    this.checkedLink = monitor.client.session.link;
    // Claim the session messages so far, so that they cannot satisfy a later "oms sends".
    for (const message of monitor.omsMessages) message.claimed ||= SESSION_MSG_TYPES.includes(message.msgType);
  }

  isInSync(context: ScriptContext): Promise<boolean> {
    return this.monitor.isInSync(context.timeoutMs, this.logonMs(context));
  }

  /** FIX lets an OMS drop a faulty connection and recover on the next, so this reconnects first if it has to. */
  async requireInSync(context: ScriptContext): Promise<void> {
    await this.connect(context);
    if (await this.isInSync(context)) return;
    const seen = this.monitor.isLoggedOn
      ? ['expected a Heartbeat, in sequence, with the TestReqID(112) of the last TestRequest, and none came']
      : ['expected it to be logged on, and it is not', `${SLOW_RECONNECT}.`];
    context.fail(`The OMS was not in sync with the venue after ${context.timeoutMs} ms.`, seen);
  }

  async logout(context: ScriptContext): Promise<void> {
    const { monitor } = this;
    monitor.conduct.expectEnd();
    await this.control.logOut(async () => {
      const logout = await monitor.claim(({ msgType }) => msgType === MsgType.Logout, context.timeoutMs);
      if (!logout) context.fail(`The OMS did not send a Logout in ${context.timeoutMs} ms.`);
    });
  }

  /** Logs the OMS out, and on again with both sequences starting from 1. */
  async reset(context: ScriptContext): Promise<void> {
    this.needsReset = true;
    await this.connect(context);
  }

  async restart(context: ScriptContext): Promise<void> {
    const { monitor } = this;
    const { link } = monitor.client.session;
    monitor.conduct.expectEnd();
    await this.oms.instruct({ op: 'restart' });
    if (link && !(await monitor.until(() => monitor.client.session.link !== link, context.timeoutMs)))
      context.fail(`The OMS was still connected ${context.timeoutMs} ms after it was told to restart.`);
  }

  async sends(context: ScriptContext, fields: readonly Field[], text: string): Promise<void> {
    this.oms.show?.(`Your OMS should send ${text} by itself.`);
    const matches = ({ pairs }: OmsMessage): boolean => compare(fields, pairs, context).every((each) => each.matches);
    const sent = await this.monitor.claim(matches, context.timeoutMs);
    if (sent) save(context, compare(fields, sent.pairs, context));
    else context.fail(`The OMS did not send ${text} in ${context.timeoutMs} ms.`);
  }

  /** Sends a message that is written in FIX 4.4. Like the venue's own, it goes out in the session's version and style. */
  gets(context: ScriptContext, { value }: Field, fields: readonly Field[], orders: PlacedOrders): void {
    const { venue, client } = this.monitor;
    const msgType = textOf(value, context) ?? '';
    const draft = new Draft(msgType);
    for (const field of fields) draft.add(field.tag, textOf(field.value, context));
    if (client.exchange) {
      const pairs: Pair[] = [[Tag.MsgType, msgType], ...draft.toPairs(client.dialect)];
      if (valueOf(pairs, Tag.PossResend) === 'Y') return this.repeat(orders.reportOf(valueOf(pairs, Tag.ExecID) ?? ''));
      draft.on(occasionOf(pairs, venue.ids));
    }
    const isKept =
      msgType === MsgType.Reject ? client.dialect.sessionRules.resendRejects : !SESSION_MSG_TYPES.includes(msgType);
    venue.turn(() => client[isKept ? 'send' : 'sendOnce'](draft));
  }

  /** An exchange's report has more in it than a case can write, so a repeat is a copy of the first. */
  private repeat(report: readonly Pair[] | undefined): void {
    const { venue, client } = this.monitor;
    if (!report) throw new Unsupported('on an exchange, a case can repeat only a fill that the OMS has had');
    const fields = this.monitor.onWire(report).filter(([tag]) => !NOT_REPEATED.includes(tag));
    venue.turn(() => client.sendVerbatim(MsgType.ExecutionReport, [[Tag.PossResend, 'Y'], ...fields]));
  }

  async leaves(context: ScriptContext): Promise<void> {
    this.oms.show?.('Your OMS should end the connection by itself.');
    // To give up a silent line, an OMS waits twice: before its TestRequest, and after it.
    const silenceMs = this.monitor.client.session.link?.wasMuted ? 2 * (this.heartBtInt * 1000 + TRANSMISSION_MS) : 0;
    const waitMs = context.timeoutMs + silenceMs;
    if (!(await this.monitor.until(() => this.hasLeft(), waitMs)))
      context.fail(`The OMS did not end the connection in ${waitMs} ms.`);
  }

  async objects(context: ScriptContext): Promise<void> {
    const isObjection = ({ msgType, claimed }: OmsMessage): boolean =>
      !claimed && (msgType === MsgType.Reject || msgType === MsgType.Logout);
    this.oms.show?.('Your OMS should reject that message, or log out.');
    if (
      !(await this.monitor.until(() => this.hasLeft() || this.monitor.omsMessages.some(isObjection), context.timeoutMs))
    )
      context.fail(`The OMS neither rejected the message nor ended the connection in ${context.timeoutMs} ms.`);
    // The OMS may be about to leave. Dropping the line now spares the next step from racing with that.
    if (!this.hasLeft()) this.monitor.venue.turn(() => this.monitor.client.session.link?.cut());
  }

  async stays(context: ScriptContext, ms: number): Promise<void> {
    const endsAt = performance.now() + ms;
    const waitMs = Math.max(ms, this.heartBtInt * 1000 + TRANSMISSION_MS);
    const beats = await this.heartbeats(context, waitMs, ({ length }) => length > 0 && performance.now() >= endsAt);
    if (beats.length === 0)
      context.fail(`The OMS sent nothing of its own in ${waitMs} ms.`, [
        `expected a Heartbeat every ${this.heartBtInt} s, and none came`,
      ]);
  }

  /** Times the OMS's next Heartbeat from its last message. */
  async paces(context: ScriptContext): Promise<void> {
    const intervalMs = this.heartBtInt * 1000;
    const lastAt = this.monitor.omsMessages.at(-1)?.receivedAt ?? performance.now();
    const [first] = await this.heartbeats(context, PACE.slowest * intervalMs, ({ length }) => length > 0);
    if (!first)
      context.fail(
        `The OMS sent no Heartbeat in ${PACE.slowest * intervalMs} ms, and HeartBtInt is ${this.heartBtInt}.`,
      );
    // An OMS may beat on a fixed timer, so an early first Heartbeat proves nothing. An early second one does.
    else if (first.receivedAt - lastAt < PACE.fastest * intervalMs) {
      const more = await this.heartbeats(context, PACE.fastest * intervalMs, ({ length }) => length > 0);
      if (more.length > 0) context.fail(`The OMS sends Heartbeats far more often than every ${this.heartBtInt} s.`);
    }
  }

  /** Keeps the venue quiet until the OMS sends a TestRequest. The venue answers it, so the OMS must then stay. */
  async probes(context: ScriptContext): Promise<void> {
    const { monitor } = this;
    const waitMs = this.heartBtInt * 1000 + TRANSMISSION_MS + context.timeoutMs;
    monitor.client.timers = 'none';
    const request = await monitor
      .claim(({ msgType }) => msgType === MsgType.TestRequest, waitMs)
      .finally(() => (monitor.client.timers = 'heartbeats'));
    if (!request) context.fail(`The OMS sent no TestRequest in ${waitMs} ms of silence.`);
  }

  /** Collects the OMS's own Heartbeats. The venue chatters meanwhile, so that only its own silence can prompt them. */
  private async heartbeats(
    context: ScriptContext,
    waitMs: number,
    isEnough: (beats: readonly OmsMessage[]) => boolean,
  ): Promise<OmsMessage[]> {
    const { monitor } = this;
    const from = monitor.omsMessages.length;
    const beats = (): OmsMessage[] =>
      monitor.omsMessages.slice(from).filter(({ msgType }) => msgType !== MsgType.TestRequest || this.oms.isAttended);
    const chatter = setInterval(() => monitor.venue.turn(() => this.chatter()), CHATTER_MS);
    await monitor.until(() => !monitor.isLoggedOn || isEnough(beats()), waitMs).finally(() => clearInterval(chatter));
    if (!monitor.isLoggedOn) context.fail('The session ended while it was idle.');
    return beats();
  }

  /** Sends a message that needs no answer: a status report if the OMS has an open order, and otherwise a Heartbeat. */
  private chatter(): void {
    const { venue, client } = this.monitor;
    const [newest = 0] = venue.history.newestOrderIds(1, [client.participant.login]);
    const order = venue.market.order(newest);
    if (order?.leavesQty && (client.exchange?.hasReportFor('status') ?? true)) venue.reportStatus(order);
    else client.sendOnce(new Draft(MsgType.Heartbeat));
  }

  private hasLeft(): boolean {
    return this.monitor.client.session.link !== this.checkedLink;
  }

  private logonMs({ timeoutMs }: ScriptContext): number {
    const laterLogonMs = Math.max(timeoutMs, this.limits.reconnectMs);
    return this.hasLoggedOn ? laterLogonMs : this.control.firstLogonMs(this.limits, laterLogonMs);
  }

  /** An OMS whose first two Logons are refused for the same reason will not do better by trying for a minute. */
  private async untilLoggedOn(waitMs: number): Promise<boolean> {
    const { monitor } = this;
    for (const deadline = performance.now() + waitMs; performance.now() < deadline;) {
      const slice = this.hasLoggedOn ? waitMs : Math.min(2000, deadline - performance.now());
      if (await monitor.untilLoggedOn(slice)) return true;
      const [last, earlier] = monitor.venue.refusals.newest;
      const logon = monitor.omsMessages.findLast(({ pairs }) => valueOf(pairs, Tag.MsgType) === MsgType.Logon);
      if (!this.oms.isAttended && !this.hasLoggedOn && last?.compId !== undefined && last.text === earlier?.text)
        throw new ProblemFound({
          rule: 'logon',
          text: 'The OMS did not log on: the venue refused it.',
          details: [last.text],
          pairs: logon?.pairs,
        });
      await monitor.remind?.();
    }
    return false;
  }
}

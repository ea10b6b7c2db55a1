import { type Pair, valueOf } from '../../fix/codec/pairs.js';
import { Draft } from '../../fix/dialect/draft.js';
import { MsgType, SESSION_MSG_TYPES, Tag } from '../../fix/tags.js';
import { textOf } from '../script/matching.js';
import type { Field } from '../script/script.js';
import type { ScriptContext } from '../script/script-context.js';
import { ProblemFound } from './checks/problem.js';
import type { VenueMonitor } from './checks/venue-monitor.js';
import type { TrackRecord } from './diagnosis/track-record.js';
import { occasionOf } from './exchange/action-fit.js';
import { type Oms, type SessionControl, Unsupported } from './oms/oms.js';
import type { PlacedOrders } from './placed-orders.js';
import type { Profile } from './profile.js';
import { SessionSteps } from './session-steps.js';
import { SLOW_START, type TimeLimits } from './time-limits.js';

const SLOW_RECONNECT =
  'If its engine waits long between attempts to connect, shorten that wait: ReconnectInterval in QuickFIX';
const SLOW_LOGON_MS = 10_000;
const SLOW_LOGON = `the OMS took over ${SLOW_LOGON_MS / 1000} s to log on, and a shorter ReconnectInterval would speed up the run`;
const NOT_REPEATED: readonly number[] = [Tag.PossDupFlag, Tag.OrigSendingTime, Tag.PossResend, Tag.CheckSum];
/** An OMS that is still connected this long after its Logout is waiting for the answer. */
const LINGER_MS = 200;
/** The venue waits for the answer to its Logout for this share of a step's time, and at most this long. */
const LOGOUT_WAIT = { share: 0.8, maxMs: 8000 };

/** The steps on the OMS's session with the venue. */
export class VenueSteps extends SessionSteps<VenueMonitor> {
  private hasLoggedOn = false;
  private readonly control: SessionControl;

  constructor(
    oms: Oms,
    monitor: VenueMonitor,
    record: TrackRecord,
    private readonly options: { readonly profile: Profile; readonly port: number; readonly limits: TimeLimits },
  ) {
    super(oms, monitor, record);
    this.control = oms.controlSession(monitor);
    monitor.client.logoutWaitMs = Math.min(LOGOUT_WAIT.share * options.limits.stepMs, LOGOUT_WAIT.maxMs);
  }

  async connect(context: ScriptContext, heartBtInt = this.heartBtInt): Promise<void> {
    if (!(await this.beginLogon(context, heartBtInt))) return;
    if (!(await this.isInSync(context))) throw new ProblemFound(this.outOfSync(context));
    this.noteConnected();
  }

  /** Waits only until the venue has the OMS's Logon. Returns false if the OMS was logged on already. */
  async beginLogon(context: ScriptContext, heartBtInt = this.heartBtInt): Promise<boolean> {
    const { oms, monitor } = this;
    const { profile, port } = this.options;
    const { host, compId: senderCompId, venueCompId: targetCompId, version, tls, exchange, defaults } = profile;
    const reset = this.needsReset || heartBtInt !== this.heartBtInt;
    this.checkedLink = this.link;
    monitor.conduct.mustStayOut = false;
    if (!reset && monitor.isLoggedOn) return false;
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
    const [logonMs, startedAt] = [this.logonMs(context), performance.now()];
    if (!(await this.untilLoggedOn(logonMs))) {
      const advice = oms.isAttended ? [] : [`${this.hasLoggedOn ? SLOW_RECONNECT : SLOW_START}.`];
      context.fail(`The OMS did not log on to ${host}:${port} in ${logonMs} ms.`, advice);
    }
    if (!oms.isAttended && this.hasLoggedOn && performance.now() - startedAt > SLOW_LOGON_MS)
      monitor.watch.notes.add(SLOW_LOGON);
    this.hasLoggedOn = true;
    this.checkedLink = this.link;
    return true;
  }

  async logout(context: ScriptContext): Promise<void> {
    const { monitor } = this;
    monitor.conduct.expectEnd();
    await this.control.logOut(async () => {
      const logout = await monitor.claim(({ msgType }) => msgType === MsgType.Logout, context.timeoutMs);
      if (!logout) this.miss(`The OMS did not send a Logout in ${context.timeoutMs} ms.`);
    });
  }

  /** Has the OMS send a Logout, which the venue counts but does not answer. */
  async beginLogout(context: ScriptContext): Promise<void> {
    const { client, watch, log } = this.monitor;
    client.faults.arm({ kind: 'ignore', match: [[Tag.MsgType, MsgType.Logout]], after: 0, count: 1, probability: 1 });
    await this.logout(context);
    const logout = log.fromOms.findLast(({ msgType }) => msgType === MsgType.Logout);
    if (Number(valueOf(logout?.pairs ?? [], Tag.MsgSeqNum)) === client.session.nextInbound)
      client.session.nextInbound++;
    if (await watch.until(() => this.link !== this.checkedLink, LINGER_MS))
      throw new Unsupported('the OMS closes the connection without waiting for the answer to its Logout');
  }

  async restart(context: ScriptContext): Promise<void> {
    const { monitor, link } = this;
    monitor.conduct.expectEnd();
    await this.oms.instruct({ op: 'restart' });
    monitor.deliveries.note('restarts');
    if (link && !(await monitor.watch.until(() => this.link !== link, context.timeoutMs)))
      context.fail(`The OMS was still connected ${context.timeoutMs} ms after it was told to restart.`);
  }

  /** Sends a message that is written in FIX 4.4. Like the venue's own, it goes out in the session's version and style. */
  gets(context: ScriptContext, { value }: Field, fields: readonly Field[], orders: PlacedOrders): void {
    const { venue, client } = this.monitor;
    const msgType = textOf(value, context) ?? '';
    const draft = new Draft(msgType);
    for (const field of fields) draft.add(field.tag, textOf(field.value, context));
    const pairs: Pair[] = [[Tag.MsgType, msgType], ...draft.toPairs(client.dialect)];
    // An exchange's report has more in it than a case can write, so a repeat there is always a copy of the first.
    const isCopy = valueOf(pairs, Tag.PossResend) === 'Y' && (client.exchange ?? !valueOf(pairs, Tag.OrderID));
    if (isCopy) return this.repeat(orders.reportOf(valueOf(pairs, Tag.ExecID) ?? ''));
    if (client.exchange) draft.on(occasionOf(pairs, venue.ids));
    const isKept =
      msgType === MsgType.Reject ? client.dialect.sessionRules.resendRejects : !SESSION_MSG_TYPES.includes(msgType);
    venue.turn(() => client[isKept ? 'send' : 'sendOnce'](draft));
  }

  protected logonMs({ timeoutMs }: ScriptContext): number {
    const { limits } = this.options;
    const laterLogonMs = Math.max(timeoutMs, limits.reconnectMs);
    return this.hasLoggedOn ? laterLogonMs : this.control.firstLogonMs(limits, laterLogonMs);
  }

  /** If the OMS has an open order, it gets a status report, because a real line carries more than Heartbeats. */
  protected override chatter(): void {
    const { venue, client } = this.monitor;
    const [newest = 0] = venue.history.newestOrderIds(1, [client.participant.login]);
    const order = venue.market.order(newest);
    if (order?.leavesQty && (client.exchange?.hasReportFor('status') ?? true)) venue.reportStatus(order);
    else super.chatter();
  }

  private repeat(report: readonly Pair[] | undefined): void {
    const { venue, client } = this.monitor;
    if (!report) throw new Unsupported('a case can repeat only a fill that the OMS has had');
    const fields = report.filter(([tag]) => !NOT_REPEATED.includes(tag));
    venue.turn(() => client.sendVerbatim(MsgType.ExecutionReport, [[Tag.PossResend, 'Y'], ...fields]));
  }

  /** An OMS whose first two Logons are refused for the same reason will not do better by trying for a minute. */
  private async untilLoggedOn(waitMs: number): Promise<boolean> {
    const { monitor } = this;
    const slice = this.hasLoggedOn ? waitMs : Math.min(2000, waitMs);
    for (let leftMs = waitMs; leftMs > 0; leftMs -= slice) {
      if (await monitor.untilLoggedOn(Math.min(slice, leftMs))) return true;
      const [last, earlier] = monitor.venue.refusals.newest;
      const logon = monitor.log.fromOms.findLast(({ pairs }) => valueOf(pairs, Tag.MsgType) === MsgType.Logon);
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

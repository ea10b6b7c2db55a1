import { setTimeout as sleep } from 'node:timers/promises';
import { causeOf, InputError } from '../../../common/input-error.js';
import { fromWire, toWire } from '../../../common/text.js';
import { type Pair, valueOf } from '../../../fix/codec/pairs.js';
import { VERSIONS } from '../../../fix/dialect/versions.js';
import { builtInDictionary, tagNamedInAnyVersion } from '../../../fix/dictionary/built-in.js';
import { MsgType, Tag } from '../../../fix/tags.js';
import { NO_DEFECTS } from '../../reference-oms/defects.js';
import { identityOf, newOrderType, orderBody, replaceType } from '../../reference-oms/order-messages.js';
import { FixSession } from '../../reference-oms/session.js';
import type { Body, Inbound } from '../../reference-oms/wire.js';
import type { TranscriptEntry } from '../../report/report.js';
import { type Endpoint, loadTls, openSocket } from '../../script/endpoint.js';
import { FLOOD, FloodGuard } from '../checks/flood-guard.js';
import { LiveAudit } from '../checks/live-audit.js';
import type { Problem } from '../checks/problem.js';
import type { SessionMonitor } from '../checks/session-monitor.js';
import type { Profile } from '../profile.js';
import type { TimeLimits } from '../time-limits.js';
import { CustomerView } from './customer-view.js';
import {
  DriverFailure,
  type Instruction,
  InstructionError,
  type Oms,
  type SessionControl,
  Unsupported,
} from './oms.js';
import { FollowedSession } from './session-control.js';

const HEART_BT_INT = 30;
const RETRY_MS = 250;

/**
 * Operates an OMS as one of its customers would: over the OMS's own FIX port. What the OMS reports on that session is
 * taken as its books.
 */
export class FixCustomer implements Oms {
  readonly method = "through the OMS's FIX port for customers";
  readonly whyLost = "the customer's session failed";
  readonly keepsOwnSession = true;
  readonly needsDriverFor = ['driver', 'heartbeats', 'restart', 'respond', 'positions'] as const;
  readonly name: string;
  readonly supports = undefined;
  private readonly endpoint: Endpoint;
  private readonly session: FixSession;
  private readonly audit: LiveAudit;
  private readonly guard = new FloodGuard();
  private readonly extraFields: readonly Pair[];
  private readonly byName = new Map<string, CustomerView>();
  private readonly byClOrdId = new Map<string, CustomerView>();
  /** An OMS may remember the ClOrdIDs of an earlier run. */
  private readonly idPrefix = `C${Date.now().toString(36).toUpperCase()}`;
  private readonly ticker = setInterval(() => this.tick(), RETRY_MS);
  private transcript: TranscriptEntry[] = [];
  private report: (problem: Problem) => void = () => undefined;
  private lastId = 0;
  private answeredTestReqId: string | undefined;
  private lastComplaint = '';
  /** Set if it was the customer that ended the last connection. */
  private whyLeft: string | undefined;
  private failure: DriverFailure | undefined;

  /** Throws an InputError if the profile's `customer` cannot be used. */
  constructor(
    { host, port }: Endpoint,
    private readonly profile: Profile,
    private readonly limits: TimeLimits,
    private readonly tell: (text: string) => void,
  ) {
    const { compId, targetCompId, version, password, fields, tls } = profile.customer;
    this.ticker.unref();
    this.name = targetCompId;
    this.endpoint = { host, port, tls: tls && loadTls(tls) };
    const { account, capacity } = profile;
    const given = {
      ...(account !== undefined && { Account: account }),
      ...(capacity !== undefined && { [version === 'FIX.4.2' ? 'Rule80A' : 'OrderCapacity']: capacity }),
      ...fields,
    };
    this.extraFields = [...new Map(Object.entries(given).map(([name, value]) => [tagNamed(name), toWire(value)]))];
    this.audit = new LiveAudit(targetCompId, (problem) => this.flag(problem));
    const identity = {
      senderCompId: compId,
      targetCompId,
      version: VERSIONS[version],
      heartBtInt: HEART_BT_INT,
      password: password && toWire(password),
    };
    this.session = new FixSession(identity, NO_DEFECTS, {
      onMessage: (message) => this.receive(message),
      onWire: (pairs) => this.see(pairs),
    });
  }

  controlSession(monitor: SessionMonitor): SessionControl {
    return new FollowedSession(monitor);
  }

  awaitStart(port: number): Promise<void> {
    const { endpoint, profile } = this;
    this.tell(
      `Waiting for the OMS at ${endpoint.host}:${endpoint.port}. It must route to ${profile.host}:${port}, as ${profile.compId} to ${profile.venueCompId}.`,
    );
    return this.logOn(this.limits.startMs);
  }

  /** Logs on, and tries again until the OMS is up. If it never is, the first case fails with the reason. */
  private async logOn(waitMs: number): Promise<void> {
    const { session, endpoint } = this;
    for (const deadline = performance.now() + waitMs; performance.now() < deadline; await sleep(RETRY_MS)) {
      const socket = openSocket(endpoint).on('error', (error) => (this.lastComplaint = causeOf(error)));
      this.lastComplaint = 'it did not answer the Logon. Check "customer" in the profile';
      this.whyLeft = undefined;
      this.audit.restart();
      session.attach(socket);
      session.logOn(true);
      await this.until(() => session.isLoggedOn || !session.isConnected);
      if (session.isLoggedOn || this.failure) return;
      session.cut();
    }
    const { host, port } = endpoint;
    this.failure = new DriverFailure(
      `The OMS at ${host}:${port} did not let its customer log on in ${waitMs} ms: ${this.lastComplaint}.`,
    );
  }

  beginCase(transcript: TranscriptEntry[], report: (problem: Problem) => void): void {
    [this.transcript, this.report] = [transcript, report];
    this.byName.clear();
    this.guard.beginCase();
  }

  beginStep(): void {
    this.guard.beginStep();
    // The timer cannot fire between steps that never wait.
    this.tick();
  }

  endCase(): void {
    this.audit.endCase();
  }

  async instruct(instruction: Instruction): Promise<void> {
    if (!('order' in instruction) || instruction.op === 'respond') throw new Unsupported('it needs a driver');
    await this.requireSession();
    const id = `${this.idPrefix}-${++this.lastId}`;
    if (instruction.op === 'place') {
      const view = new CustomerView(id, instruction);
      this.byName.set(instruction.order, view);
      this.byClOrdId.set(id, view);
      return this.send(newOrderType(instruction), [[Tag.ClOrdID, id], ...orderBody(instruction, NO_DEFECTS)]);
    }
    const view = this.find(instruction.order);
    const ids: Body = [
      [Tag.ClOrdID, id],
      [Tag.OrigClOrdID, view.ask(id)],
    ];
    this.byClOrdId.set(id, view);
    if (instruction.op === 'cancel')
      return this.send(MsgType.OrderCancelRequest, [
        ...ids,
        ...identityOf({ ...view.terms, qty: view.orderQty }, NO_DEFECTS),
      ]);
    const terms = { ...view.terms, qty: instruction.qty, price: instruction.price, auction: undefined };
    this.send(replaceType(terms), [...ids, ...orderBody(terms, NO_DEFECTS)]);
  }

  readonly books: Oms['books'] = {
    status: (order) => Promise.resolve(this.find(order).state),
    positions: () => Promise.resolve({}),
  };

  whyRejected(order: string): string | undefined {
    return this.find(order).rejectText;
  }

  /** Waits until everything that the OMS has sent to its customer so far has been read. */
  async catchUp(): Promise<void> {
    await this.requireSession();
    const id = `CHECK-${++this.lastId}`;
    this.session.sendNow(MsgType.TestRequest, [[Tag.TestReqID, id]]);
    await this.until(() => this.answeredTestReqId === id || !this.session.isLoggedOn);
  }

  checkAlive(): void {
    if (this.failure) throw this.failure;
  }

  async stop(): Promise<void> {
    clearInterval(this.ticker);
    this.session.logOut();
    await this.until(() => !this.session.isConnected, 1000);
    this.session.disconnect();
  }

  private tick(): void {
    const { session } = this;
    if (!session.isConnected) return;
    session.tick();
    if (!this.session.isConnected) this.whyLeft = 'The customer left, because the OMS had gone silent.';
  }

  private async requireSession(): Promise<void> {
    if (this.session.isLoggedOn) return;
    this.checkAlive();
    const text = this.whyLeft ?? 'The OMS ended the session, and the customer had given it no cause.';
    this.flag({ rule: 'conduct', text });
    await this.logOn(this.limits.stepMs);
    this.checkAlive();
  }

  private async until(isDone: () => boolean, waitMs = this.limits.stepMs): Promise<void> {
    for (const deadline = performance.now() + waitMs; !isDone() && performance.now() < deadline;) await sleep(1);
  }

  /** A field that the message's type does not define is left out, unless it is the firm's own. */
  private send(msgType: string, body: Body): void {
    const dictionary = builtInDictionary(this.profile.customer.version);
    const fits = ([tag]: Pair): boolean =>
      !dictionary.field(tag) || dictionary.layout(msgType)?.slots.has(tag) === true;
    const extra = this.extraFields.filter(fits);
    const inHeader = extra.filter(([tag]) => dictionary.isHeaderTag(tag));
    const own = body.filter(([tag]) => !extra.some(([other]) => other === tag));
    this.session.send(msgType, [...inHeader, ...extra.filter((pair) => !inHeader.includes(pair)), ...own]);
  }

  private see(pairs: readonly Pair[]): void {
    if (!this.guard.admits(pairs)) return this.cutOff();
    const { compId } = this.profile.customer;
    const isOwn = valueOf(pairs, Tag.SenderCompID) === compId;
    const msgType = valueOf(pairs, Tag.MsgType);
    this.transcript.push({ kind: isOwn ? 'sent' : 'received', session: compId, peer: this.profile.compId, pairs });
    this.audit.see(pairs);
    if (msgType === MsgType.Logout)
      this.lastComplaint = fromWire(valueOf(pairs, Tag.Text) ?? 'it answered with a Logout');
    if (msgType === MsgType.Logout && isOwn && valueOf(pairs, Tag.Text))
      this.whyLeft = `The customer logged out, because of a message from the OMS: ${this.lastComplaint}.`;
    if (msgType === MsgType.Heartbeat && !isOwn)
      this.answeredTestReqId = valueOf(pairs, Tag.TestReqID) ?? this.answeredTestReqId;
  }

  private cutOff(): void {
    this.failure ??= new DriverFailure(`On the customer's session: ${FLOOD.text}`);
    this.session.cut();
  }

  private receive(message: Inbound): void {
    const { get } = message;
    const request = this.session.sentAs(Number(get(Tag.RefSeqNum)));
    const clOrdId = get(Tag.ClOrdID) ?? get(Tag.BusinessRejectRefID) ?? request?.get(Tag.ClOrdID) ?? '';
    const fault = this.byClOrdId.get(clOrdId)?.see(clOrdId, message);
    if (fault) this.flag({ rule: 'chain', text: fault, pairs: message.pairs });
  }

  private flag(problem: Problem): void {
    this.report({ ...problem, text: `On the customer's session: ${problem.text}` });
  }

  private find(name: string): CustomerView {
    const view = this.byName.get(name);
    if (!view) throw new InstructionError(`The customer has no order ${name}.`);
    return view;
  }
}

function tagNamed(name: string): number {
  const tag = /^[1-9]\d{0,8}$/.test(name) ? Number(name) : tagNamedInAnyVersion(name);
  if (tag === undefined)
    throw new InputError(`The profile's customer.fields has "${name}", which is neither a tag number nor a FIX field.`);
  return tag;
}

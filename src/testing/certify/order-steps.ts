import { valueOf } from '../../fix/codec/pairs.js';
import { formatTimestamp } from '../../fix/codec/time.js';
import { showMessage } from '../../fix/dictionary/names.js';
import { CHANGES, MsgType, NEW_ORDERS, REPLACES, Tag } from '../../fix/tags.js';
import type { Defaults } from '../../gateway/exchange/session-defaults.js';
import { symbolOf } from '../../market/model/instrument.js';
import type { RequestedOrder } from '../driver-protocol.js';
import type { ScriptContext } from '../script/script-context.js';
import { ProblemFound } from './checks/problem.js';
import { RequestCheck } from './checks/request-check.js';
import type { OmsMessage, SessionMonitor } from './checks/session-monitor.js';
import type { Change, Directive } from './directives.js';
import { type Arrangement, OrderFit, withSetting } from './exchange/order-fit.js';
import { takesQuotes } from './exchange/voice.js';
import { Instruments } from './instruments.js';
import { InstructionError, type Oms, Unsupported } from './oms/oms.js';
import { clOrdIdOf, type PlacedOrder, PlacedOrders } from './placed-orders.js';
import type { Profile } from './profile.js';

type Of<Verb> = Directive & { readonly verb: Verb };

/** How often to ask whether the OMS has itself rejected an order that has not reached the venue. */
const REFUSAL_POLL_MS = 100;
/** How long to wait for a request that the OMS may hold back. */
const OPTIONAL_MS = 250;
const THROTTLED = '4';

export interface OrderStepOptions {
  readonly profile: Profile;
  /** Added to each order's name, so that names are unique across cases. */
  readonly prefix: string;
  /** Whether the case is skipped, instead of failed, if the OMS rejects an order without routing it. */
  readonly mayDecline: boolean;
  /** The throttled orders of earlier cases, which the OMS may still retry. */
  readonly throttled: PlacedOrder[];
}

/** Runs the statements of one case that make the OMS send a request, and checks each request. */
export class OrderSteps {
  readonly orders: PlacedOrders;
  private readonly check: RequestCheck;
  /** The optional changes that have not reached the venue yet. */
  private owed: Change[] = [];
  /** The session's defaults before and after the case changed one of them. */
  private changed: { readonly from: Defaults; readonly to: Defaults } | undefined;

  constructor(
    private readonly context: ScriptContext,
    private readonly oms: Oms,
    private readonly monitor: SessionMonitor,
    private readonly options: OrderStepOptions,
  ) {
    this.orders = new PlacedOrders(monitor);
    this.check = new RequestCheck(monitor, this.orders, options.profile);
  }

  find(key: string): PlacedOrder {
    return this.orders.byKey.get(key) ?? this.context.fail(`The OMS has no order ${key}.`);
  }

  async place({ key, terms: { expireSeconds, ...terms } }: Of<'place'>): Promise<void> {
    const { context, oms } = this;
    const { profile, prefix } = this.options;
    this.requireTradable(terms);
    const expireTime =
      expireSeconds === undefined
        ? undefined
        : formatTimestamp(context.marketTime + expireSeconds * 1000).slice(0, -'.000'.length);
    const asked = { ...terms, expireTime };
    const { setting, isPlain } = this.arrangementFor(asked) ?? {};
    this.setForSession(setting);
    await oms.instruct({
      op: 'place',
      order: prefix + key,
      ...asked,
      ...(isPlain && { aiq: undefined }),
      account: profile.account,
      capacity: profile.capacity,
    });
    let sent: OmsMessage | undefined;
    for (const deadline = performance.now() + context.timeoutMs; !sent && performance.now() < deadline;) {
      sent = await this.claim(NEW_ORDERS, REFUSAL_POLL_MS, terms.qty);
      if (!sent && (await this.isRefused(prefix + key)))
        sent = (await this.claim(NEW_ORDERS, REFUSAL_POLL_MS, terms.qty)) ?? this.declined(prefix + key);
    }
    sent ??= this.missing(NEW_ORDERS, 'the order');
    this.orders.add(key, asked, sent).setting = setting;
    const said = this.check.read(sent);
    this.check.checkTerms(sent, asked, said);
    // On an exchange, the OMS's orders may name their own MPID. The firm's other login must have the same one.
    const sibling = this.monitor.venue.clients.get('SIBLING')?.participant;
    if (sibling && profile.exchange) Object.assign(sibling, { mpid: said.participant.mpid });
  }

  /** Gives the session one of the exchange's defaults, as the exchange's staff would. Undefined takes that back. */
  setForSession(setting: Arrangement['setting']): void {
    const { client } = this.monitor;
    // A Logon since the last change has already brought back the session's own defaults.
    const from = this.changed?.to === client.defaults ? this.changed.from : client.defaults;
    client.defaults = withSetting(from, setting);
    this.changed = setting && { from, to: client.defaults };
    if (setting) this.context.transcript.push({ kind: 'note', text: `The session is set to ${setting.join(': ')}` });
  }

  /** Whether an order's expiry falls within today is known only now, so that is checked again. */
  private arrangementFor(order: RequestedOrder): Arrangement | undefined {
    const { exchange, compId, defaults } = this.options.profile;
    if (!exchange || !(order.aiq ?? order.expireTime)) return undefined;
    const arranged = new OrderFit(exchange, compId, exchange.defaults.with(defaults), this.monitor.venue.market).place(
      order,
    );
    if (typeof arranged === 'string') throw new Unsupported(arranged);
    return arranged;
  }

  async change(change: Change): Promise<void> {
    const order = this.options.prefix + change.key;
    const placed = this.find(change.key);
    if (change.verb === 'replace') this.requireTradable({ ...placed.asked, ...change.terms });
    this.setForSession(placed.setting);
    try {
      await this.oms.instruct(
        change.verb === 'cancel' ? { op: 'cancel', order } : { op: 'replace', order, ...change.terms },
      );
    } catch (error) {
      if (change.isOptional && (error instanceof InstructionError || error instanceof Unsupported)) return;
      throw error;
    }
    if (await this.receive(change, change.isOptional ? OPTIONAL_MS : this.context.timeoutMs)) return;
    if (!change.isOptional) this.missing(msgTypesOf(change), `the ${change.verb}`);
    placed.mayOweChange = true;
    this.owed.push(change);
  }

  async respond({ key, terms }: Of<'respond'>): Promise<void> {
    const { context, monitor } = this;
    const { exchange } = this.options.profile;
    // An exchange that announces its auctions in market data tells the OMS nothing, so the instruction has to.
    const isAnnounced = !exchange || takesQuotes(exchange);
    const received = context.transcript.flatMap((entry) => (entry.kind === 'received' ? [entry.pairs] : []));
    const auctionId =
      (isAnnounced ? monitor.venueMessages : received)
        .map((pairs) => valueOf(pairs, Tag.QuoteReqID))
        .findLast(Boolean) ?? context.fail('The case has started no auction to respond to.');
    const { symbol, legs } = monitor.venue.market.queries.strategyIn(auctionId);
    const asked = {
      ...terms,
      symbol,
      legs: legs.map(({ instrument, side, ratio }) => ({ symbol: symbolOf(instrument), side, ratio })),
      timeInForce: 'day',
    } as const;
    const auction = { id: auctionId, symbol, legs: asked.legs };
    await this.oms.instruct({
      op: 'respond',
      order: this.options.prefix + key,
      ...terms,
      ...(!isAnnounced && { auction }),
    });
    const msgTypes = [MsgType.Quote, MsgType.NewOrderMultileg];
    const sent = (await this.claim(msgTypes, context.timeoutMs)) ?? this.missing(msgTypes, 'the response');
    this.check.checkRules(sent);
    const response = this.orders.atVenue(this.orders.add(key, asked, sent))?.terms;
    if (response?.instructions.auctionId === auctionId)
      return this.check.checkTerms(sent, asked, response, ['COARequest(7933)']);
    throw new ProblemFound({
      rule: 'terms',
      text: `The OMS's message was not a valid response to auction ${auctionId}.`,
      details: [
        `expected ${isAnnounced ? `QuoteReqID(131) or AuctionID(9370) ${auctionId}` : `${this.check.nameOf('AuctionID(9370)', sent)} to mark it as one`}, and the OMS sent ${showMessage(sent.pairs)}`,
      ],
      pairs: sent.pairs,
    });
  }

  /** Waits briefly for the changes that the OMS held back, once the venue has answered what they waited for. */
  async collectOwed(): Promise<boolean> {
    if (this.monitor.client.gate.heldCount > 0) return false;
    let hasAny = false;
    for (const change of this.owed.splice(0)) hasAny = (await this.receive(change, OPTIONAL_MS)) || hasAny;
    return hasAny;
  }

  isThrottled(placed: PlacedOrder): boolean {
    const { exchange, requests } = this.monitor.client;
    // An exchange that has no BusinessMessageReject rejects the order itself.
    if (exchange && requests.get('rejections', placed.id)?.reject?.text.startsWith('THROTTLED')) return true;
    return this.orders.answersTo(placed).some((pairs) => valueOf(pairs, Tag.BusinessRejectReason) === THROTTLED);
  }

  /** Throws if the OMS has sent a request that it was not asked for, and that is no retry. */
  checkUnasked(): void {
    for (const message of this.monitor.omsMessages) {
      const isOrder = NEW_ORDERS.includes(message.msgType);
      if (message.claimed || !(isOrder || CHANGES.includes(message.msgType)) || isRepeat(message)) continue;
      message.claimed = isOrder ? this.adoptRetry(message) : this.adoptChange(message);
      if (message.claimed) continue;
      const text = `The OMS sent ${isOrder ? 'an order' : 'a cancel or a replace'} that nobody asked for.`;
      throw new ProblemFound({ rule: 'conduct', text, pairs: message.pairs });
    }
  }

  private async receive(change: Change, waitMs: number): Promise<boolean> {
    const placed = this.find(change.key);
    const before = this.orders.atVenue(placed);
    const sent = await this.claim(msgTypesOf(change), waitMs);
    if (!sent) return false;
    this.check.checkChange(sent, placed, before);
    placed.changes.push(sent);
    if (change.verb === 'replace')
      this.check.checkTerms(sent, { ...placed.asked, ...change.terms }, this.check.read(sent, before), [
        'COARequest(7933)',
      ]);
    return true;
  }

  /** An OMS may retry an order under a new ClOrdID if the first attempt was rejected or lost. */
  private adoptRetry(retry: OmsMessage): boolean {
    const terms = this.check.read(retry);
    const isRetryOf = (placed: PlacedOrder): boolean => this.check.differences(retry, placed.asked, terms).length === 0;
    const [key, placed] =
      [...this.orders.byKey].find(([, each]) => !this.orders.atVenue(each) && isRetryOf(each)) ?? [];
    if (key !== undefined && placed) this.orders.add(key, placed.asked, retry);
    return placed !== undefined || this.options.throttled.some(isRetryOf);
  }

  /** An OMS may send a change late, or again if the venue never processed it. One for an earlier case is let be. */
  private adoptChange(message: OmsMessage): boolean {
    const origClOrdId = valueOf(message.pairs, Tag.OrigClOrdID) ?? '';
    const placed = [...this.orders.byKey.values()].find((each) => this.orders.clOrdIdsOf(each).includes(origClOrdId));
    if (!placed) return true;
    const answered = this.orders.answersTo(placed).map((pairs) => valueOf(pairs, Tag.ClOrdID));
    const isAllowed = placed.mayOweChange || placed.changes.some((change) => !answered.includes(clOrdIdOf(change)));
    if (isAllowed) placed.changes.push(message);
    return isAllowed;
  }

  /** With `askedQty`, it passes over the late retry of an earlier case's throttled order. */
  private claim(msgTypes: readonly string[], waitMs: number, askedQty?: number): Promise<OmsMessage | undefined> {
    const { monitor } = this;
    const qtyOf = ({ pairs }: OmsMessage): number => Number(valueOf(pairs, Tag.OrderQty));
    const isStaleRetry = (message: OmsMessage): boolean =>
      askedQty !== undefined &&
      qtyOf(message) !== askedQty &&
      this.options.throttled.some(({ sent }) => qtyOf(sent) === qtyOf(message));
    return monitor.claim(
      (each) => msgTypes.includes(each.msgType) && !isRepeat(each, monitor.omsMessages) && !isStaleRetry(each),
      waitMs,
    );
  }

  private requireTradable(terms: Parameters<Instruments['whyExcluded']>[0]): void {
    const why = new Instruments(this.options.profile).whyExcluded(terms);
    if (why !== undefined) throw new Unsupported(why);
  }

  /** A driver may not know an order until its OMS has taken it, so an error here only means "not yet". */
  private async isRefused(order: string): Promise<boolean> {
    const state = await this.oms.books?.status(order).catch((error: unknown) => {
      if (!(error instanceof InstructionError)) throw error;
    });
    return state?.status === 'rejected';
  }

  private declined(order: string): never {
    const reason = this.oms.whyRejected?.(order);
    if (this.options.mayDecline)
      throw new Unsupported(`the OMS rejected the order itself${reason ? `: ${reason}` : ''}`);
    throw new ProblemFound({
      rule: 'declined',
      text: 'The OMS rejected the order itself, and did not send it.',
      details: reason ? [`It said: ${reason}`] : [],
    });
  }

  private missing(msgTypes: readonly string[], what: string): never {
    return this.context.fail(`The OMS did not send ${what} in ${this.context.timeoutMs} ms.`, [
      `expected MsgType(35) ${msgTypes.join(' or ')}, and none came`,
    ]);
  }
}

function msgTypesOf({ verb }: Change): readonly string[] {
  return verb === 'cancel' ? [MsgType.OrderCancelRequest] : REPLACES;
}

/**
 * Whether a message has PossDupFlag or PossResend set. If `omsMessages` is given, its ClOrdID must also be on a claimed
 * message there, because the original may have been lost.
 */
function isRepeat(message: OmsMessage, omsMessages?: readonly OmsMessage[]): boolean {
  const { pairs } = message;
  if (valueOf(pairs, Tag.PossDupFlag) !== 'Y' && valueOf(pairs, Tag.PossResend) !== 'Y') return false;
  return omsMessages?.some((other) => other.claimed && clOrdIdOf(other) === clOrdIdOf(message)) ?? true;
}

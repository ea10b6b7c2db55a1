import { valueOf } from '../../fix/codec/pairs.js';
import { formatTimestamp } from '../../fix/codec/time.js';
import { showMessage } from '../../fix/dictionary/names.js';
import { MsgType, REPLACES, Tag } from '../../fix/tags.js';
import type { Defaults } from '../../gateway/exchange/session-defaults.js';
import { symbolOf } from '../../market/model/instrument.js';
import type { RequestedOrder } from '../driver-protocol.js';
import type { ScriptContext } from '../script/script-context.js';
import { type Problem, ProblemFound } from './checks/problem.js';
import { RequestCheck } from './checks/request-check.js';
import type { SessionName } from './checks/side.js';
import type { VenueMonitor } from './checks/venue-monitor.js';
import { formatCount } from './diagnosis/circumstances.js';
import type { Change, Directive, Fields, Placement } from './directives.js';
import { type Arrangement, OrderFit, withSetting } from './exchange/order-fit.js';
import { takesQuotes } from './exchange/voice.js';
import { Instruments } from './instruments.js';
import { InstructionError, type Oms, type OrderInstruction, Unsupported } from './oms/oms.js';
import { type OwedOrder, OwedOrders } from './owed-orders.js';
import { type PlacedOrder, PlacedOrders } from './placed-orders.js';
import type { Profile } from './profile.js';
import { UnaskedRequests } from './unasked-requests.js';

/** How often to ask whether the OMS has itself rejected an order that has not reached the venue. */
const REFUSAL_POLL_MS = 100;
/** How long to wait for a request that the OMS may hold back. */
const OPTIONAL_MS = 250;
const AS_DUPLICATE = /duplicate.*(clord|\bid\b)|clordid.*(dup|used)/i;
const THROTTLED = '4';

export interface OrderStepOptions {
  readonly profile: Profile;
  /** Added to each order's name, so that names are unique across cases. */
  readonly prefix: string;
  /** Whether the case is skipped, instead of failed, if the OMS rejects an order without routing it. */
  readonly mayDecline: boolean;
  /** The throttled orders of earlier cases, which the OMS may still retry. */
  readonly throttled: PlacedOrder[];
  /** Hears how the OMS has dealt with its latest request for an order. Returns what may explain a request that is missing. */
  readonly onRequest: (key: string, isSent: boolean) => Partial<Problem> | undefined;
}

/** Runs the statements of one case that make the OMS send a request, and checks each request. */
export class OrderSteps {
  readonly orders: PlacedOrders;
  readonly unasked: UnaskedRequests;
  private readonly check: RequestCheck;
  private readonly instruments: Instruments;
  private readonly owedOrders: OwedOrders;
  /** The optional changes that have not reached the venue yet. */
  private readonly owedChanges: Change[] = [];
  /** The optional orders that the OMS has not sent, and will not. */
  private readonly dropped = new Set<string>();
  /** The session's defaults before and after the case changed one of them. */
  private changed: { readonly from: Defaults; readonly to: Defaults } | undefined;

  constructor(
    private readonly context: ScriptContext,
    private readonly oms: Oms,
    private readonly monitor: VenueMonitor,
    private readonly options: OrderStepOptions,
  ) {
    this.orders = new PlacedOrders(monitor);
    this.check = new RequestCheck(monitor, this.orders, options.profile);
    this.unasked = new UnaskedRequests(monitor, this.orders, this.check, options.throttled);
    this.instruments = new Instruments(options.profile);
    this.owedOrders = new OwedOrders(monitor, options.throttled);
  }

  get owesOrders(): boolean {
    return this.owedOrders.first(true) !== undefined;
  }

  find(key: string): PlacedOrder {
    if (this.dropped.has(key)) throw new Unsupported(`the OMS did not send order ${key}, which is its right`);
    return this.orders.byKey.get(key) ?? this.context.fail(`The OMS has no order ${key}.`);
  }

  /** What the OMS is told for a statement. */
  instructionFor(request: Placement | Change): OrderInstruction {
    const { profile, prefix } = this.options;
    const order = prefix + request.key;
    if (request.verb === 'cancel') return { op: 'cancel', order };
    if (request.verb === 'replace') return { op: 'replace', order, ...request.terms };
    const { expireSeconds, account = profile.account, ...terms } = request.terms;
    const expireAt = expireSeconds && this.context.marketTime + expireSeconds * 1000;
    const expireTime = expireAt ? formatTimestamp(expireAt).slice(0, -'.000'.length) : undefined;
    return { op: 'place', order, ...terms, expireTime, account, capacity: profile.capacity };
  }

  /** Asks for an order. `collectOrders` waits for it. */
  async place(placement: Placement, by: SessionName, fields: Fields): Promise<void> {
    const { key, isOptional } = placement;
    const asked = this.instructionFor(placement);
    if (asked.op !== 'place') return;
    this.requireTradable(asked);
    const { setting, isPlain } = this.arrangementFor(asked) ?? {};
    this.setForSession(setting);
    const state = this.monitor.isLoggedOn ? this.monitor.deliveries.state : 'it was not logged on';
    if (await this.instruct({ ...asked, ...(isPlain && { aiq: undefined }) }, isOptional, by, fields))
      this.owedOrders.add({ key, asked, setting, isOptional, state });
    else this.dropped.add(key);
  }

  /** Waits for the orders that the OMS must send, and with `includesOptional` until it has sent or refused the others. */
  async collectOrders(includesOptional: boolean): Promise<boolean> {
    const { owedOrders, monitor, context } = this;
    const before = owedOrders.size;
    const next = (): OwedOrder | undefined => {
      this.takeArrivals();
      return owedOrders.first(!includesOptional);
    };
    for (let order, waitedMs = 0; (order = next());) {
      const awaited = order;
      const hasMoved = await monitor.watch.until(() => next() !== awaited, REFUSAL_POLL_MS);
      waitedMs = hasMoved ? 0 : waitedMs + REFUSAL_POLL_MS;
      if (hasMoved) continue;
      const isStale = order.isOptional && monitor.log.skippedUnseen !== undefined && waitedMs > OPTIONAL_MS;
      const isGivenUp = isStale || (await this.isRefused(order));
      if (isGivenUp && !(await monitor.watch.until(() => next() !== awaited, REFUSAL_POLL_MS))) this.giveUp(order);
      else if (waitedMs >= context.timeoutMs) this.missing(order.key, this.nameOf(order), 'D or AB', order.state);
    }
    return owedOrders.size < before;
  }

  /** Gives the session one of the exchange's defaults, as the exchange's staff would. Undefined takes that back. */
  setForSession(setting: Arrangement['setting']): void {
    const { client } = this.monitor;
    // A Logon since the last change has already brought back the session's own defaults.
    const from = this.changed?.to === client.defaults ? this.changed.from : client.defaults;
    client.defaults = withSetting(from, setting);
    this.changed = setting && { from, to: client.defaults };
    if (setting) this.context.note(`The session is set to ${setting.join(': ')}`);
  }

  /** Asks for a cancel or a replace. `collectChange` waits for it. Returns false if the OMS has refused an optional one. */
  change(change: Change, fields: Fields): Promise<boolean> {
    const placed = this.find(change.key);
    if (change.verb === 'replace') this.requireTradable({ ...placed.asked, ...change.terms });
    this.setForSession(placed.setting);
    return this.instruct(this.instructionFor(change), change.isOptional, undefined, fields);
  }

  async collectChange(change: Change): Promise<void> {
    if (await this.receive(change, change.isOptional ? OPTIONAL_MS : this.context.timeoutMs)) return;
    if (!change.isOptional) this.missing(change.key, `the ${change.verb}`, msgTypesOf(change).join(' or '));
    this.find(change.key).mayOweChange = true;
    this.owedChanges.push(change);
  }

  async respond({ key, terms }: Directive & { readonly verb: 'respond' }): Promise<void> {
    const { context, monitor } = this;
    const { exchange } = this.options.profile;
    // An exchange that announces its auctions in market data tells the OMS nothing, so the instruction has to.
    const isAnnounced = !exchange || takesQuotes(exchange);
    const received = context.transcript.flatMap((entry) => (entry.kind === 'received' ? [entry] : []));
    const auctionId =
      (isAnnounced ? monitor.log.fromUs : received)
        .map(({ pairs }) => valueOf(pairs, Tag.QuoteReqID))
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
    const msgTypes: string[] = [MsgType.Quote, MsgType.NewOrderMultileg];
    const sent =
      (await monitor.claimRequest(({ msgType }) => msgTypes.includes(msgType), context.timeoutMs)) ??
      this.missing(key, 'the response', msgTypes.join(' or '));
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

  /** Waits for the requests that the OMS held back, once the venue has answered what they waited for. */
  async collectOwed(): Promise<boolean> {
    if (this.monitor.client.gate.heldCount > 0) return false;
    let hasAny = await this.collectOrders(true);
    for (const change of this.owedChanges.splice(0)) hasAny = (await this.receive(change, OPTIONAL_MS)) || hasAny;
    return hasAny;
  }

  isThrottled(placed: PlacedOrder): boolean {
    if (placed.orderId !== undefined) return false;
    const { exchange, requests } = this.monitor.client;
    // An exchange that has no BusinessMessageReject rejects the order itself.
    if (exchange && requests.get('rejections', placed.id)?.reject?.text.startsWith('THROTTLED')) return true;
    return this.orders.answersTo(placed).some((pairs) => valueOf(pairs, Tag.BusinessRejectReason) === THROTTLED);
  }

  /** Throws if the OMS has sent a request that it was not asked for, and that is no retry. */
  checkUnasked(): void {
    this.takeArrivals();
    this.unasked.check();
  }

  /** Returns false if the OMS has refused an optional request. */
  private async instruct(
    instruction: OrderInstruction,
    isOptional: boolean,
    by: SessionName | undefined,
    fields: Fields,
  ): Promise<boolean> {
    try {
      await this.oms.instruct(instruction, by, fields);
      return true;
    } catch (error) {
      if (isOptional && (error instanceof InstructionError || error instanceof Unsupported)) return false;
      throw error;
    }
  }

  private takeArrivals(): void {
    for (const [{ key, asked, setting }, sent] of this.owedOrders.takeArrivals()) {
      this.orders.add(key, asked, sent).setting = setting;
      const said = this.check.read(sent);
      this.check.checkTerms(sent, asked, said);
      this.options.onRequest(key, true);
      // On an exchange, the OMS's orders may name their own MPID. The firm's other login must have the same one.
      const sibling = this.monitor.venue.clients.get('SIBLING')?.participant;
      if (sibling && this.options.profile.exchange) Object.assign(sibling, { mpid: said.participant.mpid });
    }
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

  private async receive(change: Change, waitMs: number): Promise<boolean> {
    const placed = this.find(change.key);
    const before = this.orders.atVenue(placed);
    const msgTypes = msgTypesOf(change);
    const sent = await this.monitor.claimRequest(({ msgType }) => msgTypes.includes(msgType), waitMs);
    if (!sent) return false;
    this.check.checkChange(sent, placed, before);
    placed.changes.push(sent);
    if (change.verb === 'replace')
      this.check.checkTerms(
        sent,
        { ...placed.asked, ...change.terms },
        this.check.read(sent, before),
        ['COARequest(7933)'],
        before,
      );
    this.options.onRequest(change.key, true);
    return true;
  }

  private requireTradable(terms: Parameters<Instruments['whyExcluded']>[0]): void {
    const why = this.instruments.whyExcluded(terms);
    if (why !== undefined) throw new Unsupported(why);
  }

  /** A driver may not know an order until its OMS has taken it, and a crash may lose an optional one altogether. */
  private async isRefused({ key, isOptional }: OwedOrder): Promise<boolean> {
    if (!this.oms.books) return isOptional;
    const state = await this.oms.books.status(this.options.prefix + key).catch((error: unknown) => {
      if (!(error instanceof InstructionError)) throw error;
    });
    return state?.status === 'rejected' || (isOptional && (!state || state.status === 'cancelled'));
  }

  private giveUp(order: OwedOrder): void {
    const { key, isOptional } = order;
    this.owedOrders.delete(order);
    if (isOptional) return void this.dropped.add(key);
    const reason = this.oms.whyRejected?.(this.options.prefix + key);
    const details = reason ? [`It said: ${reason}`] : [];
    if (key.includes('.')) {
      const text = `The OMS itself rejected ${this.nameOf(order)}, although it had sent others like it.`;
      const advice = 'If that is a limit that you have set on purpose, skip this case in the profile.';
      throw new ProblemFound({ rule: 'limit', text, details, advice });
    }
    if (this.options.mayDecline && AS_DUPLICATE.test(reason ?? '')) {
      const text = 'The OMS rejected the order as a duplicate, although this customer has never used its ClOrdID.';
      throw new ProblemFound({ rule: 'duplicate', text, details, isAdvised: true, isUnexplained: true });
    }
    if (this.options.mayDecline)
      throw new Unsupported(`the OMS rejected the order itself${reason ? `: ${reason}` : ''}`);
    throw new ProblemFound({
      rule: 'declined',
      text: 'The OMS rejected the order itself, and did not send it.',
      details,
    });
  }

  private nameOf({ key }: OwedOrder): string {
    const [, round] = key.split('.');
    return round === undefined ? 'the order' : `order number ${formatCount(Number(round))} of the run`;
  }

  private missing(key: string, what: string, msgTypes: string, state?: string): never {
    const finding = this.options.onRequest(key, false);
    throw new ProblemFound({
      rule: 'missing',
      text: `The OMS did not send ${what} in ${this.context.timeoutMs} ms.`,
      isUnexplained: !finding,
      ...finding,
      details: [
        `expected MsgType(35) ${msgTypes}, and none came`,
        ...(state ? [`The OMS was asked while ${state}. It must then send the order later, or reject it.`] : []),
        ...(finding?.details ?? []),
      ],
    });
  }
}

function msgTypesOf({ verb }: Change): readonly string[] {
  return verb === 'cancel' ? [MsgType.OrderCancelRequest] : REPLACES;
}

import { type Pair, valueOf } from '../../../fix/codec/pairs.js';
import { parseTimestamp } from '../../../fix/codec/time.js';
import { Tag } from '../../../fix/tags.js';
import { parseOsi } from '../../../market/model/instrument.js';
import { isLegReport } from '../../reference-oms/fills.js';
import { SIDES } from '../../reference-oms/order-messages.js';
import { symbolIn } from '../../reference-oms/order-reader.js';
import type { Inbound } from '../../reference-oms/wire.js';
import { isSameNumber } from '../../script/matching.js';
import type { Problem } from '../checks/problem.js';
import { typeOf } from '../checks/session-log.js';
import type { CustomerRequest, CustomerView } from './customer-view.js';
import { FillMatcher } from './fill-matcher.js';

/** A message to the customer, and how the order stood for the customer when it came. */
interface Told {
  readonly message: Inbound;
  readonly type: string;
  readonly request: CustomerRequest;
  readonly chain: readonly CustomerRequest[];
  readonly status: string | undefined;
}

/** What the venue has said about an order so far, without repeats. */
class VenueFacts {
  read = 0;
  readonly counts = new Map<string, number>();
  readonly values = new Map<number, Set<string>>();
  /** Whether the venue has changed the order's size or price unasked. */
  hasChangedTerms = false;

  count(...types: string[]): number {
    return types.reduce((sum, type) => sum + (this.counts.get(type) ?? 0), 0);
  }

  valuesOf(tag: number): Set<string> {
    const values = this.values.get(tag) ?? new Set();
    this.values.set(tag, values);
    return values;
  }
}

const NO_ORDER_ID = /^(none|unknown|n\/a|0)$/i;
const CLOCK_TOLERANCE_MS = 120_000;
const NAMES: Partial<Record<string, string>> = {
  ...{ 0: 'acknowledgement', 4: 'cancel', 5: 'replace', 8: 'reject', C: 'expiry', F: 'fill' },
  ...{ G: 'correction', H: 'bust', '35=9': 'OrderCancelReject' },
};
/** For each kind of report that an order gets only when something has happened, the venue's reports that may explain one. */
const EXPLAINED_BY: Partial<Record<string, readonly string[]>> = {
  0: ['0', 'D'],
  4: ['4', 'C', '3', 'G', 'H'],
  5: ['5', 'D', 'G', 'H'],
  8: ['8'],
  C: ['4', 'C', '3'],
};

/** Checks each of the OMS's messages about one order: against the customer's requests, and against the venue's reports. */
export class ReportCheck {
  private readonly unjudged: Told[] = [];
  private readonly counts = new Map<string, number>();
  private readonly facts = new VenueFacts();
  private readonly fills: FillMatcher;
  private last: { orderId?: string; status?: string; hasAccount?: boolean } = {};
  /** The reports whose OrderID differs from that of the report before them. */
  private readonly newOrderIds = new Map<Told, string>();

  constructor(
    private readonly view: CustomerView,
    private readonly accounts: readonly string[],
    private readonly report: (problem: Problem) => void,
  ) {
    this.fills = new FillMatcher(view.terms.legs !== undefined);
  }

  get hasNews(): boolean {
    return this.unjudged.length > 0;
  }

  /** Call this before the view applies the message. */
  see(request: CustomerRequest, message: Inbound): void {
    const type = typeOf(message);
    if (type === '35=3' || type === '35=j') return;
    const told = { message, type, request, chain: [...this.view.chain], status: this.last.status };
    this.unjudged.push(told);
    this.checkIds(told);
    if (type === '35=9') return;
    if (!isLegReport(message)) this.checkTerms(told);
    const [orderId = '', before] = [message.get(Tag.OrderID), this.last.orderId];
    if (before !== undefined && orderId !== before && !/^[5DE]$/.test(type)) this.newOrderIds.set(told, before);
    if (!NO_ORDER_ID.test(orderId) && type !== 'A' && !isLegReport(message)) this.last.orderId = orderId;
    if (!/^[6AE]$/.test(message.get(Tag.OrdStatus) ?? '')) this.last.status = message.get(Tag.OrdStatus);
  }

  /** Judges the messages since the last call. `answers` are all the venue's messages about the order, without repeats. */
  compareWith(answers: readonly (readonly Pair[])[], repeatedRejects: number): void {
    const { facts } = this;
    const seqNumOf = (pairs: readonly Pair[]): number => Number(valueOf(pairs, Tag.MsgSeqNum));
    for (const pairs of answers.slice(facts.read).sort((a, b) => seqNumOf(a) - seqNumOf(b))) this.learn(pairs);
    facts.read = answers.length;
    for (const told of this.unjudged.splice(0)) {
      const { type, message, request } = told;
      const before = this.newOrderIds.get(told);
      const orderId = message.get(Tag.OrderID) ?? '';
      if (before !== undefined && !facts.valuesOf(Tag.OrderID).has(orderId) && !isLegReport(message))
        this.flag(
          told,
          'OrderID',
          `has OrderID(37) "${orderId}", and the order's is "${before}"`,
          'Only a replace may give an order a new OrderID.',
        );
      const fault = /^[FG]$/.test(type) ? this.fills.match(message) : undefined;
      if (fault) this.flag(told, 'fill', fault);
      if (isLegReport(message)) continue;
      const key = type === '35=9' ? `${type} ${request.clOrdId}` : type;
      const count = (this.counts.get(key) ?? 0) + 1;
      this.counts.set(key, count);
      const most = type === '35=9' ? 1 + repeatedRejects : Math.max(1, facts.count(...(EXPLAINED_BY[type] ?? [])));
      if (count > most && (type === '35=9' || EXPLAINED_BY[type]))
        this.flag(told, `twice ${type}`, 'comes a second time, although it happened only once at the venue');
      if (type === '35=9') this.checkRejectStatus(told);
      else this.checkFigures(told);
    }
    this.newOrderIds.clear();
  }

  private learn(pairs: readonly Pair[]): void {
    const { facts } = this;
    const type = typeOf({ pairs });
    if (/^[FG]$/.test(type)) this.fills.add(pairs);
    facts.valuesOf(Tag.OrderID).add(valueOf(pairs, Tag.OrderID) ?? '');
    facts.valuesOf(Tag.TransactTime).add(valueOf(pairs, Tag.TransactTime)?.slice(0, 'YYYYMMDD-HH:MM'.length) ?? '');
    facts.counts.set(type, facts.count(type) + 1);
    facts.hasChangedTerms ||= /^[DGH]$/.test(type) || (type === '5' && !valueOf(pairs, Tag.OrigClOrdID));
    if (valueOf(pairs, Tag.MultiLegReportingType) === '2') return;
    for (const tag of [Tag.OrderQty, Tag.Price, Tag.OrdStatus]) facts.valuesOf(tag).add(valueOf(pairs, tag) ?? '');
  }

  private checkIds(told: Told): void {
    const { message, type, request, chain } = told;
    const [accepted] = chain;
    const origClOrdId = message.get(Tag.OrigClOrdID);
    const isPending = chain.includes(request) && request !== accepted;
    const answers = type === '35=9' || (isPending && type === (request.kind === 'cancel' ? '4' : '5'));
    const own = `"${accepted?.clOrdId ?? ''}"`;
    if (type === '35=9' && request.kind === 'order')
      return this.flag(
        told,
        'ClOrdID',
        "has the order's ClOrdID(11)",
        'Give it the ClOrdID of the cancel or the replace.',
      );
    if (answers && origClOrdId !== request.origClOrdId && origClOrdId !== accepted?.clOrdId) {
      const has = origClOrdId === undefined ? 'no OrigClOrdID(41)' : `OrigClOrdID(41) "${origClOrdId}"`;
      this.flag(told, 'OrigClOrdID', `has ${has}, and the request named "${request.origClOrdId ?? ''}"`);
    }
    const [responseTo, right] = [message.get(Tag.CxlRejResponseTo), request.kind === 'cancel' ? '1' : '2'];
    if (type === '35=9' && responseTo !== right)
      this.flag(
        told,
        'CxlRejResponseTo',
        `has CxlRejResponseTo(434) ${responseTo ?? 'missing'}, and it refuses a ${request.kind}`,
        `Send ${right}.`,
      );
    if (answers || request === accepted || /^[6EI]$/.test(type)) return;
    const isAccepted = request.answer !== undefined && /^[045]$/.test(typeOf(request.answer));
    // A bust may go by the ClOrdID of its fill, and a cancel's ClOrdID may stay with the order.
    if (
      (/^[GH]$/.test(type) && request.kind === 'order') ||
      (isAccepted && (/^[GH]$/.test(type) || request.kind === 'cancel'))
    )
      return;
    if (type === '4' && isPending) return;
    const whose =
      request.kind === 'order' || isAccepted
        ? 'which a replace has superseded'
        : `which is that of a ${request.kind} that has not been accepted`;
    this.flag(
      told,
      'ClOrdID',
      `has ClOrdID(11) "${request.clOrdId}", ${whose}`,
      `Report under the order's last accepted ClOrdID, here ${own}.`,
    );
  }

  private checkTerms(told: Told): void {
    const { message, type } = told;
    const { get } = message;
    const { symbol, side, legs, account } = this.view.terms;
    if (!legs && get(Tag.Side) !== SIDES[side]) {
      const text = `A report has Side(54) ${get(Tag.Side) ?? ''}, and the order has ${SIDES[side]}.`;
      this.report({ rule: 'chain', text, pairs: message.pairs });
    }
    const hasSeries =
      get(Tag.StrikePrice) !== undefined &&
      get(Tag.PutOrCall) !== undefined &&
      /^\d{8}$/.test(get(Tag.MaturityDate) ?? `${get(Tag.MaturityMonthYear) ?? ''}${get(Tag.MaturityDay) ?? ''}`);
    const named = (hasSeries ? symbolIn(message) : (get(Tag.Symbol) ?? '')).replaceAll(' ', '');
    if (!legs && named !== symbol && (hasSeries || named !== parseOsi(symbol)?.symbol))
      this.flag(told, 'Symbol', `is for ${named || 'no symbol'}, and the order is for ${symbol}`);
    const given = get(Tag.Account);
    const isOthers = given !== account && (account !== undefined || this.accounts.includes(given ?? ''));
    if (given !== undefined && isOthers)
      this.flag(
        told,
        'Account',
        `has Account(1) "${given}", and the order has ${account === undefined ? 'none' : `"${account}"`}`,
      );
    else if (given === undefined && account !== undefined && this.last.hasAccount && /^[F45]$/.test(type))
      this.flag(told, 'no Account', 'has no Account(1), although the order and its earlier reports have one');
    this.last.hasAccount ||= given !== undefined;
  }

  private checkFigures(told: Told): void {
    const { message, type, request, chain } = told;
    const { facts, view } = this;
    const isAnswer = type === '5' && chain.includes(request);
    const current = /^[6E]$/.test(type) ? chain : isAnswer ? [request] : chain.slice(0, 1);
    const figures = [
      [Tag.OrderQty, 'OrderQty(38)', ({ qty }: CustomerRequest): string => String(qty)],
      [Tag.Price, 'Price(44)', ({ price }: CustomerRequest): string => price ?? ''],
    ] as const;
    for (const [tag, label, of] of figures) {
      const [value, right] = [message.get(tag), current.map(of)];
      const isFree = tag === Tag.Price && (view.terms.peg !== undefined || view.terms.price === undefined);
      if (value === undefined || isFree || right.some((each) => isSameNumber(each, value))) continue;
      const wasAsked = view.requests.some((each) => isSameNumber(of(each), value));
      const isSame = (each: string): boolean => isSameNumber(each.replace(/^-/, ''), value.replace(/^-/, ''));
      if (facts.hasChangedTerms || (!wasAsked && [...facts.valuesOf(tag)].some(isSame))) continue;
      this.flag(told, label, `has ${label} ${value}, and the order has ${right[0] ?? ''}`);
    }
    const time = message.get(Tag.TransactTime) ?? '';
    const offMs = Math.abs(parseTimestamp(time) - parseTimestamp(message.get(Tag.SendingTime)));
    if (offMs > CLOCK_TOLERANCE_MS && !facts.valuesOf(Tag.TransactTime).has(time.slice(0, 'YYYYMMDD-HH:MM'.length)))
      this.flag(
        told,
        'TransactTime',
        `has TransactTime(60) ${time}, which is neither the present time in UTC nor the venue's`,
      );
  }

  private checkRejectStatus(told: Told): void {
    const { message, chain, status: before } = told;
    const status = message.get(Tag.OrdStatus) ?? '';
    const isPending = /^[6E]$/.test(status);
    const atVenue = this.facts.valuesOf(Tag.OrdStatus);
    // Before its first report, an order may be pending or unknown.
    const fits = isPending
      ? chain.length > 2
      : before === undefined || before === '5' || status === before || status === this.last.status;
    const isVenues = atVenue.has(status) && status !== '0' && !isPending;
    if (!fits && !isVenues)
      this.flag(
        told,
        'OrdStatus',
        `has OrdStatus(39) ${status}, and the order's is ${before ?? 'A'}`,
        'An OrderCancelReject gives the status that the order has after it.',
      );
  }

  private flag({ message, type }: Told, cause: string, text: string, advice?: string): void {
    const name = NAMES[type] ?? `report with ExecType(150) ${type}`;
    this.report({
      rule: 'report',
      text: `The ${name} that the customer got ${text}.`,
      pairs: message.pairs,
      advice,
      isAdvised: true,
      cause: `report ${cause}`,
    });
  }
}

import type { Message } from '../../../fix/codec/message.js';
import { type Pair, valueOf } from '../../../fix/codec/pairs.js';
import { parseTimestamp } from '../../../fix/codec/time.js';
import { dictionaryWith } from '../../../fix/dictionary/built-in.js';
import { MsgType, Tag } from '../../../fix/tags.js';
import { readOrder } from '../../../gateway/read/order.js';
import { rejectText } from '../../../gateway/rejections.js';
import { checkTranslation, translationOf } from '../../../gateway/translation.js';
import type { OrderState } from '../../../market/model/order.js';
import { rejectionOf } from '../../../market/model/rejection.js';
import type { Aiq, OrderTerms } from '../../../market/model/terms.js';
import type { RequestedOrder } from '../../driver-protocol.js';
import { termOn } from '../exchange/field-names.js';
import type { AskedOrder, PlacedOrder, PlacedOrders } from '../placed-orders.js';
import { accountsOf, type Profile } from '../profile.js';
import { ProblemFound } from './problem.js';
import type { OmsMessage } from './session-log.js';
import type { VenueMonitor } from './venue-monitor.js';
import { differences, instrumentOf, normalizeRequested, normalizeSent } from './terms-check.js';

/** A cancel need not repeat these, but what it does repeat must be the order's. */
const INSTRUMENT_TAGS = [
  Tag.Symbol,
  Tag.MaturityDate,
  Tag.MaturityMonthYear,
  Tag.MaturityDay,
  Tag.PutOrCall,
  Tag.StrikePrice,
];
/** The OMS chooses these for an order, and a replace must not change them. */
const KEPT_TAGS = [Tag.PositionEffect, Tag.OrderCapacity, Tag.Rule80A, Tag.CustomerOrFirm];
const SELL_SHORT_EXEMPT = '6';
const NOT_AS_ASKED = 'The OMS did not send what it was asked to.';
const TIME_PRECISION_MS = 1100;

const labelOf = (tag: number): string => dictionaryWith(tag).label(tag);
const isSame = (a: string, b: string): boolean => a === b || Number(a) === Number(b);

/**
 * An exchange may set self-trade prevention for the whole session, and may scope it by a field that every order has. So
 * only the parts that were asked for count.
 */
function asAsked(sent: Aiq | undefined, { aiq: asked }: RequestedOrder): Aiq | undefined {
  if (!sent || !asked) return undefined;
  if (asked.group === undefined) return { ...sent, group: undefined };
  return sent.group === asked.group ? { ...sent, level: asked.level } : sent;
}

/** Checks every field of the OMS's requests against what it was asked for. */
export class RequestCheck {
  /** Each request that has been read, in the venue's own terms. */
  private readonly meanings = new WeakMap<OmsMessage, Message>();

  constructor(
    private readonly monitor: VenueMonitor,
    private readonly orders: PlacedOrders,
    private readonly profile: Profile,
  ) {}

  /** Reads an order's terms as the venue would. This works even if a fault made the venue drop the message. */
  read(sent: OmsMessage, replaced?: OrderState): OrderTerms {
    const { client, venue } = this.monitor;
    const circumstances = { replaced: replaced && venue.orderContext(replaced.id) };
    return this.accept(sent, replaced, (message) => readOrder(venue.market, client, message, circumstances).terms);
  }

  /** Throws if a request breaks a rule of the session's exchange. `order` is the order that it names. */
  checkRules(sent: OmsMessage, order?: OrderState): void {
    if (this.monitor.client.exchange) this.accept(sent, order, checkTranslation);
  }

  /** Calls `use` with a request in the venue's own terms, and turns a Rejection into a problem. */
  private accept<Result>(sent: OmsMessage, order: OrderState | undefined, use: (message: Message) => Result): Result {
    const { client } = this.monitor;
    const { text, pairs } = sent;
    const received = client.decoder.parse(Buffer.from(text, 'latin1'));
    if (typeof received === 'string')
      throw new ProblemFound({ rule: 'framing', text: `The message is garbled: ${received}.`, pairs });
    const violation = client.decoder.validate(received);
    if (violation) throw new ProblemFound({ rule: 'dictionary', text: violation.text, pairs });
    const message = this.translated(received, order);
    this.meanings.set(sent, message);
    let result: Result | undefined;
    const rejection = rejectionOf(() => (result = use(message)));
    const why = translationOf(message)?.disconnect ?? (rejection && rejectText(rejection, message)(client.dialect));
    if (why === undefined) return result as Result;
    throw new ProblemFound({
      rule: 'request',
      text: `${client.exchange?.name ?? 'The venue'} cannot accept the OMS's message.`,
      details: [why],
      pairs,
      cause: why,
    });
  }

  /** A request may cross a fill or a replace, so a rule about its order is met if an earlier state of the order meets it. */
  private translated(request: Message, order: OrderState | undefined): Message {
    const { client, venue, log } = this.monitor;
    if (!order || !client.exchange) return client.translate(request);
    const { asSent } = venue.orderContext(order.id) ?? {};
    const asNow = client.translate(request, { state: order, asSent });
    if (!translationOf(asNow)?.refusal) return asNow;
    const sizes = new Set(log.fromOms.flatMap(({ pairs }) => valueOf(pairs, Tag.OrderQty) ?? []).map(Number));
    for (const orderQty of sizes) {
      const earlier = client.translate(request, {
        state: { ...order, orderQty, cumQty: 0, leavesQty: orderQty },
        asSent,
      });
      if (!translationOf(earlier)?.refusal) return earlier;
    }
    return asNow;
  }

  /** A line for each term of `sent` that is not as asked. `free` names the terms that may differ. */
  differences(message: OmsMessage, asked: RequestedOrder, sent: OrderTerms, free: readonly string[] = []): string[] {
    const { exchange } = this.monitor.client;
    const { instructions } = sent;
    const said = exchange
      ? { ...sent, instructions: { ...instructions, aiq: asAsked(instructions.aiq, asked) } }
      : sent;
    const expected = Object.entries(normalizeRequested(asked)).filter(([name]) => !free.includes(name));
    return differences(
      Object.fromEntries(expected),
      normalizeSent(said, this.sideOf(message), instrumentOf(asked)),
      'sent',
      (term) => this.nameOf(term, message),
    );
  }

  /** The name of a term in the FIX that the OMS speaks. */
  nameOf(term: string, { pairs }: OmsMessage): string {
    const { exchange } = this.monitor.client;
    return exchange ? termOn(exchange, valueOf(pairs, Tag.MsgType) ?? '', term) : term;
  }

  private sideOf(message: OmsMessage): string | undefined {
    return this.meanings.get(message)?.text(Tag.Side) ?? valueOf(message.pairs, Tag.Side);
  }

  /** False for a term that the exchange's rules gave the order, or that comes with another, as a peg may be hidden. */
  private isSaid(tag: number, message: OmsMessage): boolean {
    const meaning = this.meanings.get(message);
    const translation = meaning && translationOf(meaning);
    if (!translation) return true;
    const source = translation.sourceOf(tag);
    const value = translation.original.text(source);
    const field = this.monitor.client.exchange?.requests.get(translation.original.msgType)?.fields.get(source);
    return value !== undefined && (field?.readings?.get(value)?.meanings?.length ?? 1) <= 1;
  }

  /** `replaced` is the order that a replace names. */
  checkTerms(
    message: OmsMessage,
    asked: AskedOrder,
    sent: OrderTerms,
    free?: readonly string[],
    replaced?: OrderState,
  ): void {
    const { minQty, maxFloor, postOnly } = sent.instructions;
    const wrong = this.differences(message, asked, sent, free);
    const given = [
      [Tag.Account, this.profile.accounts || asked.account === this.profile.account ? asked.account : undefined],
      [Tag.OrderCapacity, this.profile.capacity],
      [Tag.Rule80A, this.profile.capacity],
    ] as const;
    for (const [tag, expected] of given) {
      const value = valueOf(message.pairs, tag);
      if (expected !== undefined && value !== undefined && value !== expected)
        wrong.push(
          `${labelOf(tag)}: ${tag === Tag.Account && expected !== this.profile.account ? 'expected' : 'the profile has'} ${expected}, and the OMS sent ${value}`,
        );
    }
    if (replaced && replaced.cumQty > 0 && sent.qty === asked.qty - replaced.cumQty)
      wrong.push('That is the open quantity. OrderQty(38) in a replace is the new total, fills included.');
    this.flag(message, wrong, false);
    // An OMS may have accounts of its own at the venue, but it must not give an order another order's.
    const account = valueOf(message.pairs, Tag.Account);
    if (account !== undefined && account !== asked.account && accountsOf(this.profile).includes(account))
      this.flag(message, [`Account(1): expected ${asked.account ?? 'none'}, and the OMS sent ${account}`], true);
    const unasked = {
      'MinQty(110)': minQty !== undefined && this.isSaid(Tag.MinQty, message),
      'MaxFloor(111)': maxFloor !== undefined && maxFloor < sent.qty && this.isSaid(Tag.MaxFloor, message),
      'ExecInst(18)': postOnly && this.isSaid(Tag.ExecInst, message),
      'Side(54) 6, sell short exempt': this.sideOf(message) === SELL_SHORT_EXEMPT,
    };
    this.flag(
      message,
      Object.entries(unasked).flatMap(([name, isSent]) =>
        isSent ? `${this.nameOf(name, message)}: the OMS sent it unasked` : [],
      ),
      true,
    );
  }

  /** Checks the fields by which a cancel or a replace names its order. `before` is the order when the request was made. */
  checkChange(message: OmsMessage, placed: PlacedOrder, before: OrderState | undefined): void {
    const get = (tag: number): string | undefined => valueOf(message.pairs, tag);
    const ofOrder = (tag: number): string | undefined => valueOf(placed.sent.pairs, tag);
    const line = (tag: number, expected: string | undefined, isRight: (sent: string) => boolean): string[] => {
      const sent = get(tag);
      if (sent === undefined || expected === undefined || isRight(sent)) return [];
      return [`${labelOf(tag)}: expected ${expected}, and the OMS sent ${sent}`];
    };
    const asInOrder = (tag: number): string[] => line(tag, ofOrder(tag), (sent) => isSame(sent, ofOrder(tag) ?? ''));
    const answers = this.orders.answersTo(placed);
    const valuesOf = (tag: number, messages: readonly (readonly Pair[])[]): string[] =>
      messages.flatMap((pairs) => valueOf(pairs, tag) ?? []);
    const orderIds = valuesOf(Tag.OrderID, answers).filter((id) => id !== 'NONE');
    const isCancel = message.msgType === MsgType.OrderCancelRequest;
    const clOrdIds = this.orders.clOrdIdsOf(placed);
    if (isCancel && before) this.checkRules(message, before);
    this.flag(
      message,
      [
        ...line(Tag.OrigClOrdID, before?.clOrdId ?? placed.id, (sent) => clOrdIds.includes(sent)),
        ...line(Tag.OrderID, orderIds.at(-1), (sent) => orderIds.includes(sent)),
        ...(isCancel ? INSTRUMENT_TAGS.flatMap(asInOrder) : []),
      ],
      false,
    );

    // Venues differ on which quantity a cancel should repeat, so any that the order has had is accepted.
    const quantities = [
      ...valuesOf(Tag.OrderQty, [placed.sent.pairs, ...placed.changes.map(({ pairs }) => pairs), ...answers]),
      ...valuesOf(Tag.LeavesQty, answers),
      ...(before ? [String(before.orderQty)] : []),
    ];
    const waitedMs = parseTimestamp(get(Tag.SendingTime)) - parseTimestamp(ofOrder(Tag.SendingTime));
    const isStale = get(Tag.TransactTime) === ofOrder(Tag.TransactTime) && waitedMs > TIME_PRECISION_MS;
    this.flag(
      message,
      [
        ...(isCancel ? asInOrder(Tag.Side) : []),
        ...asInOrder(Tag.Account),
        ...(isCancel ? [] : KEPT_TAGS.flatMap(asInOrder)),
        ...(isCancel || this.monitor.client.exchange ? [] : [Tag.Account, Tag.PositionEffect])
          .filter((tag) => get(tag) === undefined && ofOrder(tag) !== undefined)
          .map((tag) => `${labelOf(tag)}: the order has one, and its replace has none`),
        ...(isCancel
          ? line(Tag.OrderQty, String(before?.orderQty ?? placed.asked.qty), (sent) =>
              quantities.some((each) => isSame(each, sent)),
            )
          : []),
        ...line(Tag.TransactTime, "the time of this request, not the order's", () => !isStale),
      ],
      true,
    );
  }

  private flag({ pairs, msgType }: OmsMessage, wrong: readonly string[], isAdvised: boolean): void {
    if (wrong.length === 0) return;
    const cause = `${msgType} ${wrong.map((line) => line.replace(/: .*?(, and the OMS sent none)?$/, '$1')).join(' ')}`;
    const problem = { rule: 'terms', text: NOT_AS_ASKED, details: wrong, pairs, isAdvised, cause };
    if (!isAdvised) throw new ProblemFound(problem);
    this.monitor.report(problem);
  }
}

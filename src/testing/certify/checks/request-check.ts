import { type Pair, valueOf } from '../../../fix/codec/pairs.js';
import { parseTimestamp } from '../../../fix/codec/time.js';
import { dictionaryWith } from '../../../fix/dictionary/built-in.js';
import { MsgType, Tag } from '../../../fix/tags.js';
import { readOrder } from '../../../gateway/read/order.js';
import { rejectText } from '../../../gateway/rejections.js';
import type { OrderState } from '../../../market/model/order.js';
import { rejectionOf } from '../../../market/model/rejection.js';
import type { OrderTerms } from '../../../market/model/terms.js';
import type { RequestedOrder } from '../../driver-protocol.js';
import type { PlacedOrder, PlacedOrders } from '../placed-orders.js';
import type { Profile } from '../profile.js';
import { ProblemFound } from './problem.js';
import type { OmsMessage, SessionMonitor } from './session-monitor.js';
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
const SELL_SHORT_EXEMPT = '6';
const NOT_AS_ASKED = 'The OMS did not send what it was asked to.';
const TIME_PRECISION_MS = 1100;

const labelOf = (tag: number): string => dictionaryWith(tag).label(tag);
const isSame = (a: string, b: string): boolean => a === b || Number(a) === Number(b);

/** Checks every field of the OMS's requests against what it was asked for. */
export class RequestCheck {
  constructor(
    private readonly monitor: SessionMonitor,
    private readonly orders: PlacedOrders,
    private readonly profile: Pick<Profile, 'account' | 'capacity'>,
  ) {}

  /** Reads an order's terms as the venue would. This works even if a fault made the venue drop the message. */
  read({ bytes, pairs }: OmsMessage, replaced?: OrderState): OrderTerms {
    const { client, venue } = this.monitor;
    const message = client.decoder.parse(bytes);
    if (typeof message === 'string')
      throw new ProblemFound({ rule: 'framing', text: `The message is garbled: ${message}.`, pairs });
    const violation = client.decoder.validate(message);
    if (violation) throw new ProblemFound({ rule: 'dictionary', text: violation.text, pairs });
    let terms: OrderTerms | undefined;
    const circumstances = { replaced: replaced && venue.orderContext(replaced.id) };
    const rejection = rejectionOf(() => (terms = readOrder(venue.market, client, message, circumstances).terms));
    if (terms) return terms;
    const why = rejection ? rejectText(rejection, message)(client.dialect) : '';
    throw new ProblemFound({
      rule: 'request',
      text: "The venue cannot accept the OMS's message.",
      details: [why],
      pairs,
      cause: why,
    });
  }

  /** A line for each term of `sent` that is not as asked. `free` names the terms that may differ. */
  differences({ pairs }: OmsMessage, asked: RequestedOrder, sent: OrderTerms, free: readonly string[] = []): string[] {
    const expected = Object.entries(normalizeRequested(asked)).filter(([name]) => !free.includes(name));
    return differences(
      Object.fromEntries(expected),
      normalizeSent(sent, valueOf(pairs, Tag.Side), instrumentOf(asked)),
      'sent',
    );
  }

  checkTerms(message: OmsMessage, asked: RequestedOrder, sent: OrderTerms, free?: readonly string[]): void {
    const { minQty, maxFloor, postOnly } = sent.instructions;
    const wrong = this.differences(message, asked, sent, free);
    const given = [
      [Tag.Account, this.profile.account],
      [Tag.OrderCapacity, this.profile.capacity],
      [Tag.Rule80A, this.profile.capacity],
    ] as const;
    for (const [tag, expected] of given) {
      const value = valueOf(message.pairs, tag);
      if (expected !== undefined && value !== undefined && value !== expected)
        wrong.push(`${labelOf(tag)}: the profile has ${expected}, and the OMS sent ${value}`);
    }
    this.flag(message, wrong, false);
    const unasked = {
      'MinQty(110)': minQty !== undefined,
      'MaxFloor(111)': maxFloor !== undefined && maxFloor < sent.qty,
      'ExecInst(18)': postOnly,
      'Side(54) 6, sell short exempt': valueOf(message.pairs, Tag.Side) === SELL_SHORT_EXEMPT,
    };
    this.flag(
      message,
      Object.entries(unasked).flatMap(([name, isSent]) => (isSent ? `${name}: the OMS sent it unasked` : [])),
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
    ];
    const waitedMs = parseTimestamp(get(Tag.SendingTime)) - parseTimestamp(ofOrder(Tag.SendingTime));
    const isStale = get(Tag.TransactTime) === ofOrder(Tag.TransactTime) && waitedMs > TIME_PRECISION_MS;
    this.flag(
      message,
      [
        ...(isCancel ? asInOrder(Tag.Side) : []),
        ...asInOrder(Tag.Account),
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
    const cause = `${msgType} ${wrong[0]?.replace(/:.*/, '') ?? ''}`;
    const problem = { rule: 'terms', text: NOT_AS_ASKED, details: wrong, pairs, isAdvised, cause };
    if (!isAdvised) throw new ProblemFound(problem);
    this.monitor.report(problem);
  }
}

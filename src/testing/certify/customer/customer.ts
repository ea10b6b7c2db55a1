import { toWire } from '../../../common/text.js';
import { FieldList } from '../../../fix/codec/field-list.js';
import type { Message } from '../../../fix/codec/message.js';
import { type Pair, valueOf } from '../../../fix/codec/pairs.js';
import { Draft } from '../../../fix/dialect/draft.js';
import { builtInDictionary } from '../../../fix/dictionary/built-in.js';
import { MsgType, Tag } from '../../../fix/tags.js';
import { NO_DEFECTS } from '../../reference-oms/defects.js';
import { identityOf, newOrderType, orderBody, replaceType } from '../../reference-oms/order-messages.js';
import { type Body, inbound, pairsIn } from '../../reference-oms/wire.js';
import type { SessionMonitor } from '../checks/session-monitor.js';
import type { Fields } from '../directives.js';
import type { OrderInstruction } from '../oms/oms.js';
import type { Profile } from '../profile.js';
import type { CustomerBook } from './customer-book.js';
import type { CustomerLine } from './customer-line.js';
import { type CustomerRequest, CustomerView } from './customer-view.js';

export interface CustomerOptions {
  /** The profile's fields for every request, by tag. */
  readonly fields: readonly Pair[];
  readonly version: Profile['version'];
  readonly nextClOrdId: () => string;
}

/** One customer of the OMS. It writes the requests, and keeps the OMS's answers in its book. */
export class Customer {
  /** Whether the case has logged the customer out, and not yet on again. */
  isAway = false;

  constructor(
    readonly line: CustomerLine,
    readonly monitor: SessionMonitor,
    readonly book: CustomerBook,
    private readonly options: CustomerOptions,
  ) {
    line.listener = {
      onWire: (bytes, isFromOms) => monitor.see(bytes, isFromOms),
      onMessage: (message) => this.receive(message),
    };
  }

  /** Sends a request about `order`, or a new order. The OMS ought to refuse one that `isBad`, so no view follows it. */
  send(
    instruction: OrderInstruction,
    order: CustomerView | undefined,
    fields: Fields,
    isBad: boolean,
  ): CustomerRequest {
    const { book, line, options } = this;
    const given = new Map<number, string | null>(options.fields);
    const account = instruction.op === 'place' ? instruction.account : order?.terms.account;
    if (account !== undefined) given.set(Tag.Account, toWire(account));
    for (const [tag, value] of fields) given.set(tag, value && toWire(value));
    const clOrdId = given.get(Tag.ClOrdID) ?? options.nextClOrdId();
    const origClOrdId = given.get(Tag.OrigClOrdID) ?? order?.latestClOrdId;
    const view =
      instruction.op === 'place'
        ? new CustomerView(clOrdId, { ...instruction, account: given.get(Tag.Account) ?? undefined })
        : order;
    if (!view) throw new Error('A cancel or a replace has no order');
    const [request, msgType, body] = compose(instruction, view, { clOrdId, origClOrdId });
    const sent = isBad ? { ...request, view: undefined } : request;
    if (!isBad && request.kind !== 'order') view.ask(request);
    book.add(sent, line.party.session.nextOutbound);
    const pairs = this.withFields(
      msgType,
      [[Tag.ClOrdID, clOrdId], [Tag.OrigClOrdID, origClOrdId], ...body],
      given,
      new Set(fields.keys()),
    );
    line.turn(() => line.party.send(new Draft(msgType, FieldList.of(pairs))));
    return sent;
  }

  /** A field of the profile is left out of a message whose type does not define it, unless it is the firm's own. */
  private withFields(
    msgType: string,
    body: Body,
    given: ReadonlyMap<number, string | null>,
    ofCase: ReadonlySet<number>,
  ): Pair[] {
    const dictionary = builtInDictionary(this.options.version);
    const fits = (tag: number): boolean =>
      !dictionary.field(tag) || dictionary.layout(msgType)?.slots.has(tag) === true;
    const extra = [...given].flatMap(([tag, value]): Pair[] =>
      value !== null && (ofCase.has(tag) || fits(tag)) ? [[tag, value]] : [],
    );
    const isHeader = ([tag]: Pair): boolean => dictionary.isHeaderTag(tag);
    const own = pairsIn(body).filter(([tag]) => given.get(tag) !== null && valueOf(extra, tag) === undefined);
    return [...extra.filter(isHeader), ...extra.filter((pair) => !isHeader(pair)), ...own];
  }

  private receive(message: Message): void {
    const seen = this.monitor.log.bySeqNum.get(message.count(Tag.MsgSeqNum) ?? 0);
    // The transcript's own copy is preferred, so that a failure can point at it.
    this.book.receive(inbound(seen?.msgType === message.msgType ? seen.pairs : message.entries()));
  }
}

function compose(
  instruction: OrderInstruction,
  view: CustomerView,
  ids: Pick<CustomerRequest, 'clOrdId' | 'origClOrdId'>,
): [CustomerRequest, msgType: string, Body] {
  if (instruction.op === 'place') return [view.order, newOrderType(instruction), orderBody(instruction, NO_DEFECTS)];
  if (instruction.op === 'cancel') {
    const { orderQty: qty, chain, terms } = view;
    const request = { kind: 'cancel', ...ids, qty, price: chain.at(-1)?.price, view } as const;
    return [request, MsgType.OrderCancelRequest, identityOf({ ...terms, qty }, NO_DEFECTS)];
  }
  const { qty, price } = instruction;
  const terms = { ...view.terms, qty, price, auction: undefined };
  return [{ kind: 'replace', ...ids, qty, price, view }, replaceType(terms), orderBody(terms, NO_DEFECTS)];
}

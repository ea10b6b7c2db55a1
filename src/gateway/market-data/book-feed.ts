import type { ReadonlyFields } from '../../fix/codec/field-list.js';
import type { Message } from '../../fix/codec/message.js';
import { reverseRoute } from '../../fix/codec/route.js';
import { Draft } from '../../fix/dialect/draft.js';
import { MsgType, Tag } from '../../fix/tags.js';
import { isReversed } from '../../market/engine/complex/strategy.js';
import type { DepthChanges, DepthView } from '../../market/engine/depth.js';
import type { MarketEvent } from '../../market/model/events.js';
import type { Instrument } from '../../market/model/instrument.js';
import { formatPrice, type Price } from '../../market/model/price.js';
import { rejectionOf } from '../../market/model/rejection.js';
import { SIDES } from '../../market/model/side.js';
import type { Client } from '../client.js';
import { addInstrumentAndLegs } from '../messages/instrument.js';
import type { ReadInstrument } from '../read/instrument.js';
import { rejectUnsupported } from '../read/unsupported.js';
import { fixRejection, rejectText, type GATEWAY_REJECTIONS } from '../rejections.js';
import type { RequestContext } from '../request-context.js';
import { bookNameOf, readListed } from './listed.js';
import { type Print, printsByBook } from './prints.js';
import { ShownSide } from './shown-side.js';
import { MAX_SUBSCRIPTIONS, SubscriptionRequestType } from './subscriptions.js';

const EntryType = { Bid: '0', Offer: '1', Trade: '2' } as const;
const SIDE_TYPES = { buy: EntryType.Bid, sell: EntryType.Offer };
const Action = { New: '0', Change: '1', Delete: '2' } as const;
const PRINT_ACTIONS = { trade: Action.New, correction: Action.Change, bust: Action.Delete };
const TRADE_BUST = '0';
/** MDReqRejReason(281) for each rejection. FIX has none for the last two. Any other rejection is about an instrument. */
const REJECT_REASONS: Partial<Record<string, string>> = {
  duplicateSubscription: '1',
  tooManyBookSubscriptions: '2',
  tooManySubscriptionsToBook: '2',
  unsupportedDepth: '5',
  unaggregatedBook: '7',
  unsupportedEntryType: '8',
  unknownSubscription: undefined,
  unsupportedInstruction: undefined,
} satisfies Partial<Record<keyof typeof GATEWAY_REJECTIONS, string>>;
const UNKNOWN_SYMBOL = '0';

/** Limits one session's subscriptions to one book, because each subscription adds work to every book change. */
const MAX_SUBSCRIPTIONS_PER_BOOK = 10;

interface Entry {
  readonly type: string;
  readonly price: Price;
  readonly qty: number | undefined;
}

interface Change extends Entry {
  readonly action: string;
  readonly id?: string;
  readonly refId?: string;
}

/** A subscription to one instrument. A MarketDataRequest for several instruments creates one for each. */
interface Subscription extends ReadInstrument<Instrument> {
  readonly client: Client;
  readonly id: string;
  readonly route: ReadonlyFields;
  readonly types: readonly string[];
  readonly depth: number;
  readonly wantsSnapshots: boolean;
  /** The price levels last sent to the client, for each side that it asked for. */
  shown: readonly ShownSide[];
}

/**
 * Serves MarketDataRequests with the displayed size at each price, and with trades. An incremental refresh holds the
 * difference between the current book and the levels last sent for that subscription.
 */
export class BookFeed {
  private readonly byBook = new Map<string, Set<Subscription>>();
  private readonly byClient = new Map<Client, Map<string, readonly Subscription[]>>();

  constructor(private readonly context: RequestContext) {}

  request(client: Client, message: Message): void {
    const rejection = rejectionOf(() => this.serve(client, message));
    if (!rejection) return;
    const out = new Draft(MsgType.MarketDataRequestReject, reverseRoute(message))
      .add(Tag.MDReqID, message.text(Tag.MDReqID) ?? '')
      .add(Tag.MDReqRejReason, rejection.id in REJECT_REASONS ? REJECT_REASONS[rejection.id] : UNKNOWN_SYMBOL);
    client.send(out.add(Tag.Text, rejectText(rejection, message)));
  }

  private serve(client: Client, message: Message): void {
    const { market } = this.context;
    const id = message.text(Tag.MDReqID) ?? '';
    const route = reverseRoute(message);
    const kind = message.text(Tag.SubscriptionRequestType);
    const own = this.byClient.get(client) ?? new Map<string, readonly Subscription[]>();
    if (kind === SubscriptionRequestType.Unsubscribe) {
      if (!own.has(id)) throw fixRejection('unknownSubscription');
      return this.end(client, id);
    }

    const types = message.group(Tag.NoMDEntryTypes).map((entry) => entry.text(Tag.MDEntryType) ?? '');
    const depth = message.count(Tag.MarketDepth);
    const entries = message.group(Tag.NoRelatedSym);
    const subscribes = kind === SubscriptionRequestType.Subscribe;
    if (own.has(id)) throw fixRejection('duplicateSubscription');
    if (depth === undefined) throw fixRejection('unsupportedDepth');
    if (message.text(Tag.AggregatedBook) === 'N') throw fixRejection('unaggregatedBook');
    if (types.length === 0 || types.some((type) => !/^[012]$/.test(type))) throw fixRejection('unsupportedEntryType');
    rejectUnsupported(client, message);
    if (entries.length === 0) throw fixRejection('missingInstrument');
    if (subscribes && [...own.values()].reduce((sum, { length }) => sum + length, entries.length) > MAX_SUBSCRIPTIONS)
      throw fixRejection('tooManyBookSubscriptions', { most: MAX_SUBSCRIPTIONS });

    const shared = {
      client,
      id,
      route,
      types,
      depth: depth || Infinity,
      wantsSnapshots: message.text(Tag.MDUpdateType) === '0',
    };
    const subscriptions = entries.map((entry): Subscription => ({
      ...readListed(market, entry),
      ...shared,
      shown: [],
    }));
    const followed = (name: string): number =>
      [...(this.byBook.get(name) ?? [])].filter((each) => each.client === client).length;
    const names = subscriptions.map(({ instrument }) => bookNameOf(instrument));
    if (new Set(names).size < names.length) throw fixRejection('repeatedInstrument');
    if (subscribes && names.some((name) => followed(name) >= MAX_SUBSCRIPTIONS_PER_BOOK))
      throw fixRejection('tooManySubscriptionsToBook', { most: MAX_SUBSCRIPTIONS_PER_BOOK });
    for (const each of subscriptions) {
      const view = market.queries.depthView(each.instrument);
      const sides = SIDES.filter((side) => types.includes(SIDE_TYPES[side]));
      each.shown = sides.map((side) => new ShownSide(side, each.depth, view));
      sendSnapshot(each, []);
      const name = bookNameOf(each.instrument);
      if (subscribes) this.byBook.set(name, (this.byBook.get(name) ?? new Set<Subscription>()).add(each));
    }
    if (subscribes) this.byClient.set(client, own.set(id, subscriptions));
  }

  forget(client: Client): void {
    for (const id of this.byClient.get(client)?.keys() ?? []) this.end(client, id);
    this.byClient.delete(client);
  }

  publish(events: readonly MarketEvent[]): void {
    if (this.byBook.size === 0) return;
    for (const [name, prints] of printsByBook(events)) {
      let changes: DepthChanges | undefined;
      for (const each of this.byBook.get(name) ?? []) {
        const view = this.context.market.queries.depthView(each.instrument);
        changes ??= view.takeChanges();
        this.update(each, prints, view, changes);
      }
    }
  }

  private update(subscription: Subscription, prints: readonly Print[], view: DepthView, inBook: DepthChanges): void {
    const { instrument, shown, types, wantsSnapshots } = subscription;
    const idOf = (fillId: number | undefined): string | undefined =>
      fillId === undefined ? undefined : this.context.ids.fill(fillId);
    // A snapshot has no way to take a trade back.
    const trades = (types.includes(EntryType.Trade) ? prints : [])
      .filter(({ kind }) => kind === 'trade' || !wantsSnapshots)
      .map(({ kind, fillId, wasFillId, price, qty }): Change => ({
        action: PRINT_ACTIONS[kind],
        type: EntryType.Trade,
        id: idOf(fillId),
        refId: idOf(wasFillId),
        price: isReversed(instrument) ? 0 - price : price,
        qty,
      }));
    const levels = shown.flatMap((each) =>
      each.update(view, inBook).map(({ price, qty, qtyBefore }): Change => ({
        action: qty === 0 ? Action.Delete : qtyBefore === 0 ? Action.New : Action.Change,
        type: SIDE_TYPES[each.side],
        price,
        qty: qty || undefined,
      })),
    );
    const changes = [
      ...trades,
      ...levels.filter(({ action }) => action === Action.Delete),
      ...levels.filter(({ action }) => action !== Action.Delete),
    ];
    if (changes.length === 0) return;
    if (wantsSnapshots) return sendSnapshot(subscription, trades);
    const out = heading(MsgType.Increment, subscription).add(Tag.NoMDEntries, changes.length);
    for (const { action, type, id, refId, price, qty } of changes) {
      out
        .add(Tag.MDUpdateAction, action)
        .add(Tag.DeleteReason, action === Action.Delete && type === EntryType.Trade ? TRADE_BUST : undefined)
        .add(Tag.MDEntryType, type)
        .add(Tag.MDEntryID, id)
        .add(Tag.MDEntryRefID, refId);
      addInstrumentAndLegs(out, subscription.asSent).add(Tag.MDEntryPx, formatPrice(price)).add(Tag.MDEntrySize, qty);
    }
    subscription.client.sendOnce(out);
  }

  private end(client: Client, id: string): void {
    const own = this.byClient.get(client);
    for (const each of own?.get(id) ?? []) {
      const name = bookNameOf(each.instrument);
      const subscribers = this.byBook.get(name);
      subscribers?.delete(each);
      if (subscribers?.size === 0) this.byBook.delete(name);
    }
    own?.delete(id);
  }
}

function heading(msgType: string, { route, id }: Subscription): Draft {
  return new Draft(msgType, route).add(Tag.MDReqID, id);
}

function sendSnapshot(subscription: Subscription, trades: readonly Entry[]): void {
  const entries = [
    ...subscription.shown.flatMap(({ side, levels }) => levels.map((level) => ({ type: SIDE_TYPES[side], ...level }))),
    ...trades,
  ];
  const out = addInstrumentAndLegs(heading(MsgType.Snapshot, subscription), subscription.asSent).add(
    Tag.NoMDEntries,
    entries.length,
  );
  for (const { type, price, qty } of entries)
    out.add(Tag.MDEntryType, type).add(Tag.MDEntryPx, formatPrice(price)).add(Tag.MDEntrySize, qty);
  subscription.client.sendOnce(out);
}

import type { HeaderStyle, SentMessage } from '../../fix/codec/envelope.js';
import type { ClientState } from '../../gateway/client.js';
import type { OrderContext } from '../../gateway/order-context.js';
import type { RequestEntry, RequestTable } from '../../gateway/request-memory.js';
import type { BookRecord, MarketRecord, OpenOrderRecord, TimerRecord } from '../../market/engine/state/records.js';
import type { PastFill } from '../../market/model/events.js';
import type { OrderState } from '../../market/model/order.js';
import type { AuctionNote } from '../../market/post-trade/auction-log.js';
import type { FeeDay } from '../../market/post-trade/fees.js';
import type { HistoryEntry } from '../../market/post-trade/history.js';
import type { Alert, EarlyEnds } from '../../market/post-trade/surveillance.js';
import { ByteReader } from './bytes.js';
import { bytes, flag, float, listOf, oneOf, struct, text, variants, whole } from './codec.js';
import { ORDER_CONTEXT } from './gateway.js';
import { ALERT, HISTORY_ENTRY, PAST_FILL } from './history.js';
import { isPage, SAVED_INDEX, type SavedIndex } from './index-pages.js';
import { AUCTION_NOTE, BOOK, EARLY_ENDS, FEE_DAY, MARKET, OPEN_ORDER, TIMER } from './market-state.js';
import { NAME, ORDER_STATE, TIME } from './market.js';

// Every kind of record in a store. A record holds an outcome, never a command, so no rule runs at a restart.

/** One event of one order. */
export interface EntryRecord {
  readonly kind: 'entry';
  /** The position of the block that has the order's entry before this one. */
  readonly previous: number;
  readonly entry: HistoryEntry;
  /** The order's session, in the order's first entry. */
  readonly login?: string;
  /** The order's final state and its context, in an entry that leaves nothing open. */
  readonly finished?: OrderState;
  readonly context?: OrderContext;
}

/** Something that has happened. It is written once, and an index finds it again. */
export type HistoryRecord =
  | EntryRecord
  /** These two come only from stores older than version 4, which did not put them in an order's entries. */
  | { readonly kind: 'newOrder'; readonly login: string; readonly orderId: number }
  | { readonly kind: 'finishedOrder'; readonly order: OrderState; readonly context: OrderContext | undefined }
  | { readonly kind: 'adjustedTrade'; readonly tradeId: number; readonly fills: readonly PastFill[] }
  | { readonly kind: 'alert'; readonly number: number; readonly alert: Alert }
  | { readonly kind: 'sent'; readonly compId: string; readonly seqNum: number; readonly message: SentMessage }
  | { readonly kind: 'sequenceReset'; readonly compId: string }
  | { readonly kind: 'clOrdId'; readonly compId: string; readonly hash: number; readonly orderId: number }
  | { readonly kind: 'clOrdIdsFreed'; readonly compId: string };

export interface MarketTime {
  readonly now: number;
  /** How far a real clock is ahead of the wall clock. */
  readonly leadMs: number | undefined;
  readonly lastOpenDate: string;
}

export interface VenueRecord extends MarketTime {
  readonly kind: 'venue';
  readonly compId: string;
  readonly idPrefix: string;
  readonly reports: number;
}

export type IndexName =
  | 'entries'
  | 'finishedOrders'
  | 'fills'
  | 'trades'
  | 'adjustedTrades'
  | 'alerts'
  | 'orders'
  | 'sent'
  | 'clOrdIds'
  | 'firstEntries';

/** Part of the present state. A later record of the same thing replaces it, and a snapshot holds only the latest. */
export type StateRecord =
  | VenueRecord
  | MarketRecord
  | BookRecord
  | TimerRecord
  | {
      readonly kind: 'order';
      readonly order: Omit<OpenOrderRecord, 'kind'>;
      readonly context: OrderContext | undefined;
      /** The context of a replace that waits for an auction to end. */
      readonly pendingContext: OrderContext | undefined;
    }
  | ({ readonly kind: 'session'; readonly compId: string } & ClientState)
  | { readonly kind: 'addedSession'; readonly compId: string; readonly json: string }
  | ({ readonly kind: 'request'; readonly compId: string } & RequestEntry)
  | { readonly kind: 'auctionNote'; readonly note: AuctionNote }
  | { readonly kind: 'feeDay'; readonly day: FeeDay }
  | { readonly kind: 'earlyEnds'; readonly earlyEnds: EarlyEnds }
  /** Only a snapshot has these. `owner` is a login or a CompID, for an index that each session has. */
  | {
      readonly kind: 'index';
      readonly name: IndexName;
      readonly owner: string | undefined;
      readonly index: SavedIndex;
    };

export type StoredRecord = HistoryRecord | StateRecord;

const INDEX_NAME = oneOf<IndexName>({
  entries: 0,
  finishedOrders: 1,
  fills: 2,
  trades: 3,
  adjustedTrades: 4,
  alerts: 5,
  orders: 6,
  sent: 7,
  clOrdIds: 8,
  firstEntries: 9,
});

const SENT_MESSAGE = struct<Omit<SentMessage, 'given'>>({
  msgType: text,
  sentAt: TIME,
  body: bytes,
  header: struct<HeaderStyle>({ decimals: whole, shuffleSeed: whole, statesPossDup: flag }),
  isVerbatim: flag,
  routingBits: whole,
});

export const RECORD = variants<StoredRecord>({
  entry: [0, { previous: whole, entry: HISTORY_ENTRY, login: NAME, finished: ORDER_STATE, context: ORDER_CONTEXT }],
  newOrder: [1, { login: NAME, orderId: whole }],
  finishedOrder: [2, { order: ORDER_STATE, context: ORDER_CONTEXT }],
  adjustedTrade: [3, { tradeId: whole, fills: listOf(PAST_FILL) }],
  alert: [4, { number: whole, alert: ALERT }],
  sent: [5, { compId: NAME, seqNum: whole, message: SENT_MESSAGE }],
  sequenceReset: [6, { compId: NAME }],
  clOrdId: [7, { compId: NAME, hash: float, orderId: whole }],
  clOrdIdsFreed: [8, { compId: NAME }],

  venue: [64, { compId: text, idPrefix: text, reports: whole, now: TIME, leadMs: float, lastOpenDate: text }],
  market: [65, MARKET],
  book: [66, BOOK],
  timer: [67, TIMER],
  order: [68, { order: OPEN_ORDER, context: ORDER_CONTEXT, pendingContext: ORDER_CONTEXT }],
  session: [
    69,
    { compId: NAME, nextInbound: whole, nextOutbound: whole, missedRestatements: flag, logonDefaults: text },
  ],
  request: [
    70,
    {
      compId: NAME,
      table: oneOf<RequestTable>({ rejections: 0, refusedIds: 1, requestKeys: 2, refusedChanges: 3 }),
      key: text,
      isKnown: flag,
      reject: struct({ text, at: TIME }),
      orderId: whole,
    },
  ],
  auctionNote: [71, { note: AUCTION_NOTE }],
  feeDay: [72, { day: FEE_DAY }],
  earlyEnds: [73, { earlyEnds: EARLY_ENDS }],
  index: [74, { name: INDEX_NAME, owner: text, index: SAVED_INDEX }],
  addedSession: [75, { compId: NAME, json: text }],
});

/** The records of a block. A block that holds an index page has none. */
export function readRecords(block: Buffer): StoredRecord[] {
  const records: StoredRecord[] = [];
  if (!isPage(block)) for (const input = new ByteReader(block); !input.isDone;) records.push(RECORD.read(input));
  return records;
}

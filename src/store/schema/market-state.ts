import type { ReCoaState } from '../../market/engine/auction/re-coa.js';
import type { Collar } from '../../market/engine/book/collar.js';
import type { Ids } from '../../market/engine/ledger.js';
import type {
  AuctionState,
  BookRecord,
  HeldOrder,
  MarketRecord,
  OpenOrderRecord,
  TimerRecord,
} from '../../market/engine/state/records.js';
import type { Sale } from '../../market/engine/time-and-sales.js';
import type { Timer } from '../../market/engine/timers.js';
import type { Strategy } from '../../market/model/instrument.js';
import type { Bands } from '../../market/model/rulebook.js';
import type { AuctionNote } from '../../market/post-trade/auction-log.js';
import type { FeeDay, Volume } from '../../market/post-trade/fees.js';
import type { EarlyEnds } from '../../market/post-trade/surveillance.js';
import {
  flag,
  listOf,
  mapOf,
  oneOf,
  signed,
  struct,
  text,
  variants,
  whole,
  type Codec,
  type FieldCodecs,
} from './codec.js';
import { AUCTION_ROLE, TIER } from './history.js';
import { INSTRUMENT, NAME, ORDER_FIELDS, PENDING_CHANGE, PRICE, REASON, SIDE, TIME } from './market.js';

// How the market's present state is stored.

type FieldsOf<Record> = FieldCodecs<Omit<Record, 'kind'>>;

export const MARKET: FieldsOf<MarketRecord> = {
  now: TIME,
  arrivals: whole,
  ids: struct<Ids>({ order: whole, trade: whole, fill: whole, auction: whole }),
  isOpen: flag,
  halted: listOf(text),
  killed: listOf(text),
  blockedMpids: listOf(text),
  lastOrderIdAtClose: whole,
};

export const OPEN_ORDER = struct<Omit<OpenOrderRecord, 'kind'>>({
  pending: PENDING_CHANGE,
  triggered: flag,
  place: oneOf({ book: 0, auction: 1, beforeOpen: 2 }),
  arrival: whole,
  arrivedAt: TIME,
  priority: whole,
  displayedQty: whole,
  ...ORDER_FIELDS,
  peggedPrice: PRICE,
  wasShownAtBid: flag,
});

const BY_SIDE = struct<ReCoaState['top']>({ buy: PRICE, sell: PRICE });
const HELD_ORDER = struct<HeldOrder>({
  orderId: whole,
  collar: struct<Collar>({ limit: PRICE, reason: REASON }),
  pending: PENDING_CHANGE,
});

export const BOOK: FieldsOf<BookRecord> = {
  instrument: INSTRUMENT,
  away: struct<NonNullable<BookRecord['away']>>({ bid: PRICE, ask: PRICE }),
  lastPrice: PRICE,
  watchedAs: whole,
  reCoa: struct<ReCoaState>({ count: whole, readyAt: TIME, top: BY_SIDE, derived: BY_SIDE }),
  auction: struct<AuctionState>({
    id: text,
    initiator: HELD_ORDER,
    resumed: flag,
    endsAt: TIME,
    arrivalsAtStart: whole,
    joined: listOf(HELD_ORDER),
    waiting: listOf(HELD_ORDER),
    responses: listOf(whole),
    eligibleContras: listOf(whole),
    outbid: flag,
  }),
  closePrice: PRICE,
  bands: struct<Bands>({ lower: PRICE, upper: PRICE }),
  hasShortSaleTest: flag,
  sales: listOf(struct<Sale>({ tradeId: whole, at: TIME, price: PRICE, qty: whole, takerSide: SIDE, makerId: whole })),
};

export const TIMER: FieldsOf<TimerRecord> = {
  at: TIME,
  timer: variants<Timer>({ expiry: [0, { orderId: whole }], auctionEnd: [1, { auctionId: text }] }),
};

const NOTE = { auctionId: NAME, at: TIME };

export const AUCTION_NOTE = variants<AuctionNote>({
  order: [0, { ...NOTE, orderId: whole, role: AUCTION_ROLE }],
  rfr: [1, { ...NOTE, strategy: INSTRUMENT as Codec<Strategy>, qty: whole, endsAt: TIME }],
  response: [2, { ...NOTE, orderId: whole }],
  allocation: [3, { ...NOTE, orderId: whole, tradeId: whole, price: PRICE, qty: whole, tier: TIER }],
  end: [4, { ...NOTE, ending: oneOf({ timer: 0, betterOrder: 1, derivedMarket: 2, abandoned: 3 }) }],
});

export const FEE_DAY = struct<FeeDay>({
  date: text,
  partial: flag,
  byMember: mapOf(text, struct<Volume>({ addedShares: signed, chargedShares: signed })),
});

export const EARLY_ENDS = struct<EarlyEnds>({ date: text, member: text, auctionIds: listOf(text), alertNumber: whole });

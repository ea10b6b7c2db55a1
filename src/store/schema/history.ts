import type {
  AuctionRole,
  Basis,
  Corrected,
  LegFill,
  PastFill,
  ProRata,
  VenueChange,
} from '../../market/model/events.js';
import type { HistoryEntry } from '../../market/post-trade/history.js';
import type { Alert, AlertedTrade } from '../../market/post-trade/surveillance.js';
import { flag, listOf, oneOf, shared, struct, text, variants, whole, type Codec } from './codec.js';
import {
  INSTRUMENT,
  NAME,
  NOTIONAL,
  PENDING_CHANGE,
  PRICE,
  REASON,
  RESTATEMENT_REASON,
  SIDE,
  SINGLE,
  TERMS,
  TIME,
} from './market.js';

// How an order's history, trades and alerts are stored.

export const AUCTION_ROLE = oneOf<AuctionRole>({ initiator: 0, reCoa: 1, joined: 2, waiting: 3 });
export const TIER = whole as Codec<NonNullable<Basis['tier']>>;
const LIQUIDITY = oneOf({ added: 0, removed: 1 });

const BASIS = struct<Basis>({
  rule: oneOf({
    time: 0,
    hidden: 1,
    customer: 2,
    proRata: 3,
    legging: 4,
    complexBook: 5,
    auction: 6,
    leftover: 7,
    floor: 8,
    onDemand: 9,
    openingCross: 10,
    closingCross: 11,
  }),
  proRata: struct<ProRata>({ allocated: whole, size: whole, totalSize: whole, roundedUp: flag }),
  auctionId: text,
  tier: TIER,
});

const LEG_FILLS = listOf(
  struct<LegFill>({
    index: whole,
    instrument: SINGLE,
    side: SIDE,
    price: PRICE,
    qty: whole,
    cumQty: whole,
    notional: NOTIONAL,
  }),
);
const FILL_FIELDS = { fillId: whole, tradeId: whole, price: PRICE, qty: whole, liquidity: LIQUIDITY, legs: LEG_FILLS };
export const PAST_FILL = struct<PastFill>({ at: TIME, orderId: whole, ...FILL_FIELDS, corrections: whole });
const CORRECTED = struct<Corrected>({ price: PRICE, qty: whole, legs: listOf(struct({ price: PRICE, qty: whole })) });

const VENUE_CHANGE = struct<VenueChange>({ kind: oneOf({ restatement: 0, replace: 1 }), reason: RESTATEMENT_REASON });

/** The fields that every history entry starts with. */
const ENTRY = { at: TIME, order: struct<HistoryEntry['order']>({ id: whole, cumQty: whole, leavesQty: whole }) };

export const HISTORY_ENTRY = variants<HistoryEntry>({
  accepted: [0, ENTRY],
  rested: [1, ENTRY],
  fill: [2, { ...ENTRY, basis: BASIS, ...FILL_FIELDS, refilledQty: whole }],
  adjusted: [3, { ...ENTRY, fillId: whole, was: PAST_FILL, now: CORRECTED, legs: LEG_FILLS, droppedQty: whole }],
  triggered: [4, { ...ENTRY, lastPrice: PRICE }],
  replaced: [5, { ...ENTRY, origClOrdId: text, keptPriority: flag, before: TERMS, byVenue: VENUE_CHANGE }],
  decremented: [6, { ...ENTRY, qty: whole, reason: REASON }],
  cancelled: [7, { ...ENTRY, reason: REASON, origClOrdId: text }],
  expired: [8, { ...ENTRY, reason: REASON }],
  changePending: [9, { ...ENTRY, change: PENDING_CHANGE }],
  changeTooLate: [10, { ...ENTRY, change: PENDING_CHANGE }],
  enteredAuction: [11, { ...ENTRY, auctionId: text, role: AUCTION_ROLE }],
  noted: [12, { ...ENTRY, text }],
  suspended: [13, ENTRY],
  stopped: [14, { ...ENTRY, qty: whole, price: PRICE }],
  released: [15, ENTRY],
  dontKnowTrade: [16, { ...ENTRY, text }],
});

const FOUND = { member: NAME, at: TIME, text: shared(text) };
const TRADE = struct<AlertedTrade>({
  tradeId: whole,
  instrument: INSTRUMENT,
  qty: whole,
  price: PRICE,
  orderIds: listOf(whole),
});

export const ALERT = variants<Alert>({
  earlyAuctionEnd: [0, { ...FOUND, auctionIds: listOf(text) }],
  exposure: [1, { ...FOUND, trade: TRADE }],
  washTrade: [2, { ...FOUND, trade: TRADE }],
  dontKnowTrade: [3, { ...FOUND, orderId: whole }],
});

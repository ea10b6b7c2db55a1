import type { Instrument, Leg, Single } from '../../market/model/instrument.js';
import type { Notional } from '../../market/model/notional.js';
import type {
  Ending,
  Hold,
  OrderState,
  PendingChange,
  PreventedTrade,
  PriorDays,
  Reason,
  RestatementReason,
} from '../../market/model/order.js';
import type { Side } from '../../market/model/side.js';
import type { Aiq, AiqModifier, Instructions, OrderTerms, Participant, Peg } from '../../market/model/terms.js';
import {
  flag,
  float,
  listOf,
  oneOf,
  shared,
  signed,
  struct,
  text,
  variants,
  whole,
  type Codec,
  type FieldCodecs,
} from './codec.js';

// How instruments and orders are stored.

export const PRICE = signed;
export const TIME = float;
/** A name that many records repeat, such as a CompID. */
export const NAME = shared(text);
export const SIDE = oneOf<Side>({ buy: 0, sell: 1 });

const SINGLES = {
  equity: [0, { symbol: text }],
  series: [1, { symbol: NAME, expiration: NAME, strike: PRICE, right: oneOf({ call: 0, put: 1 }) }],
} as const;
export const SINGLE = shared(variants<Single>(SINGLES));
const LEGS = listOf(struct<Leg>({ instrument: SINGLE, side: SIDE, ratio: whole }));
export const INSTRUMENT = shared(variants<Instrument>({ ...SINGLES, strategy: [2, { symbol: NAME, legs: LEGS }] }));

const PARTICIPANT = shared(
  struct<Participant>({
    login: text,
    member: text,
    mpid: text,
    marketMaker: flag,
    appointments: listOf(text),
    exchange: text,
  }),
);

const AIQ_MODIFIER = oneOf<AiqModifier>({ CN: 0, CO: 1, DC: 2, CB: 3, CS: 4 });

const INSTRUCTIONS = struct<Instructions>({
  stopPrice: PRICE,
  expireAt: TIME,
  minQty: whole,
  maxFloor: whole,
  postOnly: flag,
  aiq: struct<Aiq>({
    modifier: AIQ_MODIFIER,
    level: oneOf({ MPID: 0, MEMBER: 1, GROUP: 2 }),
    group: text,
    id: text,
  }),
  mmtp: flag,
  acronym: NAME,
  account: NAME,
  wantsAuction: flag,
  auctionId: text,
  quote: flag,
  cancelOnHalt: flag,
  peg: struct<Peg>({ to: oneOf({ midpoint: 0, primary: 1, market: 2 }), offset: PRICE }),
  isSweep: flag,
  isShortSale: flag,
  waitsForOpen: flag,
  respondsFreely: flag,
  complexOnly: flag,
  remarkKeepsPriority: flag,
  needsPegPrice: flag,
  endsWithSeries: flag,
  bustIsFinal: flag,
});

export const TERMS = struct<OrderTerms>({
  participant: PARTICIPANT,
  clOrdId: text,
  instrument: INSTRUMENT,
  side: SIDE,
  type: oneOf({ market: 0, limit: 1, stop: 2, stopLimit: 3, pegged: 4 }),
  qty: whole,
  price: PRICE,
  timeInForce: oneOf({ day: 0, gtc: 1, gtd: 2, ioc: 3, fok: 4, opg: 5, cls: 6 }),
  origin: oneOf({ customer: 0, firm: 1, brokerDealer: 2, marketMaker: 3 }),
  capacity: oneOf({ agency: 0, principal: 1 }),
  instructions: INSTRUCTIONS,
});

export const RESTATEMENT_REASON = NAME as Codec<RestatementReason>;

export const REASON = struct<Reason>({
  code: NAME as Codec<Reason['code']>,
  text: NAME,
  contraOrderId: whole,
  collarPrice: PRICE,
  restatement: RESTATEMENT_REASON,
  prevented: struct<PreventedTrade>({ qty: whole, price: PRICE, modifier: AIQ_MODIFIER }),
});

export const PENDING_CHANGE = variants<PendingChange>({
  cancel: [0, { clOrdId: text, reason: REASON }],
  replace: [1, { terms: TERMS }],
});

const LARGEST_SIGNED = 2 ** 51;

/** Stored as a flag, and then either a number or, for a sum that is too large, its decimal digits. */
export const NOTIONAL: Codec<Notional> = {
  write(out, value) {
    const isSmall = typeof value === 'number' && Math.abs(value) <= LARGEST_SIGNED;
    flag.write(out, isSmall);
    if (isSmall) signed.write(out, value);
    else out.text(String(value));
  },
  read: (input) => (flag.read(input) ? signed.read(input) : BigInt(input.text())),
};

/** The fields that an open order and a finished one share. */
export const ORDER_FIELDS: FieldCodecs<Omit<OrderState, 'pending'>> = {
  id: whole,
  terms: TERMS,
  clOrdId: text,
  orderQty: whole,
  cumQty: whole,
  leavesQty: whole,
  notional: NOTIONAL,
  legNotionals: listOf(NOTIONAL),
  ending: oneOf<Ending>({ cancelled: 0, expired: 1 }),
  hold: variants<Hold>({ suspended: [0, {}], stopped: [1, { qty: whole, price: PRICE }] }),
  priorDays: struct<PriorDays>({ cumQty: whole, notional: NOTIONAL, lastTradeId: whole }),
};

export const ORDER_STATE = struct<OrderState>({ pending: oneOf({ cancel: 0, replace: 1 }), ...ORDER_FIELDS });

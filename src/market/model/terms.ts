import type { Instrument } from './instrument.js';
import type { Price } from './price.js';
import type { Side } from './side.js';

/** The sender of orders. Each FIX session is one participant. */
export interface Participant {
  /** The session's CompID. */
  readonly login: string;
  readonly member: string;
  readonly mpid: string;
  readonly marketMaker: boolean;
  /** The underlyings in which a Market-Maker is appointed, or `*` for all. */
  readonly appointments: readonly string[];
  /** The name of the exchange whose FIX the session speaks, if it speaks one. */
  readonly exchange?: string;
}

export type OrderType = 'market' | 'limit' | 'stop' | 'stopLimit' | 'pegged';
/** `opg` is for the opening cross only, and `cls` for the closing cross only. */
export type TimeInForce = 'day' | 'gtc' | 'gtd' | 'ioc' | 'fok' | 'opg' | 'cls';
export type Origin = 'customer' | 'firm' | 'brokerDealer' | 'marketMaker';
export type Capacity = 'agency' | 'principal';
export type AiqModifier = 'CN' | 'CO' | 'DC' | 'CB' | 'CS';
export type AiqLevel = 'MPID' | 'MEMBER' | 'GROUP';

export interface Aiq {
  readonly modifier: AiqModifier;
  readonly level: AiqLevel;
  /** At level GROUP, the group's ID. At the other levels, the optional group character of PreventMatch. */
  readonly group?: string;
  /** An identifier that the sender chose. It is compared instead of the MPID or the member. */
  readonly id?: string;
}

/** What a pegged order follows. A primary peg follows its own side of the market, and a market peg the other side. */
export interface Peg {
  readonly to: 'midpoint' | 'primary' | 'market';
  /** Added to the price that is followed, for a buy and a sell alike. */
  readonly offset?: Price;
}

/** What the sender asked for. Terms are immutable: a replace gives the order new terms. */
export interface OrderTerms {
  readonly participant: Participant;
  /** For one side of a quote, this holds the QuoteID. */
  readonly clOrdId: string;
  readonly instrument: Instrument;
  readonly side: Side;
  readonly type: OrderType;
  readonly qty: number;
  readonly price?: Price;
  readonly timeInForce: TimeInForce;
  readonly origin: Origin;
  readonly capacity: Capacity;
  /** Rarely used terms are in a separate object, so that most orders can share the empty one. */
  readonly instructions: Instructions;
}

export interface Instructions {
  readonly stopPrice?: Price;
  readonly expireAt?: number;
  readonly minQty?: number;
  /** Zero makes a hidden order. A higher value makes a reserve order, which displays that much at a time. */
  readonly maxFloor?: number;
  readonly postOnly?: boolean;
  readonly aiq?: Aiq;
  readonly mmtp?: boolean;
  readonly acronym?: string;
  readonly account?: string;
  readonly wantsAuction?: boolean;
  /** The auction that this order responds to. */
  readonly auctionId?: string;
  /** True if this order is one side of a quote. */
  readonly quote?: boolean;
  readonly cancelOnHalt?: boolean;
  readonly peg?: Peg;
  /** An intermarket sweep: the sender has already taken any better quotes elsewhere. */
  readonly isSweep?: boolean;
  /** A short sale of shares that is not marked exempt from the price test. */
  readonly isShortSale?: boolean;
  /** While the market is closed or the symbol is halted, the order is accepted, and waits for trading to start. */
  readonly waitsForOpen?: boolean;
  /** An order in response to an auction that any participant may send, and that may be cancelled. */
  readonly respondsFreely?: boolean;
  /** A multileg order that never trades with the leg books. */
  readonly complexOnly?: boolean;
  /** On a replace, says that a sell order is marked anew as long, short or short exempt, which keeps its priority. */
  readonly remarkKeepsPriority?: boolean;
  /** A pegged order that is rejected, and does not wait, if there is no price to peg to when it arrives. */
  readonly needsPegPrice?: boolean;
  /** A GTC order that ends at the close of the day on which one of its series expires. */
  readonly endsWithSeries?: boolean;
  /** The quantity that a bust or a correction frees leaves the order at once, with no event of its own. */
  readonly bustIsFinal?: boolean;
}

export const NO_INSTRUCTIONS: Instructions = {};

export function isAppointed({ marketMaker, appointments }: Participant, underlying: string): boolean {
  return marketMaker && (appointments.includes(underlying) || appointments.includes('*'));
}

export function isImmediate({ timeInForce }: OrderTerms): boolean {
  return timeInForce === 'ioc' || timeInForce === 'fok';
}

export function isForCross({ timeInForce }: OrderTerms): boolean {
  return timeInForce === 'opg' || timeInForce === 'cls';
}

/** Whether an order may wait for the open. An order for the opening cross has rules of its own. */
export function mayAwaitOpen(terms: OrderTerms): boolean {
  return terms.instructions.waitsForOpen === true && !isImmediate(terms) && terms.timeInForce !== 'opg';
}

/** Whether these are the terms of an auction response that may not be withdrawn. */
export function isFirmResponse({ instructions }: OrderTerms): boolean {
  return instructions.auctionId !== undefined && !instructions.respondsFreely;
}

export function isHidden({ instructions }: OrderTerms): boolean {
  return instructions.maxFloor === 0 || instructions.peg?.to === 'midpoint';
}

export interface Quote {
  readonly participant: Participant;
  readonly quoteId: string;
  readonly instrument: Instrument;
  /** The auction that this quote responds to. */
  readonly auctionId?: string;
  /** A bid, an offer, both or neither. */
  readonly sides: readonly OrderTerms[];
}

/** The venue's own account, which belongs to no session. */
export const HOUSE: Participant = {
  login: '(house)',
  member: '(house)',
  mpid: '(house)',
  marketMaker: false,
  appointments: [],
};

export function houseTerms(
  order: Pick<OrderTerms, 'instrument' | 'side' | 'qty' | 'price' | 'timeInForce'>,
): OrderTerms {
  return {
    ...order,
    participant: HOUSE,
    clOrdId: HOUSE.login,
    type: 'limit',
    origin: 'firm',
    capacity: 'principal',
    instructions: NO_INSTRUCTIONS,
  };
}

import type { Side } from '../../engine/side.js';
import { NO_INSTRUCTIONS, type Instructions, type Terms } from '../../engine/terms.js';
import { quoted } from '../../fix/bytes.js';
import type { Fields, Message } from '../../fix/message.js';
import { ENVELOPE_TAGS } from '../../fix/pairs.js';
import { reverseRoute } from '../../fix/route.js';
import { Tag } from '../../fix/tags.js';
import { encodeFields } from '../../fix/encoded-fields.js';
import type { Client } from '../client.js';
import { invert, ORD_TYPE, TIME_IN_FORCE } from '../codes.js';
import type { Exchange } from '../exchange.js';
import { FieldRefusal } from '../refusals.js';
import { Ticket } from '../ticket.js';
import { readIdentity, type Identity } from './identity.js';
import { readPackage, readSingle, SIDES } from './instrument.js';
import { NO_STANDING, readParties, readStanding, type Standing } from './standing.js';
import { refuseUnsupported } from './unsupported.js';
import { readCode, readPrice, readQty, required } from './values.js';

const ORD_TYPES = invert(ORD_TYPE);
const TIMES_IN_FORCE = invert(TIME_IN_FORCE);
/** B is "as defined", and C "opposite". */
export const PACKAGE_SIDES = new Map<string, Side>([...SIDES, ['B', 'buy'], ['C', 'sell']]);
const POST_ONLY = '6';

interface Context {
  /** The ticket of the order that the message replaces. */
  readonly replaced?: Ticket;
  /** The side of a cross that holds the order's own fields. */
  readonly side?: Fields;
  /** Further fields for its reports, encoded. */
  readonly echo?: string;
}

const ALONE: Context = {};

/** The envelope, and the fields of a plain order. A message with no other has no instruction to look for. */
const IS_PLAIN = new Uint8Array(Tag.TransactTime + 1);
for (const tag of [
  ...ENVELOPE_TAGS,
  Tag.MsgType,
  Tag.ClOrdID,
  Tag.HandlInst,
  Tag.Symbol,
  Tag.Side,
  Tag.OrderQty,
  Tag.OrdType,
  Tag.Price,
  Tag.TimeInForce,
  Tag.TransactTime,
])
  IS_PLAIN[tag] = 1;

/** The terms of an order. Throws a Refusal. */
export function readOrder(exchange: Exchange, client: Client, message: Message, context = ALONE): Terms {
  const { replaced, side: own = message, echo = '' } = context;
  const isPlain = context === ALONE && message.hasOnly(IS_PLAIN);
  const isPackage = message.has(Tag.NoLegs);
  const { instrument, spelling } = isPackage ? readPackage(message) : readSingle(message);
  if (!isPlain) refuseUnsupported(message);
  const standing = isPlain ? NO_STANDING : readStanding(own, replaced);
  const identity = readIdentity(client, standing);
  const instructions =
    isPlain && identity.acronym === undefined
      ? NO_INSTRUCTIONS
      : readInstructions(exchange, client, message, identity, standing);
  const parties = isPlain ? '' : (readParties(own) ?? replaced?.parties ?? '');
  return {
    participant: client.participant,
    clOrdId: required(own.text(Tag.ClOrdID), Tag.ClOrdID, 'on an order'),
    instrument,
    side: required(readCode(own, Tag.Side, isPackage ? PACKAGE_SIDES : SIDES), Tag.Side, 'on an order'),
    type: required(readCode(message, Tag.OrdType, ORD_TYPES), Tag.OrdType, 'on an order'),
    qty: required(readQty(own, Tag.OrderQty), Tag.OrderQty, 'on an order'),
    price: readPrice(message, Tag.Price),
    timeInForce: readCode(message, Tag.TimeInForce, TIMES_IN_FORCE) ?? (instructions.mmtp ? 'ioc' : 'day'),
    origin: identity.origin,
    capacity: identity.capacity,
    instructions,
    memo: Ticket.shared(
      client,
      spelling,
      own.text(Tag.Side),
      isPlain ? '' : reverseRoute(message),
      standing.size > 0 ? encodeFields(standing) + echo : echo,
      parties,
    ),
  };
}

function readInstructions(
  exchange: Exchange,
  { profile }: Client,
  message: Message,
  { aiq, acronym, account }: Identity,
  standing: Standing,
): Instructions {
  const wantsAuction =
    message.has(Tag.NoLegs) && (message.has(Tag.COARequest) ? message.flag(Tag.COARequest) : profile.coaByDefault);
  const instructions: Instructions = {
    stopPrice: readPrice(message, Tag.StopPx),
    expireAt: readExpiry(exchange, message),
    minQty: readQty(message, Tag.MinQty),
    maxFloor: readQty(message, Tag.MaxFloor),
    postOnly: readPostOnly(message) || undefined,
    aiq,
    mmtp: message.flag(Tag.MMTP) || undefined,
    acronym,
    account,
    wantsAuction: wantsAuction || undefined,
    auctionId: standing.get(Tag.AuctionID),
  };
  return hasAny(instructions) ? instructions : NO_INSTRUCTIONS;
}

function hasAny(each: Instructions): boolean {
  const sizes = each.stopPrice ?? each.expireAt ?? each.minQty ?? each.maxFloor;
  const flags = each.postOnly ?? each.mmtp ?? each.wantsAuction;
  return (sizes ?? flags ?? each.aiq ?? each.acronym ?? each.account ?? each.auctionId) !== undefined;
}

function readExpiry(exchange: Exchange, fields: Fields): number | undefined {
  const date = fields.text(Tag.ExpireDate);
  if (date === undefined) return fields.time(Tag.ExpireTime);
  if (fields.has(Tag.ExpireTime))
    throw new FieldRefusal('INVALID_EXPIRY', Tag.ExpireDate, 'cannot be sent with ExpireTime(126). Send one.');
  return exchange.endOfDate(date);
}

function readPostOnly(fields: Fields): boolean {
  const instructions = fields.text(Tag.ExecInst)?.split(' ');
  const other = instructions?.find((each) => each !== POST_ONLY);
  if (other === undefined) return instructions !== undefined;
  throw new FieldRefusal(
    'UNSUPPORTED',
    Tag.ExecInst,
    `holds ${quoted(other)}. The venue carries out only 6, post-only.`,
  );
}

import { NO_FIELDS, FieldList } from '../../fix/codec/field-list.js';
import type { Fields, Message } from '../../fix/codec/message.js';
import { reverseRoute } from '../../fix/codec/route.js';
import { Tag } from '../../fix/tags.js';
import type { Instrument, Strategy } from '../../market/model/instrument.js';
import type { Side } from '../../market/model/side.js';
import type { OrderTerms } from '../../market/model/terms.js';
import type { Client } from '../client.js';
import { invert, ORD_TYPE, TIME_IN_FORCE } from '../codes.js';
import { CustomTag } from '../custom-fields.js';
import type { MarketPort } from '../market-port.js';
import type { OrderContext } from '../order-context.js';
import { translationOf } from '../translation.js';
import { readParties, readEchoFields } from './echo-fields.js';
import { readIdentity } from './identity.js';
import { readInstructions } from './instructions.js';
import { readStrategy, readSingle, SIDES, type ReadInstrument } from './instrument.js';
import { ON_CLOSE_TYPES, onClose, withOtherForms } from './other-forms.js';
import { checkRequiredFields } from './required-fields.js';
import { rejectUnsupported } from './unsupported.js';
import { readCode, readPrice, readQty, required } from './values.js';

const ORD_TYPES = invert(ORD_TYPE);
const TIMES_IN_FORCE = invert(TIME_IN_FORCE);
/** A multileg order also accepts Side(54) B, "as defined", and C, "opposite". */
export const MULTILEG_SIDES = new Map<string, Side>([...SIDES, ['B', 'buy'], ['C', 'sell']]);

const MULTILEG_FILLS = new Map<string, OrderContext['multilegFills']>([
  ['0', 'strategy'],
  ['1', 'both'],
  ['2', 'legs'],
]);

/** The extra inputs for reading a replace or one side of a NewOrderCross. */
interface Circumstances {
  /** The context of the order that the message replaces. */
  readonly replaced?: OrderContext;
  /** The order's instrument, for a replace that does not give the instrument in full. */
  readonly instrument?: ReadInstrument<Instrument>;
  /** The NoSides entry that holds the order's own fields, for a NewOrderCross. */
  readonly side?: Fields;
}

export interface ReadOrder {
  readonly terms: OrderTerms;
  readonly context: OrderContext;
}

const SELL_SHORT = '5';

const NEW_ORDER: Circumstances = {};

/**
 * Reads an order's terms for the engine, and the context for its reports. Throws a Rejection if the order is invalid.
 */
export function readOrder(market: MarketPort, client: Client, message: Message, circumstances = NEW_ORDER): ReadOrder {
  const { replaced, side: own = message } = circumstances;
  const translation = translationOf(message);
  if (translation?.refusal) throw translation.refusal;
  const { instrument, asSent } =
    circumstances.instrument ?? (message.has(Tag.NoLegs) ? readStrategy(message) : readSingle(message));
  client.exchange?.checkListed(instrument);
  const isMultileg = instrument.kind === 'strategy';
  const orderQty = readQty(own, Tag.OrderQty);
  rejectUnsupported(client, message, orderQty);
  const echo = readEchoFields(own, replaced);
  const identity = readIdentity(client, echo, translation?.terms);
  const clOrdId = required(own.text(Tag.ClOrdID), Tag.ClOrdID, 'order');
  const side = required(readCode(own, Tag.Side, isMultileg ? MULTILEG_SIDES : SIDES), Tag.Side, 'order');
  const onCloseType = ON_CLOSE_TYPES.get(message.text(Tag.OrdType) ?? '');
  const type = onCloseType ?? required(readCode(message, Tag.OrdType, ORD_TYPES), Tag.OrdType, 'order');
  const qty = required(orderQty, Tag.OrderQty, 'order');
  const price = readPrice(message, Tag.Price);
  const written = readCode(message, Tag.TimeInForce, TIMES_IN_FORCE);
  const timeInForce = onCloseType ? onClose(written) : (written ?? (message.flag(CustomTag.MMTP) ? 'ioc' : 'day'));
  const isShortSale = isMultileg
    ? sellsStockShort(message, own, side, instrument)
    : instrument.kind === 'equity' && own.is(Tag.Side, SELL_SHORT);
  const { profile } = client;
  if (profile.requirePositionEffect || profile.requireLocate) checkRequiredFields(profile, message, own, instrument);
  const known = { type, qty, timeInForce, isShortSale, identity, echo, instrument, extra: translation?.terms };
  const instructions = readInstructions(market, client, message, known);
  const parties = readParties(own) ?? replaced?.parties ?? NO_FIELDS;
  const terms = {
    participant: client.participantFor(translation?.terms.MPID),
    clOrdId,
    instrument,
    side,
    type,
    qty,
    // On a market, stop or pegged order, a Price of zero is a placeholder.
    price: price === 0 && (type === 'market' || type === 'stop' || type === 'pegged') ? undefined : price,
    timeInForce,
    origin: identity.origin,
    capacity: identity.capacity,
    instructions,
  };
  const crossId = own === message ? undefined : message.text(Tag.CrossID);
  const echoed = withOtherForms(echo, message, instructions);
  const context = client.recentContexts.share({
    instrument: asSent,
    side: own.text(Tag.Side),
    route: reverseRoute(message),
    echo: crossId === undefined ? echoed : new FieldList().addAll(echoed).set(Tag.CrossID, crossId),
    parties,
    multilegFills: isMultileg
      ? (readCode(message, Tag.MultiLegRptTypeReq, MULTILEG_FILLS) ?? replaced?.multilegFills)
      : undefined,
    asSent: translation?.asSent,
  });
  return { terms, context };
}

/** A buy marks a short sale in its stock leg. A sell reverses the legs, so it marks a short sale in its own Side. */
function sellsStockShort(message: Message, own: Fields, side: Side, { legs }: Strategy): boolean {
  const stock = legs.findIndex(({ instrument }) => instrument.kind === 'equity');
  if (side === 'sell') return legs[stock]?.side === 'buy' && own.is(Tag.Side, SELL_SHORT);
  return message.group(Tag.NoLegs)[stock]?.is(Tag.LegSide, SELL_SHORT) === true;
}

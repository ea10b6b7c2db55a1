import { FieldList } from '../../fix/codec/field-list.js';
import { MessageBuilder } from '../../fix/codec/message-builder.js';
import type { Message } from '../../fix/codec/message.js';
import type { Pair } from '../../fix/codec/pairs.js';
import { formatTimestamp } from '../../fix/codec/time.js';
import { plainDialect } from '../../fix/dialect/dialect.js';
import { Draft } from '../../fix/dialect/draft.js';
import type { Dictionary } from '../../fix/dictionary/dictionary.js';
import { Tag } from '../../fix/tags.js';
import type { OrderState } from '../../market/model/order.js';
import { formatPrice } from '../../market/model/price.js';
import { ORD_TYPE, SIDE, TIME_IN_FORCE } from '../codes.js';
import { addInstrument } from '../messages/instrument.js';
import type { OrderContext } from '../order-context.js';
import { RESTATED } from '../read/echo-fields.js';
import { ON_CLOSE_TYPES } from '../read/other-forms.js';

/**
 * Completes a replace request from a firm that has its own dictionary. Two kinds of field are copied from the existing
 * order: fields that the dictionary does not allow on a replace, and fields that the new terms need but the request
 * omits.
 */
export function completeReplace(
  firmDictionary: Dictionary,
  request: Message,
  { terms }: OrderState,
  context: OrderContext,
): Message {
  const { stopPrice, expireAt, minQty, maxFloor, peg } = terms.instructions;
  const { echo: echoed } = context;
  const slots = firmDictionary.layout(request.msgType)?.slots;
  const inherited: Pair[] = [];
  /** Adds the field if the request omits it. Returns the field's value in the completed request. */
  const need = (tag: number, value: string | number | undefined): string | undefined => {
    if (request.has(tag) || value === undefined) return request.text(tag);
    inherited.push([tag, String(value)]);
    return String(value);
  };
  const keep = (tag: number, value: string | number | undefined): string | undefined =>
    slots?.has(tag) ? request.text(tag) : need(tag, value);
  const priceText = (price: number | undefined): string | undefined =>
    price === undefined ? undefined : formatPrice(price);

  need(Tag.ClOrdID, terms.clOrdId);
  need(Tag.Side, context.side ?? SIDE[terms.side]);
  need(Tag.OrderQty, terms.qty);
  const written = need(Tag.OrdType, echoed.get(Tag.OrdType) ?? ORD_TYPE[terms.type]);
  const onCloseType = ON_CLOSE_TYPES.get(written ?? '');
  const type = onCloseType ? ORD_TYPE[onCloseType] : written;
  if (type === ORD_TYPE.limit || type === ORD_TYPE.stopLimit) need(Tag.Price, priceText(terms.price));
  if (type === ORD_TYPE.stop || type === ORD_TYPE.stopLimit) need(Tag.StopPx, priceText(stopPrice));
  const timeInForce = keep(Tag.TimeInForce, echoed.get(Tag.TimeInForce) ?? TIME_IN_FORCE[terms.timeInForce]);
  if (timeInForce === TIME_IN_FORCE.gtd && !request.hasAny([Tag.ExpireDate, Tag.ExpireTime])) {
    if (echoed.has(Tag.ExpireDate)) need(Tag.ExpireDate, echoed.get(Tag.ExpireDate));
    else need(Tag.ExpireTime, expireAt === undefined ? undefined : formatTimestamp(expireAt));
  }
  if (type === ORD_TYPE.pegged) {
    keep(Tag.PegOffsetValue, priceText(peg?.offset));
    keep(Tag.PegPriceType, echoed.get(Tag.PegPriceType));
  }
  keep(Tag.MinQty, minQty);
  if (!request.hasAny([Tag.MaxFloor, Tag.DisplayQty]))
    keep(echoed.has(Tag.DisplayQty) ? Tag.DisplayQty : Tag.MaxFloor, maxFloor);
  for (const [tag, value] of echoed) if (RESTATED.includes(tag)) keep(tag, value);
  return withFields(request, inherited);
}

/** Fills in the instrument fields that a cancel or a replace omits, for a firm that has its own dictionary. */
export function completeInstrument(request: Message, { instrument }: OrderContext): Message {
  const written = addInstrument(new Draft(request.msgType), instrument).toPairs(plainDialect());
  return withFields(
    request,
    written.filter(([tag]) => !request.has(tag)),
  );
}

const builder = new MessageBuilder();

function withFields(request: Message, fields: readonly Pair[]): Message {
  return builder.build(request, [], FieldList.of(fields));
}

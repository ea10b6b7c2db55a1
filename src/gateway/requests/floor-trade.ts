import type { Fields } from '../../fix/codec/message.js';
import { Tag } from '../../fix/tags.js';
import { rejectionOf } from '../../market/model/rejection.js';
import type { OrderTerms } from '../../market/model/terms.js';
import { readOrder } from '../read/order.js';
import { readCode } from '../read/values.js';
import { fixRejection } from '../rejections.js';
import type { Handler } from '../request-context.js';
import { checkTranslation } from '../translation.js';
import { checkNewClOrdId, rejectOrder, termsFor } from './new-order.js';

/**
 * A floor trade executes in full or not at all, which satisfies CrossType 1 to 3. Type 4 trades with the book first.
 */
const CROSS_TYPES = new Map(['1', '2', '3'].map((type) => [type, type]));

/** Handles a NewOrderCross. Each side is a separate order. Either both sides are filled, or both are rejected. */
export const floorTrade: Handler = (context, client, message) => {
  const { market } = context;
  const sides = message.group(Tag.NoSides);
  const read = (side: Fields): OrderTerms => {
    checkNewClOrdId(context, client, side.text(Tag.ClOrdID) ?? '');
    return termsFor(context, readOrder(market, client, message, { side }));
  };
  const rejection = rejectionOf(() => {
    const [first, second] = sides;
    checkTranslation(message);
    if (!client.profile.floor) throw fixRejection('notFloorSession');
    if (!first || !second) throw fixRejection('missingSide');
    if (first.text(Tag.ClOrdID) === second.text(Tag.ClOrdID)) throw fixRejection('sidesShareClOrdId');
    readCode(message, Tag.CrossType, CROSS_TYPES);
    market.execute({ kind: 'floorTrade', sides: [read(first), read(second)] });
  });
  if (rejection) for (const side of sides) rejectOrder(context, client, message, rejection, side);
};

import type { ReadonlyFields } from '../../fix/codec/field-list.js';
import type { Exchange } from '../exchange.js';
import type { OrderContext } from '../order-context.js';
import { fixRejection } from '../requests/rejections.js';

/** The default for maxOpenOrders leaves room for an order to keep this much text. */
const USUAL_BYTES = 256;

/**
 * Throws a Rejection for an order or a quote with unusually long values while the heap is crowded. Such orders would
 * otherwise exhaust the heap long before there are maxOpenOrders of them.
 */
export function checkRoomFor(exchange: Exchange, id: string, { route, parties, echo, instrument }: OrderContext): void {
  let bytes = id.length + instrument.symbol.length + (instrument.cfiCode?.length ?? 0);
  bytes += bytesOf(route) + bytesOf(parties) + bytesOf(echo);
  if (instrument.legs)
    for (const { cfiCode = '', positionEffect = '', refId = '' } of instrument.legs)
      bytes += cfiCode.length + positionEffect.length + refId.length;
  if (bytes <= USUAL_BYTES || !exchange.isHeapCrowded()) return;
  throw fixRejection('shortOfMemory', { bytes, most: USUAL_BYTES });
}

function bytesOf(fields: ReadonlyFields): number {
  let bytes = 0;
  for (let index = 0; index < fields.length; index++) bytes += fields.valueAt(index).length;
  return bytes;
}

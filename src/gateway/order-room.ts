import { IdMap } from '../common/id-map.js';
import type { ReadonlyFields } from '../fix/codec/field-list.js';
import type { OrderContext } from './order-context.js';

// Estimates of what an open order takes in the heap, in bytes.
const PLAIN_ORDER = 500;
const CONTEXT = 400;
const FIELD = 56;
const LEG = 200;
/** A plain order's estimate includes this much for its ClOrdID and its symbol. */
const USUAL_TEXT = 96;

/** A restart needs about twice the heap that the same orders took while the venue ran. */
const HEAP_SHARE = 0.45;
/** While orders keep less than this share of the heap beyond a plain order, only `maxOpenOrders` limits them. */
const FREE_SHARE = 0.02;

/**
 * Estimates the memory that open orders take. Orders with long or many fields would otherwise exhaust the heap long
 * before there are `maxOpenOrders` of them. An estimate gives the same answer on each run, which a measurement would not.
 */
export class OrderRoom {
  private readonly extraByOrder = new IdMap<number>();
  private extra = 0;

  constructor(private readonly heapBytes: number) {}

  isFull(openOrders: number): boolean {
    const { extra, heapBytes } = this;
    return extra > FREE_SHARE * heapBytes && extra + PLAIN_ORDER * openOrders > HEAP_SHARE * heapBytes;
  }

  note(orderId: number, clOrdId: string, context: OrderContext): void {
    const bytes = extraBytesOf(clOrdId, context);
    this.release(orderId);
    if (bytes > 0) this.extraByOrder.set(orderId, bytes);
    this.extra += bytes;
  }

  release(orderId: number): void {
    if (this.extra === 0) return;
    this.extra -= this.extraByOrder.get(orderId) ?? 0;
    this.extraByOrder.delete(orderId);
  }

  clear(): void {
    this.extraByOrder.clear();
    this.extra = 0;
  }
}

function extraBytesOf(clOrdId: string, { route, parties, echo, instrument, asSent }: OrderContext): number {
  let bytes = bytesOf(route) + bytesOf(parties) + bytesOf(echo) + (asSent ? bytesOf(asSent) : 0);
  if (bytes > 0) bytes += CONTEXT;
  if (instrument.legs)
    for (const { cfiCode = '', positionEffect = '', refId = '' } of instrument.legs)
      bytes += (refId === '' ? 0 : LEG) + cfiCode.length + positionEffect.length + refId.length;
  // After a restart, an order has two copies of its ClOrdID.
  const text = 2 * clOrdId.length + instrument.symbol.length + (instrument.cfiCode?.length ?? 0);
  return bytes + Math.max(0, text - USUAL_TEXT);
}

function bytesOf(fields: ReadonlyFields): number {
  let bytes = 0;
  for (let index = 0; index < fields.length; index++) bytes += FIELD + fields.valueAt(index).length;
  return bytes;
}

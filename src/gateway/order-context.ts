import type { ReadonlyFields } from '../fix/codec/field-list.js';
import type { Message } from '../fix/codec/message.js';
import { reverseRoute } from '../fix/codec/route.js';
import type { InstrumentAsSent } from './instrument-as-sent.js';
import type { Style } from './styles/style.js';

/** The FIX details of an order or a quote that its reports must echo. The matching engine never sees these details. */
export interface OrderContext {
  readonly instrument: InstrumentAsSent;
  /** Side(54) as it was sent, which distinguishes a short sale from a sale. Undefined for a quote. */
  readonly side: string | undefined;
  /** The routing fields for the header of each report. See reverseRoute(). */
  readonly route: ReadonlyFields;
  /** The fields of the order that its reports repeat unchanged. */
  readonly echo: ReadonlyFields;
  readonly parties: ReadonlyFields;
  /** What MultiLegRptTypeReq(563) asked for. */
  readonly multilegFills?: Style['multilegFills'];
  /** The OrderID that the client knows, if the session's style made it differ from the usual one. */
  readonly orderId?: string;
  /** The fields that describe the order in its exchange's own FIX, if it came in one. */
  readonly asSent?: ReadonlyFields;
}

/** Returns the context for a reply to a later request. If the request has routing fields, they replace the order's. */
export function answering(context: OrderContext, request: Message): OrderContext {
  const route = reverseRoute(request);
  return route.length > 0 ? { ...context, route } : context;
}

const RECENT_CONTEXTS = 8;

/** Lets a session's orders share identical contexts. Most orders match a recent one, so this saves memory and disk. */
export class RecentContexts {
  private readonly recent: OrderContext[] = [];

  share(context: OrderContext): OrderContext {
    for (const each of this.recent) if (isSame(each, context)) return each;
    if (this.recent.push(context) > RECENT_CONTEXTS) this.recent.shift();
    return context;
  }
}

function isSame(a: OrderContext, b: OrderContext): boolean {
  if (a.instrument !== b.instrument || a.side !== b.side || a.multilegFills !== b.multilegFills) return false;
  return a.asSent === b.asSent && a.echo.equals(b.echo) && a.route.equals(b.route) && a.parties.equals(b.parties);
}

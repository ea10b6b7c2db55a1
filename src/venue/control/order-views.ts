import { fromWire } from '../../common/text.js';
import type { PastFill } from '../../market/model/events.js';
import { symbolOf } from '../../market/model/instrument.js';
import { formatAverage } from '../../market/model/notional.js';
import type { OrderState } from '../../market/model/order.js';
import { formatPrice } from '../../market/model/price.js';
import { workingStatusOf } from '../../market/model/status.js';
import { explain, type Explanation } from '../../market/post-trade/explanation.js';
import type { History, HistoryEntry } from '../../market/post-trade/history.js';
import type { Explanation as Refusal } from '../explanations.js';
import type { Uses } from '../services.js';
import { execIdView, orderIdView, type IdSources } from './client-ids.js';
import type { HistoryShape, OrderRef, OrderShape, StepShape } from './shapes.js';
import { instrumentView, priceView, timeView } from './views.js';

export type OrderSources = IdSources & Uses<'history'>;

const STATE = ['cumQty', 'leavesQty'] as const;

export function orderRef(venue: IdSources, orderId: number): OrderRef {
  const order = venue.market.order(orderId);
  return {
    orderId: orderIdView(venue, orderId, order),
    clOrdId: order && fromWire(order.clOrdId),
    session: order?.terms.participant.login,
  };
}

export function orderView(venue: OrderSources, order: OrderState): OrderShape {
  const { terms, orderQty, cumQty, leavesQty, notional } = order;
  const acceptedAt = venue.history.acceptedAt(order.id);
  const { account } = terms.instructions;
  return {
    ...orderRef(venue, order.id),
    at: acceptedAt === undefined ? null : timeView(acceptedAt),
    account: account === undefined ? null : fromWire(account),
    type: terms.type,
    timeInForce: terms.timeInForce,
    instrument: instrumentView(terms.instrument),
    side: terms.side,
    price: priceView(terms.price),
    status: workingStatusOf(order),
    orderQty,
    cumQty,
    leavesQty,
    avgPx: formatAverage(notional, cumQty),
  };
}

function stepView(venue: OrderSources, entry: HistoryEntry, explanation: Explanation): StepShape {
  const { cumQty, leavesQty } = entry.order;
  const step = {
    at: timeView(entry.at),
    event: entry.kind,
    ...explanation,
    text: fromWire(explanation.text),
    cumQty,
    leavesQty,
  };
  if ('reason' in entry) {
    const { code, contraOrderId, collarPrice } = entry.reason;
    return {
      ...step,
      code,
      collarPrice: collarPrice === undefined ? undefined : formatPrice(collarPrice),
      contra: contraOrderId === undefined ? undefined : [orderRef(venue, contraOrderId)],
    };
  }
  if (entry.kind !== 'fill') return step;
  const fill = entry;
  const { auctionId, tier, proRata } = fill.basis;
  return {
    ...step,
    execId: execIdView(venue, entry.order.id, fill),
    tradeId: venue.ids.trade(fill.tradeId),
    tradeStatus: adjustmentOf(venue.history, fill.tradeId),
    qty: fill.qty,
    price: formatPrice(fill.price),
    liquidity: fill.liquidity,
    auctionId,
    tier,
    proRata,
    legs: fill.legs?.map((leg) => ({
      symbol: symbolOf(leg.instrument),
      side: leg.side,
      qty: leg.qty,
      price: formatPrice(leg.price),
    })),
    contra: contrasOf(venue, fill),
  };
}

/** A request that an exchange's session had turned away, as a step of a history. */
export function refusalStep({ at, outcome, request, clOrdId, why, order }: Refusal): StepShape {
  const text = fromWire(`${outcome} ${request} ${clOrdId}: ${why}`);
  return { at: timeView(at), event: `request${outcome}`, text, cumQty: order?.cumQty, leavesQty: order?.leavesQty };
}

export function historyView(venue: OrderSources & Uses<'explanations'>, order: OrderState): HistoryShape {
  const explained = explain(venue.history.entriesOf(order.id), order.terms);
  const steps = explained.map(([entry, explanation]) => [stepView(venue, entry, explanation)]);
  for (const refusal of venue.explanations.find((each) => each.order?.id === order.id)) {
    // A manual clock gives many steps the same time, so the order's state shows where the request came.
    const isEarlier = ([{ at }]: (typeof explained)[number]): boolean => at <= refusal.at;
    const isLatest = (step: (typeof explained)[number]): boolean =>
      isEarlier(step) && STATE.every((key) => step[0].order[key] === refusal.order?.[key]);
    const index = explained.findLastIndex(isLatest);
    (steps[index < 0 ? explained.findLastIndex(isEarlier) : index] ?? steps[0])?.push(refusalStep(refusal));
  }
  return { ...orderView(venue, order), history: steps.flat() };
}

export function contrasOf(venue: OrderSources, fill: Pick<PastFill, 'tradeId' | 'liquidity'>): OrderRef[] {
  const contras = venue.history.originalFillsOf(fill.tradeId).filter(({ liquidity }) => liquidity !== fill.liquidity);
  return [...new Set(contras.map(({ orderId }) => orderId))].map((orderId) => orderRef(venue, orderId));
}

/** Returns undefined for a trade that was neither busted nor corrected. */
export function adjustmentOf(history: History, tradeId: number): StepShape['tradeStatus'] {
  const fills = history.adjustedFillsOf(tradeId);
  return fills && (fills.length === 0 ? 'busted' : 'corrected');
}

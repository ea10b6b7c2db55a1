import type { Basis } from '../../model/events.js';
import type { Order } from '../../model/order.js';
import type { Price } from '../../model/price.js';
import { opposite, prefers, reaches, type Side } from '../../model/side.js';
import { shareProRata, type Share } from '../book/pro-rata.js';
import { tradeComplexOrders, type ComplexPrice } from '../complex/complex-trade.js';
import { legPrices } from '../complex/leg-prices.js';
import { legOffer, takeLegOffer, type ComplexOrder } from '../complex/legging.js';
import type { Market } from '../market.js';
import { matchOrder } from '../lifecycle/time-in-force.js';
import { clearTier } from '../prevention/prevention.js';
import type { Auction } from './auction.js';
import { contrasByPrice, type Contras } from './contras.js';

/**
 * Rule 980NY(e)(6): allocates an order at the end of an auction. It trades with the leg books, the complex book and
 * `held`, which are the responses and orders that the auction holds. The best price goes first, and at one price there
 * are four tiers of priority.
 */
export function allocate(market: Market, auction: Auction, complexOrder: ComplexOrder, held: readonly Order[]): void {
  const { book, order } = complexOrder;
  const basis = (tier: Basis['tier']): Basis => ({ rule: 'auction', auctionId: auction.id, tier });
  matchOrder(market, order, () => {
    if (!order.isOpen || !market.work.allows()) return;
    const candidates = [...held];
    for (const level of book.contra(order.side)) {
      if (!reaches(order.side, order.limit, level.price)) break;
      for (const each of level) candidates.push(each);
    }
    market.work.countWeighings(candidates.length);
    const contras = contrasByPrice(complexOrder, candidates);
    while (order.leavesQty > 0) {
      const best = bestPriced(complexOrder, contras);
      const offer = legOffer(complexOrder);
      if ((!best && !offer) || !market.work.allows()) return;
      const old = offer && legOffer(complexOrder, auction.arrivalsAtStart);
      if (old && old.price === offer.price && (!best || !prefers(order.side, best.price, old.price)))
        takeLegOffer(market, complexOrder, old, basis(1));
      else if (offer && (!best || prefers(order.side, offer.price, best.price)))
        takeLegOffer(market, complexOrder, offer, basis(4));
      else if (best) shareTier(market, complexOrder, contras, best, (customers) => basis(customers ? 2 : 3));
    }
  });
}

/**
 * Rule 980NY(e)(7): trades each leftover response with the earlier responses that it crosses. Responses trade with
 * nothing else.
 */
export function crossResponses(market: Market, auction: Auction, oldestFirst: readonly Order[]): void {
  const { book } = auction;
  const earlier: Record<Side, Order[]> = { buy: [], sell: [] };
  /** Most responses cross nothing. Tracking the best price of each side shows that without a search. */
  const bestPrice: Record<Side, Price> = { buy: -Infinity, sell: Infinity };
  for (const response of oldestFirst) {
    const { side, limit = 0 } = response;
    if (!response.isOpen) continue;
    if (reaches(side, limit, bestPrice[opposite(side)]))
      matchOrder(market, response, () =>
        crossResponse(market, auction, { book, order: response }, earlier[opposite(side)]),
      );
    earlier[side].push(response);
    bestPrice[side] = side === 'buy' ? Math.max(bestPrice.buy, limit) : Math.min(bestPrice.sell, limit);
  }
}

function crossResponse(market: Market, auction: Auction, complexOrder: ComplexOrder, earlier: readonly Order[]): void {
  const { book, order: response } = complexOrder;
  if (!market.work.allows()) return;
  market.work.countWeighings(earlier.length);
  const resting = book.contra(response.side).best?.price;
  // A response cannot trade with the complex book, so it must not trade at a worse price than that book offers.
  const beatsBook = ({ limit = 0 }: Order): boolean => resting === undefined || prefers(response.side, limit, resting);
  const contras = contrasByPrice(complexOrder, earlier.filter(beatsBook));
  for (let best; response.isOpen && (best = bestPriced(complexOrder, contras)) && market.work.allows();)
    shareTier(market, complexOrder, contras, best, () => ({ rule: 'leftover', auctionId: auction.id }));
}

interface Priced extends ComplexPrice {
  /** The contras that may trade at these leg prices. */
  readonly orders: readonly Order[];
}

/**
 * Finds the best net price that has valid leg prices. Trades with the legs move their markets, so a price that failed
 * earlier is tried again.
 */
function bestPriced({ book, order }: ComplexOrder, contras: Contras): Priced | undefined {
  const isTested = book.isTested(order);
  for (const [price, group] of contras) {
    const isShort = isTested || group.some((each) => book.isTested(each));
    const prices = legPrices(book, price, isShort);
    if (prices) return { price, legPrices: prices, orders: group };
    // The short sales at this price cannot trade, but the other orders may.
    const orders = isShort && !isTested ? group.filter((each) => !book.isTested(each)) : [];
    const without = orders.length > 0 && legPrices(book, price, false);
    if (without) return { price, legPrices: without, orders };
  }
  return undefined;
}

/**
 * Shares the order pro rata among the Customers at a price, or among the other orders if there are no Customers.
 * Removes that group from `contras`.
 */
function shareTier(
  market: Market,
  { book, order }: ComplexOrder,
  contras: Contras,
  at: Priced,
  basis: (customers: boolean) => Basis,
): void {
  const customers = at.orders.some((each) => each.isCustomer);
  const group = new Set(at.orders.filter((each) => each.isCustomer === customers));
  const rest = contras.get(at.price)?.filter((each) => !group.has(each)) ?? [];
  if (rest.length > 0) contras.set(at.price, rest);
  else contras.delete(at.price);

  // A FOK or MinQty order that needs more than is available takes no part, so it triggers no AIQ or MMTP.
  const tier = clearTier(
    market,
    order,
    [...group].filter((each) => each.requiredQty <= order.leavesQty),
  );
  for (const { order: contra, qty, proRata } of sharesMeetingMinimums(market, tier, order.leavesQty)) {
    tradeComplexOrders(market.ledger, book, order, contra, at, qty, { ...basis(customers), proRata });
  }
}

/** Shares `qty` pro rata. A FOK or MinQty order whose share would be too small is left out, the latest one first. */
function sharesMeetingMinimums({ work }: Market, orders: readonly Order[], qty: number): Share[] {
  for (let tier = orders; work.allows();) {
    work.countWeighings(tier.length);
    const shares = shareProRata(tier, qty);
    const short = shares.findLast((share) => share.qty < share.order.requiredQty);
    if (!short) return shares;
    tier = tier.filter((order) => order !== short.order);
  }
  return [];
}

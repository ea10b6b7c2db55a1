import type { Basis } from '../../model/events.js';
import type { Order } from '../../model/order.js';
import type { Price } from '../../model/price.js';
import { reaches } from '../../model/side.js';
import type { Collar } from '../book/collar.js';
import type { Ladder } from '../book/ladder.js';
import type { Level } from '../book/level.js';
import { Guard } from '../book/price-guards.js';
import { shareProRata, type Share } from '../book/pro-rata.js';
import type { Queue } from '../book/queue.js';
import type { Market } from '../market.js';
import { isMarked, isPrevented, prevent } from '../prevention/prevention.js';
import { contribution, legSide, type BookLeg, type ComplexBook } from './complex-book.js';
import type { LegTrade } from './leg-fills.js';

/** The next whole units of a strategy that the leg books can supply at a single net price. */
export interface LegOffer {
  readonly price: Price;
  readonly units: number;
  /** Only leg orders with an arrival number up to this one are counted. */
  readonly arrivedBy: number;
  /** The guards under which the offer was worked out, for the legs that have one. */
  readonly guards: ReadonlyMap<BookLeg, Guard> | undefined;
}

/** The part of one leg's book that an offer counts. */
interface Supply {
  readonly ladder: Ladder;
  readonly arrivedBy: number;
  readonly guard: Guard | undefined;
}

/** A complex order together with its book. */
export interface ComplexOrder {
  readonly book: ComplexBook;
  readonly order: Order;
  /** The collar on a market order's stock leg. */
  readonly collar?: Collar;
}

/**
 * Returns what the leg books offer within the order's limit. If a leg's best level holds less than its ratio, worse
 * levels are used too. They offer nothing to a complex-only order.
 */
export function legOffer({ book, order, collar }: ComplexOrder, arrivedBy = Infinity): LegOffer | undefined {
  if (order.isComplexOnly) return undefined;
  let price = 0;
  let units = Infinity;
  let guards: Map<BookLeg, Guard> | undefined;
  for (const leg of book.legs) {
    const side = legSide(leg, order.side);
    const { orderProtection } = book.rules;
    const guard = orderProtection || leg.book.isGuarded ? new Guard(leg.book, order, side, orderProtection) : undefined;
    if (guard) (guards ??= new Map()).set(leg, guard);
    let needed = leg.ratio;
    let cost = 0;
    for (let level = leg.book.contra(side).best; level && needed > 0; level = level.worse) {
      if (guard?.againstTrading(level.price)) break;
      const isWhole = arrivedBy === Infinity && (!guard || guard.isClear(level));
      const qty = isWhole ? level.totalQty : suppliedAt(level, { arrivedBy, guard });
      if (qty === 0) continue;
      if (collar && leg === book.stockLeg && (collar.limit === undefined || !reaches(side, collar.limit, level.price)))
        break;
      if (needed === leg.ratio) units = Math.min(units, Math.max(1, Math.floor(qty / leg.ratio)));
      const taken = Math.min(needed, qty);
      cost += taken * level.price;
      needed -= taken;
    }
    if (needed > 0) return undefined;
    price += contribution(leg, order.side, cost);
  }
  return reaches(order.side, order.limit, price) ? { price, units, arrivedBy, guards } : undefined;
}

/**
 * Trades as much of the offer as the order can take, in all legs or none. If the very next unit would trade with the
 * sender's own order, AIQ or MMTP is applied instead. Emits the leg orders' fills and trades, and then the complex
 * order's fill.
 */
export function takeLegOffer(market: Market, { book, order }: ComplexOrder, offer: LegOffer, basis: Basis): void {
  let units = withinWorkLimit(market, { book, order }, Math.min(offer.units, order.leavesQty));
  if (units === 0) return;
  const { arrivedBy, guards } = offer;
  const supplyOf = (leg: BookLeg): Supply => ({ ladder: contraOf(leg, order), arrivedBy, guard: guards?.get(leg) });
  for (const leg of isMarked(order) ? book.legs : []) {
    const { qty, own } = aheadOfOwn(supplyOf(leg), order, units * leg.ratio);
    units = Math.min(units, Math.floor(qty / leg.ratio));
    if (units > 0 || !own) continue;
    // If a new leg order made a resting complex order marketable, the leg order counts as the incoming order.
    const legIsIncoming = order.isResting && own.arrival > order.arrival;
    return legIsIncoming
      ? prevent(market, own, order, own.limit, 1, leg.ratio)
      : prevent(market, order, own, own.limit, leg.ratio, 1);
  }
  const tradeId = market.ledger.nextTradeId();
  const legs = book.legs.flatMap((leg) => takeLeg(market, order, leg, units * leg.ratio, supplyOf(leg), tradeId));
  market.ledger.fill(order, tradeId, offer.price, units, 'removed', basis, legs);
}

/**
 * Returns how many units may trade within the work limit. It is checked in advance, because all legs must trade
 * together. Zero means that the limit stopped the order.
 */
function withinWorkLimit({ work }: Market, { book, order }: ComplexOrder, units: number): number {
  const { tradesLeft } = work;
  // Every trade is for at least one contract or share, which gives a quick upper bound.
  const unitsEach = book.legs.reduce((sum, { ratio }) => sum + ratio, 0);
  if (units * unitsEach <= tradesLeft) return units;
  const trades = (count: number): number =>
    book.legs.reduce((sum, leg) => sum + maxTrades(contraOf(leg, order), count * leg.ratio, tradesLeft), 0);
  let count = units;
  while (count > 1 && trades(count) > tradesLeft) count = Math.ceil(count / 2);
  return work.allows(trades(count)) ? count : 0;
}

/** An upper bound on the trades needed to take `qty` from a ladder. Counting stops once it exceeds `enough`. */
function maxTrades(ladder: Ladder, qty: number, enough: number): number {
  let trades = 0;
  let left = qty;
  for (let level = ladder.best; level && left > 0; left -= level.totalQty, level = level.worse) {
    for (const { leavesQty, terms } of level) {
      const slice = terms.instructions.maxFloor;
      // A reserve order trades once for each slice, plus once more if its current slice is partly filled.
      trades += slice ? Math.ceil(Math.min(leavesQty, left) / slice) + 1 : 1;
      if (trades > Math.min(qty, enough)) return Math.min(qty, enough + 1);
    }
  }
  return trades;
}

function takeLeg(
  { ledger, work }: Market,
  order: Order,
  leg: BookLeg,
  qty: number,
  supply: Supply,
  tradeId: number,
): LegTrade[] {
  const qtyByPrice = new Map<Price, number>();
  for (let left = qty; left > 0;) {
    const { price, rule, shares, weighed } = nextShares(supply, left);
    work.countWeighings(weighed);
    for (const share of shares) {
      ledger.fill(share.order, tradeId, price, share.qty, 'added', { rule, proRata: share.proRata });
      ledger.print(leg.book, tradeId, price, share.qty, order, share.order);
      qtyByPrice.set(price, (qtyByPrice.get(price) ?? 0) + share.qty);
      left -= share.qty;
    }
  }
  return [...qtyByPrice].map(([price, traded]) => ({ instrument: leg.book.instrument, price, qty: traded }));
}

function nextShares(
  supply: Supply,
  qty: number,
): { price: Price; rule: Queue['rule']; shares: Share[]; weighed: number } {
  let weighed = 0;
  for (const { price, queue } of queuesOf(supply.ladder)) {
    const { rule } = queue;
    const tier: Order[] = [];
    for (const order of queue) {
      weighed++;
      if (suppliedBy(order, price, supply) === 0) continue;
      if (rule !== 'proRata')
        return { price, rule, weighed, shares: [{ order, qty: Math.min(qty, order.availableQty) }] };
      tier.push(order);
    }
    if (tier.length > 0) return { price, rule, weighed, shares: shareProRata(tier, qty) };
  }
  throw new Error('A leg book holds less than it offered');
}

/** Returns how much of `wanted` an order can trade in a ladder before it reaches an order that AIQ or MMTP forbids. */
function aheadOfOwn(supply: Supply, order: Order, wanted: number): { qty: number; own?: Order } {
  let qty = 0;
  for (const { price, queue } of queuesOf(supply.ladder)) {
    let slices = 0;
    let whole = 0;
    for (const resting of queue) {
      const supplied = suppliedBy(resting, price, supply);
      if (supplied === 0) continue;
      // Only displayed slices are ahead of the forbidden order, because reserves refresh behind it. In a pro rata tier,
      // nothing is ahead.
      if (isPrevented(order, resting)) return { qty: qty + slices, own: resting };
      if (queue.rule !== 'proRata') slices += resting.availableQty;
      whole += supplied;
      if (qty + slices >= wanted) return { qty: wanted };
    }
    qty += whole;
    if (qty >= wanted) break;
  }
  return { qty };
}

function* queuesOf(ladder: Ladder): Generator<{ price: Price; queue: Queue }> {
  for (const { price, queues } of ladder) for (const queue of queues) if (queue) yield { price, queue };
}

function suppliedAt(level: Level, supply: Omit<Supply, 'ladder'>): number {
  let qty = 0;
  for (const order of level) qty += suppliedBy(order, level.price, supply);
  return qty;
}

function suppliedBy(order: Order, price: Price, { arrivedBy, guard }: Omit<Supply, 'ladder'>): number {
  return order.arrival > arrivedBy ? 0 : (guard?.tradableQty(order, price) ?? order.leavesQty);
}

function contraOf(leg: BookLeg, order: Order): Ladder {
  return leg.book.contra(legSide(leg, order.side));
}

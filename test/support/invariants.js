import assert from 'node:assert/strict';
import { peggedPrice } from '../../dist/market/engine/book/peg-price.js';
import { legOffer } from '../../dist/market/engine/complex/legging.js';
import { nextRestingTrade } from '../../dist/market/engine/complex/matching.js';
import { preventionBetween } from './naive-book.js';
import { TradePrices } from './trade-prices.js';

const sum = (items, valueOf) => items.reduce((total, item) => total + valueOf(item), 0);
const sign = (side) => (side === 'buy' ? 1 : -1);

/** What must hold of an engine after every command. It follows the events, and then looks inside. */
export class Invariants {
  /** By order ID: what the fills add up to. */
  #filled = new Map();
  #open = new Set();
  #stopped = new Set();

  constructor(engine) {
    this.engine = engine;
    this.prices = new TradePrices(engine);
  }

  check(events) {
    this.prices.check(events);
    const positions = new Map();
    for (const event of events) {
      if (event.kind === 'halted' || event.kind === 'closed') this.#stopped.add(event.kind);
      if (event.kind === 'resumed' || event.kind === 'opened')
        this.#stopped.delete(event.kind === 'opened' ? 'closed' : 'halted');
      if (event.kind === 'trade') this.#checkTrade(event);
      if (event.kind === 'fill') this.#checkFill(event, positions);
      if (event.kind === 'adjusted') this.#add(event.order.id, -event.was.qty, event.was.price);
      for (const order of event.sides ?? (event.order ? [event.order] : [])) this.#checkOrder(order);
    }
    for (const [key, net] of positions) assert.equal(net, 0, `bought and sold differ in ${key}`);
    for (const book of this.engine.market.listings.books) this.#checkBook(book);
    for (const id of this.#open) this.#checkPlace(this.engine.openOrders.get(id));
  }

  #add(id, qty, price) {
    const before = this.#filled.get(id) ?? { qty: 0, notional: 0 };
    this.#filled.set(id, { qty: before.qty + qty, notional: before.notional + qty * price });
  }

  #checkOrder({ id, orderQty, cumQty, leavesQty, notional, ending }) {
    assert.deepEqual({ qty: cumQty, notional }, this.#filled.get(id) ?? { qty: 0, notional: 0 }, 'fills do not add up');
    assert.equal(leavesQty, ending ? 0 : orderQty - cumQty, 'quantities do not add up');
    if (leavesQty > 0) this.#open.add(id);
    else this.#open.delete(id);
  }

  #checkTrade({ taker, maker }) {
    assert.equal(this.#stopped.size, 0, 'a trade while halted or closed');
    const [a, b] = [taker.terms.flat ?? {}, maker.terms.flat ?? {}];
    assert(!preventionBetween(a, b) && !preventionBetween(b, a), 'a prevented pair traded');
  }

  #checkFill({ order, tradeId, price, qty, legs, basis }, positions) {
    const { instrument, side, price: limit } = order.terms;
    this.#add(order.id, qty, price);
    assert(limit === undefined || sign(side) * (limit - price) >= 0, 'a fill beyond the limit');
    for (const each of legs ?? [{ instrument, side, price, qty }]) {
      assert(each.price > 0 && (each.instrument.kind === 'equity' || each.price % 100 === 0), 'an impossible price');
      const key = `trade ${tradeId}, strike ${each.instrument.strike}, at ${each.price}`;
      positions.set(key, (positions.get(key) ?? 0) + sign(each.side) * each.qty);
    }
    if (!legs) return;
    const hasLegged = basis.rule === 'legging' || basis.tier === 1 || basis.tier === 4;
    assert(!(hasLegged && order.terms.instructions.complexOnly), 'a complex-only order legged');
    instrument.legs.forEach(({ ratio }, index) =>
      assert.equal(
        sum(legs, (leg) => (leg.index === index ? leg.qty : 0)),
        ratio * qty,
        'a leg out of ratio',
      ),
    );
    // In hundredths of a unit, since stock counts per 100 shares. A share price is rounded to half a unit.
    const cost = sum(
      legs,
      (leg) => sign(leg.side) * sign(side) * leg.price * leg.qty * (leg.instrument.kind === 'equity' ? 1 : 100),
    );
    const shares = legs.filter((leg) => leg.instrument.kind === 'equity');
    // Shares taken from a midpoint peg can cost a fraction of a unit, and then it is the net price that is rounded.
    const hasFraction = shares.some((leg) => ((leg.price * leg.qty) / qty) % 100 !== 0);
    const rounding = Math.max(
      sum(shares, (leg) => leg.qty / 2),
      hasFraction ? 99 * qty : 0,
    );
    assert(
      Math.abs(cost - 100 * price * qty) <= rounding,
      `the legs do not sum to the net price: ${JSON.stringify({ price, qty, legs })}`,
    );
  }

  #checkBook(book) {
    for (const level of [...book.bids, ...book.asks]) {
      const orders = [...level];
      assert.deepEqual(
        [level.totalQty, level.displayedQty],
        [sum(orders, (order) => order.leavesQty), sum(orders, (order) => order.displayedQty)],
      );
      assert(
        orders.length > 0 && orders.every((order) => order.leavesQty > 0 && order.limit === level.price),
        'a stale level',
      );
    }
    if (!book.legs) assert(!(book.bids.best?.price >= book.asks.best?.price), 'a crossed book');
    // Packages may cross, but only for want of leg prices.
    else if (this.#stopped.size === 0) {
      assert.equal(nextRestingTrade(this.engine.market, book), undefined, 'a resting package could trade');
      for (const ladder of [book.bids, book.asks]) {
        const order = [...ladder].flatMap((level) => [...level]).find(({ terms }) => !terms.instructions.complexOnly);
        assert(!order || !legOffer({ book, order }), 'a complex-only order keeps another from legging');
      }
    }
  }

  /** An open order rests, waits for the open, its stop, its cross or a price to peg to, or belongs to a running auction. */
  #checkPlace(order) {
    const { timeInForce, instructions } = order.terms;
    const auction = this.engine.auctions.in(this.engine.market.listings.bookOf(order));
    const held =
      auction && [auction.initiator, ...auction.joined, ...auction.waiting].some((each) => each.order === order);
    const places = [
      order.isResting,
      held,
      order.awaitsOpen,
      auction?.responses.includes(order),
      ...(order.awaitsOpen
        ? []
        : [
            instructions.stopPrice !== undefined && !order.triggered,
            timeInForce === 'opg' || timeInForce === 'cls',
            instructions.peg && order.peggedPrice === undefined,
          ]),
    ];
    assert.equal(places.filter(Boolean).length, 1, `order ${order.id} is in ${places}`);
    assert(!order.isResting || (timeInForce !== 'ioc' && timeInForce !== 'fok'), 'an immediate order rests');
    if (instructions.peg && this.#stopped.size === 0)
      assert.equal(order.peggedPrice, peggedPrice(this.engine.market.listings.bookOf(order), order), 'a peg is behind');
    assert((timeInForce !== 'opg' && !order.awaitsOpen) || this.#stopped.size > 0, 'an order for the open outlived it');
    assert(held || !order.pending, 'a change is pending outside an auction');
    assert(!(instructions.expireAt <= this.engine.market.ledger.now), 'an order outlived its expiry');
  }
}

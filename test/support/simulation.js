// A seeded stream of every kind of command, with the market's invariants checked after each.
import { createHash } from 'node:crypto';
import { Engine } from '../../dist/market/engine/engine.js';
import { standingFillsOf } from '../../dist/market/post-trade/history.js';
import { OrderArchive } from '../../dist/store/archive/order-archive.js';
import { TemporaryStorage } from '../../dist/store/storage.js';
import { EQUITY, participantOf, rulebook, SENDERS, series, termsOf } from './flow.js';
import { Invariants } from './invariants.js';

const FAIR = new Map([
  [EQUITY, 500_000],
  [series(45), 60_000],
  [series(50), 30_000],
  [series(55), 10_000],
]);
const [, LOW, MIDDLE, HIGH] = FAIR.keys();
const SHAPES = [
  [
    [1, MIDDLE],
    [-1, HIGH],
  ],
  [
    [1, MIDDLE],
    [-2, HIGH],
  ],
  [
    [1, LOW],
    [-2, MIDDLE],
    [1, HIGH],
  ],
  [
    [100, EQUITY],
    [-1, MIDDLE],
  ],
  [
    [33, EQUITY],
    [2, LOW],
    [-3, HIGH],
  ],
];
const RULES = rulebook({
  orderProtection: true,
  limits: new Map([['A2', { orderQty: 400, orderNotional: 150_000_000 }]]),
  coa: { responseMs: 100, ticks: 12 },
  reCoa: { ticks: 3, intervalMs: 200, intervals: 1, sleepMs: 2000 },
});

function sellsShares(instrument, side) {
  const stock = (instrument.legs ?? [{ instrument, side: 'buy' }]).find((leg) => leg.instrument.kind === 'equity');
  return stock !== undefined && stock.side !== side;
}

class Simulation {
  now = 0;
  engine = new Engine(RULES);
  storage = new TemporaryStorage();
  history = new OrderArchive(this.storage.archive);
  /** By order ID, for the recent orders. */
  flat = new Map();
  recent = [];
  rfrs = [];

  constructor(seed) {
    this.state = seed;
  }

  /** A whole number below `bound`, from a 32-bit counter and a mixing function. */
  below(bound) {
    let x = (this.state = (this.state + 0x9e3779b9) | 0);
    x = Math.imul(x ^ (x >>> 16), 0x21f0aaad);
    x = Math.imul(x ^ (x >>> 15), 0x735a2d97);
    return ((x ^ (x >>> 15)) >>> 0) % bound;
  }

  pick(...choices) {
    return choices[this.below(choices.length)];
  }

  oneIn(count, value = true) {
    return this.below(count) === 0 ? value : undefined;
  }

  priceOf(instrument, side) {
    const cents = ({ instrument: leg, side: legSide, ratio }) =>
      ((legSide === 'buy' ? 1 : -1) * ratio * FAIR.get(this.known(leg))) / (leg.kind === 'equity' ? 10_000 : 100);
    const fair =
      instrument.kind === 'strategy'
        ? 100 * Math.round(instrument.legs.reduce((sum, leg) => sum + cents(leg), 0))
        : FAIR.get(this.known(instrument));
    return fair + (side === 'buy' ? 1 : -1) * (this.below(12) - 8) * 100;
  }

  known({ strike }) {
    return [...FAIR.keys()].find((each) => each.strike === strike);
  }

  package() {
    const sign = this.pick(1, -1);
    const legs = this.pick(...SHAPES).map(([ratio, instrument]) => ({
      instrument,
      side: ratio * sign > 0 ? 'buy' : 'sell',
      ratio: Math.abs(ratio),
    }));
    return { kind: 'strategy', symbol: 'XYZ', legs: this.oneIn(2) ? legs : legs.reverse() };
  }

  order(instrument, sender = this.pick(...SENDERS), side = this.pick('buy', 'sell')) {
    const qty = (1 + this.below(9)) * (instrument === EQUITY ? 50 : 1);
    const order = {
      ...sender,
      id: 'o',
      side,
      qty,
      price: this.priceOf(instrument, side),
      origin: this.pick('customer', 'firm', 'marketMaker'),
      isShortSale: sellsShares(instrument, side) ? this.oneIn(2) : undefined,
    };
    return {
      ...order,
      aiq: this.oneIn(4, {
        modifier: this.pick('CN', 'CO', 'DC', 'CB', 'CS'),
        level: this.pick('MPID', 'MEMBER'),
        id: this.oneIn(4, 'X'),
      }),
    };
  }

  submit(instrument) {
    const order = this.order(instrument);
    order.tif = this.pick('day', 'day', 'day', 'day', 'day', 'gtc', 'gtd', 'ioc', 'fok');
    if (order.acronym && this.oneIn(6)) Object.assign(order, { mmtp: true, tif: 'ioc', aiq: undefined });
    if (order.tif === 'gtd') order.expireAt = this.now + 1 + this.below(500);
    if (order.tif === 'ioc') order.minQty = this.oneIn(3, 1 + this.below(order.qty));
    order.waitsForOpen = this.oneIn(2);
    if (instrument.kind === 'strategy')
      Object.assign(order, { wantsAuction: this.oneIn(2), complexOnly: this.oneIn(6) });
    else
      Object.assign(order, {
        floor: this.oneIn(5, this.below(3) * (instrument === EQUITY ? 50 : 1)),
        stop: this.oneIn(15, this.priceOf(instrument, 'sell')),
        postOnly: this.oneIn(20),
      });
    if (this.oneIn(15)) order.price = undefined;
    if (instrument === EQUITY) this.addEquityTerms(order);
    return { kind: 'submit', terms: termsOf(order, instrument) };
  }

  addEquityTerms(order) {
    const plain = { stop: undefined, floor: undefined, postOnly: undefined };
    const isForCross = !order.mmtp && (this.engine.queries.trades('XYZ') ? this.oneIn(8) : !order.waitsForOpen);
    if (isForCross) {
      const tif = this.engine.queries.trades('XYZ') ? 'cls' : 'opg';
      Object.assign(order, plain, { tif, expireAt: undefined, minQty: undefined });
    } else if (this.oneIn(4))
      Object.assign(order, plain, {
        peg: { to: this.pick('midpoint', 'primary', 'market'), offset: this.pick(0, 100, -200) },
      });
    if (order.price !== undefined && order.stop === undefined && !order.peg) order.isSweep = this.oneIn(6);
  }

  /** A command that is about the equity's market, or about a session. */
  control() {
    const lower = 499_500 + 100 * this.below(6);
    const bands = this.below(4) > 0 ? { lower, upper: lower + 100 * (2 + this.below(7)) } : undefined;
    const login = SENDERS[2].login;
    return this.pick(
      { kind: 'bands', instrument: EQUITY, bands },
      { kind: 'shortSaleTest', instrument: EQUITY, isOn: this.below(4) > 0 },
      { kind: 'blockMpid', mpid: 'ALPB', isOn: Boolean(this.oneIn(4)) },
      { kind: 'killSwitch', login, isOn: !this.engine.queries.isKilled(login) && Boolean(this.oneIn(3)) },
    );
  }

  quote(instrument, auctionId) {
    const sender = this.pick(...SENDERS.slice(3));
    const sides = ['buy', 'sell'].map((side) =>
      termsOf({ ...this.order(instrument, sender, side), origin: 'marketMaker', quote: true, auctionId }, instrument),
    );
    return { participant: participantOf(sender), quoteId: 'q', instrument, auctionId, sides };
  }

  respond({ auctionId, strategy }) {
    if (this.oneIn(2)) return { kind: 'quote', quote: this.quote(strategy, auctionId) };
    return {
      kind: 'submit',
      terms: termsOf({ ...this.order(strategy), auctionId, respondsFreely: this.oneIn(2) }, strategy),
    };
  }

  stateOf(orderId) {
    return this.engine.queries.openOrder(orderId) ?? this.history.finishedOrder(orderId);
  }

  change(orderId) {
    const { terms } = this.stateOf(orderId);
    if (this.oneIn(2)) return { kind: 'cancel', orderId, clOrdId: 'c' };
    const price = terms.price === undefined || this.oneIn(2) ? terms.price : this.priceOf(terms.instrument, terms.side);
    const order = { ...this.flat.get(orderId), qty: this.below(terms.qty + 3), price };
    if (sellsShares(terms.instrument, terms.side) && this.oneIn(2))
      Object.assign(order, { isShortSale: this.oneIn(2), remarkKeepsPriority: true });
    return { kind: 'replace', orderId, terms: termsOf(order, terms.instrument) };
  }

  floorTrade() {
    const instrument = this.package();
    const buyer = { ...this.order(instrument, SENDERS[2], 'buy'), aiq: undefined };
    const seller = { ...buyer, side: 'sell', isShortSale: sellsShares(instrument, 'sell') ? this.oneIn(2) : undefined };
    return { kind: 'floorTrade', sides: [termsOf(buyer, instrument), termsOf(seller, instrument)] };
  }

  /** A tester's fill of an open order, or a late fill of one that has ended. */
  forcedFill(orderId) {
    const order = this.stateOf(orderId);
    const wanted = { qty: this.oneIn(2, 1), price: this.oneIn(2, this.priceOf(order.terms.instrument, 'sell')) };
    return order.leavesQty > 0 ? { kind: 'fillOnDemand', orderId, ...wanted } : { kind: 'lateFill', order, ...wanted };
  }

  next() {
    const { queries } = this.engine;
    if (!queries.isOpen && this.oneIn(8)) return { kind: 'open' };
    if (queries.haltedSymbols.length > 0 && this.oneIn(10))
      return { kind: 'resume', symbol: 'XYZ', cross: this.below(4) > 0 };
    if (!queries.trades('XYZ') && this.oneIn(2)) return this.submit(EQUITY);
    if (this.oneIn(50)) return this.control();
    if (this.recent.length > 0 && queries.trades('XYZ') && this.oneIn(50))
      return this.forcedFill(this.pick(...this.recent));
    const roll = this.below(1000);
    const single = this.pick(EQUITY, ...FAIR.keys());
    if (roll < 330) return this.submit(single);
    if (roll < 580) return this.submit(this.package());
    if (roll < 660) return { kind: 'quote', quote: this.quote(single) };
    if (roll < 680) return { kind: 'massQuote', quotes: [this.quote(LOW), this.quote(MIDDLE)] };
    if (roll < 780 && this.rfrs.length > 0) return this.respond(this.pick(...this.rfrs));
    if (roll < 895 && this.recent.length > 0) return this.change(this.pick(...this.recent));
    if (roll < 920)
      return {
        kind: 'awayQuote',
        instrument: EQUITY,
        bid: this.oneIn(2, this.priceOf(EQUITY, 'buy')),
        ask: this.oneIn(2, this.priceOf(EQUITY, 'sell')),
      };
    if (roll < 940) return this.floorTrade();
    if (roll < 950)
      return {
        kind: 'massCancel',
        orderIds: queries.openOrders(this.pick(...SENDERS).login).map(({ id }) => id),
        reason: { code: 'MASS_CANCEL', text: '' },
      };
    if (roll < 956)
      return {
        kind: 'adjust',
        adjustments: standingFillsOf(this.history, this.pick(0, ...this.history.newestTradeIds(5))).map((was) => ({
          order: this.stateOf(was.orderId),
          was,
        })),
      };
    if (roll < 959) return { kind: 'halt', symbol: 'XYZ' };
    if (roll < 961) return { kind: 'close', endOfDate: this.now + 100, partial: false };
    this.now += this.below(150);
    return { kind: 'tick' };
  }

  /** `afterEach` may swap the engine for another. */
  run(commands, afterEach) {
    const hash = createHash('sha256');
    const seen = new Set();
    const invariants = afterEach ? undefined : new Invariants(this.engine);
    for (let count = 1; count <= commands; count++) {
      this.now += this.below(3);
      const events = this.engine.apply(this.next(), this.now);
      this.history.record(events, new Map());
      this.storage.archive.trim(0);
      try {
        invariants?.check(events);
      } catch (cause) {
        throw new Error(`Command ${count}: ${cause.message}`, { cause });
      }
      for (const event of events) {
        const { kind, order, at, price, qty, legs, basis, reason, role, ending } = event;
        hash.update(JSON.stringify([kind, at, order?.id, order?.leavesQty, price, qty, legs?.map((leg) => leg.price)]));
        seen.add([kind, basis?.rule, basis?.tier, reason?.code, role, ending].filter(Boolean).join(' '));
        if (kind === 'accepted' && order.terms.flat) {
          this.flat.set(order.id, order.terms.flat);
          if (this.recent.push(order.id) > 12) this.flat.delete(this.recent.shift());
        }
        if (kind === 'rfr') this.rfrs = [...this.rfrs.slice(-2), event];
      }
      if (afterEach) this.engine = afterEach(this.engine, count, () => new Engine(RULES), this.history);
    }
    this.storage.close();
    return { digest: hash.digest('hex'), seen: [...seen, ...(invariants?.prices.reached ?? [])].sort() };
  }
}

/** Throws at the first broken invariant. Returns a digest of the events, and the kinds of event that occurred. */
export const simulate = (seed, commands, afterEach) => new Simulation(seed).run(commands, afterEach);

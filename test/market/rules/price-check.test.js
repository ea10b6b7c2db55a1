import { expect } from 'chai';
import { Engine } from '../../../dist/market/engine/engine.js';
import { formatPrice, parsePrice } from '../../../dist/market/model/price.js';
import { EQUITY, rulebook, SENDERS, series, termsOf } from '../../support/flow.js';

const CALL = series(50);
/** With the call at 2.00 x 2.10, a net price of 48.00 needs the stock at 50.00 to 50.10. */
const BUY_WRITE = {
  kind: 'strategy',
  symbol: 'XYZ',
  legs: [
    { instrument: EQUITY, side: 'buy', ratio: 100 },
    { instrument: CALL, side: 'sell', ratio: 1 },
  ],
};
const SHORT = { isShortSale: true };
const priceOf = (text) => text && parsePrice(text);

function lineOf({ kind, order, qty, price, legs, reason, rejection }) {
  if (kind === 'rejected') return `${rejection.code} ${rejection.message}`;
  if (kind === 'cancelled') return `${order.clOrdId} ${reason.code}`;
  if (kind !== 'fill') return [];
  return `${order.clOrdId} ${legs ? `stock@${formatPrice(legs[0].price)}` : `${qty}@${formatPrice(price)}`}`;
}

/** An engine whose commands return every fill, cancel and rejection, as text. */
class Market {
  now = 0;
  orders = {};

  constructor(rules) {
    this.engine = new Engine(rulebook(rules));
  }

  run(command) {
    const events = this.engine.apply(command, this.now);
    for (const { order } of events) if (order) this.orders[order.clOrdId] = order;
    return events.flatMap(lineOf);
  }

  terms(side, id, qty, price, { instrument = EQUITY, ...more } = {}) {
    return termsOf({ ...SENDERS[3], id, side, qty, price: priceOf(price), ...more }, instrument);
  }

  buy = (...order) => this.run({ kind: 'submit', terms: this.terms('buy', ...order) });
  sell = (...order) => this.run({ kind: 'submit', terms: this.terms('sell', ...order) });
  buyWrite = (id, price, more) => this.buy(id, 1, price, { instrument: BUY_WRITE, ...more });
  sellWrite = (id, price, more) => this.sell(id, 1, price, { instrument: BUY_WRITE, ...more });
  away = (bid, ask) => this.run({ kind: 'awayQuote', instrument: EQUITY, bid: priceOf(bid), ask: priceOf(ask) });
  bands = (lower, upper) =>
    this.run({ kind: 'bands', instrument: EQUITY, bands: lower && { lower: priceOf(lower), upper: priceOf(upper) } });
  priceTest = (isOn = true) => this.run({ kind: 'shortSaleTest', instrument: EQUITY, isOn });
  close = () => this.run({ kind: 'close', endOfDate: 0, partial: false });
}

function withCall(rules) {
  const market = new Market(rules);
  market.buy('call bid', 10, '2.00', { instrument: CALL });
  market.sell('call offer', 10, '2.10', { instrument: CALL });
  return market;
}

const gives = (lines, ...expected) => expect(lines).to.deep.equal(expected);

describe('the price check', () => {
  it('prices a stock leg inside the bands, and trades once the bands allow it', () => {
    const market = withCall();
    market.away('47.00', '53.00');
    market.bands('49.00', '50.02');
    market.sellWrite('a', '48.00');
    gives(market.buyWrite('b', '48.00'), 'b stock@50.01', 'a stock@50.01');
    market.sellWrite('c', '50.50');
    gives(market.buyWrite('d', '50.50'));
    gives(market.bands('49.00', '52.50'), 'd stock@52.50', 'c stock@52.50');
  });

  it('keeps a short stock leg above the bid, and lets the order behind it trade', () => {
    const market = withCall();
    market.away('50.00', '50.01');
    market.priceTest();
    market.sellWrite('short', '47.90', SHORT);
    market.sellWrite('long', '47.90');
    gives(market.buyWrite('a', '47.90'), 'a stock@50.00', 'long stock@50.00');
    gives(market.buyWrite('b', '47.90'));
    gives(market.priceTest(false), 'b stock@50.00', 'short stock@50.00');
  });

  it('lets a resting multileg order trade with the leg books past a short sale that may not', () => {
    const market = withCall();
    market.priceTest();
    market.sellWrite('short', '47.90', SHORT);
    market.sellWrite('long', '47.90');
    gives(market.buy('bid', 200, '50.00'), 'bid 100@50.00', 'call offer 1@2.10', 'long stock@50.00');
  });

  it('gives a short response to an auction the best price that it may trade at', () => {
    const market = withCall({ coa: { responseMs: 100 } });
    market.away('50.00', '50.05');
    market.priceTest();
    market.buyWrite('a', '48.00', { wantsAuction: true });
    market.sellWrite('short', '47.00', { ...SHORT, auctionId: 'A1' });
    market.now = 100;
    gives(market.run({ kind: 'tick' }), 'a stock@50.01', 'short stock@50.01');
  });

  it('rejects a floor trade, a forced fill and a late fill that it forbids', () => {
    const market = withCall();
    market.away('50.00', '53.00');
    market.bands('49.00', '51.00');
    market.priceTest();
    const bands = 'The price bands are 49.00 and 51.00.';
    const test = 'The short sale price test is on, so a short sale must be priced above the national best bid, 50.00.';
    const onFloor = (price, more) =>
      market.run({
        kind: 'floorTrade',
        sides: [
          market.terms('buy', 'b', 1, price, { instrument: BUY_WRITE }),
          market.terms('sell', 's', 1, price, { instrument: BUY_WRITE, ...more }),
        ],
      });
    const noLegs =
      "NO_LEG_PRICES cannot be split into leg prices within each leg's market, with each side bettering the Customers in one option leg.";
    gives(onFloor('50.50'), `${noLegs} ${bands}`);
    gives(onFloor('47.90', SHORT), `${noLegs} ${bands} ${test}`);
    gives(onFloor('47.90'), 'b stock@50.00', 's stock@50.00');

    market.sell('high', 100, '52.00');
    gives(
      market.run({ kind: 'fillOnDemand', orderId: market.orders.high.id }),
      `INVALID_PRICE cannot be 52.00 now. ${bands}`,
    );
    gives(market.sell('low', 100, '50.00', SHORT), 'low SHORT_SALE');
    const late = (price) => market.run({ kind: 'lateFill', order: market.orders.low, price: priceOf(price) });
    gives(late('50.00'), `INVALID_PRICE cannot be 50.00 now. ${bands} ${test}`);
    gives(late('50.01'), '(house) 100@50.01', 'low 100@50.01');
  });

  it('does not apply to a correction', () => {
    const market = new Market();
    market.sell('a', 100, '50.00');
    const fills = market.engine.apply({ kind: 'submit', terms: market.terms('buy', 'b', 100, '50.00') }, 0);
    market.bands('49.00', '51.00');
    const now = { price: priceOf('48.00'), qty: 100 };
    const adjustments = fills.filter(({ kind }) => kind === 'fill').map((was) => ({ order: was.order, was, now }));
    const events = market.engine.apply({ kind: 'adjust', adjustments }, 0);
    expect(events.map(({ kind, order }) => [kind, order.notional])).to.deep.equal(Array(2).fill(['adjusted', 48e6]));
  });

  it('exempts only a short sale that was above the bid when it was displayed', () => {
    const market = new Market();
    market.away('10.01', '10.10');
    market.sell('above', 100, '10.02', SHORT);
    market.away('10.02', '10.10');
    market.sell('at', 100, '10.02', SHORT);
    gives(market.priceTest(), 'at SHORT_SALE');
    gives(market.buy('a', 200, '10.02'), 'a 100@10.02', 'above 100@10.02');
  });

  it('tests each new slice of a reserve order', () => {
    for (const [qty, ...lines] of [
      [100, 'a 100@10.02', 'reserve 100@10.02', 'reserve SHORT_SALE'],
      [200, 'a 100@10.02', 'reserve 100@10.02', 'reserve SHORT_SALE', 'a 100@10.03', 'next 100@10.03'],
    ]) {
      const market = new Market();
      market.priceTest();
      market.sell('reserve', 500, '10.02', { ...SHORT, floor: 100 });
      market.sell('next', 100, '10.03');
      market.away('10.02', '10.10');
      gives(market.buy('a', qty, '10.03'), ...lines);
    }
  });
});

describe('order protection', () => {
  const PROTECTED = { orderProtection: true };

  it('is lifted while the market is crossed, and no longer', () => {
    const market = new Market(PROTECTED);
    market.sell('stale', 100, '10.02');
    market.sell('inside', 100, '10.06');
    market.sell('outside', 100, '10.20');
    market.away('10.05', '10.10');
    const fills = ['a 100@10.02', 'stale 100@10.02', 'a 100@10.06', 'inside 100@10.06'];
    gives(market.buy('a', 300, '10.20'), ...fills, 'a TRADE_THROUGH');
    market.away('10.05', '10.00');
    gives(market.buy('b', 200, '10.20'), 'b 100@10.20', 'outside 100@10.20');
  });

  it('cancels a hidden order that the away quote has passed, when it blocks another order', () => {
    const market = new Market(PROTECTED);
    market.sell('hidden', 100, '10.02', { floor: 0 });
    market.sell('inside', 100, '10.06');
    gives(market.away('10.05', '10.10'));
    gives(market.buy('a', 100, '10.06'), 'hidden TRADE_THROUGH', 'a 100@10.06', 'inside 100@10.06');
  });

  it('lets a multileg order pass over such a hidden order, and trade in a crossed market', () => {
    const market = withCall(PROTECTED);
    market.sell('hidden', 100, '50.02', { floor: 0 });
    market.sell('inside', 100, '50.06');
    market.away('50.05', '50.10');
    gives(market.buyWrite('a', '48.06'), 'inside 100@50.06', 'call bid 1@2.00', 'a stock@50.06');
    market.away('50.01', '50.00');
    market.sellWrite('b', '47.90');
    gives(market.buyWrite('c', '47.90'), 'c stock@50.00', 'b stock@50.00');
  });

  it('takes only a limit order as a sweep', () => {
    const market = new Market(PROTECTED);
    const refusal = 'UNSUPPORTED must be limit for an intermarket sweep order.';
    const sweep = { isSweep: true };
    gives(market.buy('market', 100, undefined, sweep), refusal);
    gives(market.buy('stop', 100, '10.00', { ...sweep, stop: 100_000 }), refusal);
    gives(market.buy('peg', 100, '10.00', { ...sweep, peg: { to: 'market' } }), refusal);
    gives(market.buyWrite('multileg', undefined, sweep), refusal);
  });

  it('exempts a multileg sweep only until it rests', () => {
    const market = withCall(PROTECTED);
    market.away('49.90', '50.00');
    market.buyWrite('sweep', '48.10', { isSweep: true });
    gives(market.sell('through', 100, '50.10'));
    gives(
      market.buyWrite('new', '48.10', { isSweep: true }),
      'through 100@50.10',
      'call bid 1@2.00',
      'new stock@50.10',
    );
  });
});

describe('a cross', () => {
  it('fills all displayed size before any reserve or hidden size', () => {
    const market = new Market();
    market.sell('hidden', 100, '10.00', { floor: 0 });
    market.sell('reserve', 1000, '10.00', { floor: 100 });
    market.sell('shown', 100, '10.00');
    market.buy('moc', 400, undefined, { tif: 'cls' });
    const fills = ['reserve', 'shown', 'hidden', 'reserve'].flatMap((id) => ['moc 100@10.00', `${id} 100@10.00`]);
    gives(market.close(), ...fills);
  });

  const ways = {
    closing: ['cls', undefined, { kind: 'close', endOfDate: 0 }],
    opening: ['opg', { kind: 'close', endOfDate: 0 }, { kind: 'open' }],
    reopening: ['opg', { kind: 'halt', symbol: 'XYZ' }, { kind: 'resume', symbol: 'XYZ' }],
  };
  for (const [name, [tif, before, cross]] of Object.entries(ways)) {
    it(`stays near the quote when it is the ${name} cross`, () => {
      const market = new Market();
      market.away('9.99', '10.01');
      if (before) market.run(before);
      market.sell('edge', 100, '11.01', { tif });
      market.sell('beyond', 100, '11.02', { tif });
      market.buy('a', 200, undefined, { tif });
      gives(market.run(cross), 'a 100@11.01', 'edge 100@11.01', 'beyond CROSS', 'a CROSS');
    });
  }

  it('is excepted from the bands, but not from the price test', () => {
    const market = new Market();
    market.away('10.00', '10.01');
    market.bands('9.90', '10.10');
    market.priceTest();
    market.sell('short', 100, undefined, { ...SHORT, tif: 'cls' });
    market.sell('long', 100, undefined, { tif: 'cls' });
    market.buy('a', 200, '9.50', { tif: 'cls' });
    gives(market.close(), 'a 100@9.50', 'long 100@9.50', 'short CROSS', 'a CROSS');
  });
});

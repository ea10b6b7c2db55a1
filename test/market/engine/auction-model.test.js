import { expect } from 'chai';
import fc from 'fast-check';
import { rfrOf } from '../../../dist/gateway/messages/quote-messages.js';
import { Engine } from '../../../dist/market/engine/engine.js';
import { EQUITY, rulebook, SENDERS, series, termsOf } from '../../support/flow.js';
import { shareOut } from '../../support/naive-book.js';
import { forAll } from '../../support/seeded.js';

const RULES = rulebook({ allocation: 'priceTime', coa: { responseMs: 100 } });
const [LONG, SHORT] = [series(50), series(55)];
const VERTICAL = {
  kind: 'strategy',
  symbol: 'XYZ',
  legs: [
    { instrument: LONG, side: 'buy', ratio: 1 },
    { instrument: SHORT, side: 'sell', ratio: 1 },
  ],
};
const cents = (min, max) => fc.integer({ min, max }).map((price) => price * 100);
const qty = fc.integer({ min: 1, max: 9 });

/** Allocates a buyer of the vertical, one package or one tier at a time. Returns the quantity by order and price. */
function naiveAllocation(buyer, offers, bids, packages) {
  const traded = {};
  const trade = (order, size, price = order.price) => {
    order.left -= size;
    traded[`${order.id} at ${price}`] = (traded[`${order.id} at ${price}`] ?? 0) + size;
  };
  const best = (orders, direction) =>
    orders.filter(({ left }) => left > 0).sort((a, b) => direction * (a.price - b.price))[0];
  const legsAmong = (counts) => {
    const [offer, bid] = [best(offers.filter(counts), 1), best(bids.filter(counts), -1)];
    return { offer, bid, price: offer && bid ? offer.price - bid.price : Infinity };
  };
  const seen = new Set();
  while (buyer.left > 0) {
    const [old, all] = [legsAmong(({ late }) => !late), legsAmong(() => true)];
    const price = Math.min(all.price, best(packages, 1)?.price ?? Infinity);
    if (price > buyer.price) break;
    const atPrice = packages.filter((each) => each.left > 0 && each.price === price);
    const customers = atPrice.filter(({ origin }) => origin === 'customer');
    const tier = old.price === price ? 1 : customers.length > 0 ? 2 : atPrice.length > 0 ? 3 : 4;
    seen.add(tier);
    if (tier === 1 || tier === 4) {
      const { offer, bid } = tier === 1 ? old : all;
      [offer, bid].forEach((order) => trade(order, 1));
      trade(buyer, 1, price);
    } else {
      for (const [contra, share] of shareOut(tier === 2 ? customers : atPrice, buyer.left, ({ left }) => left)) {
        trade(contra, share);
        trade(buyer, share, price);
      }
    }
  }
  return { traded, seen };
}

describe('auction allocation against a naive reference', () => {
  const legOrders = (min, max) =>
    fc.array(fc.record({ price: cents(min, max), qty, late: fc.boolean() }), { maxLength: 5 });
  const scene = fc.record({
    buyer: fc.record({ price: cents(199, 204), qty: fc.integer({ min: 1, max: 60 }) }),
    offers: legOrders(300, 302),
    bids: legOrders(98, 100),
    packages: fc.array(
      fc.record({
        price: cents(199, 203),
        qty,
        origin: fc.constantFrom('customer', 'firm'),
        as: fc.constantFrom('resting', 'response', 'late'),
      }),
      { maxLength: 7 },
    ),
  });

  it('gives each order the same quantity at each price', () => {
    const tiers = new Set();
    forAll(scene, 600, (drawn) => {
      const named = (orders, name, side) =>
        orders.map((order, index) => ({ ...SENDERS[3], ...order, id: name + index, side, left: order.qty }));
      const [buyer] = named([drawn.buyer], 'buyer', 'buy');
      const offers = named(drawn.offers, 'offer', 'sell');
      const bids = named(drawn.bids, 'bid', 'buy');
      const packages = named(drawn.packages, 'strategy', 'sell');
      const engine = new Engine(RULES);
      const submit = (order, instrument) => engine.apply({ kind: 'submit', terms: termsOf(order, instrument) }, 0);
      const enter = (late) => {
        for (const order of offers) if (order.late === late) submit(order, LONG);
        for (const order of bids) if (order.late === late) submit(order, SHORT);
        const mine = packages.filter(({ as }) => (as !== 'resting') === late);
        for (const order of mine) submit({ ...order, auctionId: order.as === 'response' ? 'A1' : undefined }, VERTICAL);
        return mine;
      };
      const resting = enter(false);
      submit({ ...buyer, wantsAuction: true }, VERTICAL);
      const inTimeOrder = [...resting, ...enter(true)];

      const traded = {};
      for (const { kind, order, price, qty } of engine.apply({ kind: 'tick' }, 100)) {
        if (kind === 'fill')
          traded[`${order.clOrdId} at ${price}`] = (traded[`${order.clOrdId} at ${price}`] ?? 0) + qty;
      }
      const byTime = (orders) => orders.toSorted((a, b) => a.late - b.late);
      const naive = naiveAllocation(buyer, byTime(offers), byTime(bids), inTimeOrder);
      expect(traded).to.deep.equal(naive.traded);
      for (const tier of naive.seen) tiers.add(tier);
    });
    expect([...tiers]).to.have.members([1, 2, 3, 4]);
  });
});

describe('a request for responses', () => {
  const legs = fc
    .tuple(
      fc.shuffledSubarray([EQUITY, ...[45, 50, 55, 60].map(series)], { minLength: 2 }),
      fc.infiniteStream(fc.tuple(fc.constantFrom('buy', 'sell'), fc.integer({ min: 1, max: 3 }))),
    )
    .map(([instruments, draws]) =>
      instruments.map((instrument, index) => {
        const [side, ratio] = draws.next().value;
        return { instrument, side, ratio: instrument === EQUITY ? 100 : index === 0 ? 1 : ratio };
      }),
    );

  it('is the same, byte for byte, for a buy and its mirrored sell, however either is written', () => {
    forAll(
      fc.record({ legs, qty, price: cents(-500, 500), tif: fc.constantFrom('day', 'ioc', 'fok') }),
      300,
      ({ legs, price, ...order }) => {
        const turned = legs.map((leg) => ({ ...leg, side: leg.side === 'buy' ? 'sell' : 'buy' })).reverse();
        const rfrs = [
          ['buy', legs, price],
          ['sell', legs, price + 100],
          ['buy', turned, -price],
          ['sell', turned, undefined],
        ].map(([side, written, limit]) => {
          const terms = termsOf(
            { ...SENDERS[0], ...order, id: side, side, price: limit, wantsAuction: true },
            { kind: 'strategy', symbol: 'XYZ', legs: written },
          );
          const rfr = new Engine(RULES).apply({ kind: 'submit', terms }, 0).find(({ kind }) => kind === 'rfr');
          return JSON.stringify([...rfrOf(rfr)]);
        });
        expect(new Set(rfrs).size).to.equal(1);
      },
    );
  });
});

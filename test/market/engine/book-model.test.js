import { expect } from 'chai';
import fc from 'fast-check';
import { Engine } from '../../../dist/market/engine/engine.js';
import { EQUITY, participantOf, rulebook, SENDERS, series, termsOf } from '../../support/flow.js';
import { NaiveBook } from '../../support/naive-book.js';
import { forAll } from '../../support/seeded.js';

const sometimes = (arbitrary, oneIn) =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight: oneIn - 1 }, { arbitrary, weight: 1 });
/** Few prices, so that orders meet, and wide enough apart to reach the collar. */
const price = fc.integer({ min: 0, max: 6 }).map((step) => 20_000 + step * 1000);
const qty = fc.integer({ min: 1, max: 12 });
const aiq = fc
  .tuple(
    fc.constantFrom('CN', 'CO', 'DC', 'CB', 'CS'),
    fc.constantFrom(['MPID'], ['MEMBER'], ['MEMBER', '1'], ['MEMBER', '2'], ['GROUP', 'G1'], ['GROUP', 'G2']),
    sometimes(fc.constantFrom('X', 'Y'), 3),
  )
  .map(([modifier, [level, group], id]) => ({ modifier, level, group, id }));

const order = fc
  .record({
    sender: fc.constantFrom(...SENDERS),
    side: fc.constantFrom('buy', 'sell'),
    qty,
    price: fc.option(price, { nil: undefined, freq: 8 }),
    stop: sometimes(price, 8),
    tif: fc.constantFrom('day', 'day', 'day', 'day', 'gtc', 'ioc', 'fok'),
    origin: fc.constantFrom('customer', 'firm', 'marketMaker'),
    minQty: sometimes(qty, 2),
    floor: sometimes(fc.integer({ min: 0, max: 3 }), 3),
    postOnly: sometimes(fc.constant(true), 10),
    aiq: sometimes(aiq, 2),
    mmtp: sometimes(fc.constant(true), 4),
    account: sometimes(fc.constant('sub'), 4),
  })
  .map(({ sender, ...drawn }) => {
    const made = { ...sender, ...drawn };
    if (made.mmtp && made.acronym) Object.assign(made, { tif: 'ioc', origin: 'marketMaker', aiq: undefined });
    else made.mmtp = undefined;
    made.minQty = made.tif === 'ioc' && made.minQty <= made.qty ? made.minQty : undefined;
    if (made.price === undefined || made.tif === 'ioc' || made.tif === 'fok') made.postOnly = undefined;
    return made;
  });

const step = fc.oneof(
  { weight: 12, arbitrary: fc.record({ submit: order }) },
  { weight: 1, arbitrary: fc.record({ cancel: fc.nat(8) }) },
  { weight: 3, arbitrary: fc.record({ replace: fc.nat(8), qty, price: sometimes(price, 2) }) },
  {
    weight: 2,
    arbitrary: fc.record({ quote: fc.constantFrom(...SENDERS.slice(3)), price, qty, aiq: sometimes(aiq, 3) }),
  },
  { weight: 1, arbitrary: fc.record({ away: fc.record({ buy: sometimes(price, 2), sell: sometimes(price, 2) }) }) },
);

/** Adds pegs, sweeps, short sales, orders for the close, price bands and the short sale price test. */
const equityOrder = fc
  .tuple(
    order,
    fc.record({
      peg: sometimes(
        fc.record({
          to: fc.constantFrom('midpoint', 'primary', 'market'),
          offset: fc.constantFrom(0, 0, 100, -100, -1000),
        }),
        3,
      ),
      isSweep: sometimes(fc.constant(true), 6),
      isShortSale: sometimes(fc.constant(true), 3),
      isForClose: sometimes(fc.constant(true), 5),
    }),
  )
  .map(([made, { peg, isSweep, isShortSale, isForClose }]) => {
    const plain = { stop: undefined, floor: undefined, postOnly: undefined };
    const marked = {
      ...made,
      isSweep: made.price === undefined || made.stop !== undefined || peg ? undefined : isSweep,
      isShortSale: made.side === 'sell' ? isShortSale : undefined,
      tif: made.tif === 'gtc' ? 'day' : made.tif,
    };
    if (peg) return { ...marked, ...plain, peg };
    return isForClose && !made.mmtp ? { ...marked, ...plain, minQty: undefined, tif: 'cls' } : marked;
  });
const equityStep = fc.oneof(
  { weight: 14, arbitrary: fc.record({ submit: equityOrder }) },
  { weight: 8, arbitrary: step.filter(({ submit }) => !submit) },
  {
    weight: 1,
    arbitrary: fc.record({ bands: fc.constantFrom({}, { sell: 21_000, buy: 25_000 }, { sell: 22_000, buy: 23_000 }) }),
  },
  { weight: 1, arbitrary: fc.record({ isShortSaleTested: fc.boolean() }) },
  { weight: 3, arbitrary: fc.record({ replace: fc.nat(8), qty: sometimes(qty, 2), remarks: fc.boolean() }) },
);

function lineOf({ kind, order, qty, price, reason }) {
  if (!order || kind === 'noted') return kind === 'rejected' ? [kind] : [];
  const { code = '', prevented } = reason ?? {};
  const why = prevented ? `${code} ${prevented.qty}@${prevented.price} ${prevented.modifier}` : code;
  const detail = kind === 'fill' ? `${qty}@${price}` : why;
  return [`${kind} ${order.terms.flat.id} ${order.orderQty}/${order.cumQty}/${order.leavesQty} ${detail}`.trim()];
}

/** Plays the steps on both, and returns the kinds of event seen. */
function compare(steps, instrument, rules, closes = false) {
  const engine = new Engine(
    rulebook({
      orderProtection: rules.isProtected,
      aiqDecrementException: rules.exception,
      allocation: rules.proRata ? 'customerProRata' : 'priceTime',
    }),
  );
  const naive = new NaiveBook(rules);
  const placed = [];
  const seen = [];
  const check = (command, expected) => {
    const events = engine.apply(command, 0);
    const lines = events.flatMap(lineOf);
    expect(lines).to.deep.equal(expected);
    expect(engine.queries.depth(instrument)).to.deep.equal({ bids: naive.depth('buy'), asks: naive.depth('sell') });
    seen.push(...lines.map((line) => line.replace(/ o\S+ \S+| \d+@.*/g, '')));
    if (rules.waits) seen.push(...events.flatMap(({ basis }) => basis?.rule ?? []));
    return events;
  };

  steps.forEach((each, index) => {
    const id = `o${index}`;
    const target = placed.at(-1 - (each.cancel ?? each.replace));
    if (each.halt) {
      naive.isHalted = naive.state.last !== undefined;
      if (naive.isHalted) check({ kind: 'halt', symbol: 'XYZ' }, []);
    } else if ('resume' in each) {
      if (naive.isHalted) check({ kind: 'resume', symbol: 'XYZ', cross: each.resume }, naive.resume(each.resume));
    } else if (each.submit) {
      const made = { ...each.submit, id, waitsForOpen: rules.waits };
      const [accepted] = check({ kind: 'submit', terms: termsOf(made, instrument) }, naive.submit(made));
      if (accepted.order) placed.push({ made, orderId: accepted.order.id });
    } else if (each.quote) {
      if (naive.isHalted) return;
      const shared = { ...each.quote, qty: each.qty, aiq: each.aiq, origin: 'marketMaker', quote: true };
      const sides = [
        { ...shared, id: `${id}b`, side: 'buy', price: each.price },
        { ...shared, id: `${id}s`, side: 'sell', price: each.price + 2000 },
      ];
      const quote = {
        participant: participantOf(shared),
        quoteId: id,
        instrument,
        sides: sides.map((side) => termsOf(side, instrument)),
      };
      check({ kind: 'quote', quote }, naive.quote(shared.login, sides));
    } else if (each.away) {
      check({ kind: 'awayQuote', instrument, bid: each.away.buy, ask: each.away.sell }, naive.control(each));
    } else if (each.bands) {
      const bands = each.bands.buy && { lower: each.bands.sell, upper: each.bands.buy };
      check({ kind: 'bands', instrument, bands }, naive.control(each));
    } else if ('isShortSaleTested' in each) {
      check({ kind: 'shortSaleTest', instrument, isOn: each.isShortSaleTested }, naive.control(each));
    } else if (target && 'cancel' in each) {
      check({ kind: 'cancel', orderId: target.orderId, clOrdId: id }, naive.cancel(target.made.id));
    } else if (target && !(target.made.minQty > each.qty)) {
      const { side, qty, price, isShortSale } = target.made;
      const isRemarked = 'remarks' in each && side === 'sell';
      const changes = {
        qty: each.qty ?? qty,
        price: price && (each.price ?? price),
        isShortSale: isRemarked ? !isShortSale || undefined : isShortSale,
        remarkKeepsPriority: each.remarks,
      };
      target.made = { ...target.made, ...changes };
      check(
        { kind: 'replace', orderId: target.orderId, terms: termsOf(target.made, instrument) },
        naive.replace(target.made.id, changes),
      );
    }
  });
  if (closes && naive.state.last) check({ kind: 'close', endOfDate: 0, partial: false }, naive.close());
  return seen;
}

describe('the book against a naive reference', () => {
  const books = [
    ['an equity', EQUITY, { collared: true }],
    ['a pro rata series', series(50), { proRata: true }],
    ['a price-time series, with the decrement exception', series(50), { exception: true }],
  ];
  for (const [name, instrument, rules] of books) {
    it(`gives the same events and depth for ${name}`, () => {
      const seen = new Set();
      forAll(fc.array(step, { maxLength: 80, size: 'max' }), 250, (steps) =>
        compare(steps, instrument, rules).forEach((kind) => seen.add(kind)),
      );
      const cancels = [
        'AIQ',
        'FOK',
        'IOC',
        'MMTP',
        'NO_LIQUIDITY',
        'POST_ONLY',
        'REQUOTE',
        'USER',
        ...(rules.collared ? ['COLLAR'] : []),
      ];
      const kinds = [
        'accepted',
        'decremented AIQ',
        'decremented MMTP',
        'fill',
        'rejected',
        'replaced',
        'rested',
        'triggered',
      ];
      expect([...seen], 'what the flow reached').to.have.members([
        ...kinds,
        ...cancels.map((code) => `cancelled ${code}`),
      ]);
    });
  }

  for (const isProtected of [false, true]) {
    it(`gives the same events for pegs, price guards and a closing cross, ${isProtected ? 'with' : 'without'} order protection`, () => {
      const seen = new Set();
      forAll(fc.array(equityStep, { maxLength: 60, size: 'max' }), 250, (steps) =>
        compare(steps, EQUITY, { collared: true, isProtected }, true).forEach((kind) => seen.add(kind)),
      );
      const codes = ['CROSS', 'PRICE_BAND', 'SHORT_SALE', ...(isProtected ? ['TRADE_THROUGH'] : [])];
      expect([...seen], 'what the flow reached').to.include.members(codes.map((code) => `cancelled ${code}`));
    });
  }

  it('gives the same events for orders that wait for the end of a halt', () => {
    const seen = new Set();
    const steps = (maxLength) => fc.array(equityStep, { maxLength, size: 'max' });
    const day = fc.tuple(steps(30), steps(25), fc.constantFrom(true, true, false), steps(8), fc.boolean());
    forAll(day, 150, ([before, during, resume, after, isProtected]) => {
      const all = [...before, { halt: true }, ...during, { resume }, ...after];
      for (const kind of compare(all, EQUITY, { collared: true, isProtected, waits: true }, true)) seen.add(kind);
    });
    expect([...seen], 'what the flow reached').to.include('openingCross');
  });
});

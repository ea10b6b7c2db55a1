import { expect } from 'chai';
import fc from 'fast-check';
import { crossPrice, crossRange } from '../../../dist/market/engine/cross/cross-price.js';
import { bruteForceCross } from '../../support/naive-book.js';
import { forAll } from '../../support/seeded.js';

const tickAt = (price) => (price < 10_000 ? 1 : 100);
/** Every tick from $0.9980 to $1.20, so that the change of tick at $1 is inside. */
const PRICES = [
  ...Array.from({ length: 20 }, (_, index) => 9980 + index),
  ...Array.from({ length: 21 }, (_, index) => 10_000 + 100 * index),
];
/** Limits stay off both ends. A midpoint peg rests at half a cent. */
const price = fc.constantFrom(...PRICES.slice(12, 30), 10_050, 10_350);
const order = fc.record({
  side: fc.constantFrom('buy', 'sell'),
  price: fc.option(price, { nil: undefined }),
  leaves: fc.integer({ min: 1, max: 5 }),
});
const interestOf = (orders) => orders.map(({ side, price: limit, leaves: qty }) => ({ side, limit, qty }));

describe('the price of a cross', () => {
  it('is the one that trying every tick gives', () => {
    forAll(fc.tuple(fc.array(order, { maxLength: 8 }), price), 5000, ([orders, reference]) => {
      expect(crossPrice(interestOf(orders), reference, tickAt)).to.equal(bruteForceCross(orders, PRICES, reference));
    });
  });

  it('is the one that trying every tick in its range gives', () => {
    forAll(
      fc.tuple(fc.array(order, { maxLength: 8 }), price, price, fc.nat(9)),
      2000,
      ([orders, reference, lower, ticks]) => {
        const range = { lower, upper: lower + 100 + 70 * ticks };
        const prices = PRICES.filter((each) => each >= range.lower && each <= range.upper);
        expect(crossPrice(interestOf(orders), reference, tickAt, range)).to.equal(
          bruteForceCross(orders, prices, reference),
        );
      },
    );
  });

  it('may go 10% of the midpoint or $0.50 beyond the quote, with the last trade for a missing side', () => {
    expect(
      [
        crossRange(100_000, 110_000, 990_000),
        crossRange(20_000, 21_000, undefined),
        crossRange(undefined, 110_000, 100_000),
        crossRange(110_000, 100_000, undefined),
        crossRange(undefined, 110_000, undefined),
        crossRange(undefined, undefined, 100_000),
      ].map(({ lower, upper }) => [lower, upper]),
    ).to.deep.equal([
      [89_500, 120_500],
      [15_000, 26_000],
      [89_500, 120_500],
      [89_500, 120_500],
      [1, 1e10],
      [1, 1e10],
    ]);
  });

  it('is the middle of the best prices when there is no reference, and none for market orders alone', () => {
    const priceFor = (buy, sell) =>
      crossPrice(
        interestOf([
          { side: 'buy', price: buy, leaves: 1 },
          { side: 'sell', price: sell, leaves: 1 },
        ]),
        undefined,
        tickAt,
      );
    expect([
      priceFor(11_000, 10_400),
      priceFor(10_500, 10_400),
      priceFor(undefined, 10_400),
      priceFor(10_400, undefined),
      priceFor(undefined, undefined),
    ]).to.deep.equal([10_700, 10_400, 10_400, 10_400, undefined]);
  });
});

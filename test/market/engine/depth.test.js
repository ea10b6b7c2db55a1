import { expect } from 'chai';
import { ShownSide } from '../../../dist/gateway/market-data/shown-side.js';
import { Engine } from '../../../dist/market/engine/engine.js';
import { EQUITY, rulebook, SENDERS, series, termsOf } from '../../support/flow.js';
import { simulate } from '../../support/simulation.js';

const vertical = (first, second) => ({
  kind: 'strategy',
  symbol: 'XYZ',
  legs: [
    { instrument: series(50), side: first, ratio: 1 },
    { instrument: series(55), side: second, ratio: 1 },
  ],
});

describe('the depth of a book', () => {
  it('is what a subscriber has after applying each change, at every depth', () => {
    const books = [[EQUITY], [vertical('buy', 'sell'), vertical('sell', 'buy')]];
    let subscribers;
    let changed = 0;
    simulate(7, 1500, (engine) => {
      const { queries } = engine;
      subscribers ??= books.map((ways) =>
        ways.flatMap((instrument) =>
          [1, 3, Infinity].flatMap((depth) =>
            ['buy', 'sell'].map((side) => {
              const shown = new ShownSide(side, depth, queries.depthView(instrument));
              return { instrument, depth, shown, sizes: new Map(shown.levels.map(({ price, qty }) => [price, qty])) };
            }),
          ),
        ),
      );
      for (const ofBook of subscribers) {
        const changes = queries.depthView(ofBook[0].instrument).takeChanges();
        for (const { instrument, depth, shown, sizes } of ofBook) {
          for (const { price, qty, qtyBefore } of shown.update(queries.depthView(instrument), changes)) {
            expect(qtyBefore).to.equal(sizes.get(price) ?? 0);
            if (qty === 0) sizes.delete(price);
            else sizes.set(price, qty);
            changed++;
          }
          const levels = queries.depth(instrument)[shown.side === 'buy' ? 'bids' : 'asks'].slice(0, depth);
          expect(
            levels
              .map(({ price, qty }) => `${qty}@${price}`)
              .sort()
              .join(),
          ).to.equal(
            [...sizes]
              .map(([price, qty]) => `${qty}@${price}`)
              .sort()
              .join(),
          );
        }
      }
      return engine;
    });
    expect(changed).to.be.above(1000);
  });

  it('is right behind many hidden and pegged levels', () => {
    const engine = new Engine(rulebook());
    const buy = (price, more) =>
      engine.apply(
        { kind: 'submit', terms: termsOf({ ...SENDERS[0], id: 'o', side: 'buy', qty: 1, price, ...more }, EQUITY) },
        0,
      )[0].order.id;
    const top = () => engine.queries.depth(EQUITY, 2).bids.map(({ price }) => price);
    buy(100_000);
    for (let cents = 1; cents <= 40; cents++) buy(110_000 + 100 * cents, { floor: 0 });
    for (let cents = 1; cents <= 40; cents++) buy(undefined, { peg: { to: 'primary', offset: 100 * cents } });
    expect(top()).to.deep.equal([104_000, 103_900]);
    const orderId = buy(110_100);
    expect(top()).to.deep.equal([114_100, 114_000]);
    engine.apply({ kind: 'cancel', orderId, clOrdId: 'c' }, 0);
    expect(top()).to.deep.equal([104_000, 103_900]);
  });
});

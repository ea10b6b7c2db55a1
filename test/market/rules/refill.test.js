import { B, buy, sell, TestEngine } from '../../support/test-engine.js';

describe('the fill of a reserve order', () => {
  it('gives the size of the new slice when it uses up the old one', () => {
    const market = new TestEngine().given(sell('s', 250, 10, { floor: 100 }));
    const take = (qty, more = '') =>
      market.send(buy('b', qty, 10, B), 'accepted b', `fill b ${qty}@10.00 time`, `fill s ${qty}@10.00 time${more}`);
    take(40);
    take(60, ' refilled 100');
    take(100, ' refilled 50');
    take(50);
  });

  it('gives no size for a hidden order, or for an order that is still arriving', () => {
    const market = new TestEngine().given(sell('s', 250, 10, { floor: 0 }));
    const reserve = buy('b', 100, 10, { ...B, floor: 10 });
    market.send(reserve, 'accepted b', 'fill b 100@10.00 hidden', 'fill s 100@10.00 hidden');
  });
});

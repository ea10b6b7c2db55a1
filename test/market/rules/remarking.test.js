import { expect } from 'chai';
import { EQUITY } from '../../support/flow.js';
import { B, buy, dollars, LONG, sell, TestEngine } from '../../support/test-engine.js';

const LONG_SALE = { remarkKeepsPriority: true };
const SHORT_SALE = { remarkKeepsPriority: true, isShortSale: true };
const TEST_ON = { kind: 'shortSaleTest', instrument: EQUITY, isOn: true };
const awayBid = (price) => ({ kind: 'awayQuote', instrument: EQUITY, bid: dollars(price) });

describe('a sale that is marked anew', () => {
  it('keeps its priority if nothing else changes but a lower quantity', () => {
    const market = new TestEngine().given(sell('s', 100, 10), sell('behind', 100, 10));
    market.replace(sell('s', 100, 10, SHORT_SALE), 'replaced s in place');
    market.replace(sell('s', 90, 10, LONG_SALE), 'replaced s in place');
    market.replace(sell('s', 90, 10, LONG_SALE), 'replaced s in place');
    market.send(buy('b', 10, 10, B), 'accepted b', 'fill b 10@10.00 time', 'fill s 10@10.00 time');
    for (const terms of [
      sell('s', 91, 10, SHORT_SALE),
      sell('s', 91, 10.01, LONG_SALE),
      sell('s', 90, 10.01, { isShortSale: true }),
      sell('s', 90, 10.01, { isShortSale: true }),
    ])
      market.replace(terms, 'replaced s anew', 'rested s');
  });

  it('faces the price test as a new order if it becomes a short sale', () => {
    const market = new TestEngine().given(sell('s', 100, 10), TEST_ON);
    market.replace(sell('s', 100, 10, SHORT_SALE), 'replaced s anew', 'rested s');
    market.replace(sell('s', 100, 10, LONG_SALE), 'replaced s in place');
    market.send(awayBid(10));
    market.replace(sell('s', 100, 10, SHORT_SALE), 'replaced s anew', 'cancelled s SHORT_SALE');

    const legs = [
      { instrument: EQUITY, side: 'buy', ratio: 100 },
      { instrument: LONG, side: 'sell', ratio: 1 },
    ];
    const covered = { instrument: { kind: 'strategy', symbol: 'XYZ', legs } };
    market.given(sell('m', 1, 50, covered));
    market.replace(sell('m', 1, 50, { ...covered, ...SHORT_SALE }), 'replaced m anew', 'rested m');
    market.replace(sell('m', 1, 50, { ...covered, ...LONG_SALE }), 'replaced m in place');
  });

  it('is exempt from a later price test only if it was above the bid when it was marked', () => {
    const market = new TestEngine().given(sell('at', 100, 10), sell('above', 100, 10.01), awayBid(10));
    market.replace(sell('at', 100, 10, SHORT_SALE), 'replaced at in place');
    market.replace(sell('above', 100, 10.01, SHORT_SALE), 'replaced above in place');
    market.send(awayBid(10.01));
    market.send(TEST_ON, 'cancelled at SHORT_SALE');
  });

  it('goes on following the market if it is pegged', () => {
    const peg = { peg: { to: 'market' } };
    const market = new TestEngine().given(
      awayBid(10),
      TEST_ON,
      sell('s', 100, undefined, { ...peg, isShortSale: true }),
    );
    expect(market.depth()).to.deep.equal(['', '100@10.01']);
    market.replace(sell('s', 100, undefined, { ...peg, ...LONG_SALE }), 'replaced s in place');
    expect(market.depth()).to.deep.equal(['', '100@10.00']);
    market.send(awayBid(10.05));
    expect(market.depth()).to.deep.equal(['', '100@10.05']);
  });
});

import { EQUITY } from '../../support/flow.js';
import { B, buy, dollars, LONG, sell, TestEngine, VERTICAL } from '../../support/test-engine.js';

const close = (date) => ({ kind: 'close', date, endOfDate: 0, partial: false });
const OPEN = { kind: 'open' };

describe('a pegged order that needs a price', () => {
  const pegged = (to, more) => buy(to, 100, undefined, { peg: { to }, needsPegPrice: true, ...more });
  const away = (bid, ask) => ({ kind: 'awayQuote', instrument: EQUITY, bid: dollars(bid), ask: dollars(ask) });

  it('is rejected unless the price that it follows is there', () => {
    const market = new TestEngine();
    for (const to of ['primary', 'market', 'midpoint']) market.send(pegged(to), 'rejected noPegPrice');
    market.given(buy('bid', 100, 10, B));
    for (const to of ['market', 'midpoint']) market.send(pegged(to), 'rejected noPegPrice');
    market.send(pegged('primary'), 'accepted primary', 'noted primary', 'rested primary');
    market.given(sell('ask', 100, 10.1, B));
    market.send(pegged('midpoint'), 'accepted midpoint', 'noted midpoint', 'rested midpoint');
  });

  it('has no midpoint in a crossed market, but has one in a locked market', () => {
    const market = new TestEngine().given(away(10.05, 10));
    market.send(pegged('midpoint'), 'rejected crossedMidpoint');
    market.given(away(10, 10), pegged('midpoint'));
  });

  it('is accepted with no price if it waits for the open, as is one without the instruction', () => {
    new TestEngine().given(
      pegged('primary', { needsPegPrice: false }),
      close(),
      pegged('market', { waitsForOpen: true }),
    );
  });
});

describe('a GTC order that ends with its series', () => {
  const ENDS = { tif: 'gtc', endsWithSeries: true };
  const given = () =>
    new TestEngine().given(
      buy('single', 1, 1, { ...ENDS, instrument: LONG }),
      buy('complex', 1, 1, { ...ENDS, instrument: VERTICAL }),
      buy('stock', 100, 10, ENDS),
      buy('plain', 1, 1, { tif: 'gtc', instrument: LONG }),
    );
  const ENDED = ['closed', 'expired single SERIES_EXPIRED', 'expired complex SERIES_EXPIRED'];

  it('lasts until the close of the day on which the series expires', () => {
    const market = given();
    market.send(close('20300117'), 'closed');
    market.given(OPEN, buy('day', 1, 1, { endsWithSeries: true, instrument: LONG }));
    market.send(close('20300118'), ...ENDED, 'expired day EXPIRED');
  });

  it('ends at the next close if that day had none', () => {
    given().send(close('20300121'), ...ENDED);
  });
});

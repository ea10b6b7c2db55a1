import { expect } from 'chai';
import { Engine } from '../../../dist/market/engine/engine.js';
import { House } from '../../../dist/market/liquidity/house.js';
import { explain } from '../../../dist/market/post-trade/explanation.js';
import { EQUITY, rulebook } from '../../support/flow.js';
import { B, buy, dollars, LONG, MM, quotedEngine, sell, TestEngine, VERTICAL } from '../../support/test-engine.js';

const WAITS = { waitsForOpen: true };
const B_WAITS = { ...B, ...WAITS };
const GTC = { ...WAITS, tif: 'gtc' };
const OPEN = { kind: 'open' };
const CLOSE = { kind: 'close', endOfDate: 0, partial: false };
const [HALT, RESUME] = ['halt', 'resume'].map((kind) => ({ kind, symbol: 'XYZ' }));
const closed = () => new TestEngine().given(CLOSE);
const fills = (trade, ...ids) => ids.map((id) => `fill ${id} ${trade}`);
const crossed = (trade, ...ids) => fills(`${trade} openingCross`, ...ids);

describe('an order that waits for the open', () => {
  it('is accepted while the market is closed or its symbol is halted, and stays out of the book', () => {
    for (const [stop, rejected] of [
      [CLOSE, 'rejected closed'],
      [HALT, 'rejected halted'],
    ]) {
      const market = new TestEngine().given(sell('s', 100, 10, { ...B, tif: 'gtc' }), stop);
      for (const more of [{ instrument: LONG }, { instrument: VERTICAL }, { tif: 'gtc' }, { tif: 'cls' }, {}])
        market.send(buy('b', 100, 11, { ...WAITS, ...more }), 'accepted b', 'noted b');
      expect(explain(market.events, market.order('b').terms)[1][1]).to.deep.equal({
        text: 'Waits outside the book until the market is open and the symbol is not halted.',
        rule: 'Opening and closing crosses',
      });
      for (const more of [{ ...WAITS, tif: 'ioc' }, { ...WAITS, tif: 'fok' }, {}])
        market.send(buy('x', 100, 11, more), rejected);
      expect([EQUITY, LONG, VERTICAL].flatMap((each) => market.depth(each)).join('')).to.equal('100@10.00');
    }
  });

  it('counts towards the limit on open orders, even as a market order', () => {
    const engine = new Engine({ ...rulebook(), maxOpenOrders: 1 });
    engine.apply(CLOSE, 0);
    const submit = () => engine.apply({ kind: 'submit', terms: buy('m', 1, undefined, WAITS) }, 0).at(-1);
    expect([submit().kind, submit().rejection.id]).to.deep.equal(['noted', 'tooManyOpenOrders']);
  });

  it('can be replaced, cancelled, killed and cleared, and can expire', () => {
    const market = closed().given(...['a', 'b', 'c'].map((id) => buy(id, 100, 10, WAITS)));
    market.replace(buy('a', 200, 10, WAITS), 'replaced a anew', 'noted a');
    market.replace(buy('b', 50, 10, WAITS), 'replaced b in place');
    market.replace(buy('b', 40, 10), 'rejected closed');
    market.send(market.on('c', 'cancel'), 'cancelled c USER');
    market.given(buy('gtd', 1, 10, { ...WAITS, tif: 'gtd', expireAt: 5 }), buy('killed', 1, 10, B_WAITS));
    market.send({ kind: 'killSwitch', login: 'B', isOn: true }, 'cancelled killed KILL_SWITCH');
    market.now = 5;
    market.send(OPEN, 'expired gtd EXPIRED', 'opened', 'rested b', 'rested a');
    market.given(CLOSE, buy('d', 1, 10, WAITS));
    market.send({ kind: 'clear', reason: { code: 'USER', text: '' }, spared: [] }, 'cancelled d USER');
    market.send(OPEN, 'opened');
  });

  it('can become an order for the opening cross only, and the other way round', () => {
    const market = closed().given(buy('a', 100, 10, WAITS), buy('b', 100, 10, { tif: 'opg' }));
    market.replace(buy('a', 100, 10, { ...WAITS, tif: 'opg' }), 'replaced a anew');
    market.replace(buy('b', 100, 10, WAITS), 'replaced b anew', 'noted b');
    market.send(OPEN, 'opened', 'cancelled a CROSS', 'rested b');
  });

  it('leaves the book overnight only if its replace loses priority', () => {
    const peg = { ...GTC, peg: { to: 'primary' } };
    const stop = { ...GTC, stop: dollars(12) };
    const market = new TestEngine().given(
      { kind: 'awayQuote', instrument: EQUITY, bid: dollars(9) },
      buy('a', 100, 10, { tif: 'gtc' }),
      buy('b', 100, 10, { tif: 'gtc' }),
      buy('peg', 10, undefined, peg),
      buy('stop', 10, 12, stop),
      CLOSE,
    );
    market.replace(buy('a', 50, 10, GTC), 'replaced a in place');
    market.replace(buy('stop', 5, 12, stop), 'replaced stop in place');
    market.replace(buy('b', 100, 10.01, GTC), 'replaced b anew', 'noted b');
    market.replace(buy('peg', 20, undefined, peg), 'replaced peg anew', 'noted peg');
    expect(market.depth()).to.deep.equal(['50@10.00', '']);
    market.send(OPEN, 'opened', 'rested b', 'noted peg', 'rested peg');
    expect(market.depth()).to.deep.equal(['120@10.01 50@10.00', '']);
    market.replace(buy('b', 90, 10.01, { tif: 'gtc' }), 'replaced b in place');
    market.replace(buy('b', 80, 10.01, GTC), 'replaced b in place');
  });

  it('takes part in the opening cross by price, display and time, and its balance rests', () => {
    const market = new TestEngine().given(buy('carried', 10, 10, { tif: 'gtc' }), CLOSE);
    market.given(
      buy('hidden', 10, 10, { ...WAITS, floor: 0 }),
      buy('reserve', 30, 10, { ...WAITS, floor: 10 }),
      buy('opg', 10, 10, { tif: 'opg' }),
      buy('postOnly', 10, 10, { ...WAITS, postOnly: true }),
      buy('better', 10, 10.05, WAITS),
      buy('market', 10, undefined, WAITS),
      sell('s', 75, 10, B_WAITS),
    );
    market.send(
      OPEN,
      'opened',
      ...['market', 'better', 'carried', 'reserve', 'opg', 'postOnly', 'hidden'].flatMap((id) =>
        crossed('10@10.00', 's', id),
      ),
      ...crossed('5@10.00', 's', 'reserve'),
      'rested reserve',
    );
    expect(market.depth()).to.deep.equal(['10@10.00', '']);
  });

  it('meets AIQ in the cross', () => {
    const own = { ...WAITS, aiq: { modifier: 'DC', level: 'MPID' } };
    closed()
      .given(sell('s', 30, 9.98, own), buy('b', 100, 10.02, own), sell('other', 50, 10.02, B_WAITS))
      .send(
        OPEN,
        'opened',
        'cancelled s AIQ DC prevented 30@10.02',
        'decremented b 30 AIQ DC prevented 30@10.02',
        ...crossed('50@10.02', 'other', 'b'),
        'rested b',
      );
  });

  it('is matched after a cross that the threshold kept it out of', () => {
    closed()
      .given({ kind: 'awayQuote', instrument: EQUITY, bid: dollars(9.99), ask: dollars(10.01) })
      .given(buy('b', 100, 20, WAITS), sell('s', 60, 19, B_WAITS), sell('post', 5, 19, { ...B_WAITS, postOnly: true }))
      .send(OPEN, 'opened', 'rested b', ...fills('60@20.00 time', 's', 'b'), 'cancelled post POST_ONLY');
  });

  it('enters after the cross and its stop orders, in arrival order, if it is any other order', () => {
    const stop = { stop: dollars(10) };
    const market = quotedEngine({ coa: { responseMs: 100 } }).given(
      buy('old', 5, 10.1, { ...stop, tif: 'gtc' }),
      CLOSE,
    );
    market.given(
      buy('stop', 5, undefined, { ...WAITS, ...stop }),
      buy('far', 5, undefined, { ...WAITS, stop: dollars(10.1) }),
      sell('call', 2, 3.05, { ...B_WAITS, instrument: LONG }),
      buy('spread', 2, 2.15, { ...WAITS, instrument: VERTICAL }),
      buy('auctioned', 2, 2.1, { ...WAITS, instrument: VERTICAL, wantsAuction: true }),
      sell('market', 20, undefined, B_WAITS),
      buy('b', 10, 10, WAITS),
      sell('s', 100, 10.1, B_WAITS),
    );
    market.send(
      OPEN,
      'opened',
      ...crossed('10@10.00', 'b', 'market'),
      'rested s',
      'triggered old',
      ...fills('5@10.10 time', 'old', 's'),
      'triggered stop',
      ...fills('5@10.10 time', 'stop', 's'),
      'triggered far',
      ...fills('5@10.10 time', 'far', 's'),
      'rested call',
      'fill call 2@3.05 proRata',
      'fill shortBid 2@0.90 proRata',
      'fill spread 2@2.15 legging',
      'enteredAuction auctioned initiator',
      'rfr',
      'cancelled market NO_LIQUIDITY',
    );
  });

  it('is an order of the day that it waited for', () => {
    const market = new TestEngine().given(buy('carried', 1, 9, GTC), HALT, buy('halted', 1, 9, GTC));
    market.given(buy('yesterday', 1, 9, WAITS), buy('cls', 1, 9, { ...WAITS, tif: 'cls' }));
    market.send(CLOSE, 'closed', 'expired yesterday EXPIRED', 'expired cls EXPIRED');
    market.given(RESUME, buy('day', 1, 9, WAITS), buy('gtc', 1, 9, GTC), sell('cls', 1, 9, { ...B_WAITS, tif: 'cls' }));
    market.send(OPEN, 'opened', 'rested halted', 'rested day', 'rested gtc');
    const carried = market.queries.openOrders('A').flatMap(({ clOrdId, priorDays }) => (priorDays ? clOrdId : []));
    expect(carried).to.deep.equal(['carried', 'halted']);
    market.send(CLOSE, ...fills('1@9.00 closingCross', 'cls', 'carried'), 'closed', 'expired day EXPIRED');
  });

  it('goes on waiting while its symbol is halted, and enters in arrival order if the halt ends with no cross', () => {
    const halted = () =>
      closed().given(
        HALT,
        buy('b', 100, 10.02, WAITS),
        sell('opg', 10, 10, { ...B, tif: 'opg' }),
        sell('s', 50, 10, B_WAITS),
        sell('stop', 5, 9, { ...B_WAITS, stop: dollars(9) }),
      );
    const [first, second] = [halted(), halted()];
    for (const market of [first, second]) market.send(OPEN, 'opened');
    first.send(RESUME, 'resumed', ...crossed('10@10.01', 'opg', 'b'), ...crossed('50@10.01', 's', 'b'), 'rested b');
    const entered = ['rested b', ...fills('50@10.02 time', 's', 'b')];
    second.send({ ...RESUME, cross: false }, 'resumed', 'cancelled opg CROSS', ...entered);
    second.given(second.on('b', 'cancel'), buy('low', 10, 9));
    const triggered = ['triggered stop', ...fills('5@9.00 time', 'stop', 'low')];
    second.send(sell('x', 1, 9, B), 'accepted x', ...fills('1@9.00 time', 'x', 'low'), ...triggered);
  });

  it('can be restated, suspended and resumed by the venue, but not filled', () => {
    const market = closed().given(buy('a', 100, 10, WAITS), buy('held', 100, 11, WAITS), sell('s', 10, 10, B_WAITS));
    const change = { kind: 'restatement', reason: 'repricing' };
    market.send(market.on('a', 'fillOnDemand'), 'rejected closed');
    market.send(market.on('a', 'restate', { price: dollars(9), change }), 'replaced a anew', 'noted a');
    market.send(market.on('a', 'suspend'), 'suspended a');
    market.send(market.on('a', 'release'), 'released a', 'noted a');
    market.send(market.on('held', 'suspend'), 'suspended held');
    market.send(OPEN, 'opened', 'rested s', 'rested a');
    market.send(market.on('held', 'release'), 'released held', ...fills('10@10.00 time', 'held', 's'), 'rested held');
  });

  it("finds the house's quotes at the open", () => {
    const market = closed();
    const access = { queries: market.queries, now: 0, execute: (command) => market.given(command) };
    const rules = { mode: 'still', stepMs: 1000, responders: 0, shares: 100, contracts: 10, underlyings: [] };
    const house = new House(access, rules, 1, () => [EQUITY, LONG]);
    house.prepareForOpen(OPEN);
    expect(market.queries.openOrderCount).to.equal(0);
    market.given(buy('shares', 10, undefined, WAITS), buy('call', 1, undefined, { ...WAITS, instrument: LONG }));
    house.prepareForOpen(OPEN);
    const call = 'XYZ300118C00050000/1';
    market.send(
      OPEN,
      'opened',
      ...crossed('10@50.01', 'XYZ/1', 'shares'),
      ...[1, 1, 2, 2, 3, 3, 4, 4, 5, 5].map((level) => `rested XYZ/${level}`),
      `rested ${call}`,
      `rested ${call}`,
      ...fills('1@1.77 proRata', 'call', call),
    );
  });

  it('has an allowance of work of its own', () => {
    const engine = new Engine(rulebook());
    const submit = (terms) => engine.apply({ kind: 'submit', terms }, 0);
    submit(sell('s', 40_000, 3, { ...MM, instrument: LONG, tif: 'gtc', floor: 1 }));
    engine.apply(CLOSE, 0);
    for (let count = 0; count < 4; count++) submit(buy('b', 10_000, 3, { ...WAITS, instrument: LONG }));
    expect(engine.apply(OPEN, 0).filter(({ kind }) => kind === 'trade').length).to.equal(40_000);
  });
});

import { expect } from 'chai';
import { A2, B, buy, LONG, MM, quotedEngine, sell, SHORT, TestEngine, VERTICAL } from '../../support/test-engine.js';

const marked = (modifier, more) => ({ aiq: { modifier, level: 'MPID', ...more } });

describe('AIQ with an identifier that the sender chose', () => {
  it('compares the identifiers instead of the MPIDs', () => {
    const traded = ['fill b 100@10.00 time', 'fill s 100@10.00 time'];
    const prevented = ['cancelled b AIQ CN prevented 100@10.00'];
    for (const [resting, incoming, sender, lines] of [
      [{ id: 'X' }, { id: 'X' }, B, prevented],
      [{ id: 'X', group: '1' }, { id: 'X' }, A2, prevented],
      [{ id: 'X', group: '1' }, { id: 'X', group: '2' }, {}, traded],
      [{ id: 'X' }, { id: 'X', level: 'MEMBER' }, {}, traded],
      [{ id: 'X' }, { id: 'Y' }, {}, traded],
      [{ id: 'X' }, {}, {}, traded],
      [{}, { id: 'X' }, {}, traded],
    ]) {
      const market = new TestEngine().given(sell('s', 100, 10, marked('CN', resting)));
      market.send(buy('b', 100, 10, { ...sender, ...marked('CN', incoming) }), 'accepted b', ...lines);
    }
  });

  it('names the identifier in the reason, and loses priority when a replace changes it', () => {
    const market = new TestEngine().given(sell('s', 100, 10, marked('CN', { id: 'X' })));
    market.replace(sell('s', 90, 10, marked('CN', { id: 'X' })), 'replaced s in place');
    market.replace(sell('s', 80, 10, marked('CN', { id: 'Y' })), 'replaced s anew', 'rested s');
    market.given(buy('b', 100, 10, marked('CN', { id: 'Y' })));
    expect(market.events.at(-1).reason.text).to.equal(
      'Cancel newest (CN) kept this order from trading with resting order s of the same identifier, Y.',
    );
  });
});

describe('the trade that AIQ prevented', () => {
  it('is the smaller open quantity at the resting price', () => {
    for (const [modifier, ...lines] of [
      ['CN', 'cancelled b AIQ CN prevented 60@10.00'],
      ['CO', 'cancelled s AIQ CO prevented 60@10.00', 'rested b'],
      ['CS', 'cancelled s AIQ CS prevented 60@10.00', 'rested b'],
      ['CB', 'cancelled s AIQ CB prevented 60@10.00', 'cancelled b AIQ CB prevented 60@10.00'],
      ['DC', 'cancelled s AIQ DC prevented 60@10.00', 'decremented b 60 AIQ DC prevented 60@10.00', 'rested b'],
    ]) {
      const market = new TestEngine().given(sell('s', 100, 10, { ...marked('CN'), floor: 50 }), buy('x', 40, 10, B));
      market.send(buy('b', 200, 10.05, marked(modifier)), 'accepted b', ...lines);
      expect(market.order('s')).to.include({ orderQty: 100, cumQty: 40 });
    }
  });

  it('names CB under the decrement exception', () => {
    const market = new TestEngine({ aiqDecrementException: true }).given(sell('s', 100, 10, marked('CN')));
    const lines = ['s', 'b'].map((id) => `cancelled ${id} AIQ CB prevented 30@10.00`);
    market.send(buy('b', 30, 10, marked('DC')), 'accepted b', ...lines);
  });

  it('is in whole units and has no price for a multileg order', () => {
    const ratio = { ...VERTICAL, legs: [VERTICAL.legs[0], { instrument: SHORT, side: 'sell', ratio: 2 }] };
    const market = new TestEngine().given(
      sell('long', 10, 3.1, { ...MM, instrument: LONG }),
      buy('own', 5, 0.9, { ...marked('CN'), instrument: SHORT }),
    );
    market.send(
      buy('b', 10, 1.3, { ...marked('DC'), instrument: ratio }),
      'accepted b',
      'cancelled own AIQ DC prevented 5@0.90',
      'decremented b 3 AIQ DC prevented 3',
      'rested b',
    );
    const own = { ...marked('CO'), instrument: VERTICAL };
    const quoted = quotedEngine().given(sell('s', 4, 2.1, own));
    quoted.send(buy('b', 6, 2.1, own), 'accepted b', 'cancelled s AIQ CO prevented 4', 'rested b');
  });
});

import { expect } from 'chai';
import { A2, B, buy, sell, TestEngine } from '../../support/test-engine.js';

const block = (mpid, isOn = true) => ({ kind: 'blockMpid', mpid, isOn });

describe('a blocked MPID', () => {
  it('may only cancel, on every session, and its orders go on working', () => {
    const market = new TestEngine().given(buy('a', 100, 10));
    market.send(block('ALPA'));
    market.send(block('ALPA'));
    market.send(buy('x', 100, 10), 'rejected blockedMpid');
    expect(market.events[0].rejection).to.include({
      code: 'KILL_SWITCH',
      message: 'MPID ALPA is blocked. Only cancels are taken.',
    });
    market.send(buy('x', 100, 10, { ...A2, mpid: 'ALPA' }), 'rejected blockedMpid');
    market.replace(buy('a', 50, 10), 'rejected blockedMpid');
    market.send(buy('other', 100, 9, { mpid: 'ALPB' }), 'accepted other', 'rested other');
    market.send(sell('s', 10, 10, B), 'accepted s', 'fill s 10@10.00 time', 'fill a 10@10.00 time');
    market.send(market.on('a', 'cancel'), 'cancelled a USER');
    market.send(block('ALPA', false));
    market.send(block('ALPA', false));
    market.send(buy('b', 100, 10), 'accepted b', 'rested b');
    expect(market.queries.openOrders('A').map(({ clOrdId }) => clOrdId)).to.deep.equal(['other', 'b']);
  });

  it('is one of at most 1,000, until the market is cleared', () => {
    const { engine } = new TestEngine();
    const answers = (command) => engine.apply(command, 0).map(({ rejection }) => rejection.message);
    for (let count = 0; count < 1000; count++) expect(answers(block(`M${count}`))).to.deep.equal([]);
    expect(answers(block('M0'))).to.deep.equal([]);
    expect(answers(block('ALPA'))).to.deep.equal([
      'The venue holds its limit of 1000 blocked MPIDs. Unblock one first.',
    ]);
    expect(answers({ kind: 'clear', reason: { code: 'USER', text: '' }, spared: [] })).to.deep.equal([]);
    expect(answers(block('ALPA'))).to.deep.equal([]);
  });
});

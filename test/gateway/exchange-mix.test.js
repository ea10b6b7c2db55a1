import { expect } from 'chai';
import { cancelOn, ExchangeRig, expectMessages, orderOn, VOICES } from '../support/exchange-rig.js';
import { COMP_IDS, play, settingsOn, stepsOn } from '../support/exchange-steps.js';
import { fieldsOf } from '../support/wire.js';

const OPTIONS = 'nyse-arca-options';
let rig;

function start(...sessions) {
  rig = new ExchangeRig({ sessions });
  for (const { compId } of sessions) rig.logOn(compId);
}

describe("an exchange's session", () => {
  afterEach(() => rig.kill());

  it('is kept from trading with its own MPID on any other session', () => {
    const mpid = 'ABCD';
    start(
      { compId: 'NYSE', exchange: 'nyse' },
      { compId: 'NASDAQ', exchange: 'nasdaq', mpid, defaults: { selfTradePrevention: 'cancelNewest' } },
      { compId: 'IEX', exchange: 'iex', mpid, defaults: { selfTradePrevention: 'mpid' } },
      { compId: 'PLAIN', mpid },
    );
    rig.send('NYSE', `${orderOn('nyse', 'resting', 2)}|7928=N`);
    expectMessages(rig.send('NASDAQ', orderOn('nasdaq', 'a', 1)), '150=0', '150=4|14=0|58=Q');
    expectMessages(rig.send('PLAIN', `${orderOn('none', 'a', 1)}|7928=CN`), '150=0', '150=4|14=0|58=AIQ*');
    expectMessages(rig.send('IEX', orderOn('iex', 'a', 1)), '150=0');
    expectMessages(rig.received('NYSE'), '11=resting|150=4|14=0|58=R133*');
  });

  it('sends complex orders that a plain session sees in its auction requests and market data', () => {
    start({ compId: 'A', exchange: OPTIONS }, { compId: 'PLAIN', rfr: true });
    const legs = '555=2|600=XYZ|608=OC|611=20300118|612=50|623=1|624=1|600=XYZ|608=OC|611=20300118|612=55|623=1|624=2';
    rig.send('PLAIN', `35=V|262=m|263=1|264=0|265=1|267=2|269=0|269=1|146=1|55=XYZ|${legs}`);
    rig.send('A', `35=AB|115=ABCD|11=s|${VOICES[OPTIONS].spread(1, 2, 1)}|59=0|9416=C`);
    rig.call('POST', 'clock/advance', { ms: 500 });
    expectMessages(rig.received('PLAIN'), '35=R|55=XYZ|38=2|612=50|612=55', '35=X|269=0|270=2.10|271=2');
  });

  it('as a drop copy, gets only the kind of instrument that its exchange lists, and the venue warns of that', () => {
    const copy = { compId: 'COPY', exchange: 'nyse', role: 'dropCopy', copies: ['A', 'PLAIN'] };
    start({ compId: 'A', exchange: OPTIONS }, { compId: 'PLAIN', mpid: 'WXYZ' }, copy);
    expect(rig.problems).to.deep.equal([
      'COPY gets no copies of orders in options from A, PLAIN, because its exchange lists none. To get them, give it "exchange: none".',
    ]);
    rig.send('A', orderOn(OPTIONS, 'option', 1));
    rig.send('PLAIN', orderOn('none', 'stock', 1));
    rig.send('PLAIN', orderOn('none', 'bad', 1).replace('XYZ', 'NONE'));
    rig.send('PLAIN', cancelOn('none', 'x', 'unknown', 1));
    expectMessages(rig.received('COPY'), '11=stock|150=0|128=WXYZ', '11=bad|150=8|128=WXYZ', '35=9|11=x|128=WXYZ');
  });

  it('has a fault applied to an order whose ClOrdID was used before, but not to a duplicate', () => {
    start({ compId: 'A', exchange: 'nyse', faults: [{ kind: 'fill', qty: 100, always: true }] });
    const send = (lots, mpid = 'ABCD') => rig.send('A', orderOn('nyse', 'a', 1, lots).replace('ABCD', mpid));
    expectMessages(send(1), '150=0', '150=2');
    expectMessages(send(2), '150=0', '150=1|38=200');
    expectMessages(send(2), '150=8');
    expectMessages(send(3, 'WXYZ'), '150=0', '150=1|38=300');
  });
});

describe("a style on an exchange's session", () => {
  for (const name of ['nasdaq', OPTIONS])
    it(`may move and drop fields on ${name}, but changes no value and splits no group`, () => {
      const steps = stepsOn(name, 50, 20300118);
      const answersWith = (style) => {
        const rig = new ExchangeRig(settingsOn(name, style));
        for (const compId of COMP_IDS) rig.logOn(compId);
        const answers = steps.flatMap((step) => play(rig, step));
        rig.kill();
        return answers;
      };
      const without = (tags) => (message) => ({
        ...fieldsOf(message),
        ...Object.fromEntries([9, 10, ...tags].map((tag) => [tag, ''])),
      });
      const usual = answersWith(undefined);
      const most = answersWith({ optionalFields: 'most', fieldOrder: 'shuffled' });
      expect(most.map(without([43]))).to.deep.equal(usual.map(without([43])));
      for (const message of most) expect(message).not.to.match(/\|386=1\|(?!336=)|\|382=1\|(?!375=)/);
      const optional = [18, 40, 47, 58, 59, 60, 77, 102, 110, 111, 204, 7928];
      const fewest = answersWith({ optionalFields: 'fewest' });
      expect(fewest.map(without(optional))).to.deep.equal(usual.map(without(optional)));
      expect(fewest.filter((message) => /\|35=8\|.*\|(58|60)=/.test(message))).to.deep.equal([]);
    });
});

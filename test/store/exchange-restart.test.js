import { expect } from 'chai';
import { scratch } from '../../scripts/processes.js';
import {
  cancelOn,
  ExchangeRig,
  EXCHANGES,
  expectMessages,
  orderOn,
  replaceOn,
  sortedFields,
  VOICES,
} from '../support/exchange-rig.js';
import { COMP_IDS, play, settingsOn, stepsOn } from '../support/exchange-steps.js';
import { bodyOf, fieldsOf } from '../support/wire.js';

const { FIXVENUE_SEED = 20300118, FIXVENUE_RUNS = 80 } = process.env;
const STEPS_PER_RUN = 40;

/** Starts a venue, logs A on, and returns a function that crashes it and does the same with the next exchange. */
function onStore() {
  const folder = scratch();
  let rig;
  return (exchange, more) => {
    rig?.kill();
    rig = exchange && new ExchangeRig({ sessions: [{ compId: 'A', exchange }] }, folder);
    rig?.logOn('A', more);
    return rig;
  };
}

describe("a restart, on an exchange's session,", () => {
  for (const name of EXCHANGES)
    it(`is no more than a disconnect on ${name}, and every message can be resent as it was`, async () => {
      const [folder, settings] = [scratch(), { ...settingsOn(name), store: { snapshotKiB: 32 } }];
      const steady = new ExchangeRig(settings);
      let stored = new ExchangeRig(settings, folder);
      const sent = [];
      const compare = (act) => {
        const messages = act(stored);
        expect(messages.map(sortedFields)).to.deep.equal(act(steady).map(sortedFields));
        sent.push(...messages);
      };
      const logOn = (rig) => COMP_IDS.flatMap((compId) => rig.logOn(compId));
      compare(logOn);
      for (const [index, step] of stepsOn(name, Number(FIXVENUE_RUNS), Number(FIXVENUE_SEED)).entries()) {
        compare((rig) => play(rig, step));
        if ((index + 1) % STEPS_PER_RUN > 0) continue;
        stored.venue.tick();
        while (stored.venue.storage.snapshot) await new Promise(setImmediate);
        stored.kill();
        stored = new ExchangeRig(settings, folder);
        for (const compId of COMP_IDS) steady.disconnect(compId);
        compare(logOn);
      }
      const isOnOrder = (message) => /\|35=(8|9|PR)\|/.test(message);
      for (const compId of COMP_IDS) {
        const resent = stored.send(compId, '35=2|7=1|16=0').filter(isOnOrder);
        const first = sent.filter((message) => isOnOrder(message) && fieldsOf(message)[56] === compId);
        expect(resent.map((each) => bodyOf(each).replace(/\|(43|122)=[^|]*/g, ''))).to.deep.equal(first.map(bodyOf));
      }
      for (const rig of [steady, stored]) rig.kill();
    });

  it("cancels the orders that the last Logon's choice asks for, and then forgets that choice", () => {
    const start = onStore();
    let rig = start('nyse', '|95=3|96=10T');
    rig.send('A', orderOn('nyse', 'day', 1));
    rig.send('A', orderOn('nyse', 'onClose', 1).replace('59=0', '59=7'));
    rig = start('nyse');
    expectMessages(rig.send('A', '35=2|7=4|16=4'), '11=day|150=4');
    rig.send('A', orderOn('nyse', 'later', 1));
    const open = start('nyse').call('GET', 'orders?status=open');
    expect(open.map(({ clOrdId }) => clOrdId)).to.have.members(['onClose', 'later']);
    start();
  });

  it('keeps a block on an MPID', () => {
    const start = onStore();
    const bulk = (code) => `35=F|115=ABCD|11=bulk${code}|37=${code}`;
    start('nyse').send('A', bulk(10));
    const rig = start('nyse');
    expectMessages(rig.send('A', orderOn('nyse', 'a', 1)), '150=8|58=R080*');
    rig.send('A', bulk(11));
    expectMessages(start('nyse').send('A', orderOn('nyse', 'b', 1)), '150=0');
    start();
  });

  for (const [before, after] of [
    ['none', 'nyse'],
    ['none', 'iex'],
    ['nyse', 'nasdaq'],
    ['nasdaq', 'nyse'],
    ['nyse', 'none'],
  ])
    it(`lets orders be replaced and cancelled when the exchange changes from ${before} to ${after}`, () => {
      const start = onStore();
      let rig = start(before);
      for (const id of 'abc') rig.send('A', orderOn(before, id, 1));
      rig = start(after);
      const last = (message) => rig.send('A', message).slice(-1);
      expectMessages(last(cancelOn(after, 'wrongSide', 'a', 2)), '35=9|41=a');
      expectMessages(last(cancelOn(after, 'x', 'a', 1)), '35=8|41=a|150=4');
      expectMessages(last(replaceOn(after, 'y', 'b', 1, 3)), '35=8|41=b|150=5|151=300');
      if (after === 'nyse') expectMessages(rig.send('A', VOICES.nyse.massCancel('all')), '11=y|150=4', '11=c|150=4');
      start();
    });

  it("drops a Logon's choices that the session's new exchange does not have", () => {
    const folder = scratch();
    const first = new ExchangeRig({ exchange: 'nyse', sessions: ['A'] }, folder);
    first.logOn('A', '|95=3|96=01N');
    first.kill();
    const second = new ExchangeRig({ exchange: 'nasdaq', sessions: ['A'] }, folder);
    expect(second.call('GET', 'sessions')[0].defaults).to.deep.equal({ selfTradePrevention: 'none' });
    second.kill();
  });
});

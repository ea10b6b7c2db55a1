import { expect } from 'chai';
import { ExchangeRig, EXCHANGES, orderOn, sortedFields } from '../support/exchange-rig.js';
import { COMP_IDS, play, settingsOn, stepsOn } from '../support/exchange-steps.js';
import { fieldsOf } from '../support/wire.js';

const { FIXVENUE_SEED = 20300118, FIXVENUE_RUNS = 200 } = process.env;
/** More than either cache holds. */
const MANY_KINDS = 4200;

function started(name) {
  const rig = new ExchangeRig(settingsOn(name));
  for (const compId of COMP_IDS) rig.logOn(compId);
  return rig;
}

describe("on an exchange's session, an order that is like an earlier one", () => {
  for (const name of EXCHANGES)
    it(`gets the same answers on ${name} as the first of its kind`, () => {
      const [warm, cold] = [started(name), started(name)];
      const execTypes = new Set();
      for (const step of stepsOn(name, Number(FIXVENUE_RUNS), Number(FIXVENUE_SEED))) {
        // The caches know a session by the object that holds its defaults.
        for (const client of cold.venue.clients.values()) client.defaults = { ...client.defaults };
        const answers = play(warm, step);
        expect(answers.map(sortedFields), step.message).to.deep.equal(play(cold, step).map(sortedFields));
        for (const answer of answers) execTypes.add(fieldsOf(answer)[150]);
      }
      expect([...execTypes]).to.include.members(['0', '1', '2', '4', '5', '8']);
      for (const rig of [warm, cold]) rig.kill();
    });

  it('echoes its own fields, however many kinds of order came between', () => {
    const rig = new ExchangeRig({ exchange: 'nasdaq', sessions: ['A'] });
    rig.logOn('A');
    const accounts = Array.from({ length: MANY_KINDS + 20 }, (_, index) => `K${index % MANY_KINDS}`);
    const echoed = accounts.flatMap((account, index) => rig.send('A', `${orderOn('nasdaq', index, 1)}|1=${account}`));
    rig.call('POST', 'orders/0/fill', {});
    const seen = [...echoed, ...rig.received('A')].map((message) => /\|1=([^|]*)/.exec(message)[1]);
    expect(seen).to.deep.equal([...accounts, 'K0']);
    rig.kill();
  });
});

import { expect } from 'chai';
import { ExchangeRig, EXCHANGES, orderOn, sortedFields } from '../support/exchange-rig.js';
import { COMP_IDS, play, settingsOn, stepsOn, withField } from '../support/exchange-steps.js';
import { fieldsOf } from '../support/wire.js';

const { FIXVENUE_SEED = 20300118, FIXVENUE_RUNS = 200 } = process.env;
/** More than either cache holds. */
const MANY_KINDS = 4200;

function answersTo(steps, settings) {
  const rig = new ExchangeRig(settings);
  for (const compId of COMP_IDS) rig.logOn(compId);
  const answers = steps.map((step) => play(rig, step));
  rig.kill();
  return answers;
}

/** Makes an order the first of its kind, with a mark at the end of its Account. */
function marked(step) {
  if (step.order === undefined) return step;
  return { ...step, message: withField(step.message, 1, `${fieldsOf(step.message)[1] ?? ''}~${step.order}`) };
}

const unmarked = (message) => message.replace(/~\d+\|/, '|').replace('|1=|', '|');

describe("on an exchange's session, an order that is like an earlier one", () => {
  for (const name of EXCHANGES)
    it(`gets the same answers on ${name} as the first of its kind`, () => {
      // A mass cancel by Account would miss the marked orders.
      const steps = stepsOn(name, Number(FIXVENUE_RUNS), Number(FIXVENUE_SEED)).filter(
        ({ message }) => !message?.startsWith('35=PQ'),
      );
      const answers = answersTo(steps, settingsOn(name));
      // A shuffled report is written field by field, and never from a template.
      const firsts = answersTo(steps.map(marked), settingsOn(name, { fieldOrder: 'shuffled' }));
      for (const [index, { message }] of steps.entries())
        expect(answers[index].map(sortedFields), message).to.deep.equal(firsts[index].map(unmarked).map(sortedFields));
      expect(answers.flat().map((each) => fieldsOf(each)[150])).to.include.members(['0', '1', '2', '4', '5', '8']);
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

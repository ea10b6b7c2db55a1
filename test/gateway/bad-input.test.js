import { expect } from 'chai';
import fc from 'fast-check';
import { call, cancel, inBook, inPackage, replacing, XYZ } from '../support/messages.js';
import { call50, COA, offer, vertical } from '../support/spreads.js';
import { TestVenue } from '../support/test-venue.js';
import { fieldsOf, pairsOf } from '../support/wire.js';

const stock = inBook(XYZ);
const SAMPLES = [
  stock.buy('ID', 10, '10.00', '|1=acct|453=1|448=p|447=D|452=3|7928=DC|111=2'),
  stock.sell('ID', 10, 'market', '|7931=Y|110=1'),
  `35=D|11=ID|${call(50)}|54=2|38=5|40=4|44=1.00|99=1.10|59=6|126=20310101-00:00:00`,
  vertical.buy('ID', 3, '1.00', COA),
  vertical.sell('ID', 3, '1.00', '|9370=A1'),
  inPackage([100, 'stock'], [-1, 50]).sell('ID', 1, '9.00'),
  replacing('PREVIOUS', stock.buy('ID', 5, '10.00')),
  replacing('PREVIOUS', vertical.buy('ID', 5, '1.10')),
  cancel('PREVIOUS', 1, 'ID'),
  call50.quote('ID', '1.00', '1.10', 5),
  offer('ID', 5, '1.00'),
  `35=Z|117=ID|298=1|295=1|${call(50)}`,
  `35=H|11=PREVIOUS|${XYZ}|54=1`,
  `35=AF|584=ID|585=1|${call(50)}`,
  '35=q|11=ID|530=2|311=XYZ|54=1',
];
const VALUES = [
  '',
  '0',
  '1',
  '2',
  '3',
  '6',
  '-1',
  '0.00001',
  '.5',
  '9'.repeat(30),
  'Y',
  'XYZ',
  'MLEG',
  'OPT',
  'OCXXXX',
  '20300118',
  '[N/A]',
  '\xff\n',
  '__proto__',
];

describe('bad input', () => {
  it('gets a valid answer, whichever field is dropped, doubled or changed, and leaves the session up', async () => {
    const venue = await TestVenue.start('MM');
    const client = venue.clients.get('MM');
    const damage = fc.tuple(
      fc.nat(),
      fc.constantFrom('drop', 'double', 'change', 'change'),
      fc.constantFrom(...VALUES),
    );
    const cases = fc.sample(fc.tuple(fc.constantFrom(...SAMPLES), fc.array(damage, { maxLength: 2 })), {
      seed: 1,
      numRuns: 3000,
    });
    const answers = new Set();
    for (const [index, [sample, damages]] of cases.entries()) {
      const [msgType, ...fields] = pairsOf(sample.replace('=ID', `=i${index}`).replace('PREVIOUS', `i${index - 1}`));
      for (const [pick, how, value] of damages) {
        const at = pick % fields.length;
        fields.splice(at, 1, ...{ drop: [], double: [fields[at], fields[at]], change: [[fields[at][0], value]] }[how]);
      }
      const message = [msgType, ...fields].map((pair) => pair.join('=')).join('|');
      client.send(message);
      const replies = await client.drain();
      expect(replies, message).to.not.have.length(0);
      for (const reply of replies) answers.add(fieldsOf(reply)[35]);
      if (index % 50 === 0) await venue.call('POST', '/api/clock/advance', { ms: 500 });
    }
    expect([...answers])
      .to.include.members(['3', '8', '9', 'AI', 'R', 'j', 'r'])
      .and.not.include('5');
  });
});

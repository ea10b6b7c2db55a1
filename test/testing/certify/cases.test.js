import { expect } from 'chai';
import { parseCases } from '../../../dist/testing/certify/cases.js';
import { loadProfile } from '../../../dist/testing/certify/profile.js';
import { inRunOrder } from '../../../dist/testing/certify/schedule.js';
import { fixvenue, folderWith } from '../../support/cli.js';
import { BROKER } from './support.js';

const parse = (text, file = 'own/a.fix') => parseCases(file, text, loadProfile(undefined));
const place = (more = '') => `oms place a { symbol: XYZ, side: buy, qty: 100, price: 9.90${more} }`;

describe('a certification case', () => {
  for (const [text, error] of [
    ['repeat 3\noms check', '1:1: "repeat" has no "end".'],
    ['oms check\nend', '2:1: There is nothing for "end" to close.'],
    ['repeat 3\nlater 1s\nend', '2:1: "later" cannot be inside a "repeat".'],
    ['repeat 0\nend', '1:8: Write it as in "repeat 500", with a number from 1 to 100000.'],
    ['on customer\noms restart', '2:1: "oms restart" is for the venue\'s session. Add "on venue" above.'],
    [place(', fields: { Colour: red }'), '1:13: fields has "Colour", which is neither a tag number nor a FIX field.'],
    [place(', fields: { 34: 1 }'), '1:13: fields has 34, which only a FIX engine can write.'],
    [place(', fields: { 58: "${b}" }'), '1:13: ${b} has no value yet.'],
  ])
    it(`is refused with ${error}`, () => expect(() => parse(text)).to.throw(`own/a.fix:${error}`));

  it('that pauses starts after the last one that resets a sequence', () => {
    const cases = Object.entries({
      'session/plain': 'oms check',
      'session/fault': 'fault ${oms} { kind: drop }',
      'orders/plain': 'oms check',
      'values/plain': 'advised\noms check',
      'day/reset': 'advised\noms reset',
      'age/pause': 'advised\nlater 1s',
    }).flatMap(([name, text]) => parse(text, `${name}.fix`));
    expect(
      inRunOrder(cases)
        .map(({ name }) => name)
        .join(' '),
    ).to.equal('session/plain orders/plain session/fault day/reset age/pause values/plain');
  });

  it('keeps its orders while other cases run, and can repeat its steps', async () => {
    const folder = folderWith({
      'own/a.fix': `advised\n${place()}\nlater 200ms\nfill \${a} { qty: 5 }\noms check a { status: partiallyFilled, cumQty: 5 }`,
      'own/b.fix': `advised\nrepeat 3\n${place()}\nend\nrepeat 3\nfill \${a}\nend\noms check a { cumQty: 100 }`,
    });
    expect(await fixvenue(folder, 'certify', '--strict', '--driver', BROKER, '--cases', 'own')).to.deep.equal({
      code: 0,
      stderr: '',
      stdout: '[1/2] ok   own/b\n[2/2] ok   own/a\nCertification passed.\n2 passed, 0 failed\n',
    });
  });

  it("about a customer's session is skipped with a driver, if it is asked for", async () => {
    const { stdout } = await fixvenue(folderWith({}), 'certify', '--driver', BROKER, '--filter', 'customer/01');
    expect(stdout.split('\n')[0]).to.equal('[1/1] skip customer/01-logout-and-logon: it needs --via-fix');
  });
});

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { expect } from 'chai';
import { loadProfile } from '../../dist/testing/certify/profile.js';
import { callRoute, ROUTES } from '../../dist/venue/control/routes.js';
import { checkedFault, faultOf } from '../../dist/venue/settings/fault-schema.js';
import { loadSettings } from '../../dist/venue/settings/load.js';
import { Rig } from '../support/acceptor-rig.js';
import { TestVenue } from '../support/test-venue.js';

describe('a huge API request', () => {
  it('gets a short refusal from every key of every route', async () => {
    const { venue } = await TestVenue.start('');
    const manyKeys = Object.fromEntries(Array.from({ length: 100 }, (_, index) => [`k${index}`, 1]));
    const huge = ['1'.repeat(70_000), Array(1001).fill({}), Array(1000).fill(manyKeys)];
    const wrong = ROUTES.filter(({ method }) => method !== 'GET').flatMap(({ method, path, input }) =>
      [...Object.keys(input.shape), 'k'.repeat(70_000)].flatMap((key) =>
        huge.flatMap((value) => {
          const { status, body } = callRoute(venue, method, path.replace(/:\w+/g, 'A'), { [key]: value });
          return status === 400 && body.error.length < 4000 ? [] : [`${path} ${key.slice(0, 20)}: ${status}`];
        }),
      ),
    );
    expect(wrong).to.deep.equal([]);
  });

  it('is told the limit', async () => {
    const venue = await TestVenue.start('');
    const faults = '/api/sessions/A/faults';
    await venue.refuses('/api/orders', { legs: Array(1001).fill({}) }, 'legs has 1001 entries. The limit is 1000.');
    await venue.refuses('/api/orders', { symbol: 'x'.repeat(4097) }, 'symbol has 4097 characters. The limit is 4096.');
    await venue.refuses(faults, { add: 'x'.repeat(65_537) }, 'add has 65537 characters. The limit is 65536.');
    await venue.refuses(
      '/api/sessions/A/sequence',
      { nextInbound: 2 ** 53 - 1 },
      'nextInbound is 9007199254740991. It must be at most 999999999999999.',
    );
    const { body } = await venue.call('POST', '/api/orders', { legs: Array(1000).fill({}) });
    expect(body.error).to.match(/ The body has more problems than these 20\.$/);
    const pasted = await venue.call('POST', '/api/workbench/script', { text: '9'.repeat(100_000) });
    expect([pasted.status, pasted.body.error.length]).to.deep.equal([400, 8003]);
  });

  it('cannot pile up faults', async () => {
    const { venue } = await TestVenue.start('');
    const armed = (compId, fault) => {
      let count = 0;
      while (callRoute(venue, 'POST', `/api/sessions/${compId}/faults`, fault).status === 200) count++;
      return count;
    };
    expect(armed('A', { kind: 'drop' })).to.equal(1000);
    expect(armed('B', { kind: 'edit', add: `58=${'x'.repeat(65_000)}` })).to.equal(16);
  });

  it('makes the largest edit', () => {
    const rig = new Rig({ faults: [faultOf(checkedFault.parse({ kind: 'edit', add: '1=|'.repeat(21_845) }))] });
    const [report] = rig.logOn().send('35=D|34=2|11=a|54=1|40=1|60=20300102-14:30:00', ['35=8']);
    expect(report.split('|1=').length - 1).to.equal(21_845);
  });
});

describe("an API body's encoding", () => {
  it('follows its charset, or is detected', async () => {
    const venue = await TestVenue.start('A');
    const post = async (encoding, charset, text = '{"headline":"Café"}') => {
      const headers = { 'content-type': `application/json${charset ? `; charset=${charset}` : ''}` };
      const body = Buffer.from(text, encoding);
      const response = await fetch(await venue.urlOf('/api/sessions/A/news'), { method: 'POST', body, headers });
      return (await response.json()).error;
    };
    const sent = [['latin1', 'iso-8859-1'], ['latin1', '"Windows-1252"'], ['latin1'], ['utf8'], ['utf16le', 'utf-16']];
    for (const [encoding, charset] of sent) await post(encoding, charset);
    await post('utf8', 'utf-8', '\uFEFF{"headline":"Café"}');
    await venue.expect({ A: Array(6).fill(`148=${Buffer.from('Café').toString('latin1')}`) });
    expect([await post('latin1', 'utf-8'), await post('utf8', 'klingon')]).to.deep.equal([
      "The charset utf-8 does not fit the body's bytes. Send the body as UTF-8.",
      'The charset klingon is not known. Send the body as UTF-8.',
    ]);
  });
});

describe('another kind of file, given as settings or a profile,', () => {
  const files = {
    'a QuickFIX settings file (.cfg)': '[DEFAULT]\nConnectionType=initiator\n[SESSION]\nSenderCompID=A\n',
    'a QuickFIX XML dictionary': '<fix major="4" minor="4"><header/></fix>',
    'a FIX Orchestra file': '<?xml version="1.0"?>\n<fixr:repository name="FIX.4.4"/>',
  };
  for (const [kind, text] of Object.entries(files)) {
    it(`is named as ${kind}`, () => {
      const folder = mkdtempSync(`${tmpdir()}/kind-`);
      try {
        writeFileSync(`${folder}/file`, text);
        for (const load of [loadSettings, loadProfile])
          expect(() => load(`${folder}/file`)).to.throw(`file: is ${kind}, but YAML or JSON is needed here.`);
      } finally {
        rmSync(folder, { recursive: true });
      }
    });
  }
});

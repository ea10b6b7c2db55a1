import { expect } from 'chai';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { DICTIONARY, ROOT } from '../../scripts/processes.js';
import { fixvenue, folderWith } from '../support/cli.js';
import { ORDER, runText } from '../support/scripts.js';

const STOCK = readFileSync(path.join(ROOT, 'node_modules/jspurefix/data/FIX44.xml'), 'utf8');
const withField = (number, name) =>
  STOCK.replace('<fields>', `<fields><field number="${number}" name="${name}" type="STRING"/>`).replace(
    /<message name=.NewOrderSingle.[^>]*>/,
    `$&<field name="${name}" required="Y"/>`,
  );
const settings = (dialect) => `settings\n  sessions: [{ compId: BROKER1, dialect: ${dialect} }]\nend\nlogon BROKER1\n`;

describe('a dialect', () => {
  it('renumbers custom tags in both directions, in resends and in rejects', async () => {
    const { failures } = await runText(`${settings('{ tags: { AIQModifier: 9001, AIQLevel: 9002 } }')}
      BROKER1 > ${ORDER}|9001=CN
      BROKER1 < 150=0|9001=CN|7928=<absent>
      BROKER1 > ${ORDER.replace('11=a|55=XYZ|54=1', '11=b|55=XYZ|54=2')}|9001=CN
      BROKER1 < 150=0
      BROKER1 < 150=4|58=<match ^AIQ>
      BROKER1 > 35=2|7=2|16=2
      BROKER1 < 43=Y|9001=CN
      BROKER1 > ${ORDER}|9002=NOPE
      BROKER1 < 35=3|371=9002|58=<match ^AIQLevel\\(9002\\)>
      BROKER1 > ${ORDER}|7928=CN
      BROKER1 < 35=3|371=7928|58=<match ^Tag 7928 is not>`);
    expect(failures).to.deep.equal([]);
  });

  it("holds a session to the firm's own dictionary, however it was saved", async () => {
    const folder = folderWith({
      'firm.xml': Buffer.from(`\uFEFF${withField(7928, 'Desk')}`, 'utf16le'),
      's.fix': `${settings('{ dictionary: firm.xml, tags: { AIQModifier: 9001 } }')}
        BROKER1 > ${ORDER}
        BROKER1 < 35=3|373=1|371=7928|58=<match ^Desk\\(7928\\) is required>
        BROKER1 > ${ORDER}|7928=blue|9001=CO
        BROKER1 < 150=0|9001=CO|7928=<absent>
        logon MM1
        MM1 > ${ORDER}
        MM1 < 150=0`,
    });
    expect(await fixvenue(folder, 'run', 's.fix')).to.deep.include({
      code: 0,
      stdout: '[1/1] ok   s.fix\n1 passed, 0 failed\n',
    });
  });

  it('renumbers a custom field that its dictionary has, and may list a field twice', async () => {
    const xml = readFileSync(DICTIONARY, 'utf8').replace(
      /<message name="NewOrderSingle"[^]*?<component name="Instrument"[^>]*>/,
      '$&<field name="Symbol" required="Y"/>',
    );
    const folder = folderWith({
      'firm.xml': xml,
      's.fix': `${settings('{ dictionary: firm.xml, tags: { AIQModifier: 9001 } }')}
        BROKER1 > ${ORDER}|7928=CN
        BROKER1 < 35=3|371=7928
        BROKER1 > ${ORDER}|9001=CN
        BROKER1 < 150=0|9001=CN`,
    });
    expect(xml).to.include('<field name="Symbol" required="Y"/>');
    expect((await fixvenue(folder, 'run', 's.fix')).stdout).to.equal('[1/1] ok   s.fix\n1 passed, 0 failed\n');
  });

  for (const [xml, cause] of [
    [
      withField(7928, 'Desk'),
      'firm.xml: has Desk at 7928, which is the venue\'s AIQModifier. Give AIQModifier a number under "tags".',
    ],
    [
      '[DEFAULT]\nDataDictionary=FIX44.xml\n',
      'firm.xml: is a QuickFIX settings file (.cfg). A dialect needs a QuickFIX XML dictionary. Give the file that its DataDictionary',
    ],
    [
      '<fixr:repository name="FIX.4.4"></fixr:repository>',
      "firm.xml: is a FIX Orchestra file. A dialect needs a QuickFIX XML dictionary. Convert the file to QuickFIX's format",
    ],
    [STOCK.slice(0, 5000), 'firm.xml: is not a whole QuickFIX XML dictionary.'],
    ['<fix major="4" minor="4"></fix>', 'firm.xml: cannot be read as a QuickFIX XML dictionary'],
  ]) {
    it(`is refused: ${cause}`, async () => {
      const folder = folderWith({
        'firm.xml': xml,
        'v.yaml': 'sessions: [{ compId: A, dialect: { dictionary: firm.xml } }]',
      });
      const { code, stderr } = await fixvenue(
        folder,
        'serve',
        '--config',
        'v.yaml',
        '--fix-port',
        '0',
        '--http-port',
        '0',
      );
      expect([code, stderr.slice(0, cause.length)]).to.deep.equal([2, cause]);
    });
  }
});

import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { exchangeDictionaryFile } from '../../dist/common/package-files.js';
import { specOf } from '../../dist/fix/dictionary/quickfix-xml.js';
import { parseXml } from '../../dist/fix/dictionary/xml.js';
import { builtInExchanges } from '../../dist/venue/settings/exchange-files.js';
import { fixvenue, folderWith } from '../support/cli.js';

describe('fixvenue exchanges', () => {
  const folder = folderWith({
    'mine.yaml': 'extends: nyse\nname: Mine -- test\nrequests: { Heartbeat: { fields: { TestReqID: null } } }',
    'bad.yaml': 'extends: nyse\nfields:\n  Side: { type: letter }\n',
  });

  it('lists the built-in exchanges, and says whose reading they are', async () => {
    const lines = (await fixvenue(folder, 'exchanges')).stdout.split('\n');
    expect(lines.slice(1, -4).map((line) => line.split(' ')[0])).to.deep.equal(builtInExchanges().sort());
    expect(lines.find((line) => line.startsWith('nyse '))).to.match(
      /^nyse +NYSE +FIX.4.2 +XNYS +equities +NYSE Pillar/,
    );
    expect(lines.at(-3)).to.contain('our reading of public documents');
  });

  it("describes a file, gives a mistake's line, and prints a dictionary", async () => {
    const [mine, bad, own, builtIn] = await Promise.all(
      [['mine.yaml'], ['bad.yaml'], ['mine.yaml', '--dictionary'], ['nyse', '--dictionary']].map((args) =>
        fixvenue(folder, 'exchanges', ...args),
      ),
    );
    expect(mine.stdout).to.match(/Requests +NewOrderSingle \(D\).*\n[^]*\n {2}selfTradePrevention: T \(one of T, N/);
    expect([bad.code, bad.stderr.split(':').slice(0, 2)]).to.deep.equal([2, ['bad.yaml', '3']]);
    expect(own.stdout.split('\n')[0]).to.match(/^<!-- Generated: (?:(?!--).)* for Mine - test\.(?:(?!--).)* -->$/);
    expect(specOf(parseXml(own.stdout)).messages.filter(({ members }) => members.length === 0)).to.deep.equal([]);
    expect(builtIn.stdout).to.equal(readFileSync(exchangeDictionaryFile('nyse'), 'utf8'));
  });
});

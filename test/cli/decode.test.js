import { expect } from 'chai';
import fc from 'fast-check';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { builtInDictionary } from '../../dist/fix/dictionary/built-in.js';
import { Scanner } from '../../dist/testing/logs/scanner.js';
import { scriptFromLog } from '../../dist/testing/logs/to-script.js';
import { launch, MAIN, ROOT, scratch } from '../../scripts/processes.js';
import { fixvenue, folderWith } from '../support/cli.js';
import { runText } from '../support/scripts.js';
import { forAll } from '../support/seeded.js';
import { frame } from '../support/wire.js';

const MESSAGE = frame('35=D|49=A|56=V|11=caf\xc3\xa9|453=2|448=p|452=3|448=q|54=1|554=pw');
const scan = (...chunks) => {
  const scanner = new Scanner(builtInDictionary());
  return [...chunks.flatMap((chunk) => [...scanner.push(chunk, false)]), ...scanner.push('', true)];
};

describe('fixvenue decode', () => {
  it('names fields and values, sets groups in, and masks passwords, however the log was saved', async () => {
    const utf8 = Buffer.from(`20300102-14:30:00.000 : ${MESSAGE}\n`, 'latin1').toString();
    const logs = {
      'pipes.log': utf8,
      'soh.log': `\uFEFF${utf8.replaceAll('|', '\x01').replace('\n', '\r\n')}`,
      'carets.log': utf8.replaceAll('|', '^A'),
      'utf16.log': Buffer.from(`\uFEFF${utf8}`, 'utf16le'),
      '1252.log': Buffer.from(utf8, 'latin1'),
    };
    const folder = folderWith({ ...logs, 'none.log': 'hello\n' });
    const rows = [
      ['BeginString(8)', 'FIX.4.4'],
      ['BodyLength(9)', '60'],
      ['MsgType(35)', 'D (NewOrderSingle)'],
      ['SenderCompID(49)', 'A'],
      ['TargetCompID(56)', 'V'],
      ['ClOrdID(11)', 'café'],
      ['NoPartyIDs(453)', '2'],
      ['- PartyID(448)', 'p'],
      ['  PartyRole(452)', '3 (ClientId)'],
      ['- PartyID(448)', 'q'],
      ['Side(54)', '1 (Buy)'],
      ['Password(554)', '***'],
      ['CheckSum(10)', MESSAGE.slice(-4, -1)],
    ];
    const stdout = `NewOrderSingle  A -> V\n${rows.map(([label, value]) => `  ${label.padEnd(32)} ${value}\n`).join('')}\n`;
    for (const name of Object.keys(logs))
      expect(await fixvenue(folder, 'decode', name), name).to.deep.equal({ code: 0, stdout, stderr: '' });
    expect((await fixvenue(folder, 'decode', 'none.log')).code).to.equal(2);
  });

  it('prints each message from a pipe as it comes', async () => {
    const decode = launch(process.execPath, [MAIN, 'decode'], { stdio: 'pipe' });
    decode.stdin.write(`${frame('35=0')}\n`);
    await decode.until(() => decode.output.stdout.includes('Heartbeat'));
    decode.stdin.end();
    expect(await decode.exited).to.equal(0);
  });

  it('finds the same messages however the text is cut', () => {
    const tricky = frame('35=B|95=10|96=a\n|10=000||58=x').replaceAll('|', '\x01');
    const text = `noise 38=FIX\n${tricky}${tricky}\r\n8=FIX.4.4|9=99|35=8|58=a|b|cut\nin: 35=1|112=x\n${MESSAGE}`;
    const whole = scan(text);
    expect(whole.map(({ place, complete, pairs }) => [place.at, complete, pairs.length])).to.deep.equal([
      [2, true, 7],
      [3, true, 7],
      [5, false, 4],
      [6, false, 2],
      [7, true, 13],
    ]);
    expect([whole[0].pairs[4], whole[2].pairs[3]]).to.deep.equal([
      [96, 'a\n\x0110=000\x01'],
      [58, 'a|b|cut'],
    ]);
    forAll(fc.uniqueArray(fc.nat(text.length), { size: 'medium' }), 300, (cuts) => {
      const chunks = [...cuts.sort((a, b) => a - b), text.length].map((end, index) =>
        text.slice(cuts[index - 1] ?? 0, end),
      );
      expect(scan(...chunks)).to.deep.equal(whole);
    });
  });

  it('turns the log of an auction into a script that passes', async () => {
    const legs = '555=2|600=XYZ300118C00050000|623=1|624=1|600=XYZ300118C00055000|623=1|624=2';
    const { results } = await runText(`logon BROKER1\nlogon MM1
      BROKER1 > 35=AB|11=a\\|b|55=XYZ|54=1|38=2|40=2|44=1|7933=Y|${legs}
      BROKER1 < 37=<save order>
      MM1 < 131=<save auction>
      advance 100ms
      MM1 > 35=S|131=\${auction}|117=r|55=XYZ|133=0.95|135=1
      MM1 < 297=0
      advance 400ms
      ${'BROKER1 < 150=F\nMM1 < 150=F\n'.repeat(3)}
      BROKER1 > 35=F|37=\${order}|41=a\\|b|11=c|55=XYZ|54=1
      BROKER1 < 150=4
      logout BROKER1`);
    const script = scriptFromLog(results[0].transcript.flatMap(({ pairs }) => (pairs ? [pairs] : [])));
    expect(script)
      .to.contain('37=<save order1>')
      .and.contain('advance 100ms\nMM1 > 35=S|131=${auction2}')
      .and.contain('advance 400ms');
    expect(await runText(script)).to.deep.include({ failures: [] });
  });

  it("turns the venue's own message log into a script that passes", async () => {
    const logs = scratch();
    const original = readFileSync(path.join(ROOT, 'sessions/scripts/orders/cancel.fix'), 'utf8');
    await runText(`settings\n  messageLog: ${logs}\nend\n${original}`);
    const { stdout } = await fixvenue(logs, 'decode', '--script', readdirSync(logs)[0]);
    expect(stdout.match(/^BROKER1 [<>]/gm)).to.have.length(6);
    expect(await runText(stdout)).to.deep.include({ failures: [] });
  });
});

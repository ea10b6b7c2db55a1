import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { expect } from 'chai';
import { loadProfile } from '../../../dist/testing/certify/profile.js';
import { applicable, describeLeftOut, loadCases } from '../../../dist/testing/certify/selection.js';
import { rankOfSuite } from '../../../dist/testing/report/suite-titles.js';
import { titleOfSuite } from '../../../dist/testing/report/suite-titles.js';
import { launch, MAIN } from '../../../scripts/processes.js';
import { fixvenue, folderWith } from '../../support/cli.js';
import { frame, timestamp } from '../../support/wire.js';
import { BROKER, isRunning, NODE } from './support.js';

const read = (folder, name) => readFileSync(path.join(folder, name), 'utf8');

describe('certify', () => {
  it('applies a profile, and never shows a skipped case as passed', async () => {
    const folder = folderWith({
      'profile.yaml': `name: <b>Acme</b>
compId: ACME
supports: [positions]
skip: [{ case: collar/04-limit-order, reason: Not yet }]`,
    });
    const reports = ['--junit', 'r.xml', '--json', 'r.json', '--html', 'r.html'];
    const flags = ['--driver', BROKER, '--profile', 'profile.yaml', '--suite', 'collar,orders', '--filter', '/04'];
    expect(await fixvenue(folder, 'certify', ...flags, ...reports)).to.deep.equal({
      code: 0,
      stderr: '',
      stdout: `[1/2] ok   orders/04-reject
[2/2] skip collar/04-limit-order: the profile skips it: Not yet
Certification passed.
1 passed, 0 failed, 1 skipped
`,
    });
    expect(JSON.parse(read(folder, 'r.json')).results.map(({ status }) => status)).to.deep.equal(['passed', 'skipped']);
    expect(read(folder, 'r.xml').match(/<skipped /g)).to.have.length(1);
    expect(read(folder, 'r.html')).to.include('driver protocol 1').and.include('Acme').and.not.include('<b>Acme');
  });

  it('says on the certificate which built-in cases a run left out', async () => {
    const folder = folderWith({
      'orders/04-reject.fix': 'oms place a { symbol: XYZ, side: buy, qty: 1, price: 1.00 }',
    });
    const run = async (name, ...flags) => {
      await fixvenue(folder, 'certify', '--driver', BROKER, '--html', name, '--json', `${name}.json`, ...flags);
      const { leftOut } = JSON.parse(read(folder, `${name}.json`)).properties;
      const page = read(folder, name).replaceAll('&#39;', "'");
      return [page.includes('<dt>Scope<dd>partial') && page.includes(`left out ${leftOut}.</p>`), leftOut];
    };
    const all = applicable(loadCases(loadProfile(undefined), { seed: 7 }), false);
    const inOrders = all.filter(({ suite }) => suite === 'orders').length;
    const others = [...new Set(all.map(({ suite }) => suite))].sort((a, b) => rankOfSuite(a) - rankOfSuite(b));
    const suites = others.map(
      (suite) => titleOfSuite(suite) + (suite === 'orders' ? ` (${inOrders - 1} of ${inOrders} cases)` : ''),
    );
    expect(
      await Promise.all([run('one.html', '--filter', 'orders/04-reject'), run('own.html', '--cases', 'orders')]),
    ).to.deep.equal([
      [true, `${all.length - 1} of the ${all.length} built-in cases, from these suites: ${suites.join('; ')}`],
      [true, `all ${all.length} built-in cases`],
    ]);
    expect(describeLeftOut(all, all)).to.equal(undefined);
  });

  it('fails when no case applies', async () => {
    const folder = folderWith({ 'profile.yaml': 'supports: []' });
    const flags = ['--driver', BROKER, '--profile', 'profile.yaml', '--suite', 'busts'];
    const { code, stdout } = await fixvenue(folder, 'certify', ...flags);
    expect([code, stdout.split('\n').slice(-3)]).to.deep.equal([
      1,
      ['Certification failed, because no case applied.', '0 passed, 0 failed, 19 skipped', ''],
    ]);
  });

  it('names the place of a fault in a case, and runs nothing', async () => {
    const folder = folderWith({ 'mine/a.fix': 'oms plaec a {}' });
    const { code, stdout, stderr } = await fixvenue(folder, 'certify', '--driver', BROKER, '--cases', 'mine');
    expect([code, stdout]).to.deep.equal([2, '']);
    expect(stderr).to.match(/a\.fix:1:5: "plaec" is not an OMS action\. Did you mean "?place/);
  });

  const hello = 'console.log(JSON.stringify({ id: JSON.parse(line).id, version: 1, supports: [] }))';
  for (const [name, onLine, cause] of [
    ['dies', 'console.error("no licence"); process.exit(3)', 'Its standard error:\n      no licence'],
    ['prints rubbish', 'console.log("Starting...")', 'printed a line that is not a reply: "Starting..."'],
    ['hangs', `if (line.includes("hello")) ${hello}`, 'did not answer "connect" in 500 ms'],
    ['does nothing', hello, 'The OMS did not log on'],
    ['speaks another version', hello.replace('version: 1', 'version: 2'), 'speaks version 2 of the protocol'],
  ]) {
    it(`fails a driver that ${name}, and leaves no process behind`, async () => {
      const folder = folderWith({
        'driver.cjs': `const child = require('child_process').spawn('sleep', ['60'], { stdio: 'ignore' });
require('fs').writeFileSync('pids', JSON.stringify([process.pid, child.pid]));
require('readline').createInterface({ input: process.stdin }).on('line', (line) => { ${onLine} });`,
      });
      const { code, stdout } = await fixvenue(
        folder,
        'certify',
        '--driver',
        `${NODE} driver.cjs`,
        '--timeout',
        '500',
        '--suite',
        'collar',
      );
      expect([code, stdout.trim().split('\n').at(-1)]).to.deep.equal([1, '0 passed, 1 failed, 3 skipped']);
      expect(stdout).to.include(cause);
      expect(JSON.parse(read(folder, 'pids')).filter(isRunning)).to.deep.equal([]);
    });
  }

  for (const [qty, code, ending] of [
    [100, 0, 'ok   orders/04-reject'],
    [10, 1, 'OrderQty(38): expected 100, and the OMS sent 10'],
  ]) {
    it(`tells a person what to send, and checks their order for ${qty}`, async () => {
      const run = launch(process.execPath, [MAIN, 'certify', '--filter', 'orders/04', '--fix-port', '0']);
      await run.until(() => run.output.stdout.includes('Log on to'));
      const socket = net.connect(Number(/127\.0\.0\.1:(\d+)/.exec(run.output.stdout)[1]), '127.0.0.1');
      let seqNum = 0;
      const send = (msgType, body) => {
        const header = `35=${msgType}|34=${++seqNum}|49=BROKER1|52=${timestamp(Date.now())}|56=VENUE`;
        socket.write(frame(`${header}${body}`).replaceAll('|', '\x01'));
      };
      socket.on('data', (data) => {
        const text = data.toString().replaceAll('\x01', '|');
        for (const [, id] of text.matchAll(/\|112=([^|]+)/g)) send('0', `|112=${id}`);
        if (text.includes('|35=5|')) send('5', '');
      });
      await once(socket, 'connect');
      send('A', '|98=0|108=30');
      await run.until(() => run.output.stdout.includes('Send an order, called "a" here: buy 100 XYZ at 10.00, DAY.'));
      send('D', `|11=x|55=XYZ|54=1|60=${timestamp(Date.now())}|38=${qty}|40=2|44=10`);
      expect(await run.exited).to.equal(code);
      expect(run.output.stdout).to.include(ending);
      socket.destroy();
    });
  }
});

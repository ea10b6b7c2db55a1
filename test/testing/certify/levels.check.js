import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { ROOT } from '../../../scripts/processes.js';
import { fixvenue, folderWith } from '../../support/cli.js';
import { BROKER, lastLine, patchedBroker } from './support.js';

const read = (folder, name) => readFileSync(path.join(folder, name), 'utf8');
const certify = (folder, driver, ...flags) => fixvenue(folder, 'certify', '--driver', driver, ...flags);

describe('the levels of certification', () => {
  it('warns of an advised failure, fails it under --strict, and stops there under --bail', async () => {
    const folder = folderWith({});
    const run = (...flags) =>
      certify(folder, `${BROKER} --defect sends-puts-as-calls`, '--filter', 'values/11', ...flags);
    const runs = await Promise.all([run('--junit', 'r.xml', '--html', 'r.html'), run('--strict', '--bail')]);
    expect(runs.map(({ code, stdout }) => [code, lastLine(stdout)])).to.deep.equal([
      [0, '4 passed, 0 failed, 3 warned'],
      [1, '0 passed, 1 failed, 6 skipped'],
    ]);
    expect(runs[0].stdout).to.match(/\nWhat went wrong, by cause:\n {2}3 cases, starting with values\/11-series/);
    expect(runs[1].stdout).to.include('6 cases not run, because --bail stops the run at the first failure.');
    expect(runs[0].stdout.match(/same cause as values\/11-series/g)).to.have.length(2);
    expect([
      read(folder, 'r.xml').match(/<system-err>Warning/g).length,
      read(folder, 'r.xml').includes('<failure'),
    ]).to.deep.equal([3, false]);

    const certificate = read(folder, 'r.html');
    const places = [
      'Passed, with warnings',
      'What went wrong',
      'class="message sent marked"',
      'Not covered',
      'Boundary values</h3>',
      '<h2>Settings',
    ];
    const offsets = places.map((text) => certificate.indexOf(text));
    expect(offsets).to.deep.equal(offsets.filter((offset) => offset > 0).toSorted((a, b) => a - b));
    expect(certificate).to.not.include(path.resolve(ROOT));
  });

  it("starts a driver again after an advised case has crashed it, and shows the driver's standard error", async () => {
    const folder = folderWith({});
    const driver = patchedBroker(
      folder,
      `const { place } = Broker.prototype;
Broker.prototype.place = function (terms) {
  if (terms.qty === 99) { console.error('odd lot'); process.exit(3); }
  if (terms.qty === 1001) { console.error('rounding to a lot'); terms.qty = 1000; }
  return place.call(this, terms);
};`,
    );
    const { code, stdout } = await certify(folder, driver, '--filter', 'values/01');
    expect([code, lastLine(stdout)]).to.deep.equal([0, '5 passed, 0 failed, 2 warned']);
    expect(stdout)
      .to.include('Its standard error:\n      odd lot')
      .and.include("The driver's standard error: rounding to a lot");
  });

  it('lets a driver that was started again use its old ClOrdIDs', async () => {
    const folder = folderWith({});
    const driver = patchedBroker(
      folder,
      `const { place } = Broker.prototype;
Broker.prototype.place = function (terms) {
  if (terms.qty === 65537) process.exit(3);
  return place.call(this, terms);
};`,
    );
    const { code, stdout } = await certify(folder, driver, '--filter', 'values/01');
    expect([code, lastLine(stdout)], stdout).to.deep.equal([0, '6 passed, 0 failed, 1 warned']);
  });

  it('lets an OMS retry a throttled order under a new ClOrdID', async () => {
    const folder = folderWith({});
    const driver = patchedBroker(
      folder,
      `const { receive } = Broker.prototype;
Broker.prototype.receive = function (message) {
  if (message.get(380) !== '4') return receive.call(this, message);
  const order = this.books.orders.get(message.get(379));
  const { pairs } = this.line.session.sentAs(Number(message.get(45)));
  this.books.orders.set((order.clOrdId = 'AGAIN'), order);
  setTimeout(() => this.send('D', pairs.with(0, [11, 'AGAIN'])), 100);
};`,
    );
    expect(lastLine((await certify(folder, driver, '--strict', '--filter', 'throttle')).stdout)).to.equal(
      '1 passed, 0 failed',
    );
  });
});

describe('exploration', () => {
  it('shrinks a failure to a case that fails again, and that a correct OMS passes', async () => {
    const folder = folderWith({});
    const faulty = `${BROKER} --defect replaces-with-leaves`;
    const { code } = await certify(folder, faulty, '--strict', '--bail', '--suite', 'explore');
    const [file, ...others] = readdirSync(path.join(folder, 'fixvenue-failures'));
    const statements = read(folder, `fixvenue-failures/${file}`)
      .split('\n')
      .filter((line) => line && !/^(title|oms check)/.test(line));
    expect([code, others, statements]).to.deep.equal([
      1,
      [],
      [
        'requires replace',
        'fault ${oms} { kind: fill, qty: 25 }',
        'oms place a { symbol: XYZ, side: buy, qty: 100, price: 9.90 }',
        'oms replace a { qty: 175, price: 9.90 }',
      ],
    ]);
    const again = await Promise.all(
      [faulty, BROKER].map((driver) => certify(folder, driver, '--cases', 'fixvenue-failures')),
    );
    expect(again.map((run) => run.code)).to.deep.equal([1, 0]);
  });
});

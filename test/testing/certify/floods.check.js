import { existsSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { launch, MAIN } from '../../../scripts/processes.js';
import { folderWith } from '../../support/cli.js';
import { isRunning, lastLine, patchedBroker } from './support.js';

const REPORTS = ['r.html', 'r.json', 'r.xml'];
const CASES = `cases
qty
${[1, 2, 3, 4, 5].join('\n')}
end
oms place a { symbol: XYZ, side: buy, qty: \${qty}, price: 9.90 }
wait 3s
oms check`;

/** Certifies, under a small heap, an OMS that runs `flood` again and again from its first order on. */
function certifyFlooder(flood, ...flags) {
  const folder = folderWith({ 'slow/a.fix': CASES });
  const driver = patchedBroker(
    folder,
    `import { writeFileSync } from 'node:fs';
const { place } = Broker.prototype;
let count = 0;
Broker.prototype.place = function (terms) {
  const { session } = this.line;
  const go = () => {
    const isFree = !session.socket?.writableLength && !process.stdout.writableLength && !process.stderr.writableLength;
    for (let turn = 0; turn < 20 && isFree && session.isLoggedOn; turn++, count++) ${flood};
    if (session.isLoggedOn) setImmediate(go);
  };
  go();
  writeFileSync('pid', String(process.pid));
  return place.call(this, terms);
};`,
  );
  const args = ['--max-old-space-size=128', MAIN, 'certify', '--driver', driver, '--cases', 'slow', ...flags];
  return { folder, run: launch(process.execPath, args, { cwd: folder }) };
}

const OVER_FIX = {
  Heartbeats: "session.sendNow('0', [])",
  'long TestRequests': "session.sendNow('1', [[112, 'x'.repeat(200_000)]])",
  ResendRequests: "session.sendNow('2', [[7, 1], [16, 0]])",
  orders: 'place.call(this, terms)',
};
const OTHERS = {
  'garbled messages': "session.socket.write('8=FIX.4.4\\x019=5\\x0135=0\\x0110=000\\x01'.repeat(1000))",
  'standard output': "process.stdout.write('y\\n'.repeat(100_000))",
  'blank lines': "process.stdout.write('\\n'.repeat(100_000))",
  'standard error': "process.stderr.write('y\\n'.repeat(100_000))",
};

describe('an OMS that floods', () => {
  for (const [name, flood] of Object.entries(OVER_FIX)) {
    it(`with ${name} ends the run, and gets small reports that say what they leave out`, async () => {
      const reports = ['--html', 'r.html', '--json', 'r.json', '--junit', 'r.xml'];
      const { folder, run } = certifyFlooder(flood, ...reports);
      const code = await run.exited;
      const { stdout } = run.output;
      // A flood that goes on into the start of the next case ends the run there.
      expect(`${code}: ${lastLine(stdout)}`, stdout).to.match(/^1: 0 passed, [23] failed, [23] skipped$/);
      expect(stdout, stdout).to.include('cases not run, because the OMS floods the session.');
      for (const file of REPORTS.map((each) => path.join(folder, each))) {
        expect(statSync(file).size).to.be.below(500_000);
        expect(readFileSync(file, 'utf8')).to.match(/\d+ messages? (is|are) left out here/);
      }
    });
  }

  for (const [index, [name, flood]] of Object.entries({ ...OVER_FIX, ...OTHERS }).entries()) {
    const signal = index % 2 === 0 ? 'SIGINT' : 'SIGTERM';
    it(`with ${name} does not outlive ${signal}`, async () => {
      const { folder, run } = certifyFlooder(flood);
      const pidFile = path.join(folder, 'pid');
      while (!existsSync(pidFile)) await sleep(20);
      await sleep(200);
      expect(await run.stop(signal)).to.equal(1);
      await sleep(200);
      expect(isRunning(Number(readFileSync(pidFile, 'utf8')))).to.equal(false);
    });
  }
});

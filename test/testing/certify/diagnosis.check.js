import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { parseTimestamp } from '../../../dist/fix/codec/time.js';
import { fixvenue, folderWith } from '../../support/cli.js';
import { BROKER, builtIn, failuresIn, NODE, patchedBroker } from './support.js';

async function certify(driver, cases, files = {}) {
  const folder = folderWith(files);
  const flags = ['--strict', '--timeout', '1000', '--json', 'r.json', '--cases', cases];
  const { stdout } = await fixvenue(
    folder,
    'certify',
    '--driver',
    typeof driver === 'string' ? driver : driver(folder),
    ...flags,
  );
  const { results } = JSON.parse(readFileSync(path.join(folder, 'r.json'), 'utf8'));
  return { stdout, results, failures: failuresIn(folder) };
}

const withoutFigures = (lines) => lines.filter((line) => !/^(order \w+,|position in)/.test(line));
const DIFFER = "The OMS's books differ from the venue's.";
const WITHOUT = "The OMS's figures are what they would be without the report below.";

describe('a diagnosis', () => {
  it('blames the resend, and not the CheckSum, for a fill that was garbled and then dropped', async () => {
    const cases = builtIn('orders/01-fill', 'session/06-garbled-message', 'recovery/01-lost-fill');
    const { failures, stdout } = await certify(`${BROKER} --defect drops-every-poss-dup`, cases);
    const expected = [
      DIFFER,
      WITHOUT,
      'It came only in a resend, with PossDupFlag(43)=Y.',
      'The OMS has got this right where that was not so.',
      'To fix: Act on a resent message that you have not had. PossDupFlag says only that it may have come before.',
    ];
    expect(failures.map(withoutFigures)).to.deep.equal([expected, expected]);
    expect(stdout).to.include('recovery/01-lost-fill: same cause as session/06-garbled-message');
  });

  it('blames no fault for an OMS that loses every fill', async () => {
    const patch = `const { receive } = Broker.prototype;
Broker.prototype.receive = function (message) { if (message.get(150) !== 'F') receive.call(this, message); };`;
    const cases = builtIn('orders/01-fill', 'session/05-fragmented-message');
    const { failures } = await certify((folder) => patchedBroker(folder, patch), cases);
    expect(withoutFigures(failures[1])).to.deep.equal([
      DIFFER,
      WITHOUT,
      'Rule: Book each fill once, by its ExecID, in whatever state the order is.',
    ]);
  });

  it('does not join failures that only look alike', async () => {
    const patch = `const { receive } = Broker.prototype;
Broker.prototype.receive = function (message) {
  const isPending = this.books.find(message.get(11))?.pending.size > 0;
  if (message.get(150) !== 'F' || !(isPending || message.get(43) === 'Y')) receive.call(this, message);
};`;
    const cases = builtIn('orders/01-fill', 'orders/12-fill-during-a-cancel', 'recovery/01-lost-fill');
    const { failures, stdout } = await certify((folder) => patchedBroker(folder, patch), cases);
    expect(failures.map((lines) => withoutFigures(lines)[2])).to.deep.equal([
      'It came while a cancel was pending.',
      'It came only in a resend, with PossDupFlag(43)=Y.',
    ]);
    expect(stdout).to.not.include('same cause as');
  });

  it("shows the advice of a user's own case", async () => {
    const text = `mend Ask the desk.\ninclude ${builtIn('orders/05-unsolicited-cancel')}`;
    const { failures } = await certify(`${BROKER} --defect ignores-unsolicited-cancel`, 'own', { 'own/a.fix': text });
    expect(failures[0].at(-1)).to.equal('To fix: Ask the desk.');
  });

  it('shows the whole of a message whose header is wrong', async () => {
    const { stdout } = await certify(`${BROKER} --defect ignores-bad-header`, builtIn('session/15-bad-header'));
    for (const field of ['8=FIX.4.1', '49=STRANGER', '56=SOMEONE', '52=20200102-14:30:00.000'])
      expect(stdout).to.match(new RegExp(`BROKER1 < (?=.*${field}\\|)8=FIX.*\\|10=\\d{3}\\n`));
  });

  it("shows the start and the end of a driver's crash", async () => {
    const script = `for (let n = 1; n <= 50; n++) console.error('log ' + n);
console.error('TypeError: no licence');
for (let n = 1; n <= 50; n++) console.error('    at frame' + n);`;
    const { failures } = await certify(`${NODE} driver.cjs`, builtIn('orders/01-fill'), { 'driver.cjs': script });
    const frames = (...numbers) => numbers.map((n) => `  at frame${n}`);
    expect(failures).to.deep.equal([
      [
        'The driver exited with code 0.',
        'Its standard error:',
        '  TypeError: no licence',
        ...frames(1, 2, 3, 4, 5),
        '  (41 lines are left out)',
        ...frames(47, 48, 49, 50),
      ],
    ]);
  });
});

describe('market time in a certification', () => {
  it('is the wall clock again after a case that has moved to the next day', async () => {
    const { results } = await certify(BROKER, builtIn('day/01-day-orders-expire', 'day/02-rejected-after-the-close'));
    const hoursAhead = ({ message }) => {
      const [sent, done] = [52, 60].map((tag) => parseTimestamp(message.split(`\x01${tag}=`)[1].split('\x01')[0]));
      return Math.abs(Math.round((done - sent) / 3_600_000));
    };
    const reports = results.map(({ transcript }) =>
      transcript.filter(({ message }) => message?.includes('\x0135=8\x01')),
    );
    expect(reports.map((each) => [each[0], each.at(-1)].map(hoursAhead))).to.deep.equal([
      [0, 24],
      [0, 24],
    ]);
    expect(results[0].transcript.at(-1).text).to.equal(
      'This case moved market time ahead of the wall clock. It is set back for the next case.',
    );
  });
});

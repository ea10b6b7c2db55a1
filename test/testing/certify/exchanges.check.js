import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { CASES_FOLDER } from '../../../dist/common/package-files.js';
import { launch, MAIN } from '../../../scripts/processes.js';
import { fixvenue, folderWith } from '../../support/cli.js';
import { freePorts } from '../../support/ports.js';
import { MATRIX } from './defect-matrix.js';
import { BROKER, lastLine, patchedBroker, SKIP_LONG } from './support.js';

/** Returns the results of a strict run. */
async function certify(exchange, flags, folder = folderWith({})) {
  if (!flags.includes('--profile')) writeFileSync(path.join(folder, 'quick.yaml'), SKIP_LONG);
  const { stdout } = await fixvenue(
    folder,
    'certify',
    '--strict',
    '--exchange',
    exchange,
    '--json',
    'r.json',
    ...(flags.includes('--profile') ? [] : ['--profile', 'quick.yaml']),
    ...flags,
  );
  return { stdout, results: JSON.parse(readFileSync(path.join(folder, 'r.json'), 'utf8')).results };
}

async function certifyHub(exchange) {
  const [customerPort, venuePort] = await freePorts(2);
  const route = ['--accept', customerPort, '--venue', `127.0.0.1:${venuePort}`];
  const hub = launch(process.execPath, [MAIN, 'broker', '--exchange', exchange, ...route]);
  return certify(exchange, ['--via-fix', `127.0.0.1:${customerPort}`, '--fix-port', venuePort]).finally(() =>
    hub.stop(),
  );
}

function expectPassed({ stdout, results }, count) {
  const passed = results.filter(({ status }) => status === 'passed').length;
  expect(lastLine(stdout), stdout).to.equal(`${passed} passed, 0 failed, ${results.length - passed} skipped`);
  // In the last minute of a day, the two orders that expire after a minute are not for that day.
  expect(passed).to.be.within(count - 2, count);
}

const failureIn = ({ results: [{ failure }] }) => [failure?.message, ...(failure?.details ?? [])].join('\n');

/** A patch that changes the fields of each message of one type, just before it is written. */
const rewriting = (msgType, change) => `const { write } = FixSession.prototype;
FixSession.prototype.write = function (type, seqNum, body, ...rest) {
  write.call(this, type, seqNum, type === '${msgType}' ? ${change} : body, ...rest);
};`;
const without = (tag) => `body.filter(([tag]) => tag !== ${tag})`;

describe('certification on an exchange', () => {
  // A run by driver spends most of its time waiting, so a run over FIX goes beside it.
  for (const [byDriver, driven, overFix] of [
    ['nasdaq-texas', 246, { nasdaq: 273 }],
    ['nyse', 235, { iex: 282 }],
    ['nyse-american-options', 267, { 'nyse-arca-options': 290 }],
  ]) {
    it(`passes the reference OMS on ${byDriver} by driver, and on ${Object.keys(overFix).join(' and ')} over FIX`, async () => {
      const hubs = async () => {
        for (const [exchange, count] of Object.entries(overFix)) expectPassed(await certifyHub(exchange), count);
      };
      const [run] = await Promise.all([certify(byDriver, ['--driver', BROKER]), hubs()]);
      expectPassed(run, driven);
    });
  }

  it('passes the reference OMS by driver where IEX differs most: busts and self-trade prevention', async () => {
    const only = (filter) => certify('iex', ['--driver', BROKER, '--filter', filter]);
    const [busts, prevention] = await Promise.all([only('busts/'), only('aiq/')]);
    expectPassed(busts, 7);
    expectPassed(prevention, 6);
  });

  for (const [exchange, defect, seen] of [
    ['nasdaq', 'books-poss-resend-twice'],
    ['nasdaq', 'ignores-restatement'],
    ['nasdaq-texas', 'ignores-bust'],
    ['iex', 'ignores-bust', 'position in XYZ'],
    ['iex', 'drops-aiq', 'expected CN MPID, and the OMS sent CO'],
    ['nyse', 'ignores-restatement'],
    ['nyse', 'merges-identical-fills'],
    ['nyse', 'drops-aiq', 'SelfTradeType(7928): expected CN MPID, and the OMS sent none'],
    ['nyse-arca-options', 'flips-credit-sign'],
    ['nyse-american-options', 'responds-without-auction-id', 'expected TimeInForce(59) or AuctionID(20041)'],
  ]) {
    it(`catches ${defect} on ${exchange}`, async () => {
      const [, name, usual] = MATRIX.find(([each]) => each === defect);
      const flags = ['--driver', `${BROKER} --defect ${defect}`, '--filter', name, '--timeout', '1000'];
      expect(failureIn(await certify(exchange, flags))).to.include(seen ?? usual);
    });
  }

  for (const [what, exchange, name, patch, seen] of [
    ['a short sale without a locate', 'nasdaq', 'orders/17', rewriting('D', without(114)), 'needs LocateReqd(114)=N'],
    [
      "a tag of the venue's own",
      'nyse',
      'orders/01',
      rewriting('D', '[...body, [21, 1]]'),
      'HandlInst(21) is not a field',
    ],
    ['a cancel without a Side', 'nyse', 'orders/03', rewriting('F', without(54)), 'Side(54) is required to cancel'],
    ['a reset', 'nyse', 'orders/01', rewriting('A', "[...body, [141, 'Y']]"), 'refuses ResetSeqNumFlag(141)=Y'],
    ['a Logon without a Username', 'nyse', 'orders/01', rewriting('A', without(553)), 'Username(553)'],
    [
      "the venue's own FIX",
      'nasdaq',
      'orders/01',
      `const { connect } = Broker.prototype;
Broker.prototype.connect = function ({ exchange, fixVersion, ...address }, reset) { connect.call(this, address, reset); };`,
      'Nasdaq speaks FIX.4.2',
    ],
  ]) {
    it(`fails ${what} on ${exchange}, and says why`, async () => {
      const folder = folderWith({});
      const flags = ['--driver', patchedBroker(folder, patch), '--filter', name, '--timeout', '3000'];
      expect(failureIn(await certify(exchange, flags, folder))).to.include(seen);
    });
  }

  it('goes on auditing after a Logon was refused as too low', async () => {
    const including = (name) => `include ${path.join(CASES_FOLDER, name)}.fix`;
    const folder = folderWith({
      'own/a.fix': including('session/23-logon-too-low'),
      'own/b.fix': including('orders/08-replace-chain'),
    });
    const flags = ['--driver', `${BROKER} --defect stale-orig-clordid`, '--cases', 'own', '--timeout', '1000'];
    expect((await certify('nasdaq', flags, folder)).stdout).to.include("but the order's last accepted ClOrdID is");
  });

  it('passes an OMS that sends a ResetSeqNumFlag which the exchange ignores', async () => {
    const folder = folderWith({});
    const driver = patchedBroker(folder, rewriting('A', "[...body, [141, 'Y']]"));
    const { stdout } = await certify('nasdaq', ['--driver', driver, '--filter', 'recovery/08'], folder);
    expect(lastLine(stdout), stdout).to.equal('1 passed, 0 failed');
  });

  it('does not fail an OMS whose Logon asks for cancel on disconnect and self-trade prevention', async () => {
    const folder = folderWith({});
    const driver = patchedBroker(folder, rewriting('A', "[...body, [95, 3], [96, '10N']]"));
    const { stdout } = await certify('nyse', ['--driver', driver, '--filter', 'recovery/0'], folder);
    expect(lastLine(stdout), stdout).to.equal('7 passed, 0 failed, 2 skipped');
    expect(stdout).to.include('recovery/09-line-cut: the session cancels its orders at a disconnect');
    const afterReset = await certify('nyse', ['--driver', driver, '--filter', 'day/08', '--timeout', '1000'], folder);
    expect(afterReset.results.map(({ status }) => status)).to.deep.equal(['skipped']);
  });
});

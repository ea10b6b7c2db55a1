import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { HUB_DEFECTS } from '../../../dist/testing/reference-oms/defects.js';
import { launch, MAIN } from '../../../scripts/processes.js';
import { fixvenue, folderWith } from '../../support/cli.js';
import { freePorts } from '../../support/ports.js';
import { HUB_MATRIX } from './defect-matrix.js';
import { builtIn, failuresIn, lastLine, patchedBroker } from './support.js';

/** Starts the reference hub, with flags or with a patch, and passes `use` two functions that certify it, with and without --strict. */
async function withHub(change, use) {
  const [customerPort, venuePort] = await freePorts(2);
  const folder = folderWith({});
  const isPatch = typeof change === 'string';
  if (isPatch) patchedBroker(folder, change, { accept: customerPort, venue: { host: '127.0.0.1', port: venuePort } });
  const hub = launch(
    process.execPath,
    isPatch
      ? [path.join(folder, 'patched.mjs')]
      : [MAIN, 'broker', '--accept', customerPort, '--venue', `127.0.0.1:${venuePort}`, ...change],
  );
  const address = ['--via-fix', `127.0.0.1:${customerPort}`, '--fix-port', venuePort];
  const certify = (folder, ...flags) => fixvenue(folder, 'certify', ...address, ...flags);
  await use((folder, ...flags) => certify(folder, '--strict', ...flags), certify).finally(() => hub.stop());
}

describe('certify --via-fix', () => {
  it("uses the profile's customer, skips what needs a driver, and takes up the hub's sequence in a second run", () =>
    withHub([], async (certify) => {
      const folder = folderWith({
        'p.yaml':
          'account: A1\ncustomer: { compId: C1, version: FIX.4.2, password: pw, fields: { ExDestination: X, 50: DESK } }',
      });
      const first = await certify(folder, '--suite', 'auction', '--profile', 'p.yaml', '--json', 'r.json');
      expect(lastLine(first.stdout), first.stdout).to.equal('2 passed, 0 failed, 4 skipped');
      expect(first.stdout).to.include('skip auction/03-response-filled: it needs a driver');
      const [{ transcript }] = JSON.parse(readFileSync(path.join(folder, 'r.json'), 'utf8')).results;
      const order = transcript.find(
        ({ session, message }) => session === 'C1' && message.includes('\x0135=AB\x01'),
      ).message;
      expect(order.replaceAll('\x01', '|')).to.match(/\|49=C1\|56=OMS\|52=[^|]+\|50=DESK\|1=A1\|100=X\|11=/);

      const second = await certify(folder, '--suite', 'mmtp');
      expect(lastLine(second.stdout), second.stdout).to.equal('3 passed, 0 failed');
    }));

  it('passes the reference hub on every case that needs no driver, with two customers', () =>
    withHub([], async (certify) => {
      const folder = folderWith({ 'p.yaml': 'secondCustomer: { compId: C2, version: FIX.4.2 }' });
      const { code, stdout } = await certify(folder, '--profile', 'p.yaml', '--json', 'r.json');
      const { results } = JSON.parse(readFileSync(path.join(folder, 'r.json'), 'utf8'));
      const others = results.filter(({ status, remark }) => status !== 'passed' && remark !== 'it needs a driver');
      expect([code, results.length > 450, others], stdout).to.deep.equal([0, true, []]);
    }));

  it('has a row for each defect of a hub', () => {
    expect(HUB_MATRIX.map(([defect]) => defect)).to.include.members(Object.keys(HUB_DEFECTS));
  });

  for (const [defect, name, seen, explained] of HUB_MATRIX)
    it(`catches ${defect} in ${name}`, () =>
      withHub(['--defect', defect], async (certify) => {
        const folder = folderWith({ 'p.yaml': 'secondCustomer: { compId: C2 }' });
        const { code } = await certify(
          folder,
          '--profile',
          'p.yaml',
          '--filter',
          name,
          '--timeout',
          '2000',
          '--json',
          'r.json',
        );
        expect(code).to.equal(1);
        expect(failuresIn(folder).flat().join('\n')).to.include(seen).and.to.include(explained);
      }));

  it('only warns of a wrong ID on a report in a required case', () =>
    withHub(['--defect', 'keeps-first-clordid'], async (_strict, certify) => {
      const { code, stdout } = await certify(folderWith({}), '--filter', 'orders/28');
      expect([code, lastLine(stdout)]).to.deep.equal([0, '0 passed, 0 failed, 1 warned']);
    }));

  it('accepts a hub that joins fills, but not at a wrong price', async () => {
    const joining = (price) => `const { send } = FixSession.prototype;
FixSession.prototype.send = function (type, body) {
  const fields = new Map(body);
  if (fields.get(32) === '40') return;
  if (fields.get(32) === '60') fields.set(32, 100).set(31, '${price}');
  send.call(this, type, [...fields]);
};`;
    const text =
      'include ' + builtIn('_resting') + '\nfill ${a} { qty: 40, price: 9.99 }\nfill ${a} { qty: 60 }\noms check';
    const found = [];
    for (const price of ['9.996', '9.997'])
      await withHub(joining(price), async (certify) => {
        const folder = folderWith({ 'own/a.fix': text });
        await certify(folder, '--cases', 'own', '--json', 'r.json');
        found.push(failuresIn(folder));
      });
    expect(found).to.deep.equal([
      [],
      [["On the customer's session: AvgPx(6) is 9.996, but the order's fills average 9.997."]],
    ]);
  });

  it('catches a hub that tells its customer of a fill twice', () =>
    withHub(['--defect', 'books-resent-fill-twice'], async (certify) => {
      const { code, stdout } = await certify(folderWith({}), '--filter', 'recovery/02', '--timeout', '1000');
      expect([code, lastLine(stdout)]).to.deep.equal([1, '0 passed, 1 failed']);
      expect(stdout).to.match(/On the customer's session: ExecID\(17\) "[^"]+" has been used before/);
    }));

  // This hub answers the Logon with a HeartBtInt of 1, and drops a customer that is silent for 2.4 seconds.
  const IMPATIENT = `const { logOn } = FixSession.prototype;
FixSession.prototype.logOn = function (resets) {
  if (this.identity.targetCompId === 'CUSTOMER') this.identity.heartBtInt = 1;
  logOn.call(this, resets);
};`;
  const ORDER = 'oms place a { symbol: XYZ, side: buy, qty: 100, price: 9.90 }\noms check\n';

  it("sends Heartbeats as often as the hub's Logon asks, while a case waits", () =>
    withHub(IMPATIENT, async (certify) => {
      const folder = folderWith({ 'long/a.fix': `${ORDER}wait 4s\noms check` });
      const { stdout } = await certify(folder, '--cases', 'long', '--json', 'r.json');
      expect(lastLine(stdout), stdout).to.equal('1 passed, 0 failed');
      const [{ transcript }] = JSON.parse(readFileSync(path.join(folder, 'r.json'), 'utf8')).results;
      const isOwnHeartbeat = ({ kind, session, message }) =>
        kind === 'sent' && session === 'CUSTOMER' && message.includes('\x0135=0\x01') && !message.includes('112=');
      expect(transcript.filter(isOwnHeartbeat)).to.have.length.within(2, 6);
    }));

  it('stays logged on during a long run of steps that never wait, with or without a gap', () =>
    withHub(IMPATIENT, async (certify) => {
      const order = ORDER.replace('qty: 100', 'qty: 1000');
      const fills = `${'fill ${a} { qty: 1 }\n'.repeat(220)}oms check`;
      const folder = folderWith({
        'long/a.fix': order + fills,
        'long/b.fix': `${order}fault \${oms} { kind: drop }\n${fills}`,
      });
      const { stdout } = await certify(folder, '--cases', 'long');
      expect(lastLine(stdout), stdout).to.equal('2 passed, 0 failed');
    }));

  it('ends the run when the hub floods its customer', () =>
    withHub(
      `const { send } = FixSession.prototype;
FixSession.prototype.send = function (type, body) {
  send.call(this, type, body);
  if (type === '8') for (let count = 0; count < 100_000; count++) this.sendNow('0', []);
};`,
      async (certify) => {
        const { stdout } = await certify(folderWith({}), '--suite', 'mmtp', '--timeout', '20000');
        expect(lastLine(stdout), stdout).to.equal('0 passed, 1 failed, 2 skipped');
        expect(stdout).to.include("On the customer's session: The OMS flooded the session");
      },
    ));

  it('names the setting for a hub that speaks another version', () =>
    withHub(['--fix-version', 'FIX.4.2'], async (certify) => {
      const { code, stdout } = await certify(folderWith({}), '--suite', 'mmtp');
      expect([code, lastLine(stdout)]).to.deep.equal([1, '0 passed, 1 failed, 2 skipped']);
      expect(stdout).to.include('To fix: Set "version: FIX.4.2" in the profile.');
    }));
});

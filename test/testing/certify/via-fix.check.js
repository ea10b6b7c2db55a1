import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { launch, MAIN } from '../../../scripts/processes.js';
import { fixvenue, folderWith } from '../../support/cli.js';
import { freePorts } from '../../support/ports.js';
import { lastLine, patchedBroker } from './support.js';

/** Starts the reference hub, with flags or with a patch, and passes `use` a function that certifies it. */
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
  await use((folder, ...flags) => fixvenue(folder, 'certify', '--strict', ...address, ...flags)).finally(() =>
    hub.stop(),
  );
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
      const order = transcript.find(({ session, message }) => session === 'C1' && message.startsWith('35=AB')).message;
      expect(order.replaceAll('\x01', '|')).to.match(/\|49=C1\|56=OMS\|52=[^|]+\|50=DESK\|1=A1\|100=X\|11=/);

      const second = await certify(folder, '--suite', 'mmtp');
      expect(lastLine(second.stdout), second.stdout).to.equal('3 passed, 0 failed');
    }));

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
      const isOwnHeartbeat = ({ message }) => message?.startsWith('35=0') && !message.includes('112=');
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

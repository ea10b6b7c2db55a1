import { expect } from 'chai';
import { fixvenue, folderWith } from '../../support/cli.js';
import { BROKER, lastLine, patchedBroker } from './support.js';

function certify(patch, flags, files = {}) {
  const folder = folderWith(files);
  return fixvenue(folder, 'certify', '--driver', patchedBroker(folder, patch), ...flags);
}

const lastLines = async (runs) => (await Promise.all(runs)).map(({ stdout }) => lastLine(stdout));

describe("an OMS's habits", () => {
  it('only notes a TestReqID that answers no TestRequest, even under --strict', async () => {
    const patch = `const { send } = FixSession.prototype;
FixSession.prototype.send = function (type, body) { this.sendNow('0', [[112, 'MINE']]); send.call(this, type, body); };`;
    expect(await certify(patch, ['--strict', '--filter', 'orders/04'])).to.deep.equal({
      code: 0,
      stderr: '',
      stdout: `[1/1] ok   orders/04-reject: note: a Heartbeat has a TestReqID(112) that answers no TestRequest, which FIX allows
Certification passed.
1 passed, 0 failed
`,
    });
  });

  it('warns of DontKnowTrade for a repeated fill, and fails it for a new one', async () => {
    const patch = `const { receive } = Broker.prototype;
Broker.prototype.receive = function (message) {
  if (message.get(97) === 'Y') this.send('Q', [...[37, 17, 55, 54, 38].map((tag) => [tag, message.get(tag)]), [127, 'Z']]);
  receive.call(this, message);
};`;
    const runs = ['recovery/12', 'recovery/33', 'recovery/26'].map((name) => certify(patch, ['--filter', name]));
    expect(await lastLines(runs)).to.deep.equal(Array(3).fill('0 passed, 0 failed, 1 warned'));
    expect((await Promise.all(runs)).map(({ stdout }) => /DontKnowTrade for [\w ]+/.exec(stdout)[0])).to.deep.equal([
      'DontKnowTrade for a repeated report',
      'DontKnowTrade for a repeated report',
      'DontKnowTrade for its own order',
    ]);
  });

  it('names ResetOnLogon at the first failure that a reset causes', async () => {
    for (const name of ['session/01', 'recovery/08']) {
      const flags = ['--driver', `${BROKER} --defect resets-on-reconnect`, '--filter', name, '--timeout', '1000'];
      expect((await fixvenue(folderWith({}), 'certify', ...flags)).stdout).to.match(/To fix: .* set ResetOnLogon=N/);
    }
  });

  it('waits for an engine that reconnects after 30 seconds, and for a driver that starts in 12', async () => {
    const reconnects = `const { connect } = Broker.prototype;
let timer;
Broker.prototype.connect = function (address, reset) {
  if (reset) connect.call(this, address, reset);
  else timer ??= setTimeout(() => connect.call(this, address, reset), 30_000);
};`;
    const starts = 'await new Promise((resolve) => setTimeout(resolve, 12_000));';
    const logsOn = `const { connect } = Broker.prototype;
let timer;
Broker.prototype.connect = function (...request) { timer ??= setTimeout(() => connect.apply(this, request), 12_000); };`;
    const limited = (patch) =>
      certify(patch, ['--filter', 'orders/04', '--profile', 'p.yaml'], { 'p.yaml': 'startTimeout: 6000' });
    const runs = [
      certify(reconnects, ['--strict', '--filter', 'session/01']),
      certify(starts, ['--filter', 'orders/04', '--timeout', '3000']),
      certify(logsOn, ['--filter', 'orders/04']),
      limited(starts),
      limited(logsOn),
    ];
    expect(await lastLines(runs)).to.deep.equal([
      ...Array(3).fill('1 passed, 0 failed'),
      ...Array(2).fill('0 passed, 1 failed'),
    ]);
    const [reconnected, , , ...tooSlow] = await Promise.all(runs);
    expect(reconnected.stdout).to.include('a shorter ReconnectInterval');
    for (const { stdout } of tooSlow) expect(stdout).to.include('in 6000 ms').and.include('raise "startTimeout"');
  });
});

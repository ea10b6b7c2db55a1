import 'reflect-metadata';
import { expect } from 'chai';
import { AsciiSession, EmptyLogFactory, SessionLauncher } from 'jspurefix';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { parse } from 'yaml';
import { startVenue } from 'fixvenue';
import { loadProfile } from '../../dist/testing/certify/profile.js';
import { fixvenue, folderWith } from '../support/cli.js';

/** A project with this package.json gets no copy of fixvenue. Making one is slow, so package.check.js tests that. */
const HAS_FIXVENUE = '{ "dependencies": { "fixvenue": "x" } }';

describe('fixvenue init', () => {
  it('writes a project whose CI command passes, and keeps a file that is already there', async () => {
    const folder = folderWith({ 'app/clients/quickfix.cfg': 'mine', 'app/package.json': HAS_FIXVENUE });
    const { stdout } = await fixvenue(folder, 'init', 'app');
    const read = (name) => readFileSync(path.join(folder, 'app', name), 'utf8');
    expect([stdout.includes('kept    app/clients/quickfix.cfg'), read('clients/quickfix.cfg')]).to.deep.equal([
      true,
      'mine',
    ]);

    const { run } = parse(read('.github/workflows/fixvenue.yml')).jobs.scripts.steps.find((step) =>
      step.run?.includes('fixvenue'),
    );
    const result = await fixvenue(path.join(folder, 'app'), ...run.split('fixvenue ')[1].split(' '));
    expect([result.code, result.stdout.split('\n').at(-2)]).to.deep.equal([0, '2 passed, 0 failed']);
    expect(read('reports/junit.xml')).to.contain('tests="2"');
    // Jenkins takes what follows the last dot for the class.
    expect(read('reports/junit.xml').match(/(?<=classname=")[^"]*/g)).to.deep.equal([
      'scripts.expiry',
      'scripts.first-fill',
    ]);
  });

  const OWN = [
    'extends: ./base.yaml',
    'name: Mine',
    'compId: MINE',
    'style: { pendingNew: true }',
    'fields: { Desk: { tag: 7001, example: D1 } }',
    'requests: { NewOrderSingle: { fields: { Desk: required } } }',
  ];
  for (const [exchange, target, stem] of [
    ['nyse-arca-options', 'ARCO', 'nyse-arca-options'],
    ['mine.yaml', 'MINE', 'mine'],
  ])
    it(`writes a project for ${exchange} that needs nothing outside it`, async () => {
      const folder = folderWith({
        'app/package.json': HAS_FIXVENUE,
        'mine.yaml': OWN.join('\n'),
        'base.yaml': 'extends: nasdaq',
      });
      const app = path.join(folder, 'app');
      expect(await fixvenue(folder, 'init', 'app', '--exchange', exchange)).to.include({ code: 0, stderr: '' });
      for (const name of ['mine.yaml', 'base.yaml']) rmSync(path.join(folder, name));
      const result = await fixvenue(app, 'run', 'scripts', '--config', 'venue.yaml');
      expect([result.code, result.stdout.split('\n').at(-2)]).to.deep.equal([0, '2 passed, 0 failed']);
      expect(loadProfile(path.join(app, 'profile.yaml')).venueCompId).to.equal(target);
      expect(readFileSync(path.join(app, 'clients/quickfix.cfg'), 'utf8').split('\n')).to.include.members([
        'ResetOnLogon=N',
        'BeginString=FIX.4.2',
        `TargetCompID=${target}`,
        `DataDictionary=clients/${stem}.xml`,
      ]);
      expect(readdirSync(path.join(app, 'clients'))).to.have.members([`${stem}.xml`, 'quickfix.cfg', 'quickfixj.cfg']);
    });

  it("refuses a version that is not the exchange's, and writes nothing", async () => {
    const folder = folderWith({});
    const { code, stderr } = await fixvenue(folder, 'init', '--exchange', 'nyse', '--fix-version', 'FIX.4.4');
    expect([code, stderr, readdirSync(folder)]).to.deep.equal([
      2,
      '--fix-version is FIX.4.4, but NYSE speaks FIX.4.2. Leave it out.\n',
      [],
    ]);
  });

  it('writes jspurefix settings that log on to its venue', async () => {
    const folder = folderWith({ 'package.json': HAS_FIXVENUE });
    await fixvenue(folder, 'init');
    const venue = await startVenue(path.join(folder, 'venue.yaml'));
    const description = JSON.parse(readFileSync(path.join(folder, 'clients/jspurefix.json'), 'utf8'));
    description.application.tcp.port = venue.fixPort;
    class Client extends AsciiSession {
      onLogon = () => true;
      onReady = () => this.done();
      onDecoded() {}
      onEncoded() {}
      onStopped() {}
    }
    const launcher = new SessionLauncher(description, null, new EmptyLogFactory());
    launcher.makeFactory = () => ({ makeSession: (config) => new Client(config) });
    await launcher.run();
    expect((await venue.waitForMessage('35=A', { from: 'venue' })).session).to.equal('BROKER1');
    await venue.stop();
  });

  it('lets git see the vendored package, or says that it cannot', async () => {
    const old = 'vendor/fixvenue-0.1.0.tgz';
    const outcomes = [];
    for (const ignored of ['*.tgz', 'vendor/']) {
      const folder = folderWith({
        'package.json': HAS_FIXVENUE,
        [old]: '',
        'vendor/other.tgz': '',
        '.gitignore': ignored,
      });
      const git = (...args) => execFileSync('git', args, { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
      git('init');
      const { stderr } = await fixvenue(folder, 'init');
      outcomes.push([git('ls-files', '--others', '--exclude-standard', 'vendor'), stderr]);
    }
    expect(outcomes).to.deep.equal([
      [`vendor/.gitignore\n${old}\n`, ''],
      ['', `warning: git ignores ${old}, but a fresh clone needs it. Add it with "git add --force".\n`],
    ]);
  });
});

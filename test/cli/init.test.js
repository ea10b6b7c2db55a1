import 'reflect-metadata';
import { expect } from 'chai';
import { AsciiSession, EmptyLogFactory, SessionLauncher } from 'jspurefix';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { parse } from 'yaml';
import { startVenue } from 'fixvenue';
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

// Needs git and the npm registry. It installs what is committed.
import { expect } from 'chai';
import { execFileSync } from 'node:child_process';
import { appendFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { parse } from 'yaml';
import { TARBALL } from '../../dist/cli/starter-package.js';
import { MAIN, ROOT, scratch } from '../../scripts/processes.js';
import { fixvenue, folderWith } from '../support/cli.js';
import { SKIP_LONG } from '../testing/certify/support.js';

const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe', maxBuffer: Infinity });

function pack() {
  const folder = scratch();
  run(ROOT, 'npm', 'pack', '--pack-destination', folder);
  return path.join(folder, readdirSync(folder)[0]);
}

describe('the installed package', () => {
  for (const [name, source] of Object.entries({ 'npm pack': pack, 'a git URL': () => `git+${pathToFileURL(ROOT)}` })) {
    it(`runs the demo, the starter project and the library in an empty folder, from ${name}`, () => {
      const folder = scratch();
      writeFileSync(path.join(folder, 'package.json'), '{}');
      run(folder, 'npm', 'install', '--engine-strict', '--no-audit', '--no-fund', '--prefer-offline', source());
      expect(run(folder, 'npx', '--no-install', 'fixvenue', 'demo')).to.contain('LastPx(31)=2.05');
      run(folder, 'npx', '--no-install', 'fixvenue', 'init');
      expect(
        run(folder, 'npx', '--no-install', 'fixvenue', 'run', 'scripts', 'node_modules/fixvenue/sessions/scripts'),
      ).to.match(/\d{3} passed, 0 failed/);
      const program =
        "const venue = await (await import('fixvenue')).startVenue(); console.log((await fetch(`http://127.0.0.1:${venue.httpPort}/console.js`)).status); await venue.stop();";
      expect(run(folder, process.execPath, '--input-type=module', '-e', program)).to.equal('200\n');
    });
  }

  for (const [language, version] of [
    ['typescript', 'FIX.4.2'],
    ['python', 'FIX.5.0SP2'],
  ]) {
    it(`gives a ${language} driver skeleton that is certified in ${version} by the starter's workflow`, () => {
      const folder = scratch();
      run(folder, process.execPath, MAIN, 'init', '--driver', language, '--fix-version', version);
      appendFileSync(path.join(folder, 'profile.yaml'), SKIP_LONG);
      const { steps } = parse(readFileSync(path.join(folder, '.github/workflows/fixvenue.yml'), 'utf8')).jobs.scripts;
      const outputs = steps.flatMap((step) => (step.run ? run(folder, 'sh', '-c', step.run) : []));
      expect(outputs.at(-1)).to.match(/Certification passed\.\n[23]\d\d passed, 0 failed, \d+ skipped\n$/);
    });
  }

  it('is what `init` gives a repository that ignores .tgz files, with its types, and the workflow passes in a clone', () => {
    const [project, folder] = [folderWith({ '.gitignore': 'node_modules/\ndist\n*.tgz\n' }), scratch()];
    // `npm start` and `npm test` build no type declarations.
    rmSync(path.join(ROOT, 'dist/index.d.ts'), { force: true });
    run(project, process.execPath, MAIN, 'init');
    expect(run(project, 'tar', '-tzf', TARBALL)).not.to.match(/\.built|tsbuildinfo|\.map$/m);
    run(project, 'git', 'init');
    run(project, 'git', 'add', '.');
    run(project, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '-m', 'Start');
    run(project, 'git', 'clone', '.', folder);

    const { steps } = parse(readFileSync(path.join(folder, '.github/workflows/fixvenue.yml'), 'utf8')).jobs.scripts;
    const outputs = steps.flatMap((step) => (step.run ? run(folder, ...step.run.split(' ')) : []));
    expect(outputs.at(-1)).to.contain('2 passed, 0 failed');

    const program =
      "import { startVenue } from 'fixvenue';\n// @ts-expect-error A port is a number.\nexport const port: string = (await startVenue()).fixPort;\n";
    writeFileSync(path.join(folder, 'typed.mts'), program);
    const tsc = path.join(ROOT, 'node_modules/typescript/bin/tsc');
    expect(
      run(folder, process.execPath, tsc, '--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', 'typed.mts'),
    ).to.equal('');
  });

  it('gives the project its own copy of fixvenue, unless its package.json already has one', async () => {
    const folder = folderWith({
      'other/package.json': '{}',
      'has/package.json': '{ "dependencies": { "fixvenue": "x" } }',
    });
    const outcomes = [];
    for (const name of ['new', 'other', 'has']) {
      const { stdout } = await fixvenue(folder, 'init', name);
      const { devDependencies } = JSON.parse(readFileSync(path.join(folder, name, 'package.json'), 'utf8'));
      outcomes.push([
        devDependencies?.fixvenue,
        existsSync(path.join(folder, name, TARBALL)),
        /npm install.*/.exec(stdout)[0],
      ]);
    }
    expect(outcomes).to.deep.equal([
      [`file:${TARBALL}`, true, 'npm install'],
      [undefined, true, `npm install --save-dev ./${TARBALL}`],
      [undefined, false, 'npm install'],
    ]);
  });
});

// Follows the tutorial and the guides as a reader would. It saves each file, runs each `sh` block, and looks for the
// lines of the `text` block after it in the output.
import { chmodSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { launch, MAIN, ROOT, scratch } from '../scripts/processes.js';
import { freePorts } from './support/ports.js';

const BLOCK = /(?:as\s+`([\w.]+)`[^`]*?)?```(\w+)\n(.*?)```/gs;

/** A folder with an `npx` that runs this build. */
function fakeInstall() {
  const folder = scratch();
  writeFileSync(path.join(folder, 'npx'), `#!/bin/sh\nshift\nexec "${process.execPath}" "${MAIN}" "$@"\n`);
  chmodSync(path.join(folder, 'npx'), 0o755);
  return folder;
}

async function follow(page) {
  const [fixPort, httpPort] = await freePorts(2);
  const options = { cwd: scratch(), env: { ...process.env, PATH: fakeInstall() + path.delimiter + process.env.PATH } };
  const blocks = [...readFileSync(path.join(ROOT, 'docs', page), 'utf8').matchAll(BLOCK)];
  let venue;
  let commands = 0;
  try {
    for (const [index, [, file, language, text]] of blocks.entries()) {
      if (file) writeFileSync(path.join(options.cwd, file), text);
      if (language !== 'sh') continue;
      commands++;
      const isServe = text.includes('fixvenue serve');
      const command = isServe
        ? `exec ${text.trim()} --fix-port ${fixPort} --http-port ${httpPort}`
        : text.replaceAll(':9878', `:${fixPort}`);
      const child = launch('sh', ['-ec', command], options);
      if (isServe) await (venue = child).until(() => child.output.stdout.includes('TargetCompID'));
      const code = isServe ? 0 : await child.exited;
      const { stdout, stderr } = child.output;
      const [, , next, expected] = blocks[index + 1] ?? [];
      if (next !== 'text') expect(code, stderr).to.equal(0);
      else for (const line of expected.trimEnd().split('\n')) expect(stdout, stdout + stderr).to.include(line);
    }
  } finally {
    await venue?.stop();
  }
  return { commands, has: (file) => existsSync(path.join(options.cwd, file)) };
}

describe('the commands of the manual', function () {
  this.timeout(120_000);

  it('work in the tutorial', async () => {
    const { commands, has } = await follow('tutorial.md');
    expect([commands, has('auction.html'), has('certificate.html')]).to.deep.equal([8, true, true]);
  });

  for (const [page, count] of Object.entries({
    'reproduce-an-incident.md': 4,
    'imitate-your-venue.md': 3,
    'set-up-tls.md': 3,
  }))
    it(`work in ${page}`, async () => expect((await follow(page)).commands).to.equal(count));
});

import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect } from 'chai';
import { ROOT } from '../scripts/processes.js';

describe('the check for circles of imports', () => {
  it('reports a circle of files and a circle of sibling folders, but allows a folder and its subfolder', () => {
    const files = {
      'one.ts': "import type { Two } from './two.js';",
      'two.tsx': "const one = await import('./one.js');",
      'x/a/deep/first.ts': "export * from '../../b/leaf.js';",
      'x/b/second.ts': "import { leaf } from '../c/leaf.js';",
      'x/c/third.ts': "import { leaf } from '../a/leaf.js';",
      'y/root.ts': "import { leaf } from './inner/leaf.js';",
      'y/inner/fourth.ts': "import { root } from '../root.js';",
    };
    const cwd = mkdtempSync(path.join(tmpdir(), 'circles-'));
    for (const [name, text] of Object.entries(files)) {
      const file = path.join(cwd, 'src', name);
      mkdirSync(path.dirname(file), { recursive: true });
      writeFileSync(file, text);
    }
    const script = path.join(ROOT, 'scripts/import-circles.js');
    const { status, stderr } = spawnSync(process.execPath, [script], { cwd, encoding: 'utf8' });
    rmSync(cwd, { recursive: true });
    expect(stderr.trimEnd().split('\n')).to.deep.equal([
      'Circle of imports: one -> two -> one',
      '  src/one.ts imports ./two.js',
      '  src/two.tsx imports ./one.js',
      'Circle of imports: x/a/ -> x/b/ -> x/c/ -> x/a/',
      '  src/x/a/deep/first.ts imports ../../b/leaf.js',
      '  src/x/b/second.ts imports ../c/leaf.js',
      '  src/x/c/third.ts imports ../a/leaf.js',
    ]);
    expect(status).to.equal(1);
  });
});

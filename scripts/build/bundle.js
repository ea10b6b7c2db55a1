// Bundles the command and the workbench's thread, because Node spends most of a start finding and reading modules.
// The library, which `import 'fixvenue'` loads, stays one module for each source file.
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';

/** These read their own files at run time, or are loaded too rarely to matter. */
const EXTERNAL = ['jspurefix', 'reflect-metadata', 'fs-native-extensions', 'prom-client', 'tar'];

const filesOf = ({ inputs, outputs }) => [...Object.keys(inputs), ...Object.keys(outputs)];

function licenceNotices(inputs) {
  const folders = inputs.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []);
  const notices = [...new Set(folders)].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(path.join(folder, file), 'utf8') : ''}`;
  });
  return notices.join('\n\n');
}

export async function bundleCommand() {
  rmSync('dist/bundle', { recursive: true, force: true });
  // Each output is two folders below the package, as src/common/package-files.ts expects.
  const { metafile } = await build({
    absWorkingDir: process.cwd(),
    entryPoints: { 'cli/main': 'src/cli/main.ts', 'bundle/worker': 'src/testing/workbench/worker.ts' },
    outdir: 'dist',
    chunkNames: 'bundle/[name]-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    external: EXTERNAL,
    metafile: true,
    banner: {
      js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
    },
  });
  chmodSync('dist/cli/main.js', 0o755);
  writeFileSync('dist/bundle/LICENSES.txt', licenceNotices(Object.keys(metafile.inputs)));
  return filesOf(metafile);
}

export async function bundleConsole() {
  const { metafile } = await build({
    absWorkingDir: process.cwd(),
    entryPoints: ['console.tsx', 'console.css', 'index.html', 'icon.svg'].map((file) => `src/web/console/${file}`),
    loader: { '.html': 'copy', '.svg': 'copy' },
    outdir: 'dist/web/console',
    bundle: true,
    minify: true,
    target: 'es2022',
    metafile: true,
    banner: { js: `/*! Holds Preact.\n${readFileSync('node_modules/preact/LICENSE', 'utf8')}*/` },
  });
  return filesOf(metafile);
}

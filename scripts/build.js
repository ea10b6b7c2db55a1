// Brings dist and the generated files up to date. With --types it also checks types and writes the declarations.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import path from 'node:path';
import { bundleCommand, bundleConsole } from './build/bundle.js';
import {
  exchangeInputs,
  writeAnswerSchemas,
  writeDictionaries,
  writeExchangeDictionaries,
  writeFileSchemas,
} from './build/generate.js';
import { runIfStale } from './build/stamps.js';
import { sourceFiles, transpile } from './build/transpile.js';

process.chdir(path.join(import.meta.dirname, '..'));

await runIfStale(transpile, sourceFiles());
// The bundlers work in esbuild's own process, so they run beside the generators.
await Promise.all(
  [bundleCommand, bundleConsole, writeDictionaries, writeFileSchemas, writeAnswerSchemas].map((step) =>
    runIfStale(step),
  ),
);
await runIfStale(writeExchangeDictionaries, exchangeInputs());

if (process.argv.includes('--types')) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  process.exitCode = spawnSync(process.execPath, [tsc, '--emitDeclarationOnly'], { stdio: 'inherit' }).status ?? 1;
}

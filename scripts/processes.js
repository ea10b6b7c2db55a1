// Starts venues and compiles peers, for the scripts and the tests that need a process of their own.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export const ROOT = path.join(import.meta.dirname, '..');
export const MAIN = path.join(ROOT, 'dist/cli/main.js');
export const DICTIONARY = path.join(ROOT, 'fix-dictionaries/FIX44-fixvenue.xml');

const children = new Set();
const scratchRoot = mkdtempSync(path.join(tmpdir(), 'fixvenue-'));
process.on('exit', () => {
  for (const child of children) child.kill('SIGKILL');
  rmSync(scratchRoot, { recursive: true, force: true });
});

/** An empty folder that goes when this process does. */
export const scratch = () => mkdtempSync(path.join(scratchRoot, 'x'));

/** A child process that cannot outlive this one. `stop` resolves to its exit code. */
export function launch(command, args, options) {
  const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'pipe'], ...options });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (data) => (output[name] += data));
  children.add(child);
  const exited = once(child, 'close').then(([code]) => (children.delete(child), code));
  const stop = (signal = 'SIGTERM') => (child.kill(signal), exited);
  const until = async (isReady) => {
    while (!isReady()) {
      if (!children.has(child)) throw new Error(`${command} ended early: ${output.stderr}`);
      await sleep(10);
    }
  };
  return { pid: child.pid, stdin: child.stdin, output, exited, stop, until };
}

/** Runs `fixvenue serve` on free ports, with `settings` or else the default ones. */
export async function serve(settings, ...flags) {
  const folder = scratch();
  const [config, ready] = ['venue.json', 'ready.json'].map((name) => path.join(folder, name));
  if (settings) writeFileSync(config, JSON.stringify(settings));
  const args = [
    ...(settings ? ['--config', config] : []),
    '--fix-port',
    '0',
    '--http-port',
    '0',
    '--ready-file',
    ready,
  ];
  const venue = launch(process.execPath, [MAIN, 'serve', ...args, ...flags]);
  await venue.until(() => existsSync(ready));
  return { ...venue, ...JSON.parse(readFileSync(ready, 'utf8')) };
}

/** Compiles one C++ file of this project, and returns the program's path. */
export function compile(source, ...flags) {
  const program = path.join(scratch(), path.basename(source, '.cpp'));
  execFileSync('g++', ['-o', program, path.join(ROOT, source), ...flags], { stdio: 'inherit' });
  return program;
}

/** QuickFIX 1.15's headers use exception specifications, which C++17 removed. */
export const QUICKFIX_FLAGS = ['-std=c++14', '-w', '-lquickfix', '-lpthread'];

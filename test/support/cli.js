import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { launch, MAIN, scratch } from '../../scripts/processes.js';

/** A new folder that holds `files`, by relative path. */
export function folderWith(files) {
  const folder = scratch();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), content);
  }
  return folder;
}

/** Runs the command in `cwd`. Durations in its output are blanked. */
export async function fixvenue(cwd, ...args) {
  const command = launch(process.execPath, [MAIN, ...args], { cwd });
  const code = await command.exited;
  return { code, stdout: command.output.stdout.replace(/ \(\d+ ms\)/g, ''), stderr: command.output.stderr };
}

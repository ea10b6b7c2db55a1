import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { MAIN, ROOT } from '../../../scripts/processes.js';

export const NODE = `"${process.execPath}"`;
export const BROKER = `${NODE} "${MAIN}" broker`;
export const lastLine = (text) => text.trim().split('\n').at(-1);

/** A profile's line that leaves out the two suites that take a minute. */
export const SKIP_LONG = 'skip: [{ case: age, reason: slow }, { case: endurance, reason: slow }]';

/** The value for `--cases` that runs these built-in cases, in this order. */
export const builtIn = (...names) => names.map((name) => path.join(ROOT, `sessions/certification/${name}.fix`)).join();

/** The message and the details of each failure in `r.json`, without the line that shows a FIX message. */
export function failuresIn(folder) {
  const { results } = JSON.parse(readFileSync(path.join(folder, 'r.json'), 'utf8'));
  return results.flatMap(({ failure }) =>
    failure ? [[failure.message, ...failure.details.filter((line) => !line.startsWith('See message'))]] : [],
  );
}

/** A killed process may linger unreaped, which is no longer running. */
export function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return !existsSync('/proc') || !/^\d+ \(.*\) Z/.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

/** The command for a reference OMS that `patch` has changed. The patch is code that can use `FixSession` and `Broker`. */
export function patchedBroker(folder, patch, flags = {}) {
  const url = (name) => pathToFileURL(path.join(ROOT, `dist/${name}.js`));
  const file = path.join(folder, 'patched.mjs');
  // The bundled command has its own copy of the OMS, so the compiled one is started directly.
  writeFileSync(
    file,
    `import { broker } from '${url('cli/broker')}';
import { Broker } from '${url('testing/reference-oms/broker')}';
import { FixSession } from '${url('testing/reference-oms/session')}';
${patch}
await broker(${JSON.stringify(flags)});`,
  );
  return `${NODE} "${file}"`;
}

/** The command for a reference OMS that adds a field to its orders. */
export function brokerAdding(folder, field) {
  return patchedBroker(
    folder,
    `const { send } = FixSession.prototype;
FixSession.prototype.send = function (type, body) { send.call(this, type, type === 'D' ? [...body, ${JSON.stringify(field.split('='))}] : body); };`,
  );
}

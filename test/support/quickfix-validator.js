// Needs g++ and libquickfix-dev.
import { execFileSync } from 'node:child_process';
import { compile, QUICKFIX_FLAGS } from '../../scripts/processes.js';
import { bytesOf } from './wire.js';

let program;

/**
 * What QuickFIX C++ holds against `messages` under the dictionary in that file: `{ message, complaint }` for each invalid
 * one. A message has one character for each byte, and | or SOH between its fields. FIX 5.0 also needs the FIXT
 * dictionary, in `transportPath`.
 */
export function quickFixComplaints(dictionaryPath, messages, transportPath = dictionaryPath) {
  const broken = messages.find((message) => message.includes('\n'));
  if (broken) throw new Error(`The validator reads one message a line, so it cannot take ${JSON.stringify(broken)}`);
  program ??= compile('test/interop/validator.cpp', ...QUICKFIX_FLAGS);
  // Where a message has SOH, a | is part of a value.
  const lines = messages.map((message) =>
    message.includes('\x01') ? Buffer.from(`${message}\n`, 'latin1') : bytesOf(`${message}\n`),
  );
  const output = execFileSync(program, [dictionaryPath, transportPath], {
    input: Buffer.concat(lines),
    encoding: 'latin1',
    maxBuffer: Infinity,
  });
  return [...output.matchAll(/^(\d+) (.*)$/gm)].map(([, line, complaint]) => ({
    message: messages[line - 1].replaceAll('\x01', '|'),
    complaint,
  }));
}

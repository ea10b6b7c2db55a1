import { once } from 'node:events';
import { builtInDictionary } from '../fix/dictionary/built-in.js';
import type { Pair } from '../fix/pairs.js';
import { decodeMessage } from '../logs/decoding.js';
import { readLog } from '../logs/scanner.js';
import { scriptFromLog } from '../logs/to-script.js';
import { InputError } from '../settings/input-error.js';

export interface DecodeFlags {
  readonly script?: boolean;
  readonly house?: string;
}

export async function decode(named: string | undefined, flags: DecodeFlags): Promise<void> {
  const file = named === '-' ? undefined : named;
  if (named === undefined && process.stdin.isTTY) throw new InputError('Name a log file, or pipe one in.');
  const dictionary = builtInDictionary();
  const messages: (readonly Pair[])[] = [];
  for await (const batch of readLog(dictionary, file)) {
    if (flags.script) for (const { pairs } of batch) messages.push(pairs);
    else if (!(await write(batch.map((message) => decodeMessage(dictionary, message)).join('')))) return;
  }
  if (flags.script) await write(scriptFromLog(messages, flags.house === undefined ? undefined : { mode: flags.house }));
}

/** Waits for a slow reader. False once the reader has gone. */
async function write(text: string): Promise<boolean> {
  const { stdout } = process;
  if (stdout.write(text)) return true;
  return (
    !stdout.errored &&
    once(stdout, 'drain').then(
      () => true,
      () => false,
    )
  );
}

import { once } from 'node:events';
import { InputError } from '../common/input-error.js';
import { printable } from '../common/text.js';
import { builtInDictionary } from '../fix/dictionary/built-in.js';
import { decodeMessage } from '../testing/logs/decoding.js';
import { LogReader } from '../testing/logs/log-reader.js';
import { formatNote, type Note } from '../testing/logs/notes.js';
import { UNREADABLE } from '../testing/logs/scanner.js';
import { surveyWhole } from '../testing/logs/survey.js';
import { scriptFromSessions } from '../testing/logs/to-script.js';
import { ExchangeFinder } from '../venue/settings/session-exchanges.js';

export interface DecodeFlags {
  readonly script?: boolean;
  readonly house?: string;
  readonly exchange?: string;
}

export async function decode(named: string | undefined, flags: DecodeFlags): Promise<void> {
  const file = named === '-' ? undefined : named;
  if (named === undefined && process.stdin.isTTY) throw new InputError('Name a log file, or pipe one in.');
  const exchange = new ExchangeFinder().of(flags);
  const dictionary = builtInDictionary();
  const reader = new LogReader(dictionary, file);
  const tell = (notes: readonly Note[]): void => {
    for (const note of notes) console.error(printable(formatNote(reader.name, note)));
  };
  if (flags.script) {
    const log = await surveyWhole(dictionary, reader);
    tell(log.notes);
    const { script, isEmpty, notes } = scriptFromSessions(
      log.sessions,
      flags.house === undefined ? undefined : { mode: flags.house },
      exchange,
    );
    tell(notes);
    if (isEmpty)
      throw new InputError(
        `${reader.name}: there is nothing to replay. The log has no order or other request from a client.`,
      );
    await write(script);
    return;
  }
  for await (const batch of reader.batches()) {
    const decoded = batch.map((item) => (item === UNREADABLE ? '' : decodeMessage(item, exchange)));
    if (!(await write(decoded.join('')))) return;
  }
  tell(reader.notes());
}

/** Writes to standard output, waiting if the reader is slow. Returns false once the reader has closed the pipe. */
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

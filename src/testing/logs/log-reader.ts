import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import { fileKindOf, KIND_SAMPLE_LENGTH, nameOfKind } from '../../common/file-kind.js';
import { causeOf, InputError } from '../../common/input-error.js';
import { fromWire } from '../../common/text.js';
import { versionWith } from '../../fix/dialect/versions.js';
import type { Dictionary } from '../../fix/dictionary/dictionary.js';
import { Tag } from '../../fix/tags.js';
import { CaptureReader } from './capture/capture-reader.js';
import { openLog } from './log-text.js';
import { PlaceTally, ShortList, type Note } from './notes.js';
import { Places } from './place.js';
import { isTruncated, Scanner, UNREADABLE, type LoggedMessage, type LogItem } from './scanner.js';

/** Reads a file, or standard input, in constant memory, and notes what it could not read. */
export class LogReader {
  readonly name: string;
  messageCount = 0;
  private readonly unreadable = new PlaceTally();
  private readonly truncated = new PlaceTally();
  private readonly otherVersions = new ShortList();
  private hasKnownVersion = false;
  private isGzipTruncated = false;
  private readonly places = new Places();
  private capture: CaptureReader | undefined;
  /** The start of a text, which may show that the file is no log. */
  private sample = '';

  constructor(
    private readonly dictionary: Dictionary,
    private readonly file: string | undefined,
    /** The log itself, if it is in memory. `file` is then only its name. */
    private readonly content?: Buffer,
  ) {
    this.name = file ?? 'standard input';
  }

  /** The log's messages, a batch at a time. Throws an InputError when there is none. */
  async *batches(): AsyncGenerator<LogItem[]> {
    try {
      for await (const batch of this.read()) {
        for (const item of batch) if (item !== UNREADABLE) this.count(item);
        yield batch;
      }
    } catch (error) {
      throw new InputError(`${this.name}: cannot be read: ${causeOf(error)}.`);
    }
    if (this.messageCount === 0) throw new InputError(`${this.name}: holds no FIX message. ${this.whyEmpty()}`);
  }

  /** The notes on what has been read so far. */
  notes(): Note[] {
    const truncation = [
      ...(this.isGzipTruncated ? ['The gzip data is truncated, so the end of the log is missing.'] : []),
      ...(this.capture?.file.endsMidRecord ? ['The capture file stops inside a packet.'] : []),
      ...(this.truncated.count > 0 ? [`The log holds only the start of ${this.truncated.describe('message')}.`] : []),
    ];
    return [
      ...this.unreadable.notes('unreadable', 'place', (counted) => `Could not read "8=FIX" in ${counted}.`),
      ...(truncation.length > 0 ? [{ kind: 'truncated', text: truncation.join(' ') } as const] : []),
      ...(this.capture?.notes() ?? []),
      ...this.otherVersions.notes(
        'version',
        (listed) =>
          `${this.hasKnownVersion ? 'Part of the log' : 'The log'} is ${listed}. Only FIX 4.2, FIX 4.4 and FIXT.1.1 are supported, so those messages get FIX 4.4's names and no dictionary check.`,
      ),
    ];
  }

  private async *read(): AsyncGenerator<LogItem[]> {
    const { file, content } = this;
    const source = content ? Readable.from([content]) : file === undefined ? process.stdin : createReadStream(file);
    const log = await openLog(source, () => (this.isGzipTruncated = true));
    if ('capture' in log) {
      this.capture = new CaptureReader(this.places, (found) => this.newScanner(found, true));
      yield* this.capture.batches(log.capture);
      return;
    }
    const found: LogItem[] = [];
    const scanner = this.newScanner(found, false);
    const scan = (text: string, isLast: boolean): LogItem[] => {
      for (const message of scanner.push(text, isLast)) found.push(message);
      return found.splice(0);
    };
    for await (const text of log.text) {
      this.sample += text.slice(0, KIND_SAMPLE_LENGTH - this.sample.length);
      yield scan(text, false);
    }
    yield scan('', true);
  }

  private newScanner(found: LogItem[], isWire: boolean): Scanner {
    const onUnreadable = (line: number): void => {
      this.unreadable.add(this.places.of(line));
      found.push(UNREADABLE);
    };
    return new Scanner(this.dictionary, onUnreadable, this.places, isWire);
  }

  private count(message: LoggedMessage): void {
    this.messageCount++;
    if (isTruncated(message)) this.truncated.add(message.place);
    const [tag, version = ''] = message.pairs[0] ?? [];
    if (tag !== Tag.BeginString) return;
    if (versionWith(version)) this.hasKnownVersion = true;
    else this.otherVersions.add(version);
  }

  private whyEmpty(): string {
    if (this.isGzipTruncated) return 'Its gzip data is truncated.';
    if (this.capture) return this.capture.whyEmpty();
    const kind = fileKindOf(fromWire(this.sample));
    if (kind) return `It is ${nameOfKind(kind)}, not a log of messages.`;
    return this.unreadable.count > 0
      ? `Could not read "8=FIX" in ${this.unreadable.describe('place')}. A message needs a delimiter, such as SOH or |, between its fields.`
      : 'A message starts with 8=FIX or 35=, and has a delimiter, such as SOH or |, between its fields.';
  }
}

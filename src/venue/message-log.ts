import { appendFileSync, mkdirSync } from 'node:fs';
import path from 'node:path';
import { causeOf, InputError } from '../common/input-error.js';
import { framePairs, splitPairs, type Pair } from '../fix/codec/pairs.js';
import { formatTimestamp } from '../fix/codec/time.js';
import { versionWith } from '../fix/dialect/versions.js';
import type { Dictionary } from '../fix/dictionary/dictionary.js';
import type { Log } from '../fix/session/host.js';
import { BEGIN_STRING } from '../fix/tags.js';
import type { Exchange } from '../gateway/exchange/exchange.js';
import { maskedOn } from '../gateway/exchange/names.js';

// eslint-disable-next-line no-control-regex -- SOH is the delimiter
const NEEDS_CARE = /[\r\n]|\x010*(?:554|925|91|96)=/;

/** Writes each session's messages to a file, with the same file name and format as QuickFIX's FileLog. */
export class MessageLog {
  private readonly unwritten = new Map<string, string>();
  /** The CompID that each session sends to. It is kept, because a reset removes sessions before they are written. */
  private readonly venueCompIds = new Map<string, string>();
  /** The BeginString of each session's latest message, which is part of its file's name. */
  private readonly beginStrings = new Map<string, string>();
  private failed = false;

  constructor(
    private readonly folder: string,
    private readonly venueCompIdOf: (compId: string) => string,
    private readonly dictionary: Dictionary,
    private readonly log: Log,
  ) {
    try {
      mkdirSync(folder, { recursive: true });
    } catch (error) {
      throw new InputError(`${folder}: cannot hold the message log: ${causeOf(error)}.`);
    }
  }

  record(compId: string, bytes: Buffer, now: number, exchange?: Exchange): void {
    const version = versionWith(bytes.toString('latin1', 2, bytes.indexOf(1)));
    if (version) this.beginStrings.set(compId, version.beginString);
    if (!this.unwritten.has(compId)) this.venueCompIds.set(compId, this.venueCompIdOf(compId));
    const line = logLine(this.dictionary, bytes, now, exchange);
    this.unwritten.set(compId, (this.unwritten.get(compId) ?? '') + line);
  }

  flush(): void {
    for (const [compId, lines] of this.unwritten) {
      const session = [this.beginStrings.get(compId) ?? BEGIN_STRING, this.venueCompIds.get(compId) ?? '', compId]
        .map(encodeURIComponent)
        .join('-');
      const file = path.join(this.folder, `${session}.messages.current.log`);
      try {
        appendFileSync(file, lines, 'latin1');
        this.failed = false;
      } catch (error) {
        if (!this.failed) this.log.error(`Messages are missing from ${file}: ${causeOf(error)}`);
        this.failed = true;
      }
    }
    this.unwritten.clear();
  }
}

/**
 * Formats one log line. If it masks a secret or removes a line break, it recalculates the lengths and checksum so that
 * the message still parses.
 */
export function logLine(dictionary: Dictionary, bytes: Buffer, at: number, exchange?: Exchange): string {
  let text = bytes.toString('latin1');
  if (NEEDS_CARE.test(text)) {
    const pairs = maskedOn(exchange, splitPairs(dictionary, text)).map(([tag, value]): Pair => [
      tag,
      value.replace(/[\r\n]/g, ' '),
    ]);
    text = framePairs(pairs.slice(2, -1), pairs[0]?.[1]);
  }
  return `${formatTimestamp(at)} : ${text}\n`;
}

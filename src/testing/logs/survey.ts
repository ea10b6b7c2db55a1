import { getHeapStatistics } from 'node:v8';
import { InputError } from '../../common/input-error.js';
import type { Dictionary } from '../../fix/dictionary/dictionary.js';
import { entryOf, type Entry } from './entry.js';
import { findSessions } from './find-sessions.js';
import type { LogReader } from './log-reader.js';
import type { Note } from './notes.js';
import { isTruncated, UNREADABLE, type LogItem } from './scanner.js';
import type { LoggedSession } from './session.js';
import { SurveyNotes } from './survey-notes.js';

const HEAP_BYTES = getHeapStatistics().heap_size_limit;
const MAX_PART_BYTES = Math.min(128 * 2 ** 20, HEAP_BYTES / 4);
const BLOCKS_IN_A_PART = 16;
/** A part starts with this many blocks of the previous part, so that its first messages have a history. */
const BLOCKS_OF_HISTORY = 3;

/** A generous estimate of the memory that auditing or replaying one message takes. */
const bytesFor = (entry: Entry | undefined): number => (entry ? 800 + 3 * entry.wire.length : 32);

/** Consecutive messages of a log, sorted into sessions. Most logs are a single part. */
export interface LogPart {
  readonly sessions: readonly LoggedSession[];
  /** The entries to report on. The others give only context, and belong to the previous or the next part. */
  readonly own: readonly Entry[];
  /** Whether a message may be missing because it could not be read, or because it is in an earlier part. */
  readonly isIncomplete: boolean;
}

interface Block {
  readonly entries: Entry[];
  /** The indexes of what could not be read whole. */
  readonly unreadable: number[];
  bytes: number;
}

/**
 * Gathers a log into parts. What a gap or a SubID means depends on later messages, so a whole part is held in memory.
 * The parts of a long log overlap, which keeps memory bounded.
 */
export class Survey {
  private blocks: Block[] = [];
  /** How many of the first blocks were reported on by the previous part. */
  private history = 0;
  private count = 0;
  private readonly found = new SurveyNotes();

  constructor(
    private readonly dictionary: Dictionary,
    private readonly partBytes = MAX_PART_BYTES,
  ) {}

  /** Returns a part each time that one is full. */
  add(item: LogItem): LogPart | undefined {
    let block = this.blocks.at(-1);
    let part: LogPart | undefined;
    if (!block || block.bytes >= this.partBytes / BLOCKS_IN_A_PART) {
      if (this.blocks.length === BLOCKS_IN_A_PART) part = this.takeFullPart();
      this.blocks.push((block = { entries: [], unreadable: [], bytes: 0 }));
    }
    const index = this.count++;
    if (item === UNREADABLE || isTruncated(item)) block.unreadable.push(index);
    else if (item.framing === 'printed') this.found.printedCheckSums.add(item.place);
    const entry = item === UNREADABLE ? undefined : entryOf(this.dictionary, item, index);
    if (entry) block.entries.push(entry);
    block.bytes += bytesFor(entry);
    return part;
  }

  /** The last part. */
  finish(): LogPart {
    return this.partUpTo(this.blocks.length);
  }

  notes(): Note[] {
    return this.found.notes();
  }

  /** The last block is left to the next part, because the answers to its messages have not been read yet. */
  private takeFullPart(): LogPart {
    const part = this.partUpTo(BLOCKS_IN_A_PART - 1);
    this.blocks = this.blocks.slice(-1 - BLOCKS_OF_HISTORY);
    this.history = BLOCKS_OF_HISTORY;
    this.found.seeOverlap(entriesOf(this.blocks.slice(0, BLOCKS_OF_HISTORY)).length);
    return part;
  }

  private partUpTo(end: number): LogPart {
    const unreadable = this.blocks.flatMap((block) => block.unreadable);
    const own = entriesOf(this.blocks.slice(this.history, end));
    const found = findSessions(entriesOf(this.blocks), unreadable);
    this.found.see(found, own);
    return { sessions: found.splits.flat(), own, isIncomplete: unreadable.length > 0 || this.history > 0 };
  }
}

const entriesOf = (blocks: readonly Block[]): Entry[] => blocks.flatMap(({ entries }) => entries);

/** Reads a log as a single part, because a script needs all of it. Throws an InputError when it does not fit in memory. */
export async function surveyWhole(
  dictionary: Dictionary,
  reader: LogReader,
): Promise<{ sessions: readonly LoggedSession[]; notes: Note[] }> {
  const survey = new Survey(dictionary, HEAP_BYTES / 2);
  for await (const batch of reader.batches())
    if (batch.some((item) => survey.add(item)))
      throw new InputError(
        `${reader.name}: is too large for one script. Split it by session or by day, or give Node more memory with NODE_OPTIONS=--max-old-space-size=MEGABYTES.`,
      );
  return { sessions: survey.finish().sessions, notes: [...reader.notes(), ...survey.notes()] };
}

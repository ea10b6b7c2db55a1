import { MsgType } from '../../fix/tags.js';
import { countUpTo, UNKNOWN_COMP_ID, type Entry } from './entry.js';
import { explainGaps } from './gaps.js';
import { findSequences, inNumberOrder, unnumbered, type Sequence } from './sequences.js';

const REPORTS: readonly string[] = [MsgType.ExecutionReport, MsgType.OrderCancelReject];

/** What a log holds of one FIX session. */
export class LoggedSession {
  readonly sequences: readonly Sequence[];
  readonly hasCompIds: boolean;
  readonly isOneDirection: boolean;
  /** By direction: whether its Heartbeats look filtered out. */
  readonly isFiltered: readonly [boolean, boolean];

  /** `entries` are in the order logged, without copies. `unreadable` holds the indexes of what could not be read. */
  constructor(
    readonly version: string,
    readonly entries: readonly Entry[],
    unreadable: readonly number[],
  ) {
    for (const entry of entries) entry.clearMarks();
    const [first] = entries;
    this.hasCompIds = first?.sender !== UNKNOWN_COMP_ID && first?.target !== UNKNOWN_COMP_ID;
    this.isOneDirection = this.hasCompIds && entries.every(({ direction }) => direction === first?.direction);
    this.sequences = findSequences(entries, unreadable);
    this.isFiltered = explainGaps(entries, this.sequences, unreadable, this.isOneDirection);
    let unreadableBefore = 0;
    for (const entry of entries) {
      const count = countUpTo(unreadable, entry.index);
      entry.followsUnreadable = count > unreadableBefore;
      unreadableBefore = count;
    }
  }

  /** Each message once, as the client saw things: its requests when it sent them, and reports when it could read them. */
  inClientOrder(): Entry[] {
    const venue = this.entries.find(({ msgType }) => REPORTS.includes(msgType))?.direction;
    const placed = this.sequences.flatMap((sequence) =>
      inNumberOrder(sequence, sequence.direction === venue ? 'asReceived' : 'asSent'),
    );
    return [...placed, ...unnumbered(this.entries)].sort((a, b) => a.at - b.at).map(({ entry }) => entry);
  }
}

import { MsgType, SESSION_MSG_TYPES, Tag } from '../../fix/tags.js';
import { countUpTo, opposite, type Direction, type Entry } from './entry.js';

const DAY_MS = 86_400_000;

/** The messages of one direction from one reset of its numbers to the next, in the order logged. */
export interface Sequence {
  readonly direction: Direction;
  readonly entries: readonly Entry[];
}

/** A SequenceReset that is no GapFill. Its own MsgSeqNum means nothing. */
export const isHardReset = (entry: Entry): boolean =>
  entry.msgType === MsgType.SequenceReset && entry.field(Tag.GapFillFlag) !== 'Y';

/**
 * Splits a session where its numbers start again, and marks the entries that restart or are late. `unreadable` holds
 * the indexes of what could not be read.
 */
export function findSequences(entries: readonly Entry[], unreadable: readonly number[]): Sequence[] {
  const numbered = entries.filter(({ seqNum }) => !Number.isNaN(seqNum));
  const hidesLogons = !entries.some(({ msgType }) => SESSION_MSG_TYPES.includes(msgType));
  const drops = findDrops(numbered);
  const sequences: Sequence[] = [];
  for (const direction of [0, 1] as const) {
    let current: Entry[] = [];
    let used = new Set<number>();
    let top: Entry | undefined;
    for (const entry of numbered) {
      if (entry.direction !== direction) continue;
      const isNew = isFirstSending(entry);
      if (top && isNew && entry.seqNum <= top.seqNum) {
        const mayHideLogon = hidesLogons || countUpTo(unreadable, entry.index) > countUpTo(unreadable, top.index);
        const isNextDay = Math.floor(entry.sentAt / DAY_MS) > Math.floor(top.sentAt / DAY_MS);
        entry.restarts = mayHideLogon && (isNextDay || drops.has(entry));
        entry.isLate = !used.has(entry.seqNum) && entry.sentAt < top.sentAt;
      }
      if (entry.isLogon && entry.seqNum === 1) entry.restarts = true;
      if (entry.restarts || current.length === 0) {
        [current, used, top] = [[], new Set(), undefined];
        sequences.push({ direction, entries: current });
      }
      current.push(entry);
      if (!isNew) continue;
      used.add(entry.seqNum);
      if (!top || entry.seqNum > top.seqNum) top = entry;
    }
  }
  return sequences;
}

function isFirstSending(entry: Entry): boolean {
  return !entry.isPossDup && entry.condition === 'sound' && !isHardReset(entry);
}

/** The messages whose number drops at the same time as that of the other direction, which is how a reset looks. */
function findDrops(entries: readonly Entry[]): Set<Entry> {
  const drops = new Set<Entry>();
  const last: (Entry | undefined)[] = [];
  const waiting: (Entry | undefined)[] = [];
  for (const entry of entries.filter(isFirstSending)) {
    const { direction } = entry;
    const other = waiting[opposite(direction)];
    const hasDropped = entry.seqNum <= (last[direction]?.seqNum ?? 0);
    waiting[opposite(direction)] = undefined;
    if (hasDropped && other) drops.add(entry).add(other);
    else if (hasDropped) waiting[direction] = entry;
    last[direction] = entry;
  }
  return drops;
}

export interface Placed {
  readonly entry: Entry;
  /** The index in the log at which the message takes effect. */
  readonly at: number;
}

/**
 * One message for each number of a sequence, in the order of the numbers. When a resend fills a gap, `asSent` moves the
 * resend back to the gap, and `asReceived` makes the messages behind the gap wait for the resend. Nothing waits for a
 * number that never comes.
 */
export function inNumberOrder({ entries }: Sequence, timing: 'asSent' | 'asReceived'): Placed[] {
  const byNumber = new Map<number, Entry>();
  for (const entry of entries) {
    if (entry.msgType === MsgType.SequenceReset) continue;
    const first = byNumber.get(entry.seqNum);
    if (!first || (first.condition !== 'sound' && entry.condition === 'sound')) byNumber.set(entry.seqNum, entry);
  }
  const ascending = [...byNumber.values()].sort((a, b) => a.seqNum - b.seqNum);
  if (timing === 'asReceived') {
    let at = 0;
    return ascending.map((entry) => ({ entry, at: (at = Math.max(at, entry.index)) }));
  }
  let at = Infinity;
  return ascending
    .reverse()
    .map((entry) => ({ entry, at: (at = Math.min(at, entry.index)) }))
    .reverse();
}

/** The messages that have no MsgSeqNum, which stay where they were logged. */
export function unnumbered(entries: readonly Entry[]): Placed[] {
  return entries.filter(({ seqNum }) => Number.isNaN(seqNum)).map((entry) => ({ entry, at: entry.index }));
}

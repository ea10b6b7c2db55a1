import { MsgType, Tag } from '../../fix/tags.js';
import { countUpTo, opposite, type Direction, type Entry, type SeqRange } from './entry.js';
import { isHardReset, type Sequence } from './sequences.js';

const USUAL_HEARTBEAT_MS = 30_000;
/** A timer may fire a little early, and SendingTime may be rounded to the second. */
const TIMER_SLACK = 0.8;

/** Numbers of one sequence for which the log has no sound message and no GapFill. */
interface SequenceGap {
  readonly range: SeqRange;
  /** The first message with a higher number, and the one that its sender sent before it. */
  readonly after: Entry;
  readonly before: Entry;
  /** How many of the numbers are not even on a garbled or a truncated message. */
  readonly unseen: number;
  readonly isAskedFor: boolean;
  /** Whether enough unreadable text stands in the gap to have held its messages. */
  readonly isUnreadable: boolean;
}

/**
 * Decides which of a session's gaps are the log's and not a party's, and marks the entries behind them. Returns, by
 * direction, whether Heartbeats look filtered out.
 */
export function explainGaps(
  entries: readonly Entry[],
  sequences: readonly Sequence[],
  unreadable: readonly number[],
  isOneDirection: boolean,
): [boolean, boolean] {
  const requests = [requestsTo(0, entries), requestsTo(1, entries)] as const;
  const gaps = sequences.flatMap((sequence) => findGaps(sequence, requests[sequence.direction], unreadable));
  const unexplained = gaps.filter((gap) => gap.unseen > 0 && !gap.isAskedFor && !gap.isUnreadable);
  const isFiltered = filteredDirections(entries, unexplained, isOneDirection);
  for (const { range, after, unseen, isAskedFor, isUnreadable } of gaps) {
    const heldHeartbeats = isFiltered[after.direction] && !isAskedFor;
    if (isOneDirection || isUnreadable || heldHeartbeats) (after.excusedGaps ??= []).push(range);
    if (unseen > 0 && (isUnreadable || !heldHeartbeats)) after.followsLoss = true;
  }
  for (const sequence of sequences) markLossesBeforeStart(sequence);
  return isFiltered;
}

/** A log that starts in mid-sequence may hold resends of some older messages, and lack those between them. */
function markLossesBeforeStart({ entries }: Sequence): void {
  const start = entries.find(({ condition, isPossDup }) => condition === 'sound' && !isPossDup)?.seqNum ?? Infinity;
  const early = entries.filter(({ seqNum }) => seqNum <= start).sort((a, b) => a.seqNum - b.seqNum);
  const ends = new Set(missingRanges(early).map(([, to]) => to));
  for (const entry of early) if (ends.has(entry.seqNum)) entry.followsLoss = true;
}

/** Finds the first ResendRequest after an index. */
type NextRequest = (index: number) => Entry | undefined;

function requestsTo(direction: Direction, entries: readonly Entry[]): NextRequest {
  const requests = entries.filter((entry) => entry.direction !== direction && entry.msgType === MsgType.ResendRequest);
  const indexes = requests.map(({ index }) => index);
  return (index) => requests[countUpTo(indexes, index)];
}

function findGaps({ entries }: Sequence, nextRequest: NextRequest, unreadable: readonly number[]): SequenceGap[] {
  const sound = entries.filter(({ condition }) => condition === 'sound');
  const start = sound.findIndex(({ isPossDup }) => !isPossDup);
  const counted = start < 0 ? [] : sound.slice(start);
  const damaged = [...new Set(entries.flatMap(({ condition, seqNum }) => (condition === 'sound' ? [] : seqNum)))];
  damaged.sort((a, b) => a - b);
  const gaps: SequenceGap[] = [];
  let at = 0;
  for (const range of missingRanges(counted)) {
    const [from, to] = range;
    while ((counted[at]?.seqNum ?? Infinity) < to) at++;
    const [before, after] = [counted[at - 1], counted[at]];
    if (!before || !after) break;
    const request = nextRequest(before.index);
    const [begin = 0, end = 0] = [Tag.BeginSeqNo, Tag.EndSeqNo].map((tag) => Number(request?.field(tag)));
    const unseen = to - from - (countUpTo(damaged, to - 1) - countUpTo(damaged, from - 1));
    const unreadableCount = countUpTo(unreadable, after.index) - countUpTo(unreadable, before.index);
    gaps.push({
      range,
      before,
      after,
      unseen,
      isAskedFor: begin < to && (end === 0 || end >= from),
      isUnreadable: after.followsHole || unreadableCount >= to - from,
    });
  }
  return gaps;
}

/** The numbers above the first message's that no message carries or skips, in ascending order. */
function missingRanges(entries: readonly Entry[]): SeqRange[] {
  const covered = entries.map((entry): SeqRange => {
    const newSeqNo = entry.msgType === MsgType.SequenceReset ? Number(entry.field(Tag.NewSeqNo)) || 0 : 0;
    return isHardReset(entry) ? [0, newSeqNo] : [entry.seqNum, Math.max(entry.seqNum + 1, newSeqNo)];
  });
  const missing: SeqRange[] = [];
  let next = entries[0]?.seqNum ?? 0;
  for (const [from, to] of covered.sort(([a], [b]) => a - b)) {
    if (from > next) missing.push([next, from]);
    next = Math.max(next, to);
  }
  return missing;
}

/** A direction looks filtered if it has no Heartbeat, and Heartbeats could account for the gaps that nobody asked about. */
function filteredDirections(
  entries: readonly Entry[],
  gaps: readonly SequenceGap[],
  isOneDirection: boolean,
): [boolean, boolean] {
  if (gaps.length === 0) return [false, false];
  const count = (direction: Direction, msgType: string, hasTestReqId: boolean): number =>
    entries.filter(
      (entry) =>
        entry.direction === direction &&
        entry.msgType === msgType &&
        (entry.field(Tag.TestReqID) !== undefined) === hasTestReqId,
    ).length;
  const heartbeats = [count(0, MsgType.Heartbeat, false), count(1, MsgType.Heartbeat, false)];
  const heartBtInt = Number(entries.find(({ isLogon }) => isLogon)?.field(Tag.HeartBtInt)) * 1000;
  const beatsBetween = (first: Entry | undefined, last: Entry | undefined): number =>
    ((last?.sentAt ?? NaN) - (first?.sentAt ?? NaN)) / ((heartBtInt || USUAL_HEARTBEAT_MS) * TIMER_SLACK);
  const [gaps0, gaps1] = [0, 1].map((direction) => gaps.filter(({ after }) => after.direction === direction));
  const excess = (direction: Direction, own: readonly SequenceGap[] = []): number =>
    own.reduce((sum, { unseen }) => sum + unseen, 0) -
    (count(opposite(direction), MsgType.TestRequest, true) - count(direction, MsgType.Heartbeat, true));

  if (heartbeats.every((total) => total === 0)) {
    // Two parties do not both ignore gaps. Some engines send Heartbeats on a fixed timer, even between other messages.
    const isCertainlyReal =
      !isOneDirection &&
      !Number.isNaN(heartBtInt) &&
      (gaps0?.length === 0 || gaps1?.length === 0) &&
      excess(gaps0?.length ? 0 : 1, gaps) > beatsBetween(entries[0], entries.at(-1));
    return [!isCertainlyReal, !isCertainlyReal];
  }
  // Some engines can leave out the Heartbeats of one direction only.
  const looksFiltered = (direction: Direction, own: readonly SequenceGap[] = []): boolean =>
    heartbeats[direction] === 0 &&
    own.length > 0 &&
    excess(direction, own) <= own.reduce((sum, { before, after }) => sum + Math.floor(beatsBetween(before, after)), 0);
  return [looksFiltered(0, gaps0), looksFiltered(1, gaps1)];
}

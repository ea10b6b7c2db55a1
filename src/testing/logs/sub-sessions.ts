import { MsgType, SESSION_MSG_TYPES, Tag } from '../../fix/tags.js';
import { opposite, SUB_ID_TAGS, type Entry } from './entry.js';

// A SubID or a LocationID may name a session, or only the trader who sent one message. The header does not say which,
// but the sequence numbers do: each way to split the messages is tried, and the one that numbers them best is taken.

/**
 * The penalty for each kind of break in the numbering. Starting in mid-sequence costs as much as a repeated number, so
 * a repeat is not mistaken for a new session.
 */
const COST = { gap: 1, repeat: 2, startInMidSequence: 2, logonOfAnotherSession: 3 } as const;
const MAX_SESSIONS = 1000;

interface Candidate {
  readonly entries: Entry[];
  /** By direction: the next MsgSeqNum, or 0 before the first message. */
  readonly next: [number, number];
  /** By direction: the IDs on the last Logon. */
  readonly logonIds: [string | undefined, string | undefined];
}

/** Splits the messages between two CompIDs into the sessions that their SubIDs and LocationIDs tell apart. */
export function splitBySubIds(entries: readonly Entry[]): (readonly Entry[])[] {
  const varying = varyingIds(entries);
  if (varying.length === 0) return [entries];
  const choices = varying.reduce<number[][]>((sets, id) => [...sets, ...sets.map((set) => [...set, id])], [[]]);
  let best = { cost: Infinity, sessions: [entries] };
  // The simplest split comes first, so that it wins a tie.
  for (const chosen of choices.sort((a, b) => a.length - b.length))
    for (const adoptsUnnamed of chosen.length > 0 ? [false, true] : [false])
      best = trySplit(entries, chosen, adoptsUnnamed, best.cost) ?? best;
  return best.sessions;
}

/** The IDs of the party that sends in direction 0, then those of the other party. */
function idsOf({ subIds, direction }: Entry): string[] {
  return direction === 0 ? subIds : [...subIds.slice(2), ...subIds.slice(0, 2)];
}

/** The places in `idsOf` whose value is not the same in every message. */
function varyingIds(entries: readonly Entry[]): number[] {
  const first = entries[0] ? idsOf(entries[0]) : [];
  const varying = new Set<number>();
  for (const entry of entries) for (const [at, id] of idsOf(entry).entries()) if (id !== first[at]) varying.add(at);
  return [...SUB_ID_TAGS.keys()].filter((at) => varying.has(at));
}

/**
 * Splits by the `chosen` IDs. With `adoptsUnnamed`, a message that has none of them joins a session that awaits its
 * number. Undefined when the split costs `limit` or more.
 */
function trySplit(
  entries: readonly Entry[],
  chosen: readonly number[],
  adoptsUnnamed: boolean,
  limit: number,
): { cost: number; sessions: Entry[][] } | undefined {
  const sessions = new Map<string, Candidate>();
  const owners = new Map<string | undefined, Candidate>();
  let cost = 0;
  for (const entry of entries) {
    const ids = chosen.length > 0 ? idsOf(entry).filter((_, at) => chosen.includes(at)) : [];
    const key = ids.join('\x01');
    const clOrdId = adoptsUnnamed ? entry.field(Tag.ClOrdID) : undefined;
    let session = sessions.get(key);
    if (adoptsUnnamed && ids.every((id) => id === ''))
      session = adopterOf(entry, [owners.get(clOrdId), session], sessions.values()) ?? session;
    else if (session && clOrdId !== undefined) owners.set(clOrdId, session);
    if (!session) sessions.set(key, (session = { entries: [], next: [0, 0], logonIds: [undefined, undefined] }));
    cost += append(session, entry);
    if (cost >= limit || sessions.size > MAX_SESSIONS) return undefined;
  }
  return { cost, sessions: [...sessions.values()].map((session) => session.entries) };
}

function adopterOf(
  { direction, seqNum, msgType }: Entry,
  preferred: readonly (Candidate | undefined)[],
  sessions: Iterable<Candidate>,
): Candidate | undefined {
  const awaitsIt = (session: Candidate | undefined): boolean =>
    session !== undefined &&
    (session.next[direction] || (session.logonIds[opposite(direction)] === undefined ? NaN : 1)) === seqNum;
  // Sessions often reach the same number together, and one with an unanswered order is about to get its report.
  const isIdle = ({ entries }: Candidate): boolean =>
    entries.at(-1)?.direction === direction || SESSION_MSG_TYPES.includes(entries.at(-1)?.msgType ?? '');
  const owner = preferred.find(awaitsIt);
  if (owner) return owner;
  const isSessionMessage = SESSION_MSG_TYPES.includes(msgType);
  let first: Candidate | undefined;
  for (const session of sessions) {
    if (!awaitsIt(session)) continue;
    if (isIdle(session) === isSessionMessage) return session;
    first ??= session;
  }
  return first;
}

/** Adds a message to a session, and returns what that costs. */
function append(session: Candidate, entry: Entry): number {
  const { direction, seqNum } = entry;
  const next = session.next[direction];
  session.entries.push(entry);
  if (entry.msgType === MsgType.SequenceReset)
    session.next[direction] = Math.max(next, Number(entry.field(Tag.NewSeqNo)) || 0);
  if (entry.isPossDup || entry.msgType === MsgType.SequenceReset || Number.isNaN(seqNum)) return 0;

  const restarts = entry.isLogon && seqNum === 1;
  session.next[direction] = restarts ? 2 : Math.max(next, seqNum + 1);
  if (entry.isLogon) {
    const [before, ids] = [session.logonIds[direction], entry.subIds.join('\x01')];
    session.logonIds[direction] = ids;
    if (before !== undefined && before !== ids && seqNum !== next) return COST.logonOfAnotherSession;
  }
  if (restarts || seqNum === next || entry.condition === 'truncated') return 0;
  if (next === 0) return COST.startInMidSequence;
  return seqNum < next ? COST.repeat : COST.gap;
}

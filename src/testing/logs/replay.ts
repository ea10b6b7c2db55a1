import { ENVELOPE_TAGS } from '../../fix/codec/pairs.js';
import { MsgType, SESSION_MSG_TYPES, Tag } from '../../fix/tags.js';
import { contentOf } from './copies.js';
import { FROM_A_CLIENT, FROM_A_VENUE, groupBy, opposite, type Direction, type Entry } from './entry.js';
import { PlaceTally, type Note } from './notes.js';
import { inNumberOrder, unnumbered, type Placed } from './sequences.js';
import type { LoggedSession } from './session.js';

/** A script numbers its own messages, so the messages that only kept the sequence alive or repaired it are left out. */
const UPKEEP: readonly string[] = [
  MsgType.Heartbeat,
  MsgType.TestRequest,
  MsgType.ResendRequest,
  MsgType.SequenceReset,
];

/** One session of a script. */
export interface Client {
  /** Its CompID in the script. */
  readonly compId: string;
  /** Whether that CompID was made up, because another session of the log has the real one. */
  readonly isRenamed: boolean;
  /** Whether the log has any message from the venue to it. */
  readonly isAnswered: boolean;
}

export interface ScriptStep {
  readonly entry: Entry;
  readonly client: Client;
  readonly isFromVenue: boolean;
}

/** The messages that a script sends or expects: each one once, in the order in which the venue handled them. */
export function planReplay(logged: readonly LoggedSession[]): { steps: ScriptStep[]; notes: Note[] } {
  const venues = new Set(logged.flatMap(({ entries }) => venueByMessageTypes(entries)?.compId ?? []));
  const sessions = logged.map((session) => {
    const { direction, clientCompId } = venueOf(session, venues);
    const isBusy = session.entries.some(({ msgType }) => !SESSION_MSG_TYPES.includes(msgType));
    return { session, venue: direction, clientCompId, isBusy };
  });
  const taken = new Set(sessions.map(({ clientCompId }) => clientCompId.toLowerCase()));
  const unsendable = new PlaceTally();
  const steps = [...groupBy(sessions, ({ clientCompId }) => clientCompId).values()].flatMap((namesakes) => {
    // The venue lets one connection use a CompID, so each further session that has something to replay needs its own.
    const busy = namesakes.filter(({ isBusy }) => isBusy);
    return (busy.length > 0 ? busy : namesakes.slice(0, 1)).flatMap(({ session, venue, clientCompId }, index) => {
      const client = {
        compId: index === 0 ? clientCompId : freeCompId(clientCompId, taken),
        isRenamed: index > 0,
        isAnswered: session.entries.some(({ direction }) => direction === venue),
      };
      return withoutTruncatedOrders(placeMessages(session, venue), venue, unsendable).map(({ entry, at }) => ({
        entry,
        at,
        client,
        isFromVenue: entry.direction === venue,
      }));
    });
  });
  const notes = unsendable.notes(
    'replay',
    'truncated request',
    (counted) => `The script leaves out ${counted}, and the other messages about the same order.`,
  );
  return { steps: steps.sort((a, b) => a.at - b.at), notes };
}

function venueByMessageTypes(entries: readonly Entry[]): { direction: Direction; compId: string } | undefined {
  const report = entries.find(({ msgType }) => FROM_A_VENUE.includes(msgType));
  if (report) return { direction: report.direction, compId: report.sender };
  const request = entries.find(({ msgType }) => FROM_A_CLIENT.includes(msgType));
  return request && { direction: opposite(request.direction), compId: request.target };
}

/** Where a session's message types do not show the venue, another session's may. Failing that, the client speaks first. */
function venueOf(
  { entries }: LoggedSession,
  venues: ReadonlySet<string>,
): { direction: Direction; clientCompId: string } {
  const { sender = '', target = '', direction: first = 0 } = entries[0] ?? {};
  const direction = venueByMessageTypes(entries)?.direction ?? (venues.has(sender) ? first : opposite(first));
  return { direction, clientCompId: direction === first ? target : sender };
}

function freeCompId(compId: string, taken: Set<string>): string {
  let number = 2;
  while (taken.has(`${compId}-${number}`.toLowerCase())) number++;
  taken.add(`${compId}-${number}`.toLowerCase());
  return `${compId}-${number}`;
}

function placeMessages({ entries, sequences }: LoggedSession, venue: Direction): Placed[] {
  const refused = new Set(
    entries.filter(
      (entry, at) => entries[at + 1]?.msgType === MsgType.Logout && entries[at + 1]?.direction !== entry.direction,
    ),
  );
  const placed = sequences.flatMap((sequence) => {
    const ordered = inNumberOrder(sequence, sequence.direction === venue ? 'asSent' : 'asReceived');
    const firsts = new Map(ordered.map(({ entry }) => [entry.seqNum, entry]));
    // A different message under a used number still took effect, unless its receiver logged out over it.
    const isNewUnderOldNumber = (entry: Entry): boolean => {
      const first = firsts.get(entry.seqNum);
      if (!first || first.index >= entry.index || entry.isPossDup || refused.has(entry)) return false;
      return contentOf(first, ENVELOPE_TAGS) !== contentOf(entry, ENVELOPE_TAGS) && !entry.isLate;
    };
    return [...ordered, ...sequence.entries.filter(isNewUnderOldNumber).map((entry) => ({ entry, at: entry.index }))];
  });
  return [...placed, ...unnumbered(entries)]
    .filter(({ entry }) => !UPKEEP.includes(entry.msgType))
    .sort((a, b) => a.at - b.at);
}

/** Half a request cannot be sent, and without the request its order would get other answers than the log has. */
function withoutTruncatedOrders(placed: readonly Placed[], venue: Direction, unsendable: PlaceTally): Placed[] {
  const leftOut = new Set<string>();
  return placed.filter(({ entry }) => {
    const isUnsendable =
      entry.condition === 'truncated' && entry.direction !== venue && !SESSION_MSG_TYPES.includes(entry.msgType);
    if (!isUnsendable && leftOut.size === 0) return true;
    const ids = [Tag.ClOrdID, Tag.OrigClOrdID].flatMap((tag) => entry.field(tag) ?? []);
    if (!isUnsendable && !ids.some((id) => leftOut.has(id))) return true;
    if (isUnsendable) unsendable.add(entry.place);
    for (const id of ids) leftOut.add(id);
    return false;
  });
}

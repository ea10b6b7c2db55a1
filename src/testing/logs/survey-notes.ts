import { fromWire } from '../../common/text.js';
import type { Entry } from './entry.js';
import type { FoundSessions } from './find-sessions.js';
import { PlaceTally, ShortList, type Note } from './notes.js';
import type { LoggedSession } from './session.js';

/** Gathers what the parts of a log show about it, so that each note is given once. */
export class SurveyNotes {
  readonly printedCheckSums = new PlaceTally();
  private readonly copies = new PlaceTally();
  private readonly splits = new ShortList();
  private readonly oneDirection = new ShortList();
  private readonly filtered = new ShortList();
  private shortestOverlap = Infinity;

  /** `own` are the entries that no other part reports on. */
  see({ splits, copies }: FoundSessions, own: readonly Entry[]): void {
    for (const entry of own) if (copies.has(entry)) this.copies.add(entry.place);
    const [from = Infinity, to = 0] = [own[0]?.index, own.at(-1)?.index];
    const isOwn = ({ entries }: LoggedSession): boolean => entries.some(({ index }) => index >= from && index <= to);
    for (const sessions of splits) {
      if (sessions[0] && sessions.length > 1) this.splits.add(compIdsOf(sessions[0]));
      for (const session of sessions.filter(isOwn)) {
        if (session.isOneDirection) this.oneDirection.add(routeOf(session));
        else if (session.isFiltered.includes(true)) this.filtered.add(compIdsOf(session));
      }
    }
  }

  /** A part starts with `messages` messages of the previous part. */
  seeOverlap(messages: number): void {
    this.shortestOverlap = Math.min(this.shortestOverlap, messages);
  }

  notes(): Note[] {
    const tooLong = `The log is too long to hold in memory, so it was checked in overlapping parts. A fault may be missed if its messages are more than ${this.shortestOverlap} messages apart.`;
    return [
      ...this.printedCheckSums.notes(
        'checksum',
        'message',
        (counted) =>
          `The CheckSum of ${counted} was taken over the printed delimiter instead of SOH. This is not counted as a fault.`,
      ),
      ...this.copies.notes(
        'copies',
        'duplicate',
        (counted) => `Some messages are printed more than once. Left out ${counted}.`,
      ),
      ...this.splits.notes(
        'sessions',
        (listed) => `Several sessions share the CompIDs ${listed}. Their SubIDs or LocationIDs tell them apart.`,
      ),
      ...this.oneDirection.notes(
        'oneDirection',
        (listed) => `The log has one direction only, from ${listed}. Checks that need the other direction are skipped.`,
      ),
      ...this.filtered.notes(
        'filtered',
        (listed) =>
          `The log looks filtered: ${listed} has sequence gaps and lacks Heartbeats. The missing messages are taken to be admin messages.`,
      ),
      ...(this.shortestOverlap < Infinity ? [{ kind: 'length', text: tooLong } as const] : []),
    ];
  }
}

function routeOf({ entries: [first] }: LoggedSession): string {
  return fromWire(`${first?.sender ?? ''} to ${first?.target ?? ''}`);
}

/** The same text whichever party's message comes first. */
function compIdsOf({ entries: [first] }: LoggedSession): string {
  return fromWire([first?.sender, first?.target].sort().join('/'));
}

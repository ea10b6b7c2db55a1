import { BEGIN_STRING, Tag } from '../../fix/tags.js';
import { findCopies } from './copies.js';
import { groupBy, type Entry } from './entry.js';
import { tellPartiesApart } from './same-comp-id.js';
import { LoggedSession } from './session.js';
import { splitBySubIds } from './sub-sessions.js';

export interface FoundSessions {
  /** For each FIX version and pair of CompIDs: its sessions. There are several only if SubIDs tell them apart. */
  readonly splits: readonly (readonly LoggedSession[])[];
  /** The entries that only print a message again. They are in no session. */
  readonly copies: ReadonlySet<Entry>;
}

/** Sorts entries into sessions. `unreadable` holds the indexes of what could not be read whole. */
export function findSessions(all: readonly Entry[], unreadable: readonly number[]): FoundSessions {
  const copies = new Set<Entry>();
  const splits = byVersionAndCompIds(all).map(([version, entries]) => {
    tellPartiesApart(entries);
    for (const copy of findCopies(entries)) copies.add(copy);
    const once = entries.filter((entry) => !copies.has(entry));
    return splitBySubIds(once).map((session) => new LoggedSession(version, session, unreadable));
  });
  return { splits, copies };
}

/** A message that has been cut down to start at MsgType takes the version of the other messages between its CompIDs. */
function byVersionAndCompIds(entries: readonly Entry[]): [version: string, entries: Entry[]][] {
  const versionOf = (entry: Entry): string | undefined =>
    entry.wire.startsWith(`${Tag.BeginString}=`) ? entry.field(Tag.BeginString) : undefined;
  const byCompIds = groupBy(entries, ({ sender, target }) =>
    sender < target ? `${sender}\x01${target}` : `${target}\x01${sender}`,
  );
  return [...byCompIds.values()].flatMap((group) => {
    const versioned = group.find(versionOf);
    const usual = (versioned && versionOf(versioned)) ?? BEGIN_STRING;
    return [...groupBy(group, (entry) => versionOf(entry) ?? usual)];
  });
}

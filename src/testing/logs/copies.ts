import { FRAME_TAGS } from '../../fix/codec/frame-edit.js';
import { maskSecrets } from '../../fix/codec/pairs.js';
import { MsgType, Tag } from '../../fix/tags.js';
import { groupBy, type Entry } from './entry.js';

/** How many messages with its MsgSeqNum a truncated message is compared with. It is enough for a year of daily resets. */
const MAX_COMPARED = 400;

/** A message's fields in a fixed order, because an application often prints them in another order than the wire's. */
export function contentOf(entry: Entry, leftOut: readonly number[] = FRAME_TAGS): string {
  return JSON.stringify(
    maskSecrets(entry.pairs)
      .filter(([tag]) => !leftOut.includes(tag))
      .sort(([a], [b]) => a - b),
  );
}

/** The entries that only print again a message between the same two CompIDs, which was sent once. */
export function findCopies(entries: readonly Entry[]): Set<Entry> {
  const copies = new Set<Entry>();
  const reused = new Set<Entry>();
  const numbered = entries.filter(({ seqNum }) => !Number.isNaN(seqNum));
  for (const group of groupBy(numbered, ({ direction, seqNum }) => `${direction} ${seqNum}`).values()) {
    if (group.length === 1) continue;
    const distinct: Entry[] = [];
    const whole = group.filter((entry) => !isTruncated(entry));
    for (const alike of groupBy(whole, ({ condition, sentAt }) => `${condition} ${sentAt}`).values())
      for (const same of alike.length > 1 ? groupBy(alike, (entry) => contentOf(entry)).values() : [])
        for (const copy of same.slice(1)) copies.add(copy);
    let isNumberUsed = false;
    // The whole print of a message is kept in preference to a truncated print, whichever comes first.
    for (const entry of [...whole, ...group.filter(isTruncated)]) {
      if (isTruncated(entry) && distinct.some(({ wire }) => wire.slice(0, entry.wire.length) === entry.wire))
        copies.add(entry);
      if (copies.has(entry)) continue;
      if (!entry.isPossDup && isNumberUsed) reused.add(entry);
      isNumberUsed ||= !entry.isPossDup;
      if (distinct.push(entry) > MAX_COMPARED) distinct.shift();
    }
  }
  if (copies.size === 0) return copies;
  for (const direction of [0, 1]) {
    const sent = numbered.filter((entry) => entry.direction === direction);
    keepNewConnections(sent, copies, reused);
  }
  keepRefusedRepeats(numbered, copies);
  return copies;
}

const isTruncated = ({ condition }: Entry): boolean => condition === 'truncated';

/**
 * A client that resets its numbers twice within one tick of its clock sends the same Logon twice. That Logon is no copy
 * if a different message then takes a number that was used before.
 */
function keepNewConnections(sent: readonly Entry[], copies: Set<Entry>, reused: ReadonlySet<Entry>): void {
  let sinceLogon: Entry[] = [];
  let highest = 0;
  for (const entry of sent) {
    const last = sinceLogon.at(-1);
    if (!copies.has(entry)) {
      if (last && reused.has(entry) && entry.seqNum > last.seqNum) for (const kept of sinceLogon) copies.delete(kept);
      sinceLogon = [];
      highest = entry.seqNum;
    } else if (entry.isLogon && entry.seqNum === 1) sinceLogon = highest > 1 ? [entry] : [];
    else if (last && entry.seqNum > last.seqNum) sinceLogon.push(entry);
  }
}

/** A message really was sent twice if its receiver logs out at once because that number is too low. */
function keepRefusedRepeats(entries: readonly Entry[], copies: Set<Entry>): void {
  for (const [at, logout] of entries.entries()) {
    const repeat = entries[at - 1];
    if (!repeat || logout.msgType !== MsgType.Logout || logout.direction === repeat.direction) continue;
    if (copies.has(logout) || !copies.has(repeat)) continue;
    const [, expected, received] = /too low\D+(\d+)\D+(\d+)/i.exec(logout.field(Tag.Text) ?? '') ?? [];
    // A number that is far too low was refused at its first sending, and this entry prints that sending again.
    const isPrintedTwice = Number(expected) > repeat.seqNum + 1 && entries[at - 2]?.wire === repeat.wire;
    if (Number(received) === repeat.seqNum && !isPrintedTwice) copies.delete(repeat);
  }
}

import { MsgType, Tag } from '../../fix/tags.js';
import { FROM_A_CLIENT, FROM_A_VENUE, opposite, UNKNOWN_COMP_ID, type Direction, type Entry } from './entry.js';

// FIX lets both parties use one CompID, and then no header says who sent a message. But each party has its own run of
// numbers, its own message types and the other's requests to answer. The likeliest reading of those clues is taken.

/** The penalty for each thing that makes a sender unlikely. */
const COST = { sameSender: 1, copy: 10, start: 20, gap: 30, repeat: 50, answersItself: 50, wrongRole: 200 } as const;
const MAX_READINGS = 8;
const CLIENT = 0;
const VENUE = 1;

interface Party {
  /** Its next MsgSeqNum, or 0 before its first message. */
  readonly next: number;
  readonly last?: Entry;
}

/** One way to share out the messages so far. */
interface Reading {
  readonly cost: number;
  readonly parties: readonly [Party, Party];
  /** The senders of the latest TestRequest and ResendRequest. */
  readonly tester?: Direction;
  readonly asker?: Direction;
  readonly senders?: Senders;
}

/** The sender of each message, latest first. */
interface Senders {
  readonly direction: Direction;
  readonly earlier: Senders | undefined;
}

/** Sets the directions of the messages between two parties, if neither their CompIDs nor their SubIDs differ. */
export function tellPartiesApart(entries: readonly Entry[]): void {
  const [first] = entries;
  if (!first || first.sender !== first.target || first.sender === UNKNOWN_COMP_ID) return;
  const hasBothDirections = entries.some(({ direction }) => direction !== first.direction);
  if (hasBothDirections && entries.every(({ subIds: [from, , to] }) => from !== to)) return;

  let readings: Reading[] = [{ cost: 0, parties: [{ next: 0 }, { next: 0 }] }];
  for (const entry of entries) {
    const longer = readings.flatMap((reading) => [extend(reading, entry, CLIENT), extend(reading, entry, VENUE)]);
    readings = [];
    for (const reading of longer.sort((a, b) => a.cost - b.cost))
      if (readings.length < MAX_READINGS && !readings.some((kept) => isAlike(kept, reading))) readings.push(reading);
  }
  let senders = readings[0]?.senders;
  for (const entry of entries.toReversed()) {
    entry.direction = senders?.direction ?? CLIENT;
    senders = senders?.earlier;
  }
}

function isAlike(a: Reading, b: Reading): boolean {
  return (
    a.senders?.direction === b.senders?.direction &&
    a.tester === b.tester &&
    a.asker === b.asker &&
    a.parties[CLIENT].next === b.parties[CLIENT].next &&
    a.parties[VENUE].next === b.parties[VENUE].next
  );
}

function extend(reading: Reading, entry: Entry, direction: Direction): Reading {
  const { msgType } = entry;
  const [own, other] = [reading.parties[direction], reading.parties[opposite(direction)]];
  const answersItself = entry.isPossDup
    ? reading.asker === direction
    : msgType === MsgType.Heartbeat && reading.tester === direction && entry.field(Tag.TestReqID) !== undefined;
  const cost =
    numberingCost(own, entry) +
    (answersItself ? COST.answersItself : 0) +
    (reading.senders?.direction === direction ? COST.sameSender : 0) +
    ((direction === CLIENT ? FROM_A_VENUE : FROM_A_CLIENT).includes(msgType) ? COST.wrongRole : 0);
  const party = { next: nextAfter(own, entry), last: entry };
  return {
    cost: reading.cost + cost,
    parties: direction === CLIENT ? [party, other] : [other, party],
    tester: msgType === MsgType.TestRequest ? direction : reading.tester,
    asker: msgType === MsgType.ResendRequest ? direction : reading.asker,
    senders: { direction, earlier: reading.senders },
  };
}

function numberingCost({ next, last }: Party, { wire, seqNum, isLogon, isPossDup }: Entry): number {
  if (wire === last?.wire) return COST.copy;
  if (isLogon && seqNum === 1) return last?.isLogon ? COST.start : 0;
  if (Number.isNaN(seqNum) || seqNum === next || (isPossDup && seqNum < next)) return 0;
  if (next === 0) return COST.start;
  return seqNum > next ? COST.gap : COST.repeat;
}

function nextAfter({ next }: Party, entry: Entry): number {
  if (entry.isLogon && entry.seqNum === 1) return 2;
  const claimed = entry.msgType === MsgType.SequenceReset ? Number(entry.field(Tag.NewSeqNo)) : entry.seqNum + 1;
  return Math.max(next, claimed || 0);
}

import { joinPairs, splitPairs, valueOf, type Pair } from '../../fix/codec/pairs.js';
import { timestampAt } from '../../fix/codec/time.js';
import type { Dictionary } from '../../fix/dictionary/dictionary.js';
import { CHANGES, MsgType, NEW_ORDERS, Tag } from '../../fix/tags.js';
import type { Place } from './place.js';
import { SOH } from './printed-message.js';
import { isTruncated, type LoggedMessage } from './scanner.js';

/** SenderSubID and SenderLocationID, then TargetSubID and TargetLocationID. */
export const SUB_ID_TAGS: readonly number[] = [50, 142, 57, 143];
export const UNKNOWN_COMP_ID = '?';
export const FROM_A_VENUE: readonly string[] = [
  MsgType.ExecutionReport,
  MsgType.OrderCancelReject,
  MsgType.QuoteStatusReport,
  MsgType.QuoteRequest,
];
export const FROM_A_CLIENT: readonly string[] = [
  ...NEW_ORDERS,
  ...CHANGES,
  MsgType.OrderStatusRequest,
  MsgType.MassQuote,
];

/** Only a sound message can be trusted in every field. */
export type Condition = 'sound' | 'garbled' | 'truncated';
/** The two directions of a session. The party whose CompID sorts first sends in direction 0. */
export type Direction = 0 | 1;
/** The sequence numbers from `from` up to, but not including, `to`. */
export type SeqRange = readonly [from: number, to: number];

export const opposite = (direction: Direction): Direction => (direction === 0 ? 1 : 0);

/** Epoch milliseconds, or NaN. */
export function timeOf(timestamp: string | undefined): number {
  const bytes = Buffer.from(timestamp ?? '');
  return timestampAt(bytes, 0, bytes.length);
}

/** A logged message that is held in memory. Its fields stay packed in one string, which takes far less room. */
export class Entry {
  readonly wire: string;
  readonly msgType: string;
  readonly seqNum: number;
  readonly isPossDup: boolean;
  readonly sentAt: number;
  readonly sender: string;
  readonly target: string;
  /** `tellPartiesApart` changes this if the header does not show it. */
  direction: Direction;

  // LoggedSession sets these marks.
  /** The sender's numbers start again here. */
  restarts = false;
  /** It was logged after messages that were sent later, so its low number is no fault. */
  isLate = false;
  /** The numbers just before it that the log lacks through no party's fault. */
  excusedGaps: SeqRange[] | undefined;
  /** Application messages from its sender may be missing just before it. */
  followsLoss = false;
  /** Something that could not be read stands between the session's previous message and this one. */
  followsUnreadable = false;

  /** `index` is the place among everything in the log, because one line may hold many messages. */
  constructor(
    private readonly dictionary: Dictionary,
    pairs: readonly Pair[],
    readonly index: number,
    readonly place: Place,
    readonly condition: Condition,
    readonly followsHole = false,
  ) {
    this.wire = joinPairs(pairs);
    this.msgType = this.field(Tag.MsgType) ?? '';
    this.seqNum = Number(valueOf(pairs, Tag.MsgSeqNum));
    this.isPossDup = valueOf(pairs, Tag.PossDupFlag) === 'Y';
    this.sentAt = timeOf(valueOf(pairs, Tag.SendingTime));
    this.sender = this.field(Tag.SenderCompID) ?? UNKNOWN_COMP_ID;
    this.target = this.field(Tag.TargetCompID) ?? UNKNOWN_COMP_ID;
    // Two desks of one firm may share a CompID, and differ only in their SubIDs.
    const [from = '', , to = ''] = this.sender === this.target ? this.subIds : [this.sender, '', this.target];
    this.direction = from <= to ? 0 : 1;
  }

  get pairs(): Pair[] {
    return splitPairs(this.dictionary, this.wire);
  }

  /** The values of SUB_ID_TAGS, with an empty string for each that is absent. */
  get subIds(): string[] {
    return SUB_ID_TAGS.map((tag) => this.field(tag) ?? '');
  }

  /** A Logon that is sent for the first time. */
  get isLogon(): boolean {
    return this.msgType === MsgType.Logon && !this.isPossDup;
  }

  /** An entry that is in two parts of a long log is marked again by the second part. */
  clearMarks(): void {
    this.restarts = this.isLate = this.followsLoss = this.followsUnreadable = false;
    this.excusedGaps = undefined;
  }

  field(tag: number): string | undefined {
    const { wire } = this;
    const label = `${tag}=`;
    const at = wire.startsWith(label) ? 0 : wire.indexOf(SOH + label) + 1 || -1;
    return at < 0 ? undefined : wire.slice(at + label.length, wire.indexOf(SOH, at));
  }
}

/** Undefined for a message that was truncated within its header, because its session is unknown. */
export function entryOf(dictionary: Dictionary, message: LoggedMessage, index: number): Entry | undefined {
  const { pairs, endsMidField, place, followsHole } = message;
  const condition = conditionOf(message);
  // A field that was cut is dropped, because `14=4` may be the start of `14=40`.
  const isLastCut = endsMidField && (condition === 'truncated' || pairs.at(-1)?.[0] === Tag.CheckSum);
  const entry = new Entry(dictionary, isLastCut ? pairs.slice(0, -1) : pairs, index, place, condition, followsHole);
  const hasHeader = ![entry.sender, entry.target].includes(UNKNOWN_COMP_ID) && !Number.isNaN(entry.seqNum);
  return condition !== 'truncated' || hasHeader ? entry : undefined;
}

function conditionOf(message: LoggedMessage): Condition {
  const { pairs, framing, endsMidField } = message;
  if (isTruncated(message)) return 'truncated';
  if (endsMidField || (framing !== 'wrongCheckSum' && framing !== 'wrongLength')) return 'sound';
  // Masking a password, or saving in another encoding, changes the bytes.
  const mayBeAltered =
    valueOf(pairs, Tag.Password) !== undefined || pairs.some(([, value]) => /[\x80-\xff]/.test(value));
  return mayBeAltered ? 'sound' : 'garbled';
}

/** The items with each key, in their order. */
export function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** How many of the ascending `indexes` are at most `index`. */
export function countUpTo(indexes: readonly number[], index: number): number {
  let [low, high] = [0, indexes.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((indexes[middle] ?? Infinity) <= index) low = middle + 1;
    else high = middle;
  }
  return low;
}

import { editFrame, FRAME_TAGS } from '../../fix/codec/frame-edit.js';
import { framePairs, type Pair } from '../../fix/codec/pairs.js';
import { formatTimestamp } from '../../fix/codec/time.js';
import { ApplVerID, FIX50SP2 } from '../../fix/dialect/fix50sp2.js';
import type { FixVersion } from '../../fix/dialect/version.js';
import { versionWith } from '../../fix/dialect/versions.js';
import { builtInDictionary } from '../../fix/dictionary/built-in.js';
import { MsgType, Tag } from '../../fix/tags.js';
import type { Connection } from './connection.js';

/** A value of undefined leaves the field out. */
export type Outgoing = readonly [tag: number, value: string | undefined];

/**
 * The client side of one session in a script. It sends nothing by itself, so a script can break the protocol in any
 * way.
 */
export class Initiator {
  connection: Connection | undefined;
  nextSeqNum = 1;
  /** True from the acceptor's Logon until its Logout. A new connection resets it. */
  loggedOn = false;

  constructor(
    readonly name: string,
    public compId: string,
    private readonly targetCompId: string,
    /** A Logon with another BeginString changes this. */
    public version: FixVersion,
  ) {}

  /**
   * Encodes a message. Adds the header fields, the trailer, and any TransactTime, HandlInst or DefaultApplVerID that is required, unless `fields` supplies them.
   */
  compose(fields: readonly Outgoing[]): string {
    const given = new Map(fields.toReversed());
    const either = (tag: number, usual: string): Outgoing => [tag, given.has(tag) ? given.get(tag) : usual];
    const msgType = given.get(Tag.MsgType) ?? '';
    if (msgType === MsgType.Logon) this.version = versionWith(given.get(Tag.BeginString)) ?? this.version;
    const dictionary = builtInDictionary(this.version.name);
    const layout = dictionary.layout(msgType);
    const header = dictionary.layout(MsgType.Heartbeat)?.slots;
    const now = formatTimestamp(Date.now());
    if (msgType === MsgType.Logon && given.get(Tag.ResetSeqNumFlag) === 'Y') this.nextSeqNum = 1;

    const standard = [
      either(Tag.MsgType, msgType),
      either(Tag.MsgSeqNum, String(this.nextSeqNum)),
      either(Tag.SenderCompID, this.compId),
      either(Tag.SendingTime, now),
      either(Tag.TargetCompID, this.targetCompId),
    ];
    const placed = [...FRAME_TAGS, ...standard.map(([tag]) => tag)];
    const rest = fields.filter(([tag]) => !placed.includes(tag));
    const inHeader = ([tag]: Outgoing): boolean => header?.get(tag)?.section === 0 && !header.get(tag)?.group;
    const implied = (tag: number, applies: boolean | undefined, value = now): Outgoing[] =>
      applies && !given.has(tag) ? [[tag, value]] : [];
    const body = [
      ...standard,
      ...rest.filter(inHeader),
      ...implied(Tag.OrigSendingTime, given.get(Tag.PossDupFlag) === 'Y' && !given.has(Tag.SendingTime)),
      ...rest.filter((field) => !inHeader(field)),
      ...implied(Tag.HandlInst, layout?.required.includes(Tag.HandlInst), '1'),
      ...implied(Tag.DefaultApplVerID, msgType === MsgType.Logon && this.version === FIX50SP2, ApplVerID.FIX50SP2),
      ...implied(Tag.TransactTime, layout?.required.includes(Tag.TransactTime)),
    ].filter((field): field is Pair => field[1] !== undefined);

    // If the script skips ahead, numbering continues from there. A lower number, as in a resend, leaves the count
    // alone.
    const numbers = [
      Number(standard[1]?.[1]) + 1,
      msgType === MsgType.SequenceReset ? Number(given.get(Tag.NewSeqNo)) : 0,
    ];
    this.nextSeqNum = Math.max(this.nextSeqNum, ...numbers.filter(Number.isSafeInteger));
    const remove = FRAME_TAGS.filter((tag) => given.has(tag) && given.get(tag) === undefined);
    const set = [...given].filter((field): field is [number, string] => field[1] !== undefined);
    return editFrame(framePairs(body, this.version.beginString), { set, add: [], remove });
  }
}

import { editFrame, FRAME_TAGS } from '../../fix/codec/frame-edit.js';
import { framePairs, valueOf, type Pair } from '../../fix/codec/pairs.js';
import { formatTimestamp } from '../../fix/codec/time.js';
import { ApplVerID, FIX50SP2 } from '../../fix/dialect/fix50sp2.js';
import type { FixVersion } from '../../fix/dialect/version.js';
import { VERSIONS, versionWith } from '../../fix/dialect/versions.js';
import { builtInDictionary } from '../../fix/dictionary/built-in.js';
import { MsgType, Tag } from '../../fix/tags.js';
import type { Connection } from './connection.js';
import type { SessionDetails } from './session-directory.js';
import { handlInstFor, requiredFields, type Outgoing } from './session-fields.js';

export type { Outgoing };

/**
 * The client side of one session in a script. It sends nothing by itself, so a script can break the protocol in any
 * way.
 */
export class Initiator {
  connection: Connection | undefined;
  nextSeqNum = 1;
  /** True from the acceptor's Logon until its Logout. A new connection resets it. */
  loggedOn = false;

  /** The MsgSeqNum that follows the acceptor's latest. */
  nextExpected = 1;
  /** A Logon with another BeginString changes this. */
  private version: FixVersion;

  constructor(
    readonly name: string,
    private session: SessionDetails,
  ) {
    this.version = VERSIONS[session.version];
  }

  get details(): SessionDetails {
    return this.session;
  }

  get compId(): string {
    return this.session.compId;
  }

  /** A new connection may be made under another CompID. */
  become(session: SessionDetails): void {
    if (session.exchange !== this.session.exchange) this.version = VERSIONS[session.version];
    this.session = session;
  }

  noteReceived(pairs: readonly Pair[]): void {
    const seqNum = Number(valueOf(pairs, Tag.MsgSeqNum));
    if (Number.isSafeInteger(seqNum) && valueOf(pairs, Tag.PossDupFlag) !== 'Y') this.nextExpected = seqNum + 1;
  }

  /** A session message that the client sends by itself, with the other fields that its exchange requires. */
  sessionMessage(msgType: string, fields: readonly Outgoing[] = []): Outgoing[] {
    const given = new Set(fields.map(([tag]) => tag));
    const required = requiredFields(this.session, msgType, this.nextExpected).filter(([tag]) => !given.has(tag));
    return given.has(Tag.MsgType) ? [...fields, ...required] : [[Tag.MsgType, msgType], ...fields, ...required];
  }

  /**
   * Encodes a message. Adds the header fields, the trailer, and any TransactTime, HandlInst or DefaultApplVerID that is required, unless `fields` supplies them.
   */
  compose(fields: readonly Outgoing[]): string {
    const given = new Map(fields.toReversed());
    const either = (tag: number, usual: string): Outgoing => [tag, given.has(tag) ? given.get(tag) : usual];
    const msgType = given.get(Tag.MsgType) ?? '';
    if (msgType === MsgType.Logon) this.version = versionWith(given.get(Tag.BeginString)) ?? this.version;
    const dictionary = builtInDictionary(this.version.name);
    const { exchange, targetCompId } = this.session;
    const layout = (exchange?.dialect.firm.inbound ?? dictionary).layout(msgType);
    const header = dictionary.layout(MsgType.Heartbeat)?.slots;
    const now = formatTimestamp(Date.now());
    if (msgType === MsgType.Logon && given.get(Tag.ResetSeqNumFlag) === 'Y') this.nextSeqNum = 1;

    const standard = [
      either(Tag.MsgType, msgType),
      either(Tag.MsgSeqNum, String(this.nextSeqNum)),
      either(Tag.SenderCompID, this.compId),
      either(Tag.SendingTime, now),
      either(Tag.TargetCompID, targetCompId),
    ];
    const placed = [...FRAME_TAGS, ...standard.map(([tag]) => tag)];
    const rest = fields.filter(([tag]) => !placed.includes(tag));
    const inHeader = ([tag]: Outgoing): boolean => {
      const slot = layout?.slots.get(tag) ?? header?.get(tag);
      return slot?.section === 0 && !slot.group;
    };
    const implied = (tag: number, applies: boolean | undefined, value = now): Outgoing[] =>
      applies && !given.has(tag) ? [[tag, value]] : [];
    const body = [
      ...standard,
      ...rest.filter(inHeader),
      ...implied(Tag.OrigSendingTime, given.get(Tag.PossDupFlag) === 'Y' && !given.has(Tag.SendingTime)),
      ...rest.filter((field) => !inHeader(field)),
      ...implied(Tag.HandlInst, layout?.required.includes(Tag.HandlInst), handlInstFor(exchange)),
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

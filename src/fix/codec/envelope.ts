import { SeededRandom } from '../../common/random.js';
import { Tag } from '../tags.js';
import { NO_FIELDS, type ReadonlyFields } from './field-list.js';
import { type Pair, joinPairs } from './pairs.js';
import { routingBitOf } from './route.js';
import { spanOf, type Span } from './span.js';
import { FieldWriter } from './writer.js';

/** How one message's header differs from the usual one. It is stored with the message, so that a resend matches. */
export interface HeaderStyle {
  /** The number of decimals in SendingTime. */
  readonly decimals: number;
  /** If set, the fields after MsgType come in the random order that this seed gives. */
  readonly shuffleSeed?: number;
  /** Whether a first sending says PossDupFlag=N. */
  readonly statesPossDup?: boolean;
}

/** An encoded message, without the fields that depend on when and where it is sent. */
export interface SentMessage {
  readonly msgType: string;
  readonly sentAt: number;
  /** The fields that an Envelope does not write. They may start with other header fields, such as TargetSubID(57). */
  readonly body: Span;
  /** Undefined for the usual header. */
  readonly header?: HeaderStyle;
  /** True if the body is in a session's dialect, or was written or edited by a tester. Otherwise it is FIX 4.4. */
  readonly isVerbatim?: boolean;
  /** Which SubIDs and LocationIDs the body has. See routingBitOf(). Undefined in a store older than version 4. */
  readonly routingBits?: number;
  /** The PossDupFlag and OrigSendingTime that a tester gave. A resend writes its own, so these are not stored. */
  readonly given?: readonly Pair[];
}

/** The fields of the header and the trailer that an Envelope writes. */
export const ENVELOPE_FIELDS: readonly number[] = [
  Tag.BeginString,
  Tag.BodyLength,
  Tag.MsgType,
  Tag.MsgSeqNum,
  Tag.SenderCompID,
  Tag.TargetCompID,
  Tag.SendingTime,
  Tag.PossDupFlag,
  Tag.OrigSendingTime,
  Tag.CheckSum,
];

const USUAL_HEADER: HeaderStyle = { decimals: 3 };
const USUAL_ORDER = [Tag.MsgSeqNum, Tag.SenderCompID, Tag.TargetCompID, Tag.SendingTime];

/** Wraps messages in the standard header and trailer for one pair of CompIDs. */
export class Envelope {
  private readonly beginString: Span;
  private readonly sender: Span;
  private readonly target: Span;

  constructor(beginString: string, senderCompId: string, targetCompId: string) {
    this.beginString = spanOf(`8=${beginString}\x01`);
    this.sender = new FieldWriter(0).text(Tag.SenderCompID, senderCompId);
    this.target = new FieldWriter(0).text(Tag.TargetCompID, targetCompId);
  }

  /**
   * Appends one message to `out`. It adds each of `subIds` that the message lacks. If `firstSentAt` is given, the message
   * gets PossDupFlag(43)=Y and that OrigSendingTime(122).
   */
  write(
    out: FieldWriter,
    message: SentMessage,
    seqNum: number,
    subIds: ReadonlyFields = NO_FIELDS,
    firstSentAt?: number,
  ): void {
    const { decimals, shuffleSeed, statesPossDup } = message.header ?? USUAL_HEADER;
    const order =
      shuffleSeed === undefined ? USUAL_ORDER : new SeededRandom(shuffleSeed, 'header').shuffled(USUAL_ORDER);
    out.beginFrame(this.beginString).text(Tag.MsgType, message.msgType);
    for (const tag of order) {
      if (tag === Tag.MsgSeqNum) out.int(tag, seqNum);
      else if (tag === Tag.SendingTime) out.time(tag, message.sentAt, decimals);
      else out.copy(tag === Tag.SenderCompID ? this.sender : this.target);
    }
    if (firstSentAt !== undefined) out.text(Tag.PossDupFlag, 'Y').time(Tag.OrigSendingTime, firstSentAt, decimals);
    else if (message.given?.length) out.encoded(joinPairs(message.given));
    else if (statesPossDup) out.text(Tag.PossDupFlag, 'N');
    for (let index = 0; index < subIds.length; index++) {
      const tag = subIds.tagAt(index);
      if (((message.routingBits ?? ~0) & routingBitOf(tag)) === 0) out.text(tag, subIds.valueAt(index));
    }
    out.copy(message.body).endFrame();
  }
}

import { SeededRandom } from '../../common/random.js';
import { Tag } from '../dictionary/tags.js';
import type { Body, Envelope, EnvelopeWriter } from './envelope.js';
import { applyEdit, type FieldEdit, partOfEdit } from './field-edit.js';
import { checksumOf, ENVELOPE_TAGS, joinPairs, type Pair } from './pairs.js';
import { textIn } from './span.js';
import { formatTimestamp, withDecimals } from './time.js';
import type { FieldWriter } from './writer.js';

/** How one message's header differs from the usual one. It is stored with the message, so that a resend matches. */
export interface HeaderStyle {
  /** The number of decimals in SendingTime. */
  readonly decimals: number;
  /** If set, the fields after MsgType come in the random order that this seed gives. */
  readonly shuffleSeed?: number;
  /** Whether a first sending says PossDupFlag=N. */
  readonly statesPossDup?: boolean;
}

export interface FirstHeader extends HeaderStyle {
  /** The PossDupFlag and OrigSendingTime that a tester gave. A resend writes its own, so these are not stored. */
  readonly given?: readonly Pair[];
}

export const USUAL_HEADER: HeaderStyle = { decimals: 3 };

/** Whether an envelope writes this field, so that it is not part of a body. */
export function isEnvelopeTag(tag: number): boolean {
  return [...ENVELOPE_TAGS, Tag.MsgType, Tag.PossDupFlag, Tag.OrigSendingTime].includes(tag);
}

/** A slower Envelope that can write an unusual header, or one that a fault has edited. */
export class StyledEnvelope implements EnvelopeWriter {
  constructor(
    private readonly plain: Envelope,
    private readonly style: FirstHeader,
    private readonly edit?: FieldEdit,
  ) {}

  write(out: FieldWriter, msgType: string, seqNum: number, sentAt: number, body: Body, firstSentAt?: number): number {
    const { decimals, shuffleSeed, statesPossDup, given } = this.style;
    const time = (ms: number): string => withDecimals(formatTimestamp(ms), decimals);
    const usual: Pair[] = [
      [Tag.MsgSeqNum, String(seqNum)],
      [Tag.SenderCompID, this.plain.senderCompId],
      [Tag.TargetCompID, this.plain.targetCompId],
      [Tag.SendingTime, time(sentAt)],
    ];
    const header = shuffleSeed === undefined ? usual : new SeededRandom(shuffleSeed, 'header').shuffled(usual);
    if (firstSentAt !== undefined) header.push([Tag.PossDupFlag, 'Y'], [Tag.OrigSendingTime, time(firstSentAt)]);
    else if (given) header.push(...given);
    else if (statesPossDup) header.push([Tag.PossDupFlag, 'N']);

    const counted =
      this.encode([[Tag.MsgType, msgType], ...header], [Tag.PossDupFlag, Tag.OrigSendingTime]) + textIn(body);
    const prefix = this.encode([
      [Tag.BeginString, this.plain.beginString],
      [Tag.BodyLength, String(counted.length)],
    ]);
    const wire = prefix + counted + this.encode([[Tag.CheckSum, checksumOf(prefix + counted)]]);
    out.encoded(wire);
    return wire.length;
  }

  /** Encodes one part of the envelope, with any edits to its own tags or to `optionalTags`. */
  private encode(pairs: readonly Pair[], optionalTags: readonly number[] = []): string {
    if (!this.edit) return joinPairs(pairs);
    const tags = [...pairs.map(([tag]) => tag), ...optionalTags];
    const edit = partOfEdit(this.edit, (tag) => tags.includes(tag));
    return joinPairs(applyEdit(pairs, edit, () => false));
  }
}

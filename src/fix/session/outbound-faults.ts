import { ENVELOPE_FIELDS, type SentMessage } from '../codec/envelope.js';
import { applyEdit, partOfEdit, type FieldEdit } from '../codec/field-edit.js';
import { editFrame, FRAME_TAGS, TRAILER_LENGTH } from '../codec/frame-edit.js';
import { frameFields, joinPairs, splitPairs, type Pair } from '../codec/pairs.js';
import { routingBitOf } from '../codec/route.js';
import { spanOf, textIn } from '../codec/span.js';
import { builtInDictionary } from '../dictionary/built-in.js';
import { OUTBOUND_FAULTS, type Fault, type Faults } from './faults.js';
import type { Impairment } from './impairment.js';
import type { Link } from './link.js';
import type { Session } from './session.js';

const DEFAULT_DELAY_MS = 1000;

/** What an outbound fault acts on. */
interface Line {
  readonly session: Session;
  readonly faults: Pick<Faults<Fault>, 'trigger' | 'random'>;
  /** The wall-clock time. */
  readonly now: number;
}

/**
 * Sends a message for the first time, with any fault that its `fields` trigger. A resend meets no fault, so that a
 * client can recover.
 */
export function sendWithFaults(
  line: Line,
  link: Link,
  fields: readonly Pair[],
  encode: (isPossResend: boolean) => SentMessage,
  isKept: boolean,
  onWire?: readonly Pair[],
): void {
  const { session } = line;
  const fault = line.faults.trigger(OUTBOUND_FAULTS, fields, onWire);
  if (!fault) return session.send(link, encode(false), isKept);
  const { kind, edit } = fault;
  if (kind === 'withhold') return;
  const ofBody = edit && { ...partOfEdit(edit, (tag) => !ENVELOPE_FIELDS.includes(tag)), add: edit.add };
  const message = ofBody ? edited(encode(false), link, ofBody) : encode(false);
  if (kind !== 'cut') applyToLine(line, fault);
  const seqNum = session.nextOutbound;
  session.send(undefined, message, isKept);
  if (kind !== 'drop') session.write(link, seqNum, message, undefined, impairmentOf(line, fault, message));
  if (kind === 'duplicate') session.write(link, seqNum, message, message.sentAt);
  if (kind === 'repeat') session.write(link, seqNum, message);
  if (kind === 'cut') applyToLine(line, fault);
  if (kind === 'possResend' && isKept) session.send(link, encode(true), true);
}

/** Applies a `cut`, `silence` or `skip` fault. */
export function applyToLine({ session, now }: Line, { kind, ms = Infinity, numbers = 1 }: Fault): void {
  if (kind === 'cut') session.link?.cut();
  else if (kind === 'silence') session.link?.muteUntil(now + ms);
  else if (kind === 'skip') session.skipOutbound(numbers);
}

/** Edits a message's body as the client will see it, with the SubIDs of its link. */
export function edited(message: SentMessage, link: Link | undefined, edit: FieldEdit): SentMessage {
  const dictionary = builtInDictionary();
  const isMissing = ([tag]: Pair): boolean => ((message.routingBits ?? 0) & routingBitOf(tag)) === 0;
  const subIds = message.routingBits === undefined ? [] : [...(link?.subIds ?? [])].filter(isMissing);
  const pairs = [...subIds, ...splitPairs(dictionary, textIn(message.body))];
  const body = spanOf(joinPairs(applyEdit(pairs, edit, (tag) => dictionary.isHeaderTag(tag))));
  return { ...message, body, isVerbatim: true, routingBits: undefined };
}

function impairmentOf({ faults: { random } }: Line, fault: Fault, { body }: SentMessage): Impairment | undefined {
  const { kind, edit, ms = DEFAULT_DELAY_MS } = fault;
  if (edit) return { rewrite: (wire) => withEditedEnvelope(wire, body.end - body.start, edit) };
  if (kind === 'garble') return { rewrite: garbled };
  if (kind === 'delay') return { delayMs: ms };
  return kind === 'fragment' ? { cuts: [random.next(), random.next()], edgeBytes: fault.numbers } : undefined;
}

/** BodyLength and CheckSum are worked out again, unless the edit sets or removes them. */
function withEditedEnvelope(wire: string, bodyBytes: number, edit: FieldEdit): string {
  const bodyAt = wire.length - TRAILER_LENGTH - bodyBytes;
  const [beginString, , ...header] = splitPairs(builtInDictionary(), wire.slice(0, bodyAt));
  const ofHeader = partOfEdit(edit, (tag) => ENVELOPE_FIELDS.includes(tag) && !FRAME_TAGS.includes(tag));
  const fields = joinPairs(applyEdit(header, ofHeader, () => false)) + wire.slice(bodyAt, -TRAILER_LENGTH);
  return editFrame(frameFields(fields, beginString?.[1] ?? ''), edit);
}

/**
 * Corrupts one byte of a message without updating the checksum. It changes a digit of LastQty if there is one, so that
 * a client that skips the checksum books a wrong quantity. Otherwise it changes a digit of SendingTime.
 */
function garbled(wire: string): string {
  const lastQty = wire.indexOf('\x0132=');
  const at = lastQty < 0 ? wire.indexOf('\x0152=') + '|52=YYYYMMDD-HH:MM:SS.s'.length : lastQty + '|32='.length;
  return wire.slice(0, at) + (wire[at] === '1' ? '2' : '1') + wire.slice(at + 1);
}

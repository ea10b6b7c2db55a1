import { quoted } from '../codec/bytes.js';
import type { Message } from '../codec/message.js';
import { formatTimestamp } from '../codec/time.js';
import type { Dialect } from '../dialect/dialect.js';
import type { FixVersion } from '../dialect/version.js';
import { versionWith } from '../dialect/versions.js';
import { SessionRejectReason as Reason, type Violation, type Refusal } from '../dictionary/violation.js';
import type { FieldNames } from '../dictionary/wording.js';
import { MsgType, Tag } from '../tags.js';
import { MAX_INBOUND_SEQ_NUM } from './limits.js';

export const MAX_CLOCK_SKEW_MS = 120_000;

export function tooHigh(names: FieldNames): string {
  return `${names.label(Tag.MsgSeqNum)} is over the limit of ${MAX_INBOUND_SEQ_NUM}. Start again from 1, with ${names.label(Tag.ResetSeqNumFlag)}=Y.`;
}

export function checkBeginString(
  message: Message,
  { beginString }: FixVersion,
  names: FieldNames,
): Refusal | undefined {
  if (message.is(Tag.BeginString, beginString)) return undefined;
  const actual = message.textAt(0);
  const other = message.msgType === MsgType.Logon ? versionWith(actual) : undefined;
  const advice = other ? ` To use ${other.name}, set "version: ${other.name}" for it.` : '';
  const text = `Incorrect ${names.label(Tag.BeginString)} ${quoted(actual)}. This session speaks ${beginString}.${advice}`;
  return { text, cause: other && { id: 'otherVersion', value: other.name } };
}

/**
 * Checks for a wrong CompID, which ends the session. A missing or empty CompID only gets a Reject from the validator.
 */
export function checkCompIds(
  message: Message,
  client: string,
  venue: string,
  names: FieldNames,
): Violation | undefined {
  return checkCompId(message, Tag.SenderCompID, client, names) ?? checkCompId(message, Tag.TargetCompID, venue, names);
}

function checkCompId(message: Message, tag: number, expected: string, names: FieldNames): Violation | undefined {
  const actual = message.is(tag, expected) ? undefined : message.text(tag);
  if (!actual) return undefined;
  return {
    reason: Reason.CompIdProblem,
    tag,
    text: `${names.label(tag)} is ${quoted(actual)}. It must be ${expected}.`,
    cause: tag === Tag.TargetCompID ? { id: 'wrongTargetCompId', value: actual } : undefined,
  };
}

export function checkSendingTime(message: Message, now: number, names: FieldNames): Violation | undefined {
  const sentAt = message.time(Tag.SendingTime);
  if (sentAt === undefined || Math.abs(sentAt - now) <= MAX_CLOCK_SKEW_MS) return undefined;
  const text =
    `${names.label(Tag.SendingTime)} is more than ${MAX_CLOCK_SKEW_MS / 1000} seconds from the venue's ${formatTimestamp(now)}. ` +
    'Send UTC, and check your clock.';
  return { reason: Reason.SendingTimeAccuracy, tag: Tag.SendingTime, text };
}

/** Checks OrigSendingTime(122) on a message that has PossDupFlag(43)=Y. */
export function checkOrigSendingTime(message: Message, names: FieldNames): Violation | undefined {
  const tag = Tag.OrigSendingTime;
  // Many engines omit OrigSendingTime from a GapFill, because a GapFill has no original message.
  if (!message.has(tag) && message.msgType !== MsgType.SequenceReset) {
    const text = `${names.label(tag)} is required when ${names.label(Tag.PossDupFlag)} is Y. Add it.`;
    return { reason: Reason.RequiredTagMissing, tag, text };
  }
  if ((message.time(tag) ?? -Infinity) <= (message.time(Tag.SendingTime) ?? Infinity)) return undefined;
  const text = `${names.label(tag)} is later than ${names.label(Tag.SendingTime)}. It must be the time of the first sending.`;
  return { reason: Reason.SendingTimeAccuracy, tag, text };
}

/** `rejects` is set if the dialect answers with a Reject, and not with a Logout. */
export function tooLow(expected: number, received: number, dialect: Dialect): { text: string; rejects?: Violation } {
  const { resetSeqNumFlag, seqNumTooLow } = dialect.sessionRules;
  const reset = resetSeqNumFlag === 'reset' ? `, or log on with ${dialect.label(Tag.ResetSeqNumFlag)}=Y` : '';
  const text = `MsgSeqNum too low, expecting ${expected} but received ${received}. Continue from the expected number${reset}.`;
  return seqNumTooLow === 'reject' ? { text, rejects: { reason: Reason.Other, tag: Tag.MsgSeqNum, text } } : { text };
}

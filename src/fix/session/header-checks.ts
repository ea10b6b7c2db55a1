import { quoted } from '../codec/bytes.js';
import type { Message } from '../codec/message.js';
import { formatTimestamp } from '../codec/time.js';
import type { FixVersion } from '../dialect/version.js';
import { versionWith } from '../dialect/versions.js';
import { MsgType, Tag } from '../dictionary/tags.js';
import { SessionRejectReason as Reason, type Violation } from '../dictionary/violation.js';
import { MAX_INBOUND_SEQ_NUM } from './limits.js';

const MAX_CLOCK_SKEW_MS = 120_000;

export const TOO_HIGH = `MsgSeqNum(34) is over the limit of ${MAX_INBOUND_SEQ_NUM}. Start again from 1, with ResetSeqNumFlag(141)=Y.`;

export function checkBeginString(message: Message, { beginString }: FixVersion): string | undefined {
  if (message.is(Tag.BeginString, beginString)) return undefined;
  const actual = message.textAt(0);
  const other = message.msgType === MsgType.Logon ? versionWith(actual) : undefined;
  const advice = other ? ` To use ${other.name}, set "version: ${other.name}" for it.` : '';
  return `Incorrect BeginString(8) ${quoted(actual)}. This session speaks ${beginString}.${advice}`;
}

/**
 * Checks for a wrong CompID, which ends the session. A missing or empty CompID only gets a Reject from the validator.
 */
export function checkCompIds(message: Message, client: string, venue: string): Violation | undefined {
  return (
    checkCompId(message, Tag.SenderCompID, 'SenderCompID', client) ??
    checkCompId(message, Tag.TargetCompID, 'TargetCompID', venue)
  );
}

function checkCompId(message: Message, tag: number, name: string, expected: string): Violation | undefined {
  const actual = message.is(tag, expected) ? undefined : message.text(tag);
  if (!actual) return undefined;
  return { reason: Reason.CompIdProblem, tag, text: `${name}(${tag}) is ${quoted(actual)}. It must be ${expected}.` };
}

export function checkSendingTime(message: Message, now: number): Violation | undefined {
  const sentAt = message.time(Tag.SendingTime);
  if (sentAt === undefined || Math.abs(sentAt - now) <= MAX_CLOCK_SKEW_MS) return undefined;
  const text =
    `SendingTime(52) is more than ${MAX_CLOCK_SKEW_MS / 1000} seconds from the venue's ${formatTimestamp(now)}. ` +
    'Send UTC, and check your clock.';
  return { reason: Reason.SendingTimeAccuracy, tag: Tag.SendingTime, text };
}

/** Checks OrigSendingTime(122) on a message that has PossDupFlag(43)=Y. */
export function checkOrigSendingTime(message: Message): Violation | undefined {
  const tag = Tag.OrigSendingTime;
  // Many engines omit OrigSendingTime from a GapFill, because a GapFill has no original message.
  if (!message.has(tag) && message.msgType !== MsgType.SequenceReset) {
    const text = 'OrigSendingTime(122) is required when PossDupFlag(43) is Y. Add it.';
    return { reason: Reason.RequiredTagMissing, tag, text };
  }
  if ((message.time(tag) ?? -Infinity) <= (message.time(Tag.SendingTime) ?? Infinity)) return undefined;
  const text = 'OrigSendingTime(122) is later than SendingTime(52). It must be the time of the first sending.';
  return { reason: Reason.SendingTimeAccuracy, tag, text };
}

export function tooLow(expected: number, received: number): string {
  return (
    `MsgSeqNum too low, expecting ${expected} but received ${received}. ` +
    'Continue from the expected number, or log on with ResetSeqNumFlag(141)=Y.'
  );
}

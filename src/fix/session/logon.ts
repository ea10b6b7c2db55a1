import { shorten } from '../../common/shorten.js';
import type { Message } from '../codec/message.js';
import type { Dialect } from '../dialect/dialect.js';
import { FIX42 } from '../dialect/fix42.js';
import { ApplVerID, FIX50SP2 } from '../dialect/fix50sp2.js';
import type { Refusal, Violation } from '../dictionary/violation.js';
import { Tag } from '../tags.js';
import type { Counterparty } from './counterparty.js';
import { checkBeginString, checkCompIds, checkSendingTime, tooHigh, tooLow } from './header-checks.js';
import type { SessionHost } from './host.js';
import { MAX_INBOUND_SEQ_NUM } from './limits.js';
import { isSecret } from './secret.js';

export interface Logon {
  readonly seqNum: number;
  readonly heartBtInt: number;
  /** Whether the inbound and outbound sequence numbers both restart from 1. */
  readonly resets: boolean;
  readonly nextExpected: number | undefined;
}

/** `rejects` is set if the answer is a Reject, and not a Logout. */
export type LogonRefusal = Refusal & { readonly rejects?: Violation };

/** Checks and reads a Logon without changing any state. For a refused Logon, returns the reason and how to fix it. */
export function readLogon(
  host: SessionHost,
  party: Counterparty,
  message: Message,
  certificateName: string | undefined,
): Logon | LogonRefusal {
  const { profile, session, dialect } = party;
  const { version } = dialect;
  const fault =
    checkBeginString(message, version, dialect) ??
    checkCompIds(message, profile.compId, session.venueCompId, dialect) ??
    party.decoder.validate(message) ??
    checkSendingTime(message, host.wallClock(), dialect);
  if (fault) return fault;
  if (profile.certificateName !== undefined && profile.certificateName !== certificateName)
    return {
      text: `The TLS certificate does not belong to ${profile.compId}. Its common name must match the venue's settings.`,
    };
  const applVerId = message.text(Tag.DefaultApplVerID);
  if (version === FIX50SP2 && !Object.values(ApplVerID).some((each) => each === applVerId))
    return {
      text: `${dialect.label(Tag.DefaultApplVerID)} must be 7, 8 or 9, for FIX 5.0 or one of its service packs.`,
    };
  // Stock FIX 4.2 has no Password, so its engines use RawData.
  const password = message.text(Tag.Password) ?? (version === FIX42 ? message.text(Tag.RawData) : undefined);
  if (profile.password !== undefined && !isSecret(password ?? '', profile.password)) {
    const problem = password === undefined ? 'is missing' : 'is wrong';
    return {
      text: `${dialect.label(Tag.Password)} ${problem}. Send the password that the venue's settings give for ${profile.compId}.`,
      cause: { id: 'wrongPassword' },
    };
  }
  const refusal = party.checkLogon?.(message);
  if (refusal !== undefined) return { text: refusal };
  if (message.count(Tag.EncryptMethod) !== 0) return { text: `${dialect.label(Tag.EncryptMethod)} must be 0.` };
  const heartBtInt = message.count(Tag.HeartBtInt);
  if (heartBtInt === undefined) return { text: `${dialect.label(Tag.HeartBtInt)} must be zero or more seconds.` };
  const seqNum = message.count(Tag.MsgSeqNum);
  if (seqNum === undefined || seqNum > MAX_INBOUND_SEQ_NUM) return { text: tooHigh(dialect) };

  if (message.flag(Tag.ResetSeqNumFlag) && dialect.sessionRules.resetSeqNumFlag === 'refuse')
    return {
      text: `${dialect.label(Tag.ResetSeqNumFlag)} must be N, or absent. Continue from ${session.nextInbound}.`,
      cause: { id: 'resetRefused' },
    };
  const asksReset = asksForReset(message, dialect);
  if (asksReset && seqNum !== 1)
    return {
      text: `${dialect.label(Tag.MsgSeqNum)} is ${seqNum}. With ${dialect.label(Tag.ResetSeqNumFlag)}=Y it must be 1.`,
    };
  const resets = asksReset || profile.resetOnLogon;
  const nextInbound = resets ? 1 : session.nextInbound;
  if (seqNum < nextInbound) return tooLow(nextInbound, seqNum, dialect);
  const nextOutbound = resets ? 1 : session.nextOutbound;
  const nextExpected = message.has(Tag.NextExpectedMsgSeqNum)
    ? Number(message.text(Tag.NextExpectedMsgSeqNum))
    : undefined;
  if (
    nextExpected !== undefined &&
    !(Number.isInteger(nextExpected) && nextExpected >= 1 && nextExpected <= nextOutbound)
  ) {
    const given = shorten(message.text(Tag.NextExpectedMsgSeqNum) ?? '');
    const advice = resets
      ? 'This Logon resets the sequence numbers, so send 1 or leave the field out.'
      : `Correct it, or log on with ${dialect.label(Tag.ResetSeqNumFlag)}=Y.`;
    return {
      text: `${dialect.label(Tag.NextExpectedMsgSeqNum)} is ${given}, but the venue's next message is ${nextOutbound}. ${advice}`,
    };
  }
  return { seqNum, heartBtInt, resets, nextExpected };
}

export function asksForReset(logon: Message, { sessionRules }: Dialect): boolean {
  return logon.flag(Tag.ResetSeqNumFlag) && sessionRules.resetSeqNumFlag !== 'ignore';
}

const DEFAULT_TOO_LOW_BY = 5;

/** Applies any fault that a Logon triggers. Returns the reason if the fault refuses the Logon outright. */
export function applyLogonFault(
  { profile, session, faults, dialect }: Counterparty,
  message: Message,
): string | undefined {
  // A Logon that resets the sequence cannot be too low.
  const resets = asksForReset(message, dialect) || profile.resetOnLogon;
  const fault = faults.trigger(resets ? ['refuseLogon'] : ['refuseLogon', 'logonTooLow'], message.entries());
  if (fault?.kind === 'refuseLogon') return fault.text ?? 'A test fault refused this Logon. Try again.';
  if (fault) {
    const seqNum = Math.max(session.nextInbound, message.count(Tag.MsgSeqNum) ?? 0);
    session.nextInbound = Math.min(seqNum + (fault.numbers ?? DEFAULT_TOO_LOW_BY), MAX_INBOUND_SEQ_NUM);
  }
  return undefined;
}

import { type Pair, valueOf } from '../../../fix/codec/pairs.js';
import { execTypeOf } from '../../../fix/exec-type.js';
import { MsgType, Tag } from '../../../fix/tags.js';
import { DeliveryLog } from './deliveries.js';
import type { Problem } from './problem.js';

export interface OmsMessage {
  readonly pairs: readonly Pair[];
  readonly text: string;
  readonly msgType: string;
  readonly receivedAt: number;
  /** Whether a step of the case has already matched this message. */
  claimed: boolean;
}

/** One of our application messages or Rejects. */
export interface OwnMessage {
  /** In standard FIX, even on an exchange. */
  readonly pairs: readonly Pair[];
  readonly wire: readonly Pair[];
  /** Its place among our messages of the case. */
  readonly index: number;
}

export const clOrdIdOf = ({ pairs }: Pick<OmsMessage, 'pairs'>): string => valueOf(pairs, Tag.ClOrdID) ?? '';

/** The ExecType of a report, or else the MsgType after `35=`. */
export function typeOf({ pairs }: Pick<OmsMessage, 'pairs'>): string {
  const msgType = valueOf(pairs, Tag.MsgType) ?? '';
  return msgType === MsgType.ExecutionReport ? execTypeOf(pairs) : `35=${msgType}`;
}

/** The messages of one session during one case. */
export class SessionLog {
  readonly fromOms: OmsMessage[] = [];
  /** The first copy of each message. */
  readonly bySeqNum = new Map<number, OmsMessage>();
  /** The orders, changes and quotes that no step has claimed yet. A repeat of an earlier one is left out. */
  readonly requests = new Set<OmsMessage>();
  /** The OrigClOrdID of each of the OMS's messages that has one. */
  readonly changed = new Set<string>();
  readonly fromUs: OwnMessage[] = [];
  readonly deliveries = new DeliveryLog();
  /** Describes the first GapFill of the OMS that covered a message which we never saw. */
  skippedUnseen: string | undefined;
  /** The youngest open order that a GapFill has covered, and the problem if that turns out not to be stale. */
  youngestSkipped: { readonly ageMs: number; readonly problem: Problem } | undefined;
  /** Our messages by their ClOrdID or QuoteID, or else by SOH and their RefSeqNum. */
  private readonly answers = new Map<string, OwnMessage[]>();

  addOwn(pairs: readonly Pair[], wire: readonly Pair[]): void {
    const message = { pairs, wire, index: this.fromUs.length };
    this.fromUs.push(message);
    const key =
      valueOf(pairs, Tag.ClOrdID) ?? valueOf(pairs, Tag.QuoteID) ?? `\x01${valueOf(pairs, Tag.RefSeqNum) ?? ''}`;
    const known = this.answers.get(key);
    if (known) known.push(message);
    else this.answers.set(key, [message]);
  }

  /** Our messages about these requests, oldest first. */
  answersTo(requests: readonly OmsMessage[]): readonly OwnMessage[] {
    const keys = requests.flatMap(({ pairs }) => [
      valueOf(pairs, Tag.ClOrdID) ?? valueOf(pairs, Tag.QuoteID) ?? '',
      `\x01${valueOf(pairs, Tag.MsgSeqNum) ?? '?'}`,
    ]);
    return [...new Set(keys)].flatMap((key) => this.answers.get(key) ?? []).sort((a, b) => a.index - b.index);
  }
}

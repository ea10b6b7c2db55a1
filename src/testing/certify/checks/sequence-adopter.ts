import { type Pair, valueOf } from '../../../fix/codec/pairs.js';
import { MAX_OUTBOUND_JUMP_TO } from '../../../fix/session/limits.js';
import type { Session } from '../../../fix/session/session.js';
import { MsgType, Tag } from '../../../fix/tags.js';

const FIRST_GUESS = 1000;
const GROWTH = 16;

/**
 * Takes over the sequence numbers of an OMS that cannot be told to reset them. Its Logon gives its own number. The
 * number that it expects has to be guessed. A high guess is safe, because the OMS then asks for a resend and gets a
 * GapFill.
 */
export class SequenceAdopter {
  isActive = false;
  private attempts = 0;
  /** The number that the OMS said it was expecting. */
  private expected: number | undefined;

  constructor(private readonly session: Session) {}

  start(): void {
    [this.isActive, this.attempts, this.expected] = [true, 0, undefined];
  }

  /** Sees a message from the OMS before the venue does. Returns true if it changed the session's numbers. */
  see(pairs: readonly Pair[]): boolean {
    const { session } = this;
    const msgType = valueOf(pairs, Tag.MsgType);
    const said = /expect\w*\D{0,12}(\d{1,9})/i.exec(valueOf(pairs, Tag.Text) ?? '')?.[1];
    if (msgType === MsgType.Logout && said !== undefined) this.expected = Number(said);
    const seqNum = Number(valueOf(pairs, Tag.MsgSeqNum));
    const isLogon = msgType === MsgType.Logon && !session.link && Number.isSafeInteger(seqNum) && seqNum > 0;
    if (!this.isActive || !isLogon) return false;

    const own = session.nextOutbound;
    const guess =
      this.attempts++ > 0 ? own * GROWTH + FIRST_GUESS : seqNum === 1 ? 1 : Math.max(own, 4 * seqNum + FIRST_GUESS);
    const asked = Number(valueOf(pairs, Tag.NextExpectedMsgSeqNum));
    const next = Number.isInteger(asked) && asked > 0 ? asked : this.expected || guess;
    session.nextInbound = seqNum;
    if (next !== own) session.nextOutbound = Math.min(next, MAX_OUTBOUND_JUMP_TO);
    this.expected = undefined;
    return true;
  }
}

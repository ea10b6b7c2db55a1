import { FieldWriter } from '../codec/writer.js';
import { MsgType, Tag } from '../dictionary/tags.js';
import type { Link } from './link.js';
import type { SentMessage, SentMessages } from './sent-messages.js';
import type { SessionStyle } from './session-style.js';

const RESENDS_PER_TICK = 10_000;
/** In the resend budget, gap-filling this many sequence numbers costs as much as resending one message. */
const SKIPS_PER_RESEND = 100;
/** A longer run of numbers gets several GapFills, so that the search for its end can pause between them. */
const LONGEST_GAP_FILL = 2_000_000;

/** What a Resender needs of its session. */
interface Sender {
  readonly link: Link | undefined;
  readonly sent: SentMessages;
  readonly style: SessionStyle;
  prepare(msgType: string, body: FieldWriter): SentMessage;
  /** Sends a message with PossDupFlag=Y. */
  sendAgain(link: Link, seqNum: number, message: SentMessage): void;
}

/** Answers ResendRequests. A long resend is spread over several ticks, so that it does not block other sessions. */
export class Resender {
  private range: { readonly link: Link; next: number; readonly last: number; readonly route: string } | undefined;
  private budget = RESENDS_PER_TICK;

  constructor(private readonly session: Sender) {}

  get isBusy(): boolean {
    return this.range !== undefined;
  }

  /**
   * Resends the messages from `first` to `last` inclusive. Messages that were not stored are covered by GapFills, and
   * `route` holds the routing fields for those.
   */
  start(first: number, last: number, route = ''): void {
    const { link } = this.session;
    const earlier = this.range?.link === link ? this.range : undefined;
    this.range = link && {
      link,
      route,
      next: Math.min(first, earlier?.next ?? first),
      last: Math.max(last, earlier?.last ?? last),
    };
    this.sendSlice();
  }

  /** Renews the budget, and continues any unfinished resend. */
  tick(): void {
    this.budget = RESENDS_PER_TICK;
    this.sendSlice();
  }

  stop(): void {
    this.range = undefined;
  }

  private sendSlice(): void {
    const { range, session } = this;
    if (!range) return;
    const { link, last } = range;
    for (; range.next <= last && link === session.link; this.budget--) {
      if (this.budget <= 0 || link.isBackedUp) return;
      const seqNum = range.next++;
      const message = session.sent.get(seqNum);
      if (message) {
        session.sendAgain(link, seqNum, message);
        continue;
      }
      const lastOfRun = session.style.gapFills === 'perRun' ? Math.min(last, seqNum + LONGEST_GAP_FILL - 1) : seqNum;
      while (range.next <= lastOfRun && !session.sent.get(range.next)) range.next++;
      this.budget -= (range.next - seqNum) / SKIPS_PER_RESEND;
      const gapFill = new FieldWriter().encoded(range.route).text(Tag.GapFillFlag, 'Y').int(Tag.NewSeqNo, range.next);
      session.sendAgain(link, seqNum, session.prepare(MsgType.SequenceReset, gapFill));
    }
    this.range = undefined;
  }
}

import { NO_FIELDS, type ReadonlyFields } from '../codec/field-list.js';
import { Draft } from '../dialect/draft.js';
import type { Encoder } from '../dialect/encoder.js';
import { inDialect } from '../dialect/stored-messages.js';
import { MsgType, Tag } from '../tags.js';
import type { Link } from './link.js';
import type { Session } from './session.js';

const RESENDS_PER_TICK = 10_000;
/** In the resend budget, gap-filling this many sequence numbers costs as much as resending one message. */
const SKIPS_PER_RESEND = 100;
/** A longer run of numbers gets several GapFills, so that the search for its end can pause between them. */
const LONGEST_GAP_FILL = 2_000_000;

/** Whether one GapFill covers a whole run of messages that are not resent, or each message gets its own. */
export type GapFills = 'perRun' | 'perMessage';

interface Range {
  readonly link: Link;
  /** The session's count of resets when the resend was asked for. */
  readonly resets: number;
  next: number;
  readonly last: number;
  readonly gapFills: GapFills;
  readonly route: ReadonlyFields;
}

/** Answers ResendRequests. A long resend is spread over several ticks, so that it does not block other sessions. */
export class Resender {
  private range: Range | undefined;
  private budget = RESENDS_PER_TICK;

  constructor(
    private readonly session: Session,
    private readonly encoder: () => Encoder,
    private readonly wallClock: () => number,
  ) {}

  get isBusy(): boolean {
    return this.range !== undefined;
  }

  /**
   * Resends the messages from `first` to `last` inclusive. Messages that were not stored are covered by GapFills, and
   * `route` holds the routing fields for those.
   */
  start(first: number, last: number, gapFills: GapFills, route = NO_FIELDS): void {
    const { link, resets } = this.session;
    const earlier = this.range && this.isWanted(this.range) ? this.range : undefined;
    const next = Math.min(first, earlier?.next ?? first);
    this.range = link && { link, resets, gapFills, route, next, last: Math.max(last, earlier?.last ?? last) };
    this.sendSlice();
  }

  /** Renews the budget, and continues any unfinished resend. */
  tick(): void {
    this.budget = RESENDS_PER_TICK;
    this.sendSlice();
  }

  private isWanted({ link, resets }: Range): boolean {
    return link === this.session.link && resets === this.session.resets;
  }

  private sendSlice(): void {
    const { range, session } = this;
    if (!range) return;
    const [encoder, now] = [this.encoder(), this.wallClock()];
    for (; range.next <= range.last && this.isWanted(range); this.budget--) {
      if (this.budget <= 0 || range.link.isBackedUp) return;
      const seqNum = range.next++;
      const stored = session.sent.get(seqNum);
      const message = stored ? inDialect(stored, encoder) : encoder.encode(this.gapFillFrom(seqNum, range), now);
      session.write(range.link, seqNum, { ...message, sentAt: now }, Math.min(message.sentAt, now));
    }
    this.range = undefined;
  }

  /** Moves the range past the numbers that the GapFill covers. */
  private gapFillFrom(seqNum: number, range: Range): Draft {
    const lastOfRun = range.gapFills === 'perRun' ? Math.min(range.last, seqNum + LONGEST_GAP_FILL - 1) : seqNum;
    while (range.next <= lastOfRun && !this.session.sent.get(range.next)) range.next++;
    this.budget -= (range.next - seqNum) / SKIPS_PER_RESEND;
    return new Draft(MsgType.SequenceReset, range.route).add(Tag.GapFillFlag, 'Y').add(Tag.NewSeqNo, range.next);
  }
}

import type { Envelope, SentMessage } from '../codec/envelope.js';
import { NO_FIELDS } from '../codec/field-list.js';
import { bytesIn, spanOf, textIn, type Span } from '../codec/span.js';
import { FieldWriter } from '../codec/writer.js';
import { DelayQueue, type Impairment } from './impairment.js';

/** Observes every complete message on one connection, in both directions. The bytes are valid only during the call. */
export type Tap = (message: Span, isFromClient: boolean) => void;

/** The socket operations that the session layer needs. */
export interface Transport {
  /** The client's address, for the log. */
  readonly peer: string;
  readonly certificateName?: string;
  /** Tells a person how to end a connection that their own client does not hold. */
  readonly howToClose?: string;
  /** Returns the number of bytes that are still queued for the client. */
  backlog?(): number;
  /** Returns true if the caller may reuse the buffer, or false if the transport still needs the bytes. */
  write(bytes: Buffer): boolean;
  close(): void;
}

/** A resend pauses while more than this many bytes are queued for the client. */
const BACKED_UP_BYTES = 8 * 1_048_576;
/** The connection is cut if a `delay` fault holds back more than this many bytes. */
const MAX_DELAYED_BYTES = 64 * 1_048_576;
const BLOCK_BYTES = 131_072;

/** The outgoing half of a connection. It buffers messages, so that each flush writes to the socket only once. */
export class Link {
  lastSentAt = 0;
  tap: Tap | undefined;
  /** Whether the client closed the connection while the venue was still using it. */
  wasDroppedByClient = false;
  /** Whether a `silence` fault has ever applied to this connection. */
  wasMuted = false;
  /** The wall-clock time of the venue's Logout. After it, the venue sends nothing but resends. */
  logoutSentAt: number | undefined;
  /** The SubIDs and LocationIDs from the client's Logon, with sender and target swapped. */
  subIds = NO_FIELDS;
  private readonly out = new FieldWriter(BLOCK_BYTES);
  /** Called during the flush that follows cut(). */
  onCut: (() => void) | undefined;
  private readonly delayed = new DelayQueue();
  /** Until this wall-clock time, a `stall` fault keeps the connection from being read. */
  stalledUntil = 0;
  private mutedUntil = 0;
  private isCorked = false;
  private isCut = false;
  private closing = false;
  private waiting = false;

  constructor(
    private readonly transport: Transport,
    /** The acceptor's list of links that need flushing. This link adds itself to the list. */
    private readonly unflushed: Link[],
    /** Called when the link gets output, or is muted. */
    private readonly onActive: () => void,
  ) {}

  get howToClose(): string {
    return this.transport.howToClose ?? 'Close that connection first';
  }

  get hasDelayedOutput(): boolean {
    return !this.delayed.isEmpty;
  }

  get isBackedUp(): boolean {
    return this.out.length + (this.transport.backlog?.() ?? 0) > BACKED_UP_BYTES;
  }

  send(envelope: Envelope, message: SentMessage, seqNum: number, firstSentAt?: number, impairment?: Impairment): void {
    const { out, delayed } = this;
    const now = (this.lastSentAt = message.sentAt);
    if (this.isMuted(now)) return;
    const { length } = out;
    envelope.write(out, message, seqNum, this.subIds, firstSentAt);
    this.awaitFlush();
    const written = { view: out.view, start: out.start + length, end: out.end };
    const wire = impairment?.rewrite ? spanOf(impairment.rewrite(textIn(written))) : written;
    this.tap?.(wire, false);
    if (!impairment && delayed.isEmpty) return;
    delayed.add(Buffer.from(bytesIn(wire)), impairment, now);
    out.end = written.start;
    this.tick(now);
    if (delayed.bytes > MAX_DELAYED_BYTES) this.cut();
  }

  /** Whether no fault needs the link to be ticked. */
  isIdle(now: number): boolean {
    return this.delayed.isEmpty && !this.isMuted(now) && this.stalledUntil === 0;
  }

  /** Moves delayed bytes that are now due into the output buffer. */
  tick(now: number): void {
    for (const bytes of this.delayed.takeDue(now)) {
      this.out.encoded(bytes.toString('latin1'));
      this.awaitFlush();
    }
  }

  /** True during a `silence` fault and after a `cut` fault. Messages in both directions are then discarded. */
  isMuted(now: number): boolean {
    return this.isCut || now < this.mutedUntil;
  }

  muteUntil(at: number): void {
    this.mutedUntil = at;
    this.wasMuted ||= at > 0;
    this.onActive();
  }

  /** Ends a `silence` or a `stall` fault. */
  endFaults(): void {
    if (this.stalledUntil > 0) this.stalledUntil = 1;
    this.muteUntil(0);
  }

  /** While corked, the link keeps its output, which then goes out in one write. */
  cork(isCorked: boolean): void {
    this.isCorked = isCorked;
    this.awaitFlush();
  }

  /** Drops the connection at the next flush, without sending a Logout. */
  cut(): void {
    this.isCut = true;
    this.awaitFlush();
  }

  /** Closes the connection at the next flush, after writing the buffered output. */
  close(): void {
    this.closing = true;
    this.awaitFlush();
  }

  /** Completes a cut. Call this before flushing any link, because a disconnect can cancel orders and produce output. */
  finishCut(): void {
    if (this.isCut) this.onCut?.();
  }

  flush(): void {
    this.waiting = false;
    if (this.isCorked && !this.closing) return;
    const { out } = this;
    if (out.length > 0 && !this.transport.write(out.bytes.subarray(out.start, out.end))) out.take();
    out.clear();
    if (this.closing) this.transport.close();
  }

  private awaitFlush(): void {
    if (this.waiting) return;
    this.waiting = true;
    this.unflushed.push(this);
    this.onActive();
  }
}

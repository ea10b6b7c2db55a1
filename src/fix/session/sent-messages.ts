import type { Body } from '../codec/envelope.js';
import type { FirstHeader } from '../codec/styled-envelope.js';

export interface SentMessage {
  readonly msgType: string;
  readonly sentAt: number;
  readonly body: Body;
  /** Undefined for the usual header. */
  readonly header?: FirstHeader;
  /** True for a body that a tester wrote or edited. It is sent exactly as it is, whatever the session's dialect. */
  readonly isVerbatim?: boolean;
}

/** A session's outgoing sequence numbers, and the messages that it can resend. The store implements this. */
export interface SentMessages {
  nextSeqNum: number;
  /** Stores a message for resending, under the next sequence number. */
  keep(message: SentMessage): void;
  /** Consumes the next sequence number without storing a message. A resend covers that number with a GapFill. */
  skip(): void;
  get(seqNum: number): SentMessage | undefined;
  /** Deletes every stored message, and restarts the sequence from 1. */
  clear(): void;
}

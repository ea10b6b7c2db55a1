/** The highest MsgSeqNum that a client may send. It leaves room to count further in a safe integer. */
export const MAX_INBOUND_SEQ_NUM = 999_999_999_999_999;

/**
 * The highest number to which a tester may move the venue's own sequence. Many engines hold a sequence number in 32
 * bits, and a resend has to step over every skipped number. Sending may still count past it.
 */
export const MAX_OUTBOUND_JUMP_TO = 2_000_000_000;

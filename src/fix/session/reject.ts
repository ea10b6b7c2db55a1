import type { Message } from '../codec/message.js';
import { MAX_ECHOED_BYTES, reverseRoute } from '../codec/route.js';
import { FieldWriter } from '../codec/writer.js';
import { Tag } from '../dictionary/tags.js';
import type { Violation } from '../dictionary/violation.js';

/** Encodes the session-level Reject of a message. */
export function encodeReject(message: Message, { reason, tag, text }: Violation): FieldWriter {
  return new FieldWriter()
    .encoded(reverseRoute(message))
    .int(Tag.RefSeqNum, message.count(Tag.MsgSeqNum))
    .int(Tag.RefTagID, tag)
    .text(Tag.RefMsgType, message.msgType.length > MAX_ECHOED_BYTES ? undefined : message.msgType)
    .int(Tag.SessionRejectReason, reason)
    .text(Tag.Text, text);
}

import type { Message } from '../codec/message.js';
import { reverseRoute } from '../codec/route.js';
import { Draft } from '../dialect/draft.js';
import type { Violation } from '../dictionary/violation.js';
import { MsgType, Tag } from '../tags.js';

/** The session-level Reject of a message. */
export function rejectOf(message: Message, { reason, tag, text }: Violation): Draft {
  return new Draft(MsgType.Reject, reverseRoute(message))
    .on({ request: message })
    .add(Tag.RefSeqNum, message.count(Tag.MsgSeqNum))
    .add(Tag.RefTagID, tag === undefined ? undefined : (names) => String(names.theirTag(tag)))
    .add(Tag.RefMsgType, message.msgType)
    .add(Tag.SessionRejectReason, reason)
    .add(Tag.Text, text);
}

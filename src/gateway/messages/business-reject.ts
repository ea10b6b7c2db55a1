import type { Message } from '../../fix/codec/message.js';
import { reverseRoute } from '../../fix/codec/route.js';
import { Draft, textOf } from '../../fix/dialect/draft.js';
import { SessionRejectReason } from '../../fix/dictionary/violation.js';
import type { Wording } from '../../fix/dictionary/wording.js';
import { MsgType, Tag } from '../../fix/tags.js';
import type { Client } from '../client.js';
import { translationOf } from '../translation.js';

export const BusinessRejectReason = {
  Other: 0,
  UnsupportedMessageType: 3,
  ApplicationNotAvailable: 4,
  NotAuthorized: 6,
} as const;

/** The candidates for BusinessRejectRefID(379). The first of these tags that the request has is used. */
const REQUEST_ID_TAGS = [
  Tag.CrossID,
  Tag.ClOrdID,
  Tag.MassStatusReqID,
  Tag.QuoteID,
  Tag.MDReqID,
  Tag.SecurityReqID,
  Tag.SecurityStatusReqID,
  Tag.TradSesReqID,
];

/** An exchange that has no BusinessMessageReject sends a session-level Reject in its place. */
export function sendBusinessReject(client: Client, given: Message, reason: number, text: string | Wording): void {
  const request = translationOf(given)?.original ?? given;
  if (client.exchange?.sends(MsgType.BusinessMessageReject) === false) {
    const { InvalidMsgType, Other } = SessionRejectReason;
    const isUnsupported = reason === BusinessRejectReason.UnsupportedMessageType;
    return client.reject(request, {
      reason: isUnsupported ? InvalidMsgType : Other,
      text: textOf(text, client.dialect),
    });
  }
  const out = new Draft(MsgType.BusinessMessageReject, reverseRoute(request))
    .on({ request })
    .add(Tag.RefSeqNum, request.count(Tag.MsgSeqNum))
    .add(Tag.RefMsgType, request.msgType)
    .add(Tag.BusinessRejectRefID, REQUEST_ID_TAGS.map((tag) => request.text(tag)).find(Boolean))
    .add(Tag.BusinessRejectReason, reason)
    .add(Tag.Text, text);
  client.send(out);
}

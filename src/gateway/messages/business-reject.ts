import type { Message } from '../../fix/codec/message.js';
import { reverseRoute } from '../../fix/codec/route.js';
import { Draft } from '../../fix/dialect/draft.js';
import type { Wording } from '../../fix/dictionary/wording.js';
import { MsgType, Tag } from '../../fix/tags.js';
import type { Client } from '../client.js';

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

export function sendBusinessReject(client: Client, request: Message, reason: number, text: string | Wording): void {
  const out = new Draft(MsgType.BusinessMessageReject, reverseRoute(request))
    .add(Tag.RefSeqNum, request.count(Tag.MsgSeqNum))
    .add(Tag.RefMsgType, request.msgType)
    .add(Tag.BusinessRejectRefID, REQUEST_ID_TAGS.map((tag) => request.text(tag)).find(Boolean))
    .add(Tag.BusinessRejectReason, reason)
    .add(Tag.Text, text);
  client.send(out);
}

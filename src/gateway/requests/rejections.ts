import type { Message } from '../../fix/codec/message.js';
import { MsgType, Tag } from '../../fix/dictionary/tags.js';
import type { Wording } from '../../fix/dictionary/wording.js';
import { Rejection, type RejectCode, type Subject } from '../../market/model/rejection.js';
import { codedText } from '../codes.js';

/** A Rejection that the gateway raises itself, with the tag of the offending field. */
export class FieldRejection extends Rejection {
  constructor(
    code: RejectCode,
    readonly tag: number,
    /** The rest of a sentence that starts with the field's name. */
    text: string,
  ) {
    super(code, text);
  }
}

/** A Rejection that a `reject` fault makes. `reason` is the OrdRejReason or CxlRejReason that the tester chose. */
export class FaultRejection extends Rejection {
  constructor(
    text: string,
    readonly reason: number | undefined,
  ) {
    super('ON_DEMAND', text);
  }
}

export function chosenReason(rejection: Rejection): number | undefined {
  return rejection instanceof FaultRejection ? rejection.reason : undefined;
}

const SUBJECT_TAGS: Record<Subject, number> = {
  instrument: Tag.Symbol,
  legs: Tag.NoLegs,
  ratio: Tag.LegRatioQty,
  side: Tag.Side,
  type: Tag.OrdType,
  qty: Tag.OrderQty,
  price: Tag.Price,
  stopPrice: Tag.StopPx,
  timeInForce: Tag.TimeInForce,
  expireAt: Tag.ExpireTime,
  minQty: Tag.MinQty,
  maxFloor: Tag.MaxFloor,
  postOnly: Tag.ExecInst,
  pegOffset: Tag.PegOffsetValue,
  mmtp: Tag.MMTP,
  auctionId: Tag.AuctionID,
};

/** Builds Text(58) for a reject from the reject code, the offending field and the reason. */
export function rejectText(rejection: Rejection, request: Message): Wording {
  const tag = rejection instanceof FieldRejection ? rejection.tag : tagOf(rejection, request);
  const { code, message } = rejection;
  return (names) => codedText(code, tag === undefined ? message : `${names.label(tag)} ${message}`);
}

function tagOf({ subject, side }: Rejection, request: Message): number | undefined {
  if (side && subject === 'price') return side === 'buy' ? Tag.BidPx : Tag.OfferPx;
  if (side && subject === 'qty') return side === 'buy' ? Tag.BidSize : Tag.OfferSize;
  if (subject === 'auctionId' && request.msgType === MsgType.Quote) return Tag.QuoteReqID;
  if (subject === 'expireAt' && request.has(Tag.ExpireDate)) return Tag.ExpireDate;
  if (subject === 'instrument' && request.group(Tag.NoLegs).length > 0) return Tag.NoLegs;
  return subject && SUBJECT_TAGS[subject];
}

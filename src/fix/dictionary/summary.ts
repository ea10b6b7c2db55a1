import { fromWire, printable } from '../../common/text.js';
import { valueOf, type Pair } from '../codec/pairs.js';
import { MsgType, Tag } from '../tags.js';
import type { Dictionary } from './dictionary.js';
import { nameOfValue } from './names.js';

const MAX_CHARACTERS = 300;
/** A message counts as a reject if it has any one of these tag-value pairs. */
export const REJECT_FIELDS: readonly Pair[] = [
  [Tag.MsgType, MsgType.Reject],
  [Tag.MsgType, MsgType.OrderCancelReject],
  [Tag.MsgType, MsgType.BusinessMessageReject],
  [Tag.ExecType, '8'],
  [Tag.QuoteStatus, '5'],
];
const PLAIN_TAGS = [
  Tag.Headline,
  Tag.QuoteReqID,
  Tag.HeartBtInt,
  Tag.TestReqID,
  Tag.BeginSeqNo,
  Tag.EndSeqNo,
  Tag.NewSeqNo,
  Tag.BidPx,
  Tag.OfferPx,
];

export function isReject(pairs: readonly Pair[]): boolean {
  return REJECT_FIELDS.some(([tag, value]) => valueOf(pairs, tag) === value);
}

/** Summarizes a message on one line, such as `Trade Buy 100 XYZ @ 10.00`. */
export function summarize(dictionary: Dictionary, pairs: readonly Pair[]): string {
  const value = (tag: number): string | undefined => valueOf(pairs, tag);
  const named = (tag: number): string | undefined => nameOfValue(dictionary, tag, value(tag) ?? '') ?? value(tag);
  // Some venues put LastQty=0 and LastPx=0 on a report that is not a fill.
  const isFill = Number(value(Tag.LastQty)) > 0;
  const price = (isFill ? value(Tag.LastPx) : undefined) ?? value(Tag.Price) ?? named(Tag.OrdType);
  const words = [
    value(Tag.PossDupFlag) === 'Y' && 'PossDup',
    named(Tag.ExecType) ?? named(Tag.QuoteStatus),
    value(Tag.MultiLegReportingType) === '2' && 'leg',
    named(Tag.Side),
    value(isFill ? Tag.LastQty : Tag.OrderQty),
    value(Tag.Symbol),
    value(Tag.StrikePrice),
    named(Tag.PutOrCall),
    value(Tag.MultiLegReportingType) !== '2' && value(Tag.NoLegs) && `(${value(Tag.NoLegs) ?? ''} legs)`,
    price && `@ ${price}`,
    ...PLAIN_TAGS.map((tag) => value(tag) && `${dictionary.field(tag)?.name ?? tag} ${value(tag) ?? ''}`),
  ];
  return printable(
    fromWire([words.filter(Boolean).join(' '), value(Tag.Text)].filter(Boolean).join(': ').slice(0, MAX_CHARACTERS)),
  );
}

import type { Dictionary } from './dictionary/dictionary.js';
import { nameOfValue } from './names.js';
import { valueOf, type Pair } from './pairs.js';
import { MsgType, Tag } from './tags.js';
import { fromWire, printable } from './text.js';

const MOST_CHARACTERS = 200;
const REJECTS: readonly string[] = [MsgType.Reject, MsgType.OrderCancelReject, MsgType.BusinessMessageReject];
const PLAIN_TAGS = [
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
  return (
    REJECTS.includes(valueOf(pairs, Tag.MsgType) ?? '') ||
    valueOf(pairs, Tag.ExecType) === '8' ||
    valueOf(pairs, Tag.QuoteStatus) === '5'
  );
}

/** The gist of a message, on one line: `Trade Buy 100 XYZ @ 10.00`. */
export function summarize(dictionary: Dictionary, pairs: readonly Pair[]): string {
  const value = (tag: number): string | undefined => valueOf(pairs, tag);
  const named = (tag: number): string | undefined => nameOfValue(dictionary, tag, value(tag) ?? '') ?? value(tag);
  const price = value(Tag.LastPx) ?? value(Tag.Price) ?? named(Tag.OrdType);
  const words = [
    value(Tag.PossDupFlag) === 'Y' && 'PossDup',
    named(Tag.ExecType) ?? named(Tag.QuoteStatus),
    value(Tag.MultiLegReportingType) === '2' && 'leg',
    named(Tag.Side),
    value(Tag.LastQty) ?? value(Tag.OrderQty),
    value(Tag.Symbol),
    value(Tag.StrikePrice),
    named(Tag.PutOrCall),
    value(Tag.MultiLegReportingType) !== '2' && value(Tag.NoLegs) && `(${value(Tag.NoLegs) ?? ''} legs)`,
    price && `@ ${price}`,
    ...PLAIN_TAGS.map((tag) => value(tag) && `${dictionary.field(tag)?.name ?? tag} ${value(tag) ?? ''}`),
    value(Tag.Text),
  ];
  return printable(fromWire(words.filter(Boolean).join(' ').slice(0, MOST_CHARACTERS)));
}

import type { Message } from '../../../fix/codec/message.js';
import { MsgType, NEW_ORDERS, REPLACES, Tag } from '../../../fix/tags.js';
import { ORD_TYPE, TIME_IN_FORCE } from '../../../gateway/codes.js';
import { CustomTag } from '../../../gateway/custom-fields.js';
import { readSingle, readStrategy } from '../../../gateway/read/instrument.js';
import { ON_CLOSE_TYPES } from '../../../gateway/read/other-forms.js';
import { translationOf } from '../../../gateway/translation.js';
import { nameOf } from '../../../market/model/instrument.js';
import { rejectionOf } from '../../../market/model/rejection.js';
import { PEGS, SIDES, SWEEP, TIMES_IN_FORCE } from '../../reference-oms/order-messages.js';

/** What a request in the venue's terms asks for. Each key is the plural that a skipped case names, such as "GTC orders". */
export type Terms = Readonly<Record<string, string | undefined>>;

const TIMES: Record<string, string> = {
  [TIMES_IN_FORCE.day]: 'Day orders',
  [TIMES_IN_FORCE.gtc]: 'GTC orders',
  [TIMES_IN_FORCE.ioc]: 'immediate-or-cancel orders',
  [TIMES_IN_FORCE.fok]: 'fill-or-kill orders',
  [TIMES_IN_FORCE.gtd]: 'good-till-date orders',
  [TIMES_IN_FORCE.opg]: 'orders for the open',
  [TIMES_IN_FORCE.cls]: 'orders for the close',
};
const TYPES: Record<string, string> = {
  [ORD_TYPE.market]: 'market orders',
  [ORD_TYPE.limit]: 'limit orders',
  [ORD_TYPE.stop]: 'stop orders',
  [ORD_TYPE.stopLimit]: 'stop limit orders',
  [ORD_TYPE.pegged]: 'pegged orders',
};
const INSTRUCTIONS: Record<string, string> = {
  [PEGS.midpoint]: 'midpoint pegs',
  [PEGS.primary]: 'primary pegs',
  [PEGS.market]: 'market pegs',
  [SWEEP]: 'intermarket sweeps',
};
const PREVENTIONS: Record<string, string> = {
  CN: 'cancels the newest order',
  CO: 'cancels the oldest order',
  CB: 'cancels both orders',
  CS: 'cancels the smaller order',
  DC: 'decrements',
};
/** An exchange may add these to every order of a session, so they count only if they were asked for. */
export const PREVENTION = 'self-trade prevention';

/** Equivalent ways to write a request give the same terms. */
export function termsOf(message: Message): Terms {
  const { msgType } = message;
  const terms: Record<string, string | undefined> = { 'such request': msgType };
  if (![...NEW_ORDERS, ...REPLACES, MsgType.Quote].includes(msgType)) return terms;
  const extra = translationOf(message)?.terms;
  const text = (tag: number): string | undefined => message.text(tag);
  const has = (name: string, isSo: unknown = true): void => {
    if (isSo) terms[name] = 'Y';
  };
  if (msgType === MsgType.Quote) {
    const quoted = [Tag.QuoteReqID, Tag.BidPx, Tag.OfferPx, Tag.BidSize, Tag.OfferSize];
    return { ...terms, 'such quotes': quoted.map(text).join() };
  }
  const onClose = ON_CLOSE_TYPES.get(text(Tag.OrdType) ?? '');
  const timeInForce = onClose ? TIME_IN_FORCE.cls : (text(Tag.TimeInForce) ?? TIME_IN_FORCE.day);
  const modifier = text(CustomTag.AIQModifier);
  const group = extra?.AIQSubID ?? text(CustomTag.AIQGroupID);
  has(TYPES[onClose ? ORD_TYPE[onClose] : (text(Tag.OrdType) ?? '')] ?? 'such orders');
  has(TIMES[timeInForce] ?? 'such times in force');
  has('short sales', text(Tag.Side) === SIDES.sellShort);
  for (const code of text(Tag.ExecInst)?.split(' ') ?? []) has(INSTRUCTIONS[code] ?? `ExecInst(18) ${code}`);
  has('MMTP', text(CustomTag.MMTP) === 'Y');
  has('auctions', text(CustomTag.COARequest) === 'Y');
  has('auction responses', message.has(CustomTag.AuctionID) || extra?.AuctionResponse === 'Y');
  has(`${PREVENTION} that ${PREVENTIONS[modifier ?? ''] ?? ''}`, modifier);
  has(`${PREVENTION} at the member level`, text(CustomTag.AIQLevel) === 'MEMBER');
  rejectionOf(() => {
    const { instrument } = message.has(Tag.NoLegs) ? readStrategy(message) : readSingle(message);
    const legs = instrument.kind === 'strategy' ? instrument.legs : [];
    terms['way to name this instrument'] = [instrument, ...legs.map((leg) => leg.instrument)].map(nameOf).join();
  });
  return {
    ...terms,
    [`${PREVENTION} within a group`]: modifier && group,
    'orders on this side': text(Tag.Side),
    'orders of this size': text(Tag.OrderQty),
    'orders at this price': text(Tag.Price),
    'stop prices': text(Tag.StopPx),
    'expiry times': text(Tag.ExpireTime),
    'peg offsets': text(Tag.PegOffsetValue),
  };
}

/** The names of the terms that differ. Those that were wanted come first. */
export function termsMissed(wanted: Terms, said: Terms): string[] {
  const counts = (name: string): boolean => wanted[name] !== undefined || !name.startsWith(PREVENTION);
  return Object.keys({ ...wanted, ...said }).filter((name) => wanted[name] !== said[name] && counts(name));
}

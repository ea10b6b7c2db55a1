import type { Side } from '../market/model/side.js';
import type { OrderType, Origin, TimeInForce } from '../market/model/terms.js';

export const ORD_TYPE: Record<OrderType, string> = { market: '1', limit: '2', stop: '3', stopLimit: '4', pegged: 'P' };
export const TIME_IN_FORCE: Record<TimeInForce, string> = {
  day: '0',
  gtc: '1',
  ioc: '3',
  fok: '4',
  gtd: '6',
  opg: '2',
  cls: '7',
};
export const SIDE: Record<Side, string> = { buy: '1', sell: '2' };
/** Side(54) for a short sale, and for one that is exempt from the price test. */
export const SHORT_SIDES: readonly string[] = ['5', '6'];

/** The origins, indexed by the value of CustomerOrFirm(204). */
export const ORIGINS: readonly Origin[] = ['customer', 'firm', 'brokerDealer', 'marketMaker'];

export type ExecType =
  | 'pendingNew'
  | 'new'
  | 'doneForDay'
  | 'stopped'
  | 'suspended'
  | 'cancelled'
  | 'replaced'
  | 'pendingCancel'
  | 'pendingReplace'
  | 'rejected'
  | 'expired'
  | 'restated'
  | 'trade'
  | 'tradeCorrect'
  | 'tradeCancel'
  | 'orderStatus';

export const QuoteStatus = { Accepted: 0, Rejected: 5, Removed: 6, Expired: 7 } as const;

/** The FIX placeholders for an order that does not exist, and for a symbol that does not apply. */
export const NO_ORDER_ID = 'NONE';
export const NO_SYMBOL = '[N/A]';

/** The TradingSessionID(336) of the venue's only trading session. */
export const TRADING_SESSION_ID = 'DAY';

/** Formats Text(58) as a stable code that programs can match, followed by a sentence for people. */
export function codedText(code: string, sentence: string): string {
  return `${code} - ${sentence}`;
}

export function invert<Name extends string>(codes: Record<Name, string>): ReadonlyMap<string, Name> {
  return new Map(Object.entries<string>(codes).map(([name, code]) => [code, name as Name]));
}

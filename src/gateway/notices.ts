import { Draft } from '../fix/dialect/draft.js';
import { MsgType, Tag } from '../fix/tags.js';
import type { Single } from '../market/model/instrument.js';
import type { Client } from './client.js';
import { TRADING_SESSION_ID } from './codes.js';
import { describeSingle } from './instrument-as-sent.js';
import { addInstrument } from './messages/instrument.js';

// Messages that a venue sends without being asked. They only inform: sending one changes nothing in the market.

export const URGENCIES = { normal: 0, flash: 1, background: 2 };
export const TRADING_SESSION_STATUSES = { halted: 1, open: 2, closed: 3, preOpen: 4, preClose: 5 };
export const SECURITY_STATUSES = { openingDelay: 1, halted: 2, resumed: 3, ready: 17, notAvailable: 18, preOpen: 21 };

export function sendNews(
  client: Client,
  headline: string,
  lines: readonly string[],
  urgency: keyof typeof URGENCIES | undefined,
): void {
  const out = new Draft(MsgType.News)
    .add(Tag.Urgency, urgency && URGENCIES[urgency])
    .add(Tag.Headline, headline)
    .add(Tag.LinesOfText, lines.length);
  for (const line of lines) out.add(Tag.Text, line);
  client.send(out);
}

export function sendTradingSessionStatus(
  client: Client,
  status: keyof typeof TRADING_SESSION_STATUSES,
  text: string | undefined,
): void {
  const out = new Draft(MsgType.TradingSessionStatus)
    .add(Tag.TradingSessionID, TRADING_SESSION_ID)
    .add(Tag.UnsolicitedIndicator, 'Y')
    .add(Tag.TradSesStatus, TRADING_SESSION_STATUSES[status]);
  client.send(out.add(Tag.Text, text));
}

export function sendSecurityStatus(
  client: Client,
  instrument: Single,
  status: keyof typeof SECURITY_STATUSES,
  at: number,
  text: string | undefined,
): void {
  const out = addInstrument(new Draft(MsgType.SecurityStatus), describeSingle(instrument))
    .add(Tag.UnsolicitedIndicator, 'Y')
    .add(Tag.SecurityTradingStatus, SECURITY_STATUSES[status]);
  client.send(out.addTime(Tag.TransactTime, at).add(Tag.Text, text));
}

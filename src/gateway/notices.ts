import { Draft } from '../fix/dialect/draft.js';
import { MsgType, Tag } from '../fix/tags.js';
import type { Single } from '../market/model/instrument.js';
import type { Client } from './client.js';
import { DataMsgType, DataTag, TRADING_SESSION_ID } from './data-tags.js';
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
  const out = new Draft(DataMsgType.TradingSessionStatus)
    .add(DataTag.TradingSessionID, TRADING_SESSION_ID)
    .add(DataTag.UnsolicitedIndicator, 'Y')
    .add(DataTag.TradSesStatus, TRADING_SESSION_STATUSES[status]);
  client.send(out.add(Tag.Text, text));
}

export function sendSecurityStatus(
  client: Client,
  instrument: Single,
  status: keyof typeof SECURITY_STATUSES,
  at: number,
  text: string | undefined,
): void {
  const out = addInstrument(new Draft(DataMsgType.SecurityStatus), describeSingle(instrument))
    .add(DataTag.UnsolicitedIndicator, 'Y')
    .add(DataTag.SecurityTradingStatus, SECURITY_STATUSES[status]);
  client.send(out.addTime(Tag.TransactTime, at).add(Tag.Text, text));
}

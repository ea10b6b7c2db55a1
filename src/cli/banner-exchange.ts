import { Tag, MsgType } from '../fix/tags.js';
import type { Exchange } from '../gateway/exchange/exchange.js';
import { symbolOf } from '../market/model/instrument.js';
import { parsePrice } from '../market/model/price.js';
import { RequestWriter } from '../testing/certify/exchange/request-writer.js';
import { Initiator } from '../testing/script/initiator.js';
import { canReset, logonFields, type Outgoing } from '../testing/script/session-fields.js';
import { rulebookOf } from '../venue/settings/rulebook.js';
import type { Settings } from '../venue/settings/schema.js';

// The banner's first steps for a session that speaks an exchange's FIX.

const SECRET = '<password>';
const EXAMPLE_SYMBOL = 'XYZ';

export function firstStepsOn(exchange: Exchange, settings: Settings, compId: string, today: string): string[] {
  return [...logonSteps(exchange, settings, compId), ...orderSteps(exchange, settings, compId, today)];
}

function line(fields: readonly Outgoing[]): string {
  const shown = fields.map(([tag, value]) => `${tag}=${tag === Tag.TransactTime ? '<now>' : (value ?? '')}`);
  return `       ${shown.join('|')}`;
}

function logonSteps(exchange: Exchange, settings: Settings, compId: string): string[] {
  const hasPassword = settings.sessions.some((each) => each.compId === compId && each.password !== undefined);
  const targetCompId = exchange.compId ?? settings.compId;
  const details = {
    compId,
    targetCompId,
    version: exchange.version,
    password: hasPassword ? SECRET : undefined,
    exchange,
  };
  const given: Outgoing[] = [
    [Tag.SenderCompID, compId],
    [Tag.TargetCompID, targetCompId],
    ...logonFields(details, true),
  ];
  const fields = new Initiator(compId, details).sessionMessage(MsgType.Logon, given);
  const takesAny = !hasPassword && fields.some(([tag]) => tag === Tag.Password);
  const sequence = canReset(details) ? '' : ' Sequence numbers continue from one Logon to the next.';
  return [`  - Log on${takesAny ? ', with any password' : ''}.${sequence}`, line(fields)];
}

function orderSteps(exchange: Exchange, settings: Settings, compId: string, today: string): string[] {
  const example = exampleInstrument(exchange, settings, today);
  if (!example) return [`  - List ${exchange.trades.join(' or ')} in the settings, or start with --open.`];
  const { symbol, isListed, qty, price } = example;
  const { defaults } = settings.sessions.find((each) => each.compId === compId) ?? {};
  const writer = new RequestWriter(exchange, compId, exchange.defaults.with(defaults));
  const order = (id: string, side: string, limit?: string): string | undefined => {
    const written = writer.write(MsgType.NewOrderSingle, [
      [Tag.ClOrdID, id],
      [Tag.Symbol, symbol],
      [Tag.Side, side],
      [Tag.OrderQty, qty],
      [Tag.OrdType, limit === undefined ? '1' : '2'],
      [Tag.Price, limit],
      [Tag.TimeInForce, '0'],
    ]);
    return typeof written === 'string' ? undefined : line([[Tag.MsgType, written.msgType], ...written.body]);
  };
  const isQuoted = isListed && (settings.house.mode !== 'off' || settings.replay?.symbol === symbol);
  const marketOrder = isQuoted ? order('1', '1') : undefined;
  if (marketOrder !== undefined) return ['  - Send a market order, and it fills:', marketOrder];
  const [buy, sell] = [order('1', '1', price), order('2', '2', price)];
  if (buy === undefined) return [];
  // The session's own defaults may keep its orders from trading with each other.
  if (sell === undefined || defaults) return ['  - Send an order:', buy];
  return ['  - Send a buy and a sell, and both fill:', buy, sell];
}

interface Example {
  readonly symbol: string;
  readonly isListed: boolean;
  readonly qty: number;
  readonly price: string;
}

function exampleInstrument({ trades }: Exchange, settings: Settings, today: string): Example | undefined {
  const { equities, optionClasses } = rulebookOf(settings);
  const stock = (symbol: string, isListed: boolean): Example => ({ symbol, isListed, qty: 100, price: '10.00' });
  const option = (underlying: string, expiration: string, strike: number, isListed: boolean): Example => {
    const symbol = symbolOf({ kind: 'series', symbol: underlying, expiration, strike, right: 'call' });
    return { symbol, isListed, qty: 1, price: '1.00' };
  };
  if (trades.includes('equities') && equities[0]) return stock(equities[0].symbol, true);
  for (const { underlying, expirations, strikes } of trades.includes('options') ? optionClasses : []) {
    const expiration = expirations.find((date) => date >= today);
    if (expiration !== undefined && strikes[0] !== undefined) return option(underlying, expiration, strikes[0], true);
  }
  if (!settings.open) return undefined;
  if (trades.includes('equities')) return stock(EXAMPLE_SYMBOL, false);
  return option(EXAMPLE_SYMBOL, `${Number(today.slice(0, 4)) + 1}1217`, parsePrice('50') ?? 0, false);
}

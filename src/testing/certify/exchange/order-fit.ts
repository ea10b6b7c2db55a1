import { joinPairs } from '../../../fix/codec/pairs.js';
import { MsgType, Tag } from '../../../fix/tags.js';
import { CustomTag } from '../../../gateway/custom-fields.js';
import type { Exchange } from '../../../gateway/exchange/exchange.js';
import type { Defaults } from '../../../gateway/exchange/session-defaults.js';
import { parseOsi } from '../../../market/model/instrument.js';
import type { RequestedOrder } from '../../driver-protocol.js';
import { NO_DEFECTS } from '../../reference-oms/defects.js';
import { identityOf, newOrderType, orderBody, replaceType } from '../../reference-oms/order-messages.js';
import type { Body } from '../../reference-oms/wire.js';
import { PREVENTION } from './request-terms.js';
import { computesPrevention, type Market, RequestWriter, type Written } from './request-writer.js';

/** How an order is given to an exchange. */
export interface Arrangement {
  readonly written: Written;
  /** The session's default that the order's self-trade prevention needs, if the fields alone do not ask for it. */
  readonly setting?: readonly [name: string, value: string];
  /** Whether the setting alone gives the prevention, so that the OMS sends a plain order. */
  readonly isPlain?: boolean;
}

const NEW: Body = [[Tag.ClOrdID, 'B1']];
const CHANGE: Body = [
  [Tag.ClOrdID, 'B2'],
  [Tag.OrigClOrdID, 'B1'],
];
const SPARE: Body = [[Tag.OrderID, '1']];

/** Answers whether a session can make a request on its exchange. A result that is text says why it cannot. */
export class OrderFit {
  constructor(
    private readonly exchange: Exchange,
    private readonly compId: string,
    private readonly defaults: Defaults,
    private readonly market: Market,
  ) {}

  place(order: RequestedOrder, auctionId?: string): Arrangement | string {
    const { exchange } = this;
    const unlisted = (order.legs ?? [order]).map(({ symbol }) => whyUnlisted(exchange, symbol)).find(Boolean);
    if (unlisted) return unlisted;
    const body: Body = [...NEW, [CustomTag.AuctionID, auctionId], ...orderBody(order, NO_DEFECTS)];
    const written = this.writerWith().write(newOrderType(order), body);
    if (typeof written !== 'string') return { written };
    const plain = written.includes(PREVENTION) && order.aiq ? this.place({ ...order, aiq: undefined }) : written;
    if (typeof plain === 'string') return written;
    const needsField = computesPrevention(exchange.requests.get(newOrderType(order)));
    for (const setting of settingsOf(exchange)) {
      const bySession = this.writerWith(setting).write(newOrderType(order), body);
      if (typeof bySession === 'string') continue;
      const isPlain = fieldsOf(bySession) === fieldsOf(plain.written);
      if (isPlain || needsField) return { written: bySession, setting, isPlain };
    }
    return written;
  }

  replace(order: RequestedOrder, { written, setting }: Arrangement): Written | string {
    const body = [...CHANGE, ...orderBody({ ...order, auction: undefined }, NO_DEFECTS)];
    return this.writerWith(setting).write(replaceType(order), body, { order: written, spare: SPARE });
  }

  cancel(order: RequestedOrder, { written, setting }: Arrangement): Written | string {
    const body = [...CHANGE, ...identityOf(order, NO_DEFECTS)];
    return this.writerWith(setting).write(MsgType.OrderCancelRequest, body, { order: written, spare: SPARE });
  }

  logon(heartBtInt: number): Written | string {
    return this.writerWith().write(MsgType.Logon, [
      [Tag.EncryptMethod, 0],
      [Tag.HeartBtInt, heartBtInt],
    ]);
  }

  private writerWith(setting?: Arrangement['setting']): RequestWriter {
    return new RequestWriter(this.exchange, this.compId, withSetting(this.defaults, setting), this.market);
  }
}

function fieldsOf({ body }: Written): string {
  return joinPairs(body.filter(([tag]) => tag !== Tag.TransactTime));
}

/** Each value that one of the exchange's defaults may be given. */
export function settingsOf({ defaults }: Exchange): NonNullable<Arrangement['setting']>[] {
  return defaults.all.flatMap(({ name, values = [] }) => values.map((value) => [name, value] as const));
}

export function withSetting(defaults: Defaults, setting: Arrangement['setting']): Defaults {
  return setting ? { ...defaults, [setting[0]]: setting[1] } : defaults;
}

export function whyUnlisted({ name, trades }: Exchange, symbol: string): string | undefined {
  const [kind, word] = parseOsi(symbol) ? (['options', 'options'] as const) : (['equities', 'stocks'] as const);
  return trades.includes(kind) ? undefined : `${name} lists no ${word}`;
}

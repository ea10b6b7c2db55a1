import type { ReadonlyFields } from '../../fix/codec/field-list.js';
import { Draft } from '../../fix/dialect/draft.js';
import type { Wording } from '../../fix/dictionary/wording.js';
import { MsgType, Tag } from '../../fix/tags.js';
import type { RfrEvent } from '../../market/model/events.js';
import type { OrderState } from '../../market/model/order.js';
import { formatPrice } from '../../market/model/price.js';
import type { Client } from '../client.js';
import { describeStrategy, type InstrumentAsSent } from '../instrument-as-sent.js';
import { QUOTE_SIDE_TAGS } from '../read/quote.js';
import { addInstrument, addLegs } from './instrument.js';

interface QuoteStatusReport {
  readonly route: ReadonlyFields;
  readonly quoteId: string | undefined;
  readonly auctionId: string | undefined;
  readonly instrument: InstrumentAsSent;
  readonly status: number;
  /** The sides of the quote to report. Each side is written with its price and its open quantity. */
  readonly sides?: readonly OrderState[];
  readonly text?: string | Wording;
  readonly at: number;
}

export function sendQuoteStatus(client: Client, report: QuoteStatusReport): void {
  const out = new Draft(MsgType.QuoteStatusReport, report.route)
    .add(Tag.QuoteReqID, report.auctionId)
    .add(Tag.QuoteID, report.quoteId);
  addInstrument(out, report.instrument);
  for (const { terms, leavesQty } of report.sides ?? []) {
    const tags = QUOTE_SIDE_TAGS[terms.side];
    out.add(tags.price, formatPrice(terms.price ?? 0)).add(tags.size, leavesQty);
  }
  out.add(Tag.QuoteStatus, report.status).add(Tag.Text, report.text).addTime(Tag.TransactTime, report.at);
  client.send(out);
}

/** A request for responses (RFR) is the QuoteRequest that announces a complex order auction. */
export function rfrOf({ auctionId, strategy, qty, endsAt, contingency, minQty }: RfrEvent): Draft {
  const instrument = describeStrategy(strategy);
  const out = new Draft(MsgType.QuoteRequest).add(Tag.QuoteReqID, auctionId).add(Tag.NoRelatedSym, 1);
  addLegs(addInstrument(out, instrument).add(Tag.OrderQty, qty), instrument.legs);
  // FIX 4.4 gives a QuoteRequest neither TimeInForce nor MinQty, so the contingencies go in Text.
  const text = minQty === undefined ? contingency?.toUpperCase() : `IOC MinQty ${minQty}`;
  return out.addTime(Tag.ExpireTime, endsAt).add(Tag.Text, text);
}

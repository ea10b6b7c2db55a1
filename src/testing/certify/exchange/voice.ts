import { valueOf, type Pair } from '../../../fix/codec/pairs.js';
import { MsgType, Tag } from '../../../fix/tags.js';
import type { Exchange } from '../../../gateway/exchange/exchange.js';
import { inStandardFix } from '../../../gateway/exchange/reply-reader.js';
import { SIDES } from '../../reference-oms/order-messages.js';
import type { Voice } from '../../reference-oms/voice.js';
import { RequestWriter } from './request-writer.js';

/** Whether the exchange announces an auction with a QuoteRequest, and takes a Quote as a response. */
export function takesQuotes(exchange: Exchange): boolean {
  return exchange.sends(MsgType.QuoteRequest) && exchange.requests.has(MsgType.Quote);
}

/** Lets the reference OMS speak an exchange's FIX, as the session `compId`. */
export function voiceOf(exchange: Exchange, compId: string, defaults?: Readonly<Record<string, string>>): Voice {
  const writer = new RequestWriter(exchange, compId, exchange.defaults.with(defaults));
  const resets = exchange.dialect.sessionRules.resetSeqNumFlag === 'reset';
  return {
    version: exchange.version,
    maxClOrdIdLength: exchange.fields.withTag(Tag.ClOrdID)?.entry.maxLength ?? Infinity,
    write: (msgType, body, circumstances) => {
      const allowed = body.filter(([tag]) => resets || tag !== Tag.ResetSeqNumFlag);
      const written = writer.write(msgType, allowed, circumstances);
      if (typeof written === 'string') throw new Error(`${written}.`);
      return written;
    },
    read: (pairs) => withOwnExecIds(inStandardFix(exchange, pairs)),
  };
}

/** An exchange may give both sides of a trade one ExecID, and both may be ours. So the seller's IDs get a mark. */
function withOwnExecIds(pairs: Pair[]): Pair[] {
  if ((valueOf(pairs, Tag.Side) ?? SIDES.buy) === SIDES.buy) return pairs;
  return pairs.map(([tag, value]) => [tag, tag === Tag.ExecID || tag === Tag.ExecRefID ? `${value}S` : value]);
}

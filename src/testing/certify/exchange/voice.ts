import { valueOf, type Pair } from '../../../fix/codec/pairs.js';
import { MsgType, Tag } from '../../../fix/tags.js';
import type { Exchange } from '../../../gateway/exchange/exchange.js';
import { inStandardFix } from '../../../gateway/exchange/reply-reader.js';
import { SIDES } from '../../reference-oms/order-messages.js';
import type { Spoken, Voice } from '../../reference-oms/voice.js';
import { settingsOf, withSetting } from './order-fit.js';
import { PREVENTION } from './request-terms.js';
import { computesPrevention, RequestWriter } from './request-writer.js';

/** Whether the exchange announces an auction with a QuoteRequest, and takes a Quote as a response. */
export function takesQuotes(exchange: Exchange): boolean {
  return exchange.sends(MsgType.QuoteRequest) && exchange.requests.has(MsgType.Quote);
}

/** Lets the reference OMS speak an exchange's FIX, as the session `compId`. */
export function voiceOf(exchange: Exchange, compId: string, defaults?: Readonly<Record<string, string>>): Voice {
  const own = exchange.defaults.with(defaults);
  const usual = new RequestWriter(exchange, compId, own);
  const others = settingsOf(exchange).map((each) => new RequestWriter(exchange, compId, withSetting(own, each)));
  const writerOf = new WeakMap<Spoken, RequestWriter>();
  const resets = exchange.dialect.sessionRules.resetSeqNumFlag === 'reset';
  return {
    version: exchange.version,
    maxClOrdIdLength: exchange.fields.withTag(Tag.ClOrdID)?.entry.maxLength ?? Infinity,
    write: (msgType, body, circumstances) => {
      const allowed = body.filter(([tag]) => resets || tag !== Tag.ResetSeqNumFlag);
      const first = (circumstances?.order && writerOf.get(circumstances.order)) ?? usual;
      const written = first.write(msgType, allowed, circumstances);
      if (typeof written !== 'string') return written;
      // An OMS sends the field for self-trade prevention without knowing whether the exchange has turned it on.
      const mayBeOff = written.includes(PREVENTION) && computesPrevention(exchange.requests.get(msgType));
      for (const writer of mayBeOff ? others : []) {
        const withField = writer.write(msgType, allowed, circumstances);
        if (typeof withField === 'string') continue;
        writerOf.set(withField, writer);
        return withField;
      }
      throw new Error(`${written}.`);
    },
    read: (pairs) => withOwnExecIds(inStandardFix(exchange, pairs)),
  };
}

/** An exchange may give both sides of a trade one ExecID, and both may be ours. So the seller's IDs get a mark. */
function withOwnExecIds(pairs: Pair[]): Pair[] {
  if ((valueOf(pairs, Tag.Side) ?? SIDES.buy) === SIDES.buy) return pairs;
  return pairs.map(([tag, value]) => [tag, tag === Tag.ExecID || tag === Tag.ExecRefID ? `${value}S` : value]);
}

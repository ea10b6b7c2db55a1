import type { Message } from '../../../fix/codec/message.js';
import { framePairs, type Pair, valueOf } from '../../../fix/codec/pairs.js';
import { formatTimestamp } from '../../../fix/codec/time.js';
import { Decoder } from '../../../fix/dialect/decoder.js';
import { plainDialect } from '../../../fix/dialect/dialect.js';
import { builtInDictionary } from '../../../fix/dictionary/built-in.js';
import { MsgType, Tag } from '../../../fix/tags.js';
import { CustomTag } from '../../../gateway/custom-fields.js';
import type { Exchange } from '../../../gateway/exchange/exchange.js';
import type { Meaning } from '../../../gateway/exchange/meanings.js';
import type { RequestForm } from '../../../gateway/exchange/request-form.js';
import { RequestReader } from '../../../gateway/exchange/request-reader.js';
import type { RequestScope } from '../../../gateway/exchange/request-terms.js';
import type { Defaults, Party } from '../../../gateway/exchange/session-defaults.js';
import { sentenceOf } from '../../../gateway/rejections.js';
import type { ExtraTerms, OrderAsSent } from '../../../gateway/translation.js';
import type { OrderState } from '../../../market/model/order.js';
import { parsePrice } from '../../../market/model/price.js';
import { SIDES } from '../../reference-oms/order-messages.js';
import type { Circumstances, Spoken } from '../../reference-oms/voice.js';
import { type Body, pairsIn } from '../../reference-oms/wire.js';
import { RequestDraft, type Values } from './request-draft.js';
import { PREVENTION, type Terms, termsMissed, termsOf } from './request-terms.js';

export type Market = RequestScope['market'];

/** A client does not know the venue's calendar, so it takes the market to be open, and today to have no end. */
const ANY_DAY: Market = { phase: 'open', endOfToday: Date.UTC(9999, 0) };
/** How many drafts have each of their fields varied before a request counts as impossible. */
const MAX_ROUNDS = 5;
/** What each fault adds to a draft's distance from the wanted request. A term that is missed adds 1. */
const COST = { refused: 0.5, invalid: 100 };

export interface Written extends Spoken {
  /** What the request means that FIX 4.4 has no field for. */
  readonly extra: Readonly<ExtraTerms>;
}

interface Attempt {
  readonly values: Values;
  readonly cost: number;
  readonly missed: readonly string[];
  /** Why the exchange would reject the draft. */
  readonly fault: string | undefined;
  readonly extra: Readonly<ExtraTerms>;
}

/**
 * Writes requests in an exchange's FIX, from its file alone. It drafts a request, reads the draft as the venue would, and
 * changes one field at a time until the draft means what was wanted.
 */
export class RequestWriter {
  private readonly party: Party;
  private readonly decoder: Decoder;

  constructor(
    private readonly exchange: Exchange,
    compId: string,
    defaults: Defaults,
    private readonly market = ANY_DAY,
  ) {
    this.party = { compId, defaults, profile: { mpid: compId, cancelOnDisconnect: false } };
    this.decoder = new Decoder(exchange.dialect);
  }

  /** `body` is in the venue's own FIX 4.4. If the exchange cannot be told the same, the result says why. */
  write(msgType: string, body: Body, circumstances: Circumstances = {}): Written | string {
    const { order } = circumstances;
    const wanted = pairsIn(body);
    const written = this.search(msgType, wanted, order?.isReversed ?? false, circumstances);
    // An exchange whose multileg orders have no Side sells a strategy by buying its opposite.
    const mayReverse = !order && valueOf(wanted, Tag.NoLegs) !== undefined && valueOf(wanted, Tag.Side) === SIDES.sell;
    return typeof written === 'string' && mayReverse ? this.search(msgType, wanted, true, circumstances) : written;
  }

  private search(
    msgType: string,
    given: Pair[],
    isReversed: boolean,
    { order, spare }: Circumstances,
  ): Written | string {
    const { exchange } = this;
    const form = this.formFor(msgType);
    if (!form) return `${exchange.name} takes no ${builtInDictionary().messageName(msgType) ?? msgType}`;
    const whole = isReversed ? given.map(reversed) : given;
    // A cancel repeats only what its order said.
    const isRepeated = ([tag]: Pair): boolean =>
      (tag !== Tag.Side && tag !== Tag.Symbol) || valueOf(order?.body ?? whole, tag) !== undefined;
    const pairs = msgType === MsgType.OrderCancelRequest ? whole.filter(isRepeated) : whole;
    const parsed = parse(new Decoder(plainDialect(), 'ignore'), msgType, pairs);
    const wanted = parsed.message ? termsOf(parsed.message) : {};
    const spared = new Map([...(order?.body ?? []), ...pairsIn(spare ?? [])]);
    const draft = new RequestDraft(exchange, form, this.party, pairs, spared);
    const named = order && this.asSent(order, spared);
    const attempt = (values: Values): Attempt => this.attempt(form, draft.pairsOf(values), values, wanted, named);

    let best = attempt(draft.first);
    const waiting = [best];
    const signatureOf = ({ missed, fault }: Attempt): string => [...missed, fault].join();
    const seen = new Set([signatureOf(best)]);
    for (let round = 0, next; best.cost > 0 && round < MAX_ROUNDS && (next = waiting.shift()); round++) {
      for (const values of draft.changesOf(next.values)) {
        const tried = attempt(values);
        if (tried.cost < best.cost) best = tried;
        if (best.cost === 0) break;
        if (!seen.has(signatureOf(tried))) waiting.push(tried);
        seen.add(signatureOf(tried));
      }
      waiting.sort((a, b) => a.cost - b.cost);
    }
    if (best.cost > 0) return this.whyNot(form, pairs, best);
    return { msgType: form.msgType, body: draft.pairsOf(best.values), isReversed, extra: best.extra };
  }

  private formFor(msgType: string): RequestForm | undefined {
    const { requests } = this.exchange;
    const means = ({ rules }: RequestForm): boolean =>
      rules.some(({ meanings }) =>
        meanings?.some(({ target, written }) => target === Tag.MsgType && written === msgType),
      );
    return requests.get(msgType) ?? [...requests.values()].find(means);
  }

  private attempt(form: RequestForm, pairs: Pair[], values: Values, wanted: Terms, order?: OrderAsSent): Attempt {
    const { message, fault: invalid } = parse(this.decoder, form.msgType, pairs);
    if (!message || invalid) return { values, cost: COST.invalid, missed: [], fault: invalid, extra: {} };
    const reader = this.readerOf(form, message, order);
    const missed = termsMissed(wanted, termsOf(reader.read()));
    const fault = reader.refusal ? sentenceOf(reader.refusal)(this.exchange.dialect) : reader.disconnect;
    // A draft that a later rule rejects has passed more of them, so it is nearer, and its fault is the one to name.
    const passed = form.rules.findIndex(({ name }) => name === reader.refusal?.params.rule) + 1;
    const cost = missed.length + (fault ? COST.refused * (1 - passed / (form.rules.length + 1)) : 0);
    return { values, cost, missed, fault, extra: reader.terms };
  }

  private readerOf(form: RequestForm, message: Message, order?: OrderAsSent): RequestReader {
    const { party, exchange, market } = this;
    return new RequestReader(form, message, party, party.defaults, exchange.dialect, market, order);
  }

  /** An order as the exchange's rules see it, with the size and the price that `latest` gives it. */
  private asSent({ msgType, body }: Spoken, latest: Values): OrderAsSent | undefined {
    const { compId } = this.party;
    const form = this.exchange.requests.get(msgType);
    const { message } = parse(this.decoder, msgType, body);
    if (!form || !message) return undefined;
    const reader = this.readerOf(form, message);
    const own = reader.read();
    const orderQty = Number(latest.get(Tag.OrderQty));
    const terms = {
      price: parsePrice(latest.get(Tag.Price) ?? ''),
      participant: { login: compId, mpid: reader.terms.MPID ?? compId },
    };
    // The rules read no other part of an order's state.
    const state = { clOrdId: own.text(Tag.ClOrdID), orderQty, cumQty: 0, leavesQty: orderQty, terms } as OrderState;
    return { state, asSent: reader.asSent };
  }

  private whyNot(form: RequestForm, wanted: readonly Pair[], { missed, fault = '' }: Attempt): string {
    const { name } = this.exchange;
    // The scope of a prevention comes after its kind, and is the likelier of the two to be lacking.
    const term = missed[0]?.startsWith(PREVENTION) ? missed.findLast((each) => each.startsWith(PREVENTION)) : missed[0];
    const refusals = wanted.flatMap(([tag, value]) => form.fields.get(tag)?.readings?.get(value)?.refusal ?? []);
    const notEmulated = refusals.find(({ kind }) => kind === 'unsupported');
    if (notEmulated) return `the venue does not emulate ${notEmulated.why}`;
    // A value that a rule takes apart cannot be found by trying the listed ones.
    if (term?.startsWith(PREVENTION) && computesPrevention(form))
      return `the file of ${name} lists no value that asks for ${term}`;
    return term === undefined ? `${name} would reject it: ${fault.replace(/\.$/, '')}` : `${name} has no ${term}`;
  }
}

/** Whether a rule works out the kind of self-trade prevention from a field of the request. */
export function computesPrevention(form: RequestForm | undefined): boolean {
  const isComputed = ({ target, written }: Meaning): boolean =>
    target === CustomTag.AIQModifier && /\$(?!\{?session\.)/.test(written);
  return form?.rules.some(({ meanings }) => meanings?.some(isComputed)) ?? false;
}

function parse(decoder: Decoder, msgType: string, body: readonly Pair[]): { message?: Message; fault?: string } {
  const envelope: Pair[] = [
    [Tag.MsgType, msgType],
    [Tag.SenderCompID, 'CLIENT'],
    [Tag.TargetCompID, 'VENUE'],
    [Tag.MsgSeqNum, '1'],
    [Tag.SendingTime, formatTimestamp(Date.now())],
  ];
  const wire = framePairs([...envelope, ...body], decoder.dialect.version.beginString);
  const message = decoder.parse(Buffer.from(wire, 'latin1'));
  return typeof message === 'string' ? { fault: message } : { message, fault: decoder.validate(message)?.text };
}

function reversed([tag, value]: Pair): Pair {
  if (tag === Tag.Side || tag === Tag.LegSide) return [tag, value === SIDES.buy ? SIDES.sell : SIDES.buy];
  if (tag !== Tag.Price || Number(value) === 0) return [tag, value];
  return [tag, value.startsWith('-') ? value.slice(1) : `-${value}`];
}

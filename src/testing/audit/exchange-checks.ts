import { valueOf } from '../../fix/codec/pairs.js';
import { Decoder } from '../../fix/dialect/decoder.js';
import { Dialect } from '../../fix/dialect/dialect.js';
import type { SessionRules } from '../../fix/dialect/session-rules.js';
import { Dictionary } from '../../fix/dictionary/dictionary.js';
import type { DictionarySpec, MessageSpec } from '../../fix/dictionary/spec.js';
import { checkFields } from '../../fix/dictionary/validator.js';
import { SessionRejectReason, type Violation } from '../../fix/dictionary/violation.js';
import { Tag } from '../../fix/tags.js';
import { inboundSpec } from '../../gateway/exchange/dictionaries.js';
import type { Exchange } from '../../gateway/exchange/exchange.js';
import { inStandardFix } from '../../gateway/exchange/reply-reader.js';
import type { Seen } from './findings.js';

type Route = Pick<Seen, 'sender' | 'target' | 'msgType'>;
const BAD_VALUE: readonly number[] = [SessionRejectReason.ValueIncorrect, SessionRejectReason.IncorrectDataFormat];

interface Directions {
  readonly requests: Dialect;
  /** Several replies may share a MsgType, so each has a dictionary of its own. */
  readonly replies: readonly Dialect[];
}

const made = new WeakMap<Exchange, Directions>();

function directionsOf(exchange: Exchange): Directions {
  const known = made.get(exchange);
  if (known) return known;
  const { name, version, fields, dialect } = exchange;
  const specOf = (forms: readonly { readonly spec: MessageSpec }[]): DictionarySpec =>
    inboundSpec(
      version,
      fields,
      forms.map(({ spec }) => spec),
      true,
    );
  const dialectOf = (spec: DictionarySpec): Dialect =>
    new Dialect(dialect.version, { ours: new Map(), inbound: new Dictionary(spec, `the FIX of ${name}`) });
  const replies = specOf(exchange.replies);
  // The limits on a value bind only the client.
  const unlimited = replies.fields.map((field) => ({ ...field, limits: undefined }));
  const directions = {
    requests: dialectOf(specOf([...exchange.requests.values()])),
    replies: replies.messages.map((message) => dialectOf({ ...replies, fields: unlimited, messages: [message] })),
  };
  made.set(exchange, directions);
  return directions;
}

/** What the audit needs to know of an exchange. All of it comes from the exchange's file. */
export class ExchangeChecks {
  readonly name: string;
  readonly sessionRules: SessionRules;
  /** Whether only the ClOrdIDs of open orders are taken. */
  readonly reusesClOrdIds: boolean;
  readonly ignoresDuplicates: boolean;
  /** Whether both sides of a trade get the same ExecID. */
  readonly sharesExecIds: boolean;
  /** Whether the fills of a multileg order are reported only for its legs. */
  readonly fillsOnlyLegs: boolean;
  /** The exchange's own fields for the time of sending, which a resend may renew. */
  readonly sendingTimeTags: readonly number[];
  private readonly directions: Directions;
  /** The CompIDs that the exchange has been seen to use. */
  private readonly compIds = new Set<string>();

  constructor(private readonly exchange: Exchange) {
    const { name, replies, requestRules, dialect, compId } = exchange;
    const tagsWith = (fact: string): number[] =>
      replies
        .flatMap(({ body }) => body)
        .filter(({ cases = [] }) =>
          [cases].flat().some((each) => (typeof each === 'string' ? each : each.value).includes(fact)),
        )
        .map(({ field }) => field.tag);
    this.name = name;
    this.sessionRules = dialect.sessionRules;
    this.reusesClOrdIds = requestRules.clOrdIdsUniqueAmong === 'openOrders';
    this.ignoresDuplicates = requestRules.duplicateClOrdId === 'ignore';
    this.sharesExecIds = tagsWith('tradeNumber').includes(Tag.ExecID);
    this.fillsOnlyLegs = exchange.style.multilegFills === 'legs';
    this.sendingTimeTags = tagsWith('sendingTime');
    this.directions = directionsOf(exchange);
    if (compId !== undefined) this.compIds.add(compId);
  }

  /** Undefined for a session message, until another message has shown which CompID is the exchange's. */
  senderOf({ sender, target, msgType }: Route): 'client' | 'exchange' | undefined {
    const { compIds, exchange } = this;
    if (compIds.has(sender) !== compIds.has(target)) return compIds.has(sender) ? 'exchange' : 'client';
    const isReply = exchange.replies.some((reply) => reply.msgType === msgType);
    if (isReply === exchange.requests.has(msgType)) return undefined;
    compIds.add(isReply ? sender : target);
    return isReply ? 'exchange' : 'client';
  }

  /** The message as the order model reads it. */
  inStandardFix(message: Seen): Seen {
    if (this.senderOf(message) !== 'exchange') return message;
    const pairs = inStandardFix(this.exchange, message.pairs);
    return { ...message, pairs, msgType: valueOf(pairs, Tag.MsgType) ?? '' };
  }

  /** The first way in which a message breaks the dictionary of its direction. */
  dictionaryFault(message: Seen, wire: string): string | undefined {
    const { exchange } = this;
    const { requests, replies } = this.directions;
    const [given, wanted] = [valueOf(message.pairs, Tag.BeginString), requests.version.beginString];
    if (given !== wanted) return `BeginString(8) is ${given ?? ''}, but ${this.name} speaks ${wanted}.`;
    const sender = this.senderOf(message);
    const ofType = replies.filter(({ dictionary }) => dictionary.layout(message.msgType));
    const asReply = ofType.length > 0 ? ofType : replies.slice(0, 1);
    const bytes = Buffer.from(wire, 'latin1');
    let first: string | undefined;
    for (const dialect of sender === 'client' ? [requests] : sender ? asReply : [requests, ...asReply]) {
      const parsed = new Decoder(dialect).parse(bytes);
      if (typeof parsed === 'string') return `The message is garbled: ${parsed}.`;
      // An exchange may send more fields than its file lists.
      const unknownTags = dialect === requests && !exchange.ignoresUnknownTags ? 'reject' : 'ignore';
      const violation = checkFields(dialect.dictionary, parsed, unknownTags, dialect);
      if (!violation || (dialect !== requests && isEchoInReject(this.inStandardFix(message), violation)))
        return undefined;
      first ??=
        violation.reason === SessionRejectReason.InvalidTagNumber
          ? `Tag ${violation.tag ?? ''} is not in the FIX of ${this.name}. Leave it out.`
          : violation.text;
    }
    return first;
  }
}

/** A reject repeats the values of its request, and the request has been blamed for those. */
function isEchoInReject({ pairs }: Seen, { reason, tag }: Violation): boolean {
  const isReject = valueOf(pairs, Tag.ExecType) === '8' || valueOf(pairs, Tag.MassCancelResponse) === '0';
  return isReject && BAD_VALUE.includes(reason) && tag !== Tag.OrdStatus;
}

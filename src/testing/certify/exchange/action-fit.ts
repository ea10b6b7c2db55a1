import { type Pair, valueOf } from '../../../fix/codec/pairs.js';
import { ENVELOPE_FIELDS } from '../../../fix/codec/envelope.js';
import { Draft } from '../../../fix/dialect/draft.js';
import { Encoder } from '../../../fix/dialect/encoder.js';
import { NO_SPEAKER } from '../../../fix/dialect/steps.js';
import { builtInDictionary } from '../../../fix/dictionary/built-in.js';
import { MsgType, SESSION_MSG_TYPES, Tag } from '../../../fix/tags.js';
import type { ReplyEvent } from '../../../gateway/exchange/events.js';
import type { Exchange } from '../../../gateway/exchange/exchange.js';
import { namesOf } from '../../../gateway/exchange/names.js';
import type { ReplyOccasion } from '../../../gateway/exchange/reply-terms.js';
import type { Defaults } from '../../../gateway/exchange/session-defaults.js';
import { WireIds } from '../../../gateway/ids.js';
import type { Style } from '../../../gateway/styles/style.js';
import { styleSchema } from '../../../gateway/styles/style-schema.js';
import { RESTATEMENT_REASONS } from '../../../market/model/order.js';
import { parseAsTyped } from '../../../venue/settings/as-typed.js';
import { checkedFault, faultOf, faultProblems } from '../../../venue/settings/fault-schema.js';
import { fieldList } from '../../../venue/settings/field-lists.js';
import { whyUnlisted } from './order-fit.js';

/** The event behind each action that an exchange may have no report for, and how to say that. */
const EVENTS: Partial<Record<string, readonly [ReplyEvent, string]>> = {
  bust: ['bust', 'sends no busts'],
  correct: ['correction', 'sends no trade corrections'],
  restate: ['restated', 'does not restate an order by itself'],
  replace: ['restated', 'does not replace an order by itself'],
  suspend: ['suspended', 'does not suspend orders'],
  stop: ['stopped', 'does not guarantee fills'],
  status: ['status', 'sends no status reports'],
};
const NOTICES: Partial<Record<string, string>> = {
  news: 'B',
  'trading-session-status': 'h',
  'security-status': 'f',
};
/** The event of a report that a case writes itself, by its ExecType. */
const BY_EXEC_TYPE: Partial<Record<string, ReplyEvent>> = {
  ...{ 0: 'new', 3: 'doneForDay', 4: 'cancelled', 5: 'replaced', 6: 'pendingCancel', 7: 'stopped', 8: 'rejected' },
  ...{ 9: 'suspended', A: 'pendingNew', C: 'expired', D: 'restated', E: 'pendingReplace', F: 'fill' },
  ...{ G: 'correction', H: 'bust', I: 'status' },
};
const REASON_TAGS: readonly number[] = [Tag.OrdRejReason, Tag.CxlRejReason, Tag.ExecRestatementReason];
const DUPLICATE_ORDER = '6';
/** The controls that stand for the rules of the stock market. */
const FOR_STOCKS = /^\/api\/(?:away|bands|short-sale-test)\/(.+)$/;

/** Why the venue sends a message that a case wrote, so that the exchange's file can give it the exchange's form. */
export function occasionOf(pairs: readonly Pair[], ids: WireIds): ReplyOccasion {
  const toChange = valueOf(pairs, Tag.CxlRejResponseTo) === '2' ? 'replaceRejected' : 'cancelRejected';
  const isCancelReject = valueOf(pairs, Tag.MsgType) === MsgType.OrderCancelReject;
  const event = isCancelReject ? toChange : BY_EXEC_TYPE[valueOf(pairs, Tag.ExecType) ?? ''];
  return { event, services: { ids, orderContexts: { of: () => undefined } } };
}

/** Answers whether an exchange would do what a case has the venue do. Each method returns why not, or undefined. */
export class ActionFit {
  constructor(
    private readonly exchange: Exchange,
    private readonly compId: string,
    private readonly style: Style,
    private readonly defaults: Defaults,
  ) {}

  /** For a call of the control API. `isAboutChange` says whether the OMS's next request is a cancel or a replace. */
  call(path: string, body: unknown, isAboutChange: boolean): string | undefined {
    const { exchange } = this;
    const [, kind, id, action = ''] = /^\/api\/(orders|trades|sessions)\/([^/]*)\/([\w-]+)$/.exec(path) ?? [];
    const input = (body ?? {}) as Partial<Record<string, unknown>>;
    const symbol = FOR_STOCKS.exec(path)?.[1];
    if (symbol !== undefined) return whyUnlisted(exchange, decodeURIComponent(symbol));
    if (kind !== 'sessions') return kind === undefined ? undefined : this.orderAction(action, input);
    if (decodeURIComponent(id ?? '') !== this.compId) return undefined;
    if (action === 'style') return this.restyled(input);
    if (action === 'faults') return this.fault(input, isAboutChange);
    if (action === 'send') return this.verbatim(fieldList(namesOf(exchange)).safeParse(input.message).data ?? []);
    const notice = NOTICES[action];
    return notice && this.messageType(notice);
  }

  /** For a message in the venue's own terms, which the exchange's file then rewrites. */
  message(pairs: readonly Pair[]): string | undefined {
    const { exchange } = this;
    const msgType = valueOf(pairs, Tag.MsgType) ?? '';
    const occasion = occasionOf(pairs, new WireIds(''));
    const never = Object.values(EVENTS).find(
      (each) => each && each[0] === occasion.event && !exchange.hasReportFor(each[0]),
    );
    if (never) return `${exchange.name} ${never[1]}`;
    if (
      valueOf(pairs, Tag.OrdRejReason) === DUPLICATE_ORDER &&
      exchange.requestRules.duplicateClOrdId !== 'rejectWithState'
    )
      return `${exchange.name} does not answer a duplicate ClOrdID with the state of the first order`;
    const sent = this.rendered(pairs, occasion);
    const lost = pairs.find(([tag, value]) => REASON_TAGS.includes(tag) && valueOf(sent, tag) !== value);
    const required = exchange.dictionary.layout(valueOf(sent, Tag.MsgType) ?? '')?.required ?? [];
    const missing = [...required].find(
      (tag) => valueOf(sent, tag) === undefined && !ENVELOPE_FIELDS.includes(tag) && tag !== Tag.CheckSum,
    );
    if (!exchange.sends(msgType)) return this.messageType(msgType);
    if (lost) return this.sendsNo(lost);
    if (missing === undefined) return undefined;
    return `the case's own message has no ${exchange.dictionary.label(missing)} of the kind that ${exchange.name} sends`;
  }

  private orderAction(action: string, input: Partial<Record<string, unknown>>): string | undefined {
    const { exchange } = this;
    const [event, what] = EVENTS[action] ?? [];
    if (event === undefined) return undefined;
    if (!exchange.hasReportFor(event)) return `${exchange.name} ${what ?? ''}`;
    if (event === 'bust' || event === 'correction') return this.adjustment(event, input.reinstate === 'true');
    if (event !== 'restated' || !exchange.fields.withTag(Tag.ExecRestatementReason)?.entry.values) return undefined;
    // An exchange that lists its reasons changes an order for those reasons only.
    const reason = input.reason ?? (input.price === undefined ? 'partialDecline' : 'repricing');
    const report: Pair[] = [
      [Tag.MsgType, MsgType.ExecutionReport],
      [Tag.ExecType, action === 'restate' ? 'D' : '5'],
      [Tag.ExecRestatementReason, String(RESTATEMENT_REASONS.findIndex((each) => each === reason))],
    ];
    const sent = this.rendered(report, occasionOf(report, new WireIds('')));
    if (valueOf(sent, Tag.ExecRestatementReason) !== undefined) return undefined;
    const changed = input.price === undefined ? 'quantity' : 'price';
    return `${exchange.name} does not ${action} an order's ${changed} by itself`;
  }

  private adjustment(event: 'bust' | 'correction', reinstates: boolean): string | undefined {
    const { name } = this.exchange;
    const report: Pair[] = [
      [Tag.MsgType, MsgType.ExecutionReport],
      [Tag.ExecType, event === 'bust' ? 'H' : 'G'],
      [Tag.LeavesQty, '1'],
    ];
    const sent = this.rendered(report, occasionOf(report, new WireIds('')));
    if (!valueOf(sent, Tag.MsgType)) return `${name} does not tell this session of a ${event}`;
    if (!reinstates || valueOf(sent, Tag.LeavesQty) !== undefined) return undefined;
    return `${name} cannot say that a ${event} has put quantity back in the book`;
  }

  private restyled(input: unknown): string | undefined {
    const parsed = parseAsTyped(styleSchema, input);
    const changes = Object.entries<unknown>('value' in parsed ? parsed.value : {});
    const other = changes.find(([key, value]) => value !== this.style[key as keyof Style]);
    return other && `${this.exchange.name} does not have the style ${other.join(': ')}`;
  }

  private fault(input: unknown, isAboutChange: boolean): string | undefined {
    const { exchange } = this;
    const { name, dialect } = exchange;
    const parsed = parseAsTyped(checkedFault, input);
    // The venue will refuse a fault that is written wrongly, and say why.
    if (!('value' in parsed) || faultProblems(parsed.value, exchange).length > 0) return undefined;
    const { kind, match, reason, edit } = faultOf(parsed.value, exchange);
    const matched = valueOf(match, Tag.MsgType);
    if (kind === 'businessReject') return this.messageType(MsgType.BusinessMessageReject);
    if (kind === 'drop' && matched === MsgType.Reject && !dialect.sessionRules.resendRejects)
      return `${name} does not resend a session Reject`;
    if (kind === 'reject' && reason !== undefined) {
      const [msgType, tag] = isAboutChange
        ? [MsgType.OrderCancelReject, Tag.CxlRejReason]
        : [MsgType.ExecutionReport, Tag.OrdRejReason];
      return this.fields(msgType, [[tag, String(reason)]]);
    }
    return this.fields(matched ?? MsgType.ExecutionReport, edit ? [...edit.set, ...edit.add] : []);
  }

  private verbatim(pairs: readonly Pair[]): string | undefined {
    const msgType = valueOf(pairs, Tag.MsgType) ?? '';
    const { exchange } = this;
    const isSent = exchange.replies.some((reply) => reply.msgType === msgType);
    return isSent ? this.fields(msgType, pairs) : `${exchange.name} sends no ${nameOfType(msgType)}`;
  }

  private messageType(ownType: string): string | undefined {
    return this.exchange.sends(ownType) ? undefined : `${this.exchange.name} sends no ${nameOfType(ownType)}`;
  }

  /** The header is left out of this, because a case breaks it on purpose, as a faulty line would. */
  private fields(msgType: string, pairs: readonly Pair[]): string | undefined {
    const { dictionary, fields, name } = this.exchange;
    for (const [tag, value] of pairs) {
      if (builtInDictionary().isHeaderTag(tag)) continue;
      const { values, entry } = fields.withTag(tag) ?? {};
      const { maxLength = Infinity } = entry ?? {};
      const forbids = SESSION_MSG_TYPES.includes(msgType) ? undefined : entry?.forbids;
      if (!dictionary.layout(msgType)?.slots.has(tag) || values?.has(value) === false)
        return this.sendsNo([tag, value]);
      if (value.length > maxLength) return `${name} sends no ${dictionary.label(tag)} of over ${maxLength} characters`;
      if (forbids !== undefined && (/[^ -~]/.test(value) || forbids.split('').some((each) => value.includes(each))))
        return `${name} sends no ${dictionary.label(tag)} with such characters`;
    }
    return undefined;
  }

  private sendsNo([tag, value]: Pair): string {
    return `${this.exchange.name} never sends ${this.exchange.dialect.label(tag)} with the value ${value.slice(0, 20)}`;
  }

  private rendered(pairs: readonly Pair[], occasion: ReplyOccasion): Pair[] {
    const { exchange, compId } = this;
    const draft = new Draft(valueOf(pairs, Tag.MsgType) ?? '').on(occasion);
    for (const [tag, value] of pairs) if (tag !== Tag.MsgType) draft.add(tag, value);
    const party = {
      compId,
      defaults: this.defaults,
      profile: { mpid: compId },
      session: { nextInbound: 1 },
    };
    new Encoder(exchange.dialect, { ...NO_SPEAKER, ...party, ...{ now: 0 } }).adapt(draft);
    return [[Tag.MsgType, draft.msgType], ...draft.toPairs(exchange.dialect)];
  }
}

function nameOfType(msgType: string): string {
  return builtInDictionary().messageName(msgType) ?? `MsgType(35) ${msgType}`;
}

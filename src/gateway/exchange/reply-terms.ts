import type { ReadonlyFields } from '../../fix/codec/field-list.js';
import type { Message } from '../../fix/codec/message.js';
import { Time, type Draft, type NumberedId, type Occasion, type Value } from '../../fix/dialect/draft.js';
import { builtInDictionary } from '../../fix/dictionary/built-in.js';
import type { FieldNames } from '../../fix/dictionary/wording.js';
import { Tag } from '../../fix/tags.js';
import type { Counterparty, MarketEvent } from '../../market/model/events.js';
import { isSameSingle, nameOf, type Instrument } from '../../market/model/instrument.js';
import type { Rejection } from '../../market/model/rejection.js';
import type { OrderTerms } from '../../market/model/terms.js';
import { hashOf } from '../clordid-index.js';
import { ORIGINS } from '../codes.js';
import type { WireIds } from '../ids.js';
import type { Execution, OrderReport, Report } from '../reports/report.js';
import { translationOf } from '../translation.js';
import { CODES } from './codes.js';
import { EVENTS, type ReplyEvent } from './events.js';
import { fixed, type Term, type Vocabulary } from './expressions.js';
import { kindOf, type FieldTable } from './field-table.js';
import { fieldOfOrder, isFromState, PER_REQUEST, splitName, yesOrNo } from './request-terms.js';
import type { Defaults, Party, SessionDefaults } from './session-defaults.js';

/** Why the gateway sends a message. The session layer gives only the `event` and the `request`. */
export interface ReplyOccasion extends Occasion {
  readonly event?: ReplyEvent;
  readonly rejection?: Rejection;
  readonly report?: Report;
  /** The order's fields in this exchange's FIX. Undefined for an order that came in another. */
  readonly asSent?: ReadonlyFields;
  /** The session whose order a drop copy is about. */
  readonly copyOf?: string;
  readonly ownersDefaults?: Defaults;
  readonly ownersMpid?: string;
  readonly events?: readonly MarketEvent[];
  readonly services?: {
    readonly ids: WireIds;
    readonly orderContexts: {
      of(orderId: number): { readonly asSent?: ReadonlyFields; readonly orderId?: string } | undefined;
    };
  };
}

export interface Addressee extends Party {
  readonly now: number;
  readonly session: { readonly nextInbound: number };
  fact(name: 'tradeDate'): Value | undefined;
}

/** On a report of a whole order in one instrument, these follow from the order's fields as sent. */
const INSTRUMENT_TAGS: readonly number[] = [
  Tag.Symbol,
  Tag.SecurityType,
  Tag.MaturityMonthYear,
  Tag.MaturityDay,
  Tag.MaturityDate,
  Tag.PutOrCall,
  Tag.StrikePrice,
  Tag.MultiLegReportingType,
];

/** For each standard tag, its position in the latest draft that had it. */
const positions = new Int32Array(1000);

/** What a condition on a reply may look at. */
export class ReplyScope {
  readonly defaults: Defaults;
  readonly asSent: ReadonlyFields | undefined;
  readonly copyOf: string | undefined;
  /** Those of the order's own session. Each session has an object of its own. */
  readonly ownersDefaults: Defaults;
  /** Set by a look at anything that may differ between reports on orders that were sent alike. */
  varies = false;

  constructor(
    readonly names: FieldNames,
    readonly party: Addressee,
    /** The venue's own message, in the exchange's FIX version. */
    readonly draft: Draft,
    private readonly given: ReplyOccasion,
  ) {
    this.defaults = party.defaults;
    this.asSent = given.asSent;
    this.copyOf = given.copyOf;
    this.ownersDefaults = given.ownersDefaults ?? party.defaults;
    for (let index = draft.length - 1; index >= 0; index--) {
      const tag = draft.tagAt(index);
      if (tag < positions.length) positions[tag] = index;
    }
  }

  /** Whether the message reports on an accepted order in one instrument, and rejects no request. */
  get isOnWholeOrder(): boolean {
    const { report, request } = this.given;
    return report?.kind === 'order' && report.multileg === undefined && request === undefined;
  }

  get occasion(): ReplyOccasion {
    this.varies = true;
    return this.given;
  }

  get request(): Message | undefined {
    return this.given.request;
  }

  hasVaried(): boolean {
    return this.varies;
  }

  /** The first field of the venue's message with this tag. */
  field(tag: number, varies = true): Value | undefined {
    const { draft } = this;
    this.varies ||= varies;
    if (tag >= positions.length) return draft.get(tag);
    const index = positions[tag] ?? 0;
    return index < draft.length && draft.tagAt(index) === tag ? draft.valueAt(index) : undefined;
  }

  /** The session, for what it knows at this moment. */
  get partyNow(): Addressee {
    this.varies = true;
    return this.party;
  }
}

/** The term for a field of the venue's own message. */
export function ownField(tag: number): Term<ReplyScope> {
  const varies = !INSTRUMENT_TAGS.includes(tag);
  return { read: (scope) => scope.field(tag, varies), isFixed: false };
}

const FLAG = ['Y', 'N'];

function orderReportIn({ occasion: { report } }: ReplyScope): OrderReport | undefined {
  return report?.kind === 'order' ? report : undefined;
}

const numberIn =
  (tag: number): Term<ReplyScope>['read'] =>
  (scope) =>
    scope.occasion.services?.ids.numeric(scope.field(tag));

const FACTS: Partial<Record<string, Omit<Term<ReplyScope>, 'isFixed'>>> = {
  compId: { read: ({ party, copyOf }) => copyOf ?? party.compId },
  mpid: {
    read: (scope) =>
      orderReportIn(scope)?.order.terms.participant.mpid ?? scope.occasion.ownersMpid ?? scope.party.profile.mpid,
  },
  isCopy: { read: ({ copyOf }) => yesOrNo(copyOf !== undefined), values: FLAG },
  sendingTime: { read: ({ partyNow }) => new Time(partyNow.now) },
  tradeDate: { read: ({ partyNow }) => partyNow.fact('tradeDate') },
  nextSeqNum: { read: ({ partyNow }) => partyNow.session.nextInbound, kind: 'number' },
  orderNumber: { read: numberIn(Tag.OrderID) },
  execNumber: { read: numberIn(Tag.ExecID) },
  execRefNumber: { read: numberIn(Tag.ExecRefID) },
  tradeNumber: { read: tradeNumberIn },
  keptPriority: { read: (scope) => yesOrNo(orderReportIn(scope)?.details?.keptPriority === true), values: FLAG },
  cross: {
    read: (scope) => CROSSES[orderReportIn(scope)?.execution?.rule ?? 'time'],
    values: ['opening', 'closing'],
  },
  reason: {
    read: (scope) => scope.occasion.rejection?.code ?? orderReportIn(scope)?.details?.reason?.code,
    values: CODES,
  },
  atMidpoint: {
    read: (scope) => yesOrNo(isMidpointPeg(orderReportIn(scope)?.order) || isMidpointPeg(contraIn(scope))),
    values: FLAG,
  },
  preventedBy: {
    read: (scope) => orderReportIn(scope)?.details?.reason?.prevented?.modifier,
    values: ['CN', 'CO', 'DC', 'CB', 'CS'],
  },
  leftAfterPrevention: { read: leftAfterPrevention, kind: 'number' },
  contraMpid: { read: (scope) => contraIn(scope)?.terms.participant.mpid },
  contraCustomerOrFirm: {
    read: (scope) => {
      const contra = contraIn(scope);
      return contra && ORIGINS.indexOf(contra.terms.origin);
    },
  },
};

const CROSSES: Partial<Record<NonNullable<Execution['rule']>, string>> = {
  openingCross: 'opening',
  closingCross: 'closing',
};

function isMidpointPeg(order: { readonly terms: OrderTerms } | undefined): boolean {
  return order?.terms.instructions.peg?.to === 'midpoint';
}

/** Both sides of a trade get the same number. Each series in it has a number of its own, and so has each correction. */
function tradeNumberIn(scope: ReplyScope): Value | undefined {
  const report = orderReportIn(scope);
  if (!report?.execution) return undefined;
  const { tradeId, corrections, instrument } = report.execution;
  const ids = scope.occasion.services?.ids;
  return ids && tradeNumberOf(ids, tradeId, instrument, corrections);
}

export function tradeNumberOf(ids: WireIds, tradeId: number, instrument: Instrument, corrections = 0): NumberedId {
  return ids.numericTrade(tradeId, (instrument.kind === 'series' ? hashOf(nameOf(instrument)) : 0) + corrections);
}

/** What would have been left of the order if the trade that was prevented had been made. */
function leftAfterPrevention(scope: ReplyScope): number | undefined {
  const { order, details } = orderReportIn(scope) ?? {};
  const prevented = details?.reason?.prevented;
  if (!order || !prevented) return undefined;
  return order.ending ? order.orderQty - order.cumQty - prevented.qty : order.leavesQty;
}

/** Where the last search ended. A trade follows its fills, so a long sweep is searched once and not for each fill. */
let searched: { events: readonly MarketEvent[] | undefined; index: number } = { events: undefined, index: 0 };

function isIn(traded: Instrument, instrument: Instrument): boolean {
  return traded.kind === 'strategy' || (instrument.kind !== 'strategy' && isSameSingle(traded, instrument));
}

function contraIn(scope: ReplyScope): Pick<Counterparty, 'orderId' | 'terms'> | undefined {
  const { events = [] } = scope.occasion;
  const report = orderReportIn(scope);
  if (!report?.execution) return undefined;
  const { tradeId, instrument } = report.execution;
  if (report.execType !== 'trade') {
    // A bust or a correction has no trade event. It adjusts every fill of the trade.
    const other = events.find(
      (event) =>
        event.kind === 'adjusted' &&
        event.order.id !== report.order.id &&
        isIn(event.order.terms.instrument, instrument),
    );
    return other?.kind === 'adjusted' ? { orderId: other.order.id, terms: other.order.terms } : undefined;
  }
  for (let index = searched.events === events ? searched.index : 0, event; (event = events[index]); index++) {
    if (event.kind !== 'trade') continue;
    if (event.tradeId > tradeId) break;
    if (event.tradeId < tradeId) searched = { events, index };
    else if (isIn(event.instrument, instrument)) {
      if (event.taker.orderId === report.order.id) return event.maker;
      if (event.maker.orderId === report.order.id) return event.taker;
    }
  }
  return undefined;
}

function contraOrderId(scope: ReplyScope): Value | undefined {
  const [contra, { services }] = [contraIn(scope), scope.occasion];
  return contra && (services?.orderContexts.of(contra.orderId)?.orderId ?? services?.ids.order(contra.orderId));
}

/** The venue's OrderCancelReject has no quantities and no price, so they come from the order. */
function ofUnchangedOrder({ occasion: { report } }: ReplyScope, tag: number): string | undefined {
  const state = report?.kind === 'cancelReject' ? report.order : undefined;
  return state && fieldOfOrder({ state, asSent: undefined }, tag);
}

/** The terms for replies to one event. Without `event`, they serve to check a file, and the event may be any. */
export function replyVocabulary(
  fields: FieldTable,
  defaults: SessionDefaults,
  event?: { readonly is: ReplyEvent | undefined },
): Vocabulary<ReplyScope> {
  return (written) => {
    const [prefix, name] = splitName(written);
    if (prefix === 'session') return defaults.term(name);
    if (prefix === 'owner') {
      const term = defaults.term(name);
      return { ...term, read: ({ ownersDefaults }) => term.read({ defaults: ownersDefaults }) };
    }
    if (written === 'event')
      return { ...(event ? fixed(event.is) : { read: () => undefined, isFixed: false }), values: EVENTS, isFact: true };
    const fact = prefix === undefined && Object.hasOwn(FACTS, name) ? FACTS[name] : undefined;
    if (fact) return { ...fact, isFixed: false, isFact: true };
    if (prefix === undefined) {
      const tag = fields.standardTag(name) ?? fields.named(name).tag;
      const kind = kindOf(builtInDictionary().field(tag) ?? { type: '' });
      return { ...ownField(tag), kind };
    }
    const { tag, spec, values, isVenuesOwn } = fields.named(name);
    const described = { isFixed: false, kind: kindOf(spec), values: values && [...values.keys()] } as const;
    if (prefix === 'request')
      return {
        ...described,
        read: ({ request }) => request && (translationOf(request)?.original ?? request).text(tag),
      };
    if (prefix === 'contra' && tag === Tag.OrderID) return { ...described, read: contraOrderId };
    if (prefix === 'contra')
      return {
        ...described,
        read: (scope) => scope.occasion.services?.orderContexts.of(contraIn(scope)?.orderId ?? 0)?.asSent?.get(tag),
      };
    if (isFromState(tag)) return { ...described, read: (scope) => scope.field(tag) ?? ofUnchangedOrder(scope, tag) };
    if (PER_REQUEST.includes(tag)) return { ...described, ...ownField(tag) };
    // An order that came in another FIX has only the venue's own fields.
    const standIn = isVenuesOwn && !builtInDictionary().isHeaderTag(tag) ? tag : 0;
    return {
      ...described,
      read: (scope) => (scope.asSent ? scope.asSent.get(tag) : scope.field(standIn)),
    };
  };
}

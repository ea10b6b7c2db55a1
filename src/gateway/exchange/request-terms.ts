import type { FieldList } from '../../fix/codec/field-list.js';
import type { Message } from '../../fix/codec/message.js';
import { formatTimestamp } from '../../fix/codec/time.js';
import type { FieldNames } from '../../fix/dictionary/wording.js';
import { Tag } from '../../fix/tags.js';
import type { OrderState } from '../../market/model/order.js';
import { formatPrice } from '../../market/model/price.js';
import { PHASES, type MarketPort } from '../market-port.js';
import type { OrderAsSent } from '../translation.js';
import type { Term, Vocabulary } from './expressions.js';
import { kindOf, type FieldTable } from './field-table.js';
import { Mistake } from './mistakes.js';
import type { Defaults, Party, SessionDefaults } from './session-defaults.js';

/** What a condition on a request may look at. */
export interface RequestScope {
  readonly names: FieldNames;
  readonly party: Party;
  readonly market: Pick<MarketPort, 'phase' | 'endOfToday'>;
  readonly defaults: Defaults;
  /** Undefined when an order is looked at for a disconnect. */
  readonly original: Message | undefined;
  readonly asSent: FieldList;
  /** The order that a cancel or a replace names, or that a mass cancel or a disconnect may take. */
  readonly order: OrderAsSent | undefined;
  /** A term sets this if it may differ between requests that are otherwise alike, as a quantity may. */
  varies?: boolean;
}

/** The fields that differ in nearly every request. They are not kept with the order, so that orders can share the rest. */
export const PER_REQUEST: readonly number[] = [
  Tag.ClOrdID,
  Tag.OrigClOrdID,
  Tag.OrderID,
  Tag.OrderQty,
  Tag.Price,
  Tag.TransactTime,
  Tag.Text,
  Tag.PossResend,
];

const FROM_STATE: Partial<Record<number, (order: OrderState) => string | undefined>> = {
  [Tag.ClOrdID]: ({ clOrdId }) => clOrdId,
  [Tag.OrderQty]: ({ orderQty }) => String(orderQty),
  [Tag.CumQty]: ({ cumQty }) => String(cumQty),
  [Tag.LeavesQty]: ({ leavesQty }) => String(leavesQty),
  [Tag.Price]: ({ terms: { price } }) => (price === undefined ? undefined : formatPrice(price)),
};

/** Whether a field of an order comes from its state in the market, and not from its request. */
export const isFromState = (tag: number): boolean => tag in FROM_STATE;

export function fieldOfOrder(order: OrderAsSent | undefined, tag: number): string | undefined {
  return order && (FROM_STATE[tag]?.(order.state) ?? order.asSent?.get(tag));
}

function largestLegQty(request: Message | undefined): number | undefined {
  const ratios = request?.group(Tag.NoLegs).map((leg) => Number(leg.text(Tag.LegRatioQty) ?? 1)) ?? [];
  return ratios.length > 0 ? Math.max(...ratios) * Number(request?.text(Tag.OrderQty) ?? 0) : undefined;
}

function varying(scope: RequestScope): RequestScope {
  scope.varies = true;
  return scope;
}

export const yesOrNo = (isSo: boolean): string => (isSo ? 'Y' : 'N');

const FACTS: Partial<Record<string, Omit<Term<RequestScope>, 'isFixed'>>> = {
  compId: { read: ({ party }) => party.compId },
  mpid: { read: ({ party }) => party.profile.mpid },
  cancelOnDisconnect: { read: ({ party }) => yesOrNo(party.profile.cancelOnDisconnect), values: ['Y', 'N'] },
  phase: { read: ({ market }) => market.phase, values: PHASES },
  endOfToday: { read: (scope) => formatTimestamp(varying(scope).market.endOfToday) },
  largestLegQty: { read: (scope) => largestLegQty(varying(scope).original), kind: 'number' },
  orderMpid: { read: ({ order }) => order?.state.terms.participant.mpid },
  orderCompId: { read: ({ order }) => order?.state.terms.participant.login },
};

/** `isKept` says whether a field of the request is among those that are kept as sent. */
export function requestVocabulary(
  fields: FieldTable,
  defaults: SessionDefaults,
  isKept: (tag: number) => boolean,
): Vocabulary<RequestScope> {
  return (written) => {
    const [prefix, name] = splitName(written);
    if (prefix === 'session') return defaults.term(name);
    const fact = prefix === undefined && Object.hasOwn(FACTS, name) ? FACTS[name] : undefined;
    if (fact) return { ...fact, isFixed: false, isFact: true };
    if (prefix === 'contra' || prefix === 'owner') throw new Mistake(`names ${written}, which only a reply can.`);
    const { tag, spec, values } = fields.named(name);
    const described = { isFixed: false, kind: kindOf(spec), values: values && [...values.keys()] } as const;
    if (prefix === 'order') return { ...described, read: ({ order }) => fieldOfOrder(order, tag) };
    if (prefix === undefined && isKept(tag)) return { ...described, read: ({ asSent }) => asSent.get(tag) };
    return { ...described, read: (scope) => varying(scope).original?.text(tag) };
  };
}

export function splitName(written: string): [prefix: string | undefined, name: string] {
  const dot = written.indexOf('.');
  return dot < 0 ? [undefined, written] : [written.slice(0, dot), written.slice(dot + 1)];
}

import { FieldList, type ReadonlyFields } from '../../fix/codec/field-list.js';
import type { Fields } from '../../fix/codec/message.js';
import { Tag } from '../../fix/tags.js';
import type { Instructions, OrderType, Peg, TimeInForce } from '../../market/model/terms.js';
import { TIME_IN_FORCE } from '../codes.js';
import { fixRejection } from '../rejections.js';

// FIX 4.2 and FIX 5.0 have forms of their own for some terms. The order's session gets such a term back in the form that
// it sent. A drop copy may speak any version, so it gets the form of FIX 4.4.

/** FIX 4.2 asks for the closing cross in OrdType, where FIX 4.4 uses TimeInForce. */
export const ON_CLOSE_TYPES = new Map<string, OrderType>([
  ['5', 'market'],
  ['B', 'limit'],
]);

/** The value of ExecInst, and of FIX 5.0's PegPriceType, for each kind of peg. */
export const PEG_CODES: Record<Peg['to'], { readonly execInst: string; readonly pegPriceType: string }> = {
  midpoint: { execInst: 'M', pegPriceType: '2' },
  market: { execInst: 'P', pegPriceType: '4' },
  primary: { execInst: 'R', pegPriceType: '5' },
};

/** The echoed fields that hold a term in another version's form. */
export const OTHER_FORMS: readonly number[] = [
  Tag.Rule80A,
  Tag.OrdType,
  Tag.TimeInForce,
  Tag.PegPriceType,
  Tag.DisplayQty,
];

/** The time in force of an order whose OrdType asks for the close. `written` is what its TimeInForce says. */
export function onClose(written: TimeInForce | undefined): TimeInForce {
  if (written === undefined || written === 'day' || written === 'cls') return 'cls';
  throw fixRejection('timeInForceForClose');
}

/** Adds to an order's echoed fields each term that it gave in another version's form. */
export function withOtherForms(echo: ReadonlyFields, message: Fields, { peg, maxFloor }: Instructions): ReadonlyFields {
  const type = message.text(Tag.OrdType) ?? '';
  const isOnClose = ON_CLOSE_TYPES.has(type);
  if (!isOnClose && !peg && maxFloor === undefined) return echo;
  const all = new FieldList().addAll(echo);
  if (isOnClose) all.set(Tag.OrdType, type).set(Tag.TimeInForce, message.text(Tag.TimeInForce) ?? TIME_IN_FORCE.day);
  if (peg && message.count(Tag.PegPriceType)) all.set(Tag.PegPriceType, PEG_CODES[peg.to].pegPriceType);
  if (maxFloor !== undefined && message.has(Tag.DisplayQty)) all.set(Tag.DisplayQty, String(maxFloor));
  return all;
}

/** The echoed fields for a drop copy. The encoder writes the FIX 4.4 form of each term that is left out. */
export function inFix44Form(echo: ReadonlyFields, peg: Peg | undefined): ReadonlyFields {
  if (!OTHER_FORMS.some((tag) => echo.has(tag))) return echo;
  const standard = FieldList.of([...echo].filter(([tag]) => !OTHER_FORMS.includes(tag)));
  if (peg) {
    const codes = new Set(echo.get(Tag.ExecInst)?.split(' ')).add(PEG_CODES[peg.to].execInst);
    standard.set(Tag.ExecInst, [...codes].join(' '));
  }
  return standard;
}

import { FieldList, NO_FIELDS, type ReadonlyFields } from '../../fix/codec/field-list.js';
import type { Fields } from '../../fix/codec/message.js';
import { Tag } from '../../fix/tags.js';
import { CustomTag } from '../custom-fields.js';
import type { OrderContext } from '../order-context.js';
import { isPlaceholder } from './values.js';

const AIQ: readonly number[] = [CustomTag.AIQModifier, CustomTag.AIQLevel, CustomTag.AIQGroupID];
/** The fields that say whose order it is. A replace that omits one of these fields inherits the order's value. */
const CARRIED = new Set<number>([
  Tag.Account,
  Tag.Rule80A,
  Tag.OrderCapacity,
  Tag.OrderRestrictions,
  Tag.CustomerOrFirm,
  CustomTag.MMAcronym,
  CustomTag.AuctionID,
  ...AIQ,
]);
/** SecondaryClOrdID, ClOrdLinkID, AcctIDSource, AccountType, Currency, PositionEffect. */
const INFORMATIVE = [526, 583, 660, 581, 15, 77];

/** The echoed fields that the order loses unless a replace sends them again. */
export const RESTATED: readonly number[] = [...INFORMATIVE, Tag.ExecInst, CustomTag.MMTP, CustomTag.COARequest];

const IS_ECHOED = new Uint8Array(CustomTag.AuctionID + 1);
for (const tag of [...CARRIED, ...RESTATED, Tag.ExpireDate]) IS_ECHOED[tag] = 1;

/** Reads the fields that reports will echo. For a replace, `replaced` is the context of the existing order. */
export function readEchoFields(fields: Fields, replaced?: OrderContext): ReadonlyFields {
  let echo: FieldList | undefined;
  if (replaced)
    for (const [tag, value] of replaced.echo) {
      const restated = AIQ.includes(tag) && fields.has(CustomTag.AIQModifier);
      if (CARRIED.has(tag) && !restated) (echo ??= new FieldList()).set(tag, value);
    }
  for (let position = fields.from; position < fields.to; position++) {
    const tag = fields.tagAt(position);
    if (IS_ECHOED[tag] !== 1) continue;
    const value = fields.textAt(position);
    // ExecInst f is newer than FIX 4.4, so a client with the stock dictionary would reject it in a report.
    const echoed =
      tag === Tag.ExecInst
        ? value
            .split(' ')
            .filter((code) => code !== 'f')
            .join(' ')
        : value;
    if (echoed !== '' && (tag !== Tag.ExpireDate || !isPlaceholder(value))) (echo ??= new FieldList()).set(tag, echoed);
  }
  if (echo && fields.has(Tag.Rule80A)) addCapacity(echo);
  return echo ?? NO_FIELDS;
}

/** The values of FIX 4.2's Rule80A(47) that mean each OrderCapacity(528). Every other value is a kind of agency order. */
const CAPACITIES = { I: 'IJK', W: 'MNW', P: 'CDEFHLOPSTXZ', R: 'R' };
const CAPACITY_BY_RULE = new Map(
  Object.entries(CAPACITIES).flatMap(([capacity, rules]) => rules.split('').map((rule) => [rule, capacity] as const)),
);
const MARKET_MAKER_RULES = 'EOST';

/** Adds the FIX 4.4 form of an order's Rule80A, so that the rest of the gateway needs to know only that form. */
function addCapacity(echo: FieldList): void {
  const rule = echo.get(Tag.Rule80A) ?? '';
  echo.set(Tag.OrderCapacity, CAPACITY_BY_RULE.get(rule) ?? 'A');
  if (MARKET_MAKER_RULES.includes(rule)) echo.set(Tag.OrderRestrictions, '5');
  else echo.delete(Tag.OrderRestrictions);
}

/** Returns the Parties group, or undefined if the message has no NoPartyIDs(453). */
export function readParties(fields: Fields): ReadonlyFields | undefined {
  if (!fields.has(Tag.NoPartyIDs)) return undefined;
  const parties = fields.group(Tag.NoPartyIDs);
  if (parties.length === 0) return NO_FIELDS;
  return FieldList.of([[Tag.NoPartyIDs, String(parties.length)], ...parties.flatMap((party) => party.entries())]);
}

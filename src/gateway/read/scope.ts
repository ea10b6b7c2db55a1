import type { Fields } from '../../fix/codec/message.js';
import { Tag } from '../../fix/tags.js';
import { isSameSingle, parseSymbol, type Instrument } from '../../market/model/instrument.js';
import type { OrderTerms } from '../../market/model/terms.js';
import { NO_SYMBOL } from '../codes.js';
import { readSingle } from './instrument.js';
import { MULTILEG_SIDES } from './order.js';
import { hasValue, readCode, required } from './values.js';

/** A filter that selects the orders or quotes that a request applies to. */
export type Scope = (terms: OrderTerms) => boolean;

const KINDS = new Map<string, Instrument['kind']>([
  ['CS', 'equity'],
  ['OPT', 'series'],
  ['MLEG', 'strategy'],
]);

export const everything: Scope = () => true;

/**
 * Selects one equity or option series. With SecurityType MLEG, it selects every multileg order on the underlying,
 * because some requests have no legs group.
 */
export function oneSecurity(fields: Fields): Scope {
  if (fields.text(Tag.SecurityType) === 'MLEG') return both(oneUnderlying(fields), oneSecurityType(fields));
  const { instrument: named } = readSingle(fields);
  return ({ instrument }) => instrument.kind !== 'strategy' && isSameSingle(instrument, named);
}

/** Selects an equity, its options, and the multileg orders on them. */
export function oneUnderlying(fields: Fields): Scope {
  const written = required(
    fields.text(Tag.UnderlyingSymbol) ?? fields.text(Tag.Symbol),
    Tag.UnderlyingSymbol,
    'underlying',
  );
  const { symbol } = parseSymbol(written);
  return ({ instrument }) => instrument.symbol === symbol;
}

export function oneSecurityType(fields: Fields): Scope {
  const kind = required(readCode(fields, Tag.SecurityType, KINDS), Tag.SecurityType, 'type');
  return ({ instrument }) => instrument.kind === kind;
}

/** Selects everything that matches the instrument fields given. For example, a Symbol alone selects an underlying. */
export function asFarAsNamed(fields: Fields): Scope {
  const symbol = fields.text(Tag.Symbol) ?? NO_SYMBOL;
  if (hasValue(fields, Tag.StrikePrice) || parseSymbol(symbol).kind === 'series') return oneSecurity(fields);
  return both(
    symbol === NO_SYMBOL ? everything : oneUnderlying(fields),
    fields.has(Tag.SecurityType) ? oneSecurityType(fields) : everything,
  );
}

export function oneSide(fields: Fields): Scope {
  const named = readCode(fields, Tag.Side, MULTILEG_SIDES);
  return ({ side }) => named === undefined || side === named;
}

export function both(a: Scope, b: Scope): Scope {
  return (terms) => a(terms) && b(terms);
}

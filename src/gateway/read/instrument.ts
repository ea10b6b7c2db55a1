import { FieldCache } from '../../fix/codec/field-cache.js';
import type { Fields } from '../../fix/codec/message.js';
import { Tag } from '../../fix/tags.js';
import { parseOsi, type Leg, type Strategy, type Series, type Single } from '../../market/model/instrument.js';
import type { Side } from '../../market/model/side.js';
import { NO_SYMBOL } from '../codes.js';
import {
  describeLeg,
  describeSingle,
  expirationByDay,
  type InstrumentAsSent,
  type LegAsSent,
} from '../instrument-as-sent.js';
import { fixRejection } from '../rejections.js';
import { hasValue, readCode, readDate, readPrice, readQty, required } from './values.js';

export interface ReadInstrument<What> {
  readonly instrument: What;
  readonly asSent: InstrumentAsSent;
}

interface InstrumentTags {
  readonly symbol: number;
  readonly type: number;
  readonly cfi: number;
  readonly date: number;
  readonly monthYear: number;
  readonly strike: number;
  readonly right: number;
}

const TOP: InstrumentTags = {
  symbol: Tag.Symbol,
  type: Tag.SecurityType,
  cfi: Tag.CFICode,
  date: Tag.MaturityDate,
  monthYear: Tag.MaturityMonthYear,
  strike: Tag.StrikePrice,
  right: Tag.PutOrCall,
};
const LEG: InstrumentTags = {
  symbol: Tag.LegSymbol,
  type: Tag.LegSecurityType,
  cfi: Tag.LegCFICode,
  date: Tag.LegMaturityDate,
  monthYear: Tag.LegMaturityMonthYear,
  strike: Tag.LegStrikePrice,
  right: Tag.LegPutOrCall,
};

const KINDS = new Map<string, Single['kind']>([
  ['CS', 'equity'],
  ['OPT', 'series'],
]);
const RIGHTS = new Map<string, Series['right']>([
  ['0', 'put'],
  ['1', 'call'],
]);
/** Maps Side(54) to the engine's sides. Sell short (5) and sell short exempt (6) both count as sell. */
export const SIDES = new Map<string, Side>([
  ['1', 'buy'],
  ['2', 'sell'],
  ['5', 'sell'],
  ['6', 'sell'],
]);

/** Orders that share one instrument object are read, checked and stored much faster. */
const singles = new FieldCache<ReadInstrument<Single>>([...Object.values<number>({ ...TOP }), Tag.MaturityDay], 10_000);

/** Reads a single-leg instrument: an equity or an option series. Throws a Rejection if the fields are invalid. */
export function readSingle(fields: Fields, defaultSymbol?: string): ReadInstrument<Single> {
  return fields.has(Tag.Symbol) ? singles.get(fields, readNewSingle) : readNewSingle(fields, defaultSymbol);
}

function readNewSingle(fields: Fields, defaultSymbol?: string): ReadInstrument<Single> {
  const symbol = required(fields.text(Tag.Symbol) ?? defaultSymbol, Tag.Symbol, 'instrument');
  const instrument = single(fields, TOP, symbol);
  return { instrument, asSent: describeSingle(instrument, symbol, fields) };
}

/**
 * Strategies by the fields that described them. Orders that share one object are read, checked and stored much faster,
 * and a client usually sends many orders for each strategy.
 */
const strategies = new Map<string, ReadInstrument<Strategy>>();
const MAX_STRATEGIES = 1000;
const MAX_KEY_LENGTH = 2000;

/** Reads a multileg instrument. Throws a Rejection if the fields are invalid. */
export function readStrategy(fields: Fields): ReadInstrument<Strategy> {
  let key = `${fields.text(Tag.Symbol) ?? ''}\x01${fields.text(Tag.SecurityType) ?? ''}`;
  for (const entry of fields.group(Tag.NoLegs)) key += `\x01\x01${entry.asSent()}`;
  const known = strategies.get(key);
  if (known) return known;
  const read = readNewStrategy(fields);
  if (strategies.size === MAX_STRATEGIES) strategies.clear();
  if (key.length <= MAX_KEY_LENGTH) strategies.set(key, read);
  return read;
}

function readNewStrategy(fields: Fields): ReadInstrument<Strategy> {
  const type = fields.text(Tag.SecurityType);
  if (type !== undefined && type !== 'MLEG') throw fixRejection('securityTypeForMultileg');
  const legs: Leg[] = [];
  const legsAsSent: LegAsSent[] = [];
  for (const entry of fields.group(Tag.NoLegs)) {
    const symbol = required(entry.text(Tag.LegSymbol), Tag.LegSymbol, 'leg');
    const instrument = single(entry, LEG, symbol);
    const ratio = required(readQty(entry, Tag.LegRatioQty, 'malformedRatio'), Tag.LegRatioQty, 'leg');
    const side = required(readCode(entry, Tag.LegSide, SIDES), Tag.LegSide, 'leg');
    const leg = { instrument, ratio, side };
    legs.push(leg);
    legsAsSent.push(describeLeg(leg, entry));
  }
  const written = fields.text(Tag.Symbol);
  const symbol = written === undefined || written === NO_SYMBOL ? (legs[0]?.instrument.symbol ?? NO_SYMBOL) : written;
  return {
    instrument: { kind: 'strategy', symbol, legs },
    asSent: { symbol: written ?? symbol, securityType: 'MLEG', legs: legsAsSent },
  };
}

/**
 * Reads an equity or an option series. FIX can give the same attribute in several fields, and all of them must agree.
 */
function single(fields: Fields, tags: InstrumentTags, symbol: string): Single {
  const osi = parseOsi(symbol);
  const cfi = fields.text(tags.cfi);
  if (cfi !== undefined && !/^[EO]/.test(cfi)) throw fixRejection('malformedCfiCode', { field: tags.cfi, value: cfi });
  const monthYear = fields.text(tags.monthYear);
  if (monthYear !== undefined && !/^\d{6}(\d\d|w[1-5])?$/.test(monthYear))
    throw fixRejection('malformedMonthYear', { field: tags.monthYear, value: monthYear });
  const expiration = agreed(
    [tags.symbol, osi?.expiration],
    [tags.date, hasValue(fields, tags.date) ? readDate(fields, tags.date, 'malformedMaturityDate') : undefined],
    [tags.monthYear, monthYear?.match(/^\d{8}$/)?.[0]],
    [Tag.MaturityDay, tags === TOP ? expirationByDay(fields) : undefined],
  );
  const strike = agreed([tags.symbol, osi?.strike], [tags.strike, readPrice(fields, tags.strike) || undefined]);
  const putOrCall = readCode(fields, tags.right, RIGHTS);
  // PutOrCall=0 means a put. Without an expiration or a strike price, it is treated as a placeholder.
  const isPlaceholder = putOrCall === 'put' && (expiration ?? monthYear ?? strike) === undefined;
  const right = agreed<Series['right']>(
    [tags.symbol, osi?.right],
    [tags.right, isPlaceholder ? undefined : putOrCall],
    [tags.cfi, cfi?.startsWith('OC') ? 'call' : cfi?.startsWith('OP') ? 'put' : undefined],
  );
  const describesOption = (expiration ?? monthYear ?? strike ?? right) !== undefined;
  const kind = agreed<Single['kind']>(
    [tags.symbol, describesOption ? 'series' : undefined],
    [tags.type, readCode(fields, tags.type, KINDS)],
    [tags.cfi, cfi === undefined ? undefined : cfi.startsWith('O') ? 'series' : 'equity'],
  );
  if (kind !== 'series') return { kind: 'equity', symbol };

  if (expiration === undefined) throw fixRejection('missingExpiration', { field: tags.date });
  if (monthYear !== undefined && !expiration.startsWith(monthYear.slice(0, 6)))
    throw fixRejection('contradictoryInstrument', { field: tags.monthYear });
  return {
    kind,
    symbol: osi?.symbol ?? symbol,
    expiration,
    strike: required(strike, tags.strike, 'option'),
    // Before FIX 5.0, a leg has no PutOrCall.
    right: tags === TOP ? required(right, tags.right, 'option') : required(right, tags.cfi, 'optionLeg'),
  };
}

function agreed<Value>(...sources: [tag: number, value: Value | undefined][]): Value | undefined {
  let found: Value | undefined;
  for (const [tag, value] of sources) {
    if (value !== undefined && found !== undefined && value !== found)
      throw fixRejection('contradictoryInstrument', { field: tag });
    found ??= value;
  }
  return found;
}

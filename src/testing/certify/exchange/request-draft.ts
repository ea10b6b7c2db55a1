import { type Pair, valueOf } from '../../../fix/codec/pairs.js';
import { formatTimestamp } from '../../../fix/codec/time.js';
import type { Member } from '../../../fix/dictionary/spec.js';
import { Tag } from '../../../fix/tags.js';
import { CustomTag } from '../../../gateway/custom-fields.js';
import type { Exchange } from '../../../gateway/exchange/exchange.js';
import type { Meaning } from '../../../gateway/exchange/meanings.js';
import type { RequestField, RequestForm } from '../../../gateway/exchange/request-form.js';
import type { Party } from '../../../gateway/exchange/session-defaults.js';
import { parseOsi } from '../../../market/model/instrument.js';
import { formatPrice } from '../../../market/model/price.js';

/** A request's fields by tag. A repeating group has one entry at most, so its fields are among the others. */
export type Values = ReadonlyMap<number, string>;

/** The fields of an instrument, for a whole order and for a leg. */
const TOP = [Tag.Symbol, Tag.SecurityType, Tag.CFICode, Tag.MaturityDate, Tag.MaturityMonthYear] as const;
const LEG = [
  Tag.LegSymbol,
  Tag.LegSecurityType,
  Tag.LegCFICode,
  Tag.LegMaturityDate,
  Tag.LegMaturityMonthYear,
] as const;
const REFERENCE = /\$\{?(\w+)\}?/g;

/** Writes one of an exchange's requests from a request in the venue's terms, by reading the exchange's file backwards. */
export class RequestDraft {
  /** The most direct way to write the request. It may still lack what the exchange's rules demand. */
  readonly first: Values;
  private readonly wanted: Values;
  private readonly legs: readonly Values[];

  /** `spare` holds values that are sent only if the exchange demands them. */
  constructor(
    private readonly exchange: Exchange,
    private readonly form: RequestForm,
    private readonly party: Party,
    wanted: readonly Pair[],
    private readonly spare: Values,
  ) {
    const legsAt = wanted.flatMap(([tag], index) => (tag === Tag.LegSymbol ? index : []));
    this.wanted = this.withInstrument(new Map(wanted.slice(0, legsAt[0])));
    this.legs = legsAt.map((from, index) => this.leg(wanted.slice(from, legsAt[index + 1]), index));
    const values = this.direct(this.wanted, (field) => field.group !== Tag.NoLegs);
    for (const { meanings = [] } of [...this.usableFields, ...form.rules])
      for (const meaning of meanings) for (const [tag, value] of this.solved(meaning)) values.set(tag, value);
    this.first = this.completed([...(form.spec.header ?? []), ...form.spec.members], values);
  }

  /** Each way to change one field of a request. */
  *changesOf(values: Values): Generator<Values> {
    for (const field of this.usableFields) {
      const { tag } = field.field;
      const now = values.get(tag);
      if (field.group === Tag.NoLegs || tag === Tag.NoLegs) continue;
      for (const value of this.choicesFor(field)) {
        if (value !== now) yield new Map(values).set(tag, value);
        if (field.isList && now && !now.split(' ').includes(value)) yield new Map(values).set(tag, `${now} ${value}`);
      }
      if (now !== undefined && !field.isRequired) yield new Map([...values].filter(([other]) => other !== tag));
    }
  }

  /** The request's fields in the order that the file gives, starting with those of the header. */
  pairsOf(values: Values, members = [...(this.form.spec.header ?? []), ...this.form.spec.members]): Pair[] {
    return members.flatMap((member): Pair[] => {
      const { tag } = this.exchange.fields.named(member.name);
      const value = values.get(tag);
      if (member.kind !== 'group') return value === undefined ? [] : [[tag, value]];
      const entries = (tag === Tag.NoLegs ? this.legs : [values])
        .filter((entry) => member.required || this.pairsOf(entry, member.members).length > 0)
        .map((entry) => this.pairsOf(this.completed(member.members, entry), member.members));
      return entries.length > 0 ? [[tag, String(entries.length)], ...entries.flat()] : [];
    });
  }

  private get usableFields(): RequestField[] {
    return [...this.form.fields.values()].filter(({ refusal }) => !refusal);
  }

  /** The wanted values that the exchange has under the same tag, and those that a value of its own stands for. */
  private direct(wanted: Values, applies: (field: RequestField) => boolean): Map<number, string> {
    const values = new Map<number, string>();
    for (const field of this.usableFields.filter(applies)) {
      const { tag, isVenuesOwn } = field.field;
      const value = isVenuesOwn ? wanted.get(tag) : undefined;
      const listed = usableValues(field);
      const isTaken = (word: string): boolean => listed?.includes(word) ?? true;
      const saysWanted = ({ target, written }: Meaning): boolean =>
        typeof target === 'number' && wanted.get(target) === written;
      const own = listed?.find((each) => {
        const { meanings = [] } = field.readings?.get(each) ?? {};
        return meanings.length > 0 && meanings.every(saysWanted);
      });
      const chosen = value !== undefined && (field.isList ? value.split(' ') : [value]).every(isTaken) ? value : own;
      if (chosen !== undefined) values.set(tag, chosen);
    }
    return values;
  }

  /** For a meaning such as `Symbol=$Symbol.$SymbolSfx`: the values of its fields that give the wanted value. */
  private solved({ target, written }: Meaning): Pair[] {
    const tag = target === 'AIQSubID' ? CustomTag.AIQGroupID : target;
    const wanted = typeof tag === 'number' ? this.wanted.get(tag) : undefined;
    const names = [...written.matchAll(REFERENCE)].map(([, name = '']) => name);
    const fields = names.flatMap((name) => this.usableFields.filter(({ field }) => field.name === name));
    if (wanted === undefined || names.length === 0 || fields.length < names.length) return [];
    // A field that is taken apart cannot be worked out, so the search starts from one of its examples.
    if (written.includes('['))
      return fields.flatMap(({ field: { tag: own, entry } }): Pair[] =>
        entry.examples?.[0] ? [[own, entry.examples[0]]] : [],
      );
    const texts = written.split(REFERENCE).filter((_, index) => index % 2 === 0);
    const parts = new RegExp(`^${texts.map((text) => text.replace(/\W/g, '\\$&')).join('(.+)')}$`).exec(wanted);
    return parts ? fields.map(({ field }, index) => [field.tag, parts[index + 1] ?? '']) : [];
  }

  private completed(members: readonly Member[], values: Values): Values {
    const whole = new Map(values);
    for (const { name, required, kind } of members) {
      const field = this.form.fields.get(this.exchange.fields.named(name).tag);
      if (field && required && kind === 'field' && !whole.has(field.field.tag))
        whole.set(field.field.tag, this.choicesFor(field)[0] ?? this.anyValueFor(field));
    }
    return whole;
  }

  /** The values to try in a field, with the likeliest first. */
  private choicesFor(field: RequestField): string[] {
    const { tag, entry } = field.field;
    const listed = usableValues(field);
    const ofSession = Object.values(this.party.defaults).flatMap((value) => value?.split(' ') ?? []);
    const others = listed ?? (field.isRequired ? [this.anyValueFor(field), ...ofSession] : []);
    const given = [this.spare.get(tag), this.wanted.get(tag)].filter(
      (each) => field.field.isVenuesOwn && (listed?.includes(each ?? '') ?? true),
    );
    // A wanted value is never swapped for a made-up one.
    const wanted = this.wanted.get(tag);
    if (!listed && wanted !== undefined && field.field.isVenuesOwn) return [wanted];
    return [...given, entry.example, entry.examples, ...others].flatMap((each) => each ?? []);
  }

  private anyValueFor({ field: { spec } }: RequestField): string {
    const { type, limits } = spec;
    if (type === 'UTCTIMESTAMP') return formatTimestamp(Date.now());
    return type === 'STRING' ? this.party.compId.slice(0, limits?.maxLength) : String(limits?.min ?? 1);
  }

  /** Adds the other ways in which FIX can name the instrument. */
  private withInstrument(wanted: Map<number, string>): Values {
    const [symbol, date, strike] = [Tag.Symbol, Tag.MaturityDate, Tag.StrikePrice].map((tag) => wanted.get(tag));
    if (symbol === undefined || wanted.has(Tag.NoLegs)) return wanted;
    const right = wanted.get(Tag.PutOrCall) === '1' ? 'C' : 'P';
    const thousandths = String(Math.round(Number(strike) * 1000)).padStart(8, '0');
    const name = date === undefined ? symbol : `${symbol}${date.slice(2)}${right}${thousandths}`;
    for (const tag of [...TOP, Tag.StrikePrice, Tag.PutOrCall]) if (date !== undefined) wanted.delete(tag);
    return new Map([...wanted, ...this.instrument(name, TOP, [Tag.StrikePrice, Tag.PutOrCall, Tag.MaturityDay])]);
  }

  private leg(pairs: readonly Pair[], index: number): Values {
    const named = this.instrument(valueOf(pairs, Tag.LegSymbol) ?? '', LEG, [Tag.LegStrikePrice, Tag.LegPutOrCall, 0]);
    const wanted = new Map([...pairs, ...named, [Tag.LegRefID, String(index + 1)]]);
    return this.direct(wanted, ({ group }) => group === Tag.NoLegs);
  }

  /** An option is named by its terms if the exchange has a field for its strike, and otherwise by its OSI symbol. */
  private instrument(
    name: string,
    [symbol, type, cfi, date, monthYear]: readonly [number, number, number, number, number],
    [strike, right, day]: readonly [number, number, number],
  ): Pair[] {
    const { fields } = this.form;
    const series = parseOsi(name);
    const ifRequired = (tag: number, value: string): Pair[] => (fields.get(tag)?.isRequired ? [[tag, value]] : []);
    if (!series) return [[symbol, name], ...ifRequired(type, 'CS')];
    // A cancel may have no field for the strike although its order had one. It then repeats the order's symbol.
    if (!fields.has(strike))
      return [[symbol, (symbol === Tag.Symbol && this.spare.get(symbol)) || name], ...ifRequired(type, 'OPT')];
    const { expiration } = series;
    const code = series.right === 'call' ? 'OC' : 'OP';
    const listedCode = [...(fields.get(cfi)?.readings?.keys() ?? [])].find((each) => each.startsWith(code));
    return [
      [symbol, series.symbol],
      [type, 'OPT'],
      [cfi, listedCode ?? `${code}XXXX`],
      [date, expiration],
      [monthYear, fields.has(day) ? expiration.slice(0, 6) : expiration],
      [day, expiration.slice(6)],
      [strike, formatPrice(series.strike)],
      [right, series.right === 'call' ? '1' : '0'],
    ];
  }
}

/** Undefined if the field may hold any value. */
function usableValues({ readings, field }: RequestField): string[] | undefined {
  if (!readings) return field.spec.type === 'BOOLEAN' ? ['N', 'Y'] : undefined;
  return [...readings].flatMap(([value, { refusal }]) => (refusal ? [] : value));
}

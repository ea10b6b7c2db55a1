import { suggest } from '../../common/suggest.js';
import { builtInDictionary, type VersionName } from '../../fix/dictionary/built-in.js';
import type { Dictionary } from '../../fix/dictionary/dictionary.js';
import type { FieldSpec } from '../../fix/dictionary/spec.js';
import type { Term } from './expressions.js';
import { FIELD_TYPES, type ExchangeFile, type FieldEntry, type ValueEntry } from './file-schema.js';
import { entriesOf, Mistake, type Mistakes, type Place } from './mistakes.js';

/** FIX leaves the tags from this one up to each exchange, so the venue cannot know what they mean. */
export const FIRST_CUSTOM_TAG = 5000;
const NUMBER_TYPES = ['INT', 'QTY', 'PRICE', 'PRICEOFFSET', 'AMT', 'FLOAT', 'NUMINGROUP', 'SEQNUM', 'LENGTH'];

export interface ListedValue extends ValueEntry {
  readonly place: Place;
}

/** One field as an exchange has it. */
export interface Field {
  readonly spec: FieldSpec;
  readonly tag: number;
  readonly name: string;
  /** What the file says of the field. It is empty for a standard field that the file only uses. */
  readonly entry: FieldEntry;
  readonly place: Place;
  /** What the file says of each value. Undefined if the field may hold any value. */
  readonly values: ReadonlyMap<string, ListedValue> | undefined;
  /** Whether the venue has a field with this tag, and with the same meaning. */
  readonly isVenuesOwn: boolean;
}

/** The fields of one exchange: those that its file defines, and the standard ones. */
export class FieldTable {
  private readonly byTag = new Map<number, Field>();
  private readonly byName = new Map<string, Field>();
  private readonly standard: readonly Dictionary[];

  constructor(version: VersionName, entries: ExchangeFile['fields'], mistakes: Mistakes) {
    this.standard = [builtInDictionary(version), builtInDictionary()];
    for (const [name, entry] of entriesOf(entries))
      mistakes.at(['fields', name], () => this.add(this.define(name, entry, ['fields', name])));
  }

  /** The fields that the file defines or has named so far. */
  get known(): Field[] {
    return [...this.byTag.values()];
  }

  withTag(tag: number): Field | undefined {
    const spec = this.byTag.has(tag) ? undefined : this.standardSpec(tag);
    const isFree = spec && !this.byName.has(spec.name.toLowerCase());
    return isFree ? this.add(this.define(spec.name, { tag }, [])) : this.byTag.get(tag);
  }

  has(name: string): boolean {
    return this.byName.has(name.toLowerCase()) || this.standardTag(name) !== undefined;
  }

  /** Finds a field by its name or its tag number. Throws a Mistake. */
  named(name: string): Field {
    const tag = /^\d+$/.test(name) ? Number(name) : this.standardTag(name);
    const field = this.byName.get(name.toLowerCase()) ?? (tag === undefined ? undefined : this.withTag(tag));
    if (field) return field;
    const near = suggest(name, [...this.known.map((each) => each.name), ...(this.standard[0]?.fieldNames ?? [])]);
    throw new Mistake(`names ${name}, which is not a field. ${near} To add a field, define it under "fields".`);
  }

  /** The tag of a field in the venue's own messages, under its name in this FIX version or in FIX 4.4. */
  standardTag(name: string): number | undefined {
    return this.standard.map((each) => each.tagNamed(name)).find((tag) => tag !== undefined);
  }

  private standardSpec(tag: number): FieldSpec | undefined {
    return this.standard.map((each) => each.field(tag)).find(Boolean);
  }

  private add(field: Field): Field {
    const other = this.byTag.get(field.tag) ?? this.byName.get(field.name.toLowerCase());
    if (other) throw new Mistake(`has the tag or the name of ${other.name}(${other.tag}). Keep one of the two.`);
    this.byTag.set(field.tag, field);
    this.byName.set(field.name.toLowerCase(), field);
    return field;
  }

  private define(name: string, entry: FieldEntry, place: Place): Field {
    if (!/^[A-Za-z]\w*$/.test(name))
      throw new Mistake('is not a name. Use letters and digits, as in DisplayInst, and give the number as "tag".');
    const tag = entry.tag ?? this.standardTag(name);
    if (tag === undefined) throw new Mistake('is not a standard field, so it needs a "tag".');
    const isVenuesOwn = tag < FIRST_CUSTOM_TAG || this.standardTag(name) === tag;
    const standard = isVenuesOwn ? this.standardSpec(tag) : undefined;
    const type = entry.type ? FIELD_TYPES[entry.type] : (standard?.type ?? FIELD_TYPES.string);
    // A standard tag with another type is used for something else, so the standard values do not apply to it.
    const inherited = type === standard?.type ? standard.values : undefined;
    const values = listedValues(entry.values ?? (inherited && Object.keys(inherited)), place);
    const valueNames = [...(values ?? [])].map(([value, listed]) => [
      value,
      listed.name === undefined ? (inherited?.[value] ?? value) : inCapitals(listed.name),
    ]);
    const { maxLength, forbids, min, max } = entry;
    const limits = (maxLength ?? forbids ?? min ?? max) === undefined ? undefined : { maxLength, forbids, min, max };
    const spec = { tag, name, type, values: values && (Object.fromEntries(valueNames) as FieldSpec['values']), limits };
    return { spec, tag, name, entry, place, values, isVenuesOwn };
  }
}

/** A key may give several values, with spaces between them. A later entry for a value replaces an earlier one. */
function listedValues(values: FieldEntry['values'], field: Place): Map<string, ListedValue> | undefined {
  const place = [...field, 'values'];
  if (Array.isArray(values)) return new Map(values.map((value) => [value, { place }]));
  const entries = entriesOf(values).flatMap(([key, said]) => {
    const listed = { ...(typeof said === 'string' ? { name: said } : said), place: [...place, key] };
    return key.split(/\s+/).map((value) => [value, listed] as const);
  });
  return entries.length > 0 ? new Map(entries) : undefined;
}

/** Writes a name as dictionaries do: `PostOnly` becomes `POST_ONLY`. */
function inCapitals(name: string): string {
  return name
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .replace(/\W+/g, '_')
    .toUpperCase();
}

export function kindOf({ type }: Pick<FieldSpec, 'type'>): Term<never>['kind'] {
  return type.startsWith('MULTIPLE') ? 'list' : NUMBER_TYPES.includes(type) ? 'number' : undefined;
}

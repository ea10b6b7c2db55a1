import { suggest } from '../../common/suggest.js';
import { ENVELOPE_FIELDS } from '../../fix/codec/envelope.js';
import { builtInDictionary } from '../../fix/dictionary/built-in.js';
import type { Field } from './field-table.js';
import type { ExchangeFile } from './file-schema.js';
import { entriesOf, Mistake, type Mistakes, type Place } from './mistakes.js';

type Direction = 'requests' | 'replies';
type EntryOf<Side extends Direction> = NonNullable<NonNullable<ExchangeFile[Side]>[string]>;

type Table<Said> = Readonly<Record<string, Said | null>> | undefined;

/** An entry of a table, with its place in the file. */
export interface Listed<Said> {
  readonly name: string;
  readonly said: Said;
  readonly place: Place;
}

/** What a file says of one message, together with the messages that it is `like`. */
export interface MessageSource<Side extends Direction> {
  readonly name: string;
  readonly msgType: string;
  readonly place: Place;
  readonly entry: EntryOf<Side>;
  /** The furthest message that it is like comes first, and the message itself last. */
  readonly chain: readonly { readonly entry: EntryOf<Side>; readonly place: Place }[];
  placeOf(key: keyof EntryOf<Side> & string): Place;
}

export function sourcesOf<Side extends Direction>(
  file: ExchangeFile,
  side: Side,
  mistakes: Mistakes,
): MessageSource<Side>[] {
  const entries = new Map(entriesOf(file[side] as Record<string, EntryOf<Side> | null> | undefined));
  const chainOf = (name: string, seen: readonly string[]): MessageSource<Side>['chain'] => {
    const entry = entries.get(name);
    if (!entry)
      throw new Mistake(`is like ${name}, which is not under "${side}". ${suggest(name, [...entries.keys()])}`);
    if (seen.includes(name)) throw new Mistake('is like itself. Remove one "like".');
    return [...(entry.like === undefined ? [] : chainOf(entry.like, [...seen, name])), { entry, place: [side, name] }];
  };
  return [...entries].flatMap(([name, own]) => {
    const place = [side, name];
    const source = mistakes.at(place, (): MessageSource<Side> => {
      if (!/^[A-Za-z]\w*$/.test(name)) throw new Mistake('is not a name. Use one such as NewOrderSingle.');
      const msgType = own.type ?? msgTypeNamed(name, 'Or give its MsgType as "type".');
      if (!/^[A-Za-z\d]{1,8}$/.test(msgType)) throw new Mistake('needs a "type" of 1 to 8 letters or digits.');
      const chain = chainOf(name, []);
      const entry = Object.assign({}, ...chain.map((each) => each.entry)) as EntryOf<Side>;
      const placeOf = (key: string): Place => [...(chain.findLast((each) => key in each.entry)?.place ?? place), key];
      return { name, msgType, place, entry, chain, placeOf };
    });
    return source ?? [];
  });
}

/** The MsgType of a FIX 4.4 message. Throws a Mistake, which ends with `advice`. */
export function msgTypeNamed(name: string, advice = ''): string {
  const { messageTypes } = builtInDictionary();
  const msgType = messageTypes.get(name);
  if (msgType !== undefined) return msgType;
  throw new Mistake(
    `names ${name}, which is not a FIX 4.4 message. ${suggest(name, [...messageTypes.keys()])} ${advice}`.trim(),
  );
}

/** The entries of one of a message's tables. Its own replace or remove those of the messages that it is like. */
export function mergedEntries<Key extends string, Said>(
  {
    chain,
  }: { readonly chain: readonly { readonly entry: Partial<Record<Key, Table<Said>>>; readonly place: Place }[] },
  key: Key,
): Listed<Said>[] {
  const merged = new Map<string, Listed<Said>>();
  for (const { entry, place } of chain)
    for (const [name, said] of Object.entries<Said | null>(entry[key] ?? {}))
      if (said === null) merged.delete(name);
      else merged.set(name, { name, said, place: [...place, key, name] });
  return [...merged.values()];
}

export function listed<Said>(table: Table<Said>, place: Place): Listed<Said>[] {
  return entriesOf(table).map(([name, said]) => ({ name, said, place: [...place, name] }));
}

/** The fields of a repeating group, in their order. */
export function groupFields<Said>(group: Table<Said>, place: Place, mistakes: Mistakes): Listed<Said>[] {
  const fields = listed(group, place);
  // JavaScript sorts keys that are numbers, which would lose the field that starts each entry.
  if (fields.length === 0 || fields.some(({ name }) => /^\d+$/.test(name)))
    mistakes.add(place, 'must list its fields by name, starting with the first field of an entry.');
  return fields;
}

/** Throws a Mistake for a field that a message cannot list. */
export function listable(field: Field, before: readonly { readonly field: Field }[]): Field {
  if (ENVELOPE_FIELDS.includes(field.tag)) throw new Mistake('is in every FIX message already. Leave it out.');
  if (before.some((each) => each.field === field)) throw new Mistake(`lists ${field.name} a second time. Keep one.`);
  return field;
}

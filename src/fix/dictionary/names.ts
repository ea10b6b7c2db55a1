import { fromWire, printable } from '../../common/text.js';
import { maskSecrets, valueOf, type Pair } from '../codec/pairs.js';
import { Tag } from '../tags.js';
import type { Dictionary } from './dictionary.js';
import { entriesOf } from './group-entries.js';

/** Common industry names for values whose dictionary names are longer or spelled differently. */
const ALIASES: Record<number, Record<string, string>> = {
  [Tag.TimeInForce]: { GTC: '1', IOC: '3', FOK: '4', GTD: '6' },
  [Tag.ExecType]: { Cancelled: '4', Replaced: '5', Fill: 'F', PartialFill: '1' },
  [Tag.OrdStatus]: { Cancelled: '4' },
  [Tag.ExecInst]: { PostOnly: '6' },
};

/** Converts a name such as `PARTIALLY_FILLED` to `PartiallyFilled`. */
function titleCase(name: string): string {
  return name.toLowerCase().replace(/(?:^|_)(.)/g, (_, letter: string) => letter.toUpperCase());
}

export function nameOfValue(dictionary: Dictionary, tag: number, value: string): string | undefined {
  if (tag === Tag.MsgType) return dictionary.messageName(value);
  const values = dictionary.field(tag)?.values;
  const name = values && Object.hasOwn(values, value) ? values[value] : undefined;
  return name === undefined || name === value ? undefined : titleCase(name);
}

/** Maps each name and alias of a field's enumerated values to the wire value. The map is empty for other fields. */
export function valuesByName(dictionary: Dictionary, tag: number): Map<string, string> {
  const field = dictionary.field(tag);
  const named = Object.keys(field?.values ?? {}).map(
    (value) => [nameOfValue(dictionary, tag, value) ?? value, value] as const,
  );
  const flags: Record<string, string> = field?.type === 'BOOLEAN' ? { Yes: 'Y', No: 'N', True: 'Y', False: 'N' } : {};
  return new Map([...named, ...Object.entries({ ...flags, ...ALIASES[tag] })]);
}

/** Formats a value with its name, such as `F (Trade)`. */
export function describeValue(dictionary: Dictionary, tag: number, value: string): string {
  const name = nameOfValue(dictionary, tag, value);
  return printable(fromWire(value)) + (name ? ` (${name})` : '');
}

export function nameOfMessage(dictionary: Dictionary, pairs: readonly Pair[]): string {
  const msgType = valueOf(pairs, Tag.MsgType);
  return msgType === undefined
    ? 'bytes'
    : (dictionary.messageName(msgType) ?? `MsgType ${printable(fromWire(msgType))}`);
}

interface NamedField {
  readonly label: string;
  readonly value: string;
  /** The number of repeating groups that enclose the field. */
  readonly depth: number;
  readonly startsEntry: boolean;
}

/**
 * Labels each field of a message for display, and masks secrets other than `openTags`. `ours` maps a firm's tags to the
 * dictionary's.
 */
export function nameFields(
  dictionary: Dictionary,
  written: readonly Pair[],
  ours?: ReadonlyMap<number, number>,
  openTags: readonly number[] = [],
): NamedField[] {
  const pairs = written.map(([tag, value]): Pair => [ours?.get(tag) ?? tag, value]);
  const entries = entriesOf(
    dictionary.layout(valueOf(pairs, Tag.MsgType) ?? ''),
    pairs.map(([tag]) => tag),
  );
  const firstTags = new Set<number>();
  return maskSecrets(pairs).map(([tag, masked], index) => {
    const value = openTags.includes(tag) ? (pairs[index]?.[1] ?? masked) : masked;
    const entry = entries[index] ?? [];
    if (entry.length > (entries[index - 1]?.length ?? 0)) firstTags.add(tag);
    const startsEntry = firstTags.has(tag);
    return {
      label: dictionary.label(tag).replace(/\d+(?=\)?$)/, String(Math.abs(written[index]?.[0] ?? tag))),
      value: describeValue(dictionary, tag, value),
      depth: entry.length,
      startsEntry,
    };
  });
}

/** Formats a message on one line, with `|` between fields and with secrets masked. */
export function showMessage(pairs: readonly Pair[]): string {
  return maskSecrets(pairs)
    .map(([tag, value]) => `${tag}=${printable(fromWire(value))}`)
    .join('|');
}

import type { Span } from '../../fix/codec/span.js';
import type { ByteReader, ByteWriter } from './bytes.js';

// The building blocks of the stored schema. No name is stored, only positions. So a field or a value may be renamed
// freely, and a new one may be added at the end of its list. Reordering or removing one changes the format.

/** How one type is stored. */
export interface Codec<Value> {
  readonly write: (out: ByteWriter, value: Value) => void;
  readonly read: (input: ByteReader) => Value;
}

/** A whole number from zero up. */
export const whole: Codec<number> = { write: (out, value) => out.whole(value), read: (input) => input.whole() };

/** A whole number that may be negative. The sign goes in the lowest bit. */
export const signed: Codec<number> = {
  write: (out, value) => out.whole(value < 0 ? -2 * value - 1 : 2 * value),
  read(input) {
    const stored = input.whole();
    return stored % 2 === 0 ? stored / 2 : -(stored + 1) / 2;
  },
};

export const float: Codec<number> = { write: (out, value) => out.float(value), read: (input) => input.float() };
export const text: Codec<string> = { write: (out, value) => out.text(value), read: (input) => input.text() };
export const bytes: Codec<Span> = { write: (out, value) => out.span(value), read: (input) => input.span() };
export const flag: Codec<boolean> = {
  write: (out, value) => out.byte(Number(value)),
  read: (input) => input.byte() === 1,
};

/**
 * Compiles a codec from source that uses the names in `bindings`. Every order passes through these codecs. If they were
 * closures of one function, V8 could not tell their callees apart, and would inline none of them.
 */
function compile<Value>(bindings: Record<string, unknown>, source: string): Codec<Value> {
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- the source holds only the schema's own names
  const make = new Function('bindings', `const { ${Object.keys(bindings).join()} } = bindings; ${source}`);
  return (make as (each: object) => Codec<Value>)(bindings);
}

/** Stores one value from a fixed list as a number. The compiler requires a number for each new value. */
export function oneOf<Value extends string>(numbers: Record<Value, number>): Codec<Value> {
  const each = (line: (value: string, number: number) => string): string =>
    Object.entries<number>(numbers)
      .map(([value, number]) => line(JSON.stringify(value), number))
      .join('\n');
  return compile(
    { unknown },
    `return {
      write(out, value) {
        switch (value) { ${each((value, number) => `case ${value}: return out.byte(${number});`)} }
        unknown(value);
      },
      read(input) {
        const number = input.byte();
        switch (number) { ${each((value, number) => `case ${number}: return ${value};`)} }
        unknown(number);
      },
    };`,
  );
}

export function listOf<Item>(item: Codec<Item>): Codec<readonly Item[]> {
  return {
    write(out, items) {
      out.whole(items.length);
      for (const each of items) item.write(out, each);
    },
    read: (input) => Array.from({ length: input.whole() }, () => item.read(input)),
  };
}

export function mapOf<Key, Value>(key: Codec<Key>, value: Codec<Value>): Codec<ReadonlyMap<Key, Value>> {
  return {
    write(out, map) {
      out.whole(map.size);
      for (const [eachKey, eachValue] of map) {
        key.write(out, eachKey);
        value.write(out, eachValue);
      }
    },
    read: (input) => new Map(Array.from({ length: input.whole() }, () => [key.read(input), value.read(input)])),
  };
}

/**
 * Wraps a codec for an immutable value that many records repeat. The value is written once per block, and then referred
 * to by number.
 */
export function shared<Value>(codec: Codec<Value>): Codec<Value> {
  // The last value is remembered, because a record usually repeats the values of the record before it.
  return compile(
    { codec },
    `let lastValue, lastBlock, lastNumber;
    return {
      write(out, value) {
        const { shared } = out;
        const number = value === lastValue && shared === lastBlock ? lastNumber : shared.get(value);
        out.whole(number ?? 0);
        if (number === undefined) {
          codec.write(out, value);
          shared.set(value, shared.size + 1);
        }
        lastValue = value;
        lastBlock = shared;
        lastNumber = number ?? shared.size;
      },
      read(input) {
        const number = input.whole();
        if (number > 0) return input.shared[number - 1];
        const value = codec.read(input);
        input.shared.push(value);
        return value;
      },
    };`,
  );
}

/** One codec for each key of a type. The compiler requires a codec for each new field. */
export type FieldCodecs<Shape> = { readonly [Key in keyof Shape]-?: Codec<Exclude<Shape[Key], undefined>> };

const MAX_FIELDS = 30;

/**
 * Stores an object as a bit mask of the fields that are defined, followed by those fields. If `kind` is given, it is
 * added on reading.
 */
export function struct<Shape>(fields: FieldCodecs<Shape>, kind?: string): Codec<Shape> {
  const names = Object.keys(fields).map((name) => JSON.stringify(name));
  if (names.length > MAX_FIELDS) throw new Error(`A stored object has at most ${MAX_FIELDS} fields`);
  const each = (line: (name: string, index: number) => string): string => names.map(line).join('\n');
  return compile(
    { fields },
    `${each((name, index) => `const codec${index} = fields[${name}];`)}
    return {
      write(out, value) {
        ${each((name, index) => `const field${index} = value[${name}];`)}
        out.whole(0 ${each((_, index) => `| (field${index} === undefined ? 0 : ${1 << index})`)});
        ${each((_, index) => `if (field${index} !== undefined) codec${index}.write(out, field${index});`)}
      },
      read(input) {
        const present = input.whole();
        return {
          ${kind === undefined ? '' : `kind: ${JSON.stringify(kind)},`}
          ${each((name, index) => `${name}: present & ${1 << index} ? codec${index}.read(input) : undefined,`)}
        };
      },
    };`,
  );
}

type Variant<Union, Kind> = Union extends { readonly kind: infer Kinds } ? (Kind extends Kinds ? Union : never) : never;

/** Stores a union that is discriminated by `kind`. Each kind has a stored number, and codecs for its other fields. */
export function variants<Union extends { readonly kind: string }>(kinds: {
  readonly [Kind in Union['kind']]: readonly [number, FieldCodecs<Omit<Variant<Union, Kind>, 'kind'>>];
}): Codec<Union> {
  const all = Object.entries(kinds as object as Record<string, readonly [number, FieldCodecs<Union>]>);
  const codecs = Object.fromEntries(all.map(([kind, [number, fields]]) => [`codec${number}`, struct(fields, kind)]));
  const each = (line: (kind: string, number: number) => string): string =>
    all.map(([kind, [number]]) => line(JSON.stringify(kind), number)).join('\n');
  return compile(
    { unknown, ...codecs },
    `return {
      write(out, value) {
        switch (value.kind) {
          ${each((kind, number) => `case ${kind}: out.byte(${number}); return codec${number}.write(out, value);`)}
        }
        unknown(value.kind);
      },
      read(input) {
        const number = input.byte();
        switch (number) { ${each((_, number) => `case ${number}: return codec${number}.read(input);`)} }
        unknown(number);
      },
    };`,
  );
}

function unknown(key: string | number): never {
  throw new Error(`The stored schema has no ${key}`);
}

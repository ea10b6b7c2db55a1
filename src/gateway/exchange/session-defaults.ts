import { suggest } from '../../common/suggest.js';
import type { Term } from './expressions.js';
import type { ExchangeFile } from './file-schema.js';
import { entriesOf, Mistake, type Mistakes } from './mistakes.js';

/** The value of each of an exchange's defaults for one session. */
export type Defaults = Readonly<Partial<Record<string, string>>>;

/** Defaults as settings give them. A list is the same as its entries with spaces between them. */
export type GivenDefaults = Readonly<Record<string, string | readonly string[]>>;

/** What a condition may ask of a session. */
export interface Party {
  readonly compId: string;
  readonly defaults: Defaults;
  readonly profile: { readonly mpid: string; readonly cancelOnDisconnect: boolean };
}

interface Described {
  readonly name: string;
  readonly value?: string;
  readonly values?: readonly string[];
  readonly description?: string;
}

/** The values that an exchange sets for a whole session, such as its self-trade prevention. */
export class SessionDefaults {
  readonly all: readonly Described[];

  constructor(entries: ExchangeFile['defaults'], mistakes: Mistakes) {
    this.all = entriesOf(entries).map(([name, entry]) => ({ name, ...entry }));
    for (const { name, value } of this.all)
      if (value !== undefined) mistakes.at(['defaults', name, 'value'], () => this.checked(name, value));
  }

  /** Throws a Mistake for an unknown name. */
  named(written: string): Described {
    const found = this.all.find(({ name }) => name.toLowerCase() === written.trim().toLowerCase());
    if (found) return found;
    const names = this.all.map(({ name }) => name);
    throw new Mistake(`names ${written}, which is not one of the exchange's defaults. ${suggest(written, names)}`);
  }

  /** Returns a name and a value as the file spells them. Throws a Mistake. */
  checked(written: string, listed: GivenDefaults[string]): [name: string, value: string] {
    const given = [listed].flat().join(' ');
    const { name, values = [given] } = this.named(written);
    const value = values.includes(given) ? given : values.find((each) => each.toLowerCase() === given.toLowerCase());
    if (value === undefined) throw new Mistake(`is "${given}". It must be one of ${values.join(', ')}.`);
    return [name, value];
  }

  /** The file's values, with those that a session's settings give in their place. */
  with(given: GivenDefaults = {}): Defaults {
    return Object.fromEntries([
      ...this.all.map(({ name, value }) => [name, value] as const),
      ...Object.entries(given).map(([name, value]) => this.checked(name, value)),
    ]);
  }

  /** Each value of `chosen` that this exchange allows, and the usual value for the rest. */
  fitting(chosen: Defaults, usual: Defaults): Defaults {
    return Object.fromEntries(
      this.all.map(({ name, values }) => {
        const value = chosen[name];
        return [name, value !== undefined && values?.includes(value) !== false ? value : usual[name]];
      }),
    );
  }

  term<Scope extends { readonly defaults: Defaults }>(written: string): Term<Scope> {
    const { name, values } = this.named(written);
    return { read: ({ defaults }) => defaults[name], isFixed: false, values, kind: values ? undefined : 'list' };
  }
}

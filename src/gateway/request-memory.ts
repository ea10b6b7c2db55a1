const MAX_ENTRIES = 50_000;
/** A longer key counts as several entries. */
const USUAL_KEY_LENGTH = 64;
const weightOf = (key: string): number => Math.ceil(key.length / USUAL_KEY_LENGTH) || 1;
/** Entries are dropped in batches, because finding a Map's first key gets slower with each deletion. */
const DROPPED_SHARE = 0.1;

/**
 * - `rejections`: the latest reject of each new order's ClOrdID, kept so that the venue can explain it later.
 * - `refusedIds`: the ClOrdIDs rejected since the last sequence reset. A PossResend of one is ignored as already
 *   answered. A reset clears them, because the client can no longer get those rejects by resend.
 * - `refusedChanges`: the order that each rejected cancel or replace was for, by the request's ClOrdID.
 * - `requestKeys`: the MsgType and ID of each request that has no order, such as a Quote, for recognising a PossResend.
 */
export type RequestTable = 'rejections' | 'refusedIds' | 'refusedChanges' | 'requestKeys';

export interface Remembered {
  readonly reject?: { readonly text: string; readonly at: number };
  readonly orderId?: number;
}

/** One key of one table, as the store keeps it. */
export interface RequestEntry extends Remembered {
  readonly table: RequestTable;
  readonly key: string;
  readonly isKnown: boolean;
}

const KNOWN: Remembered = {};

/** What the venue remembers of a session's requests that made no order. Each table keeps only its newest entries. */
export class RequestMemory {
  private readonly tables = new Map<RequestTable, Map<string, Remembered>>();
  private readonly weights = { rejections: 0, refusedIds: 0, refusedChanges: 0, requestKeys: 0 };
  /** The keys that have changed, possibly with duplicates. Undefined until a store asks for changes. */
  private changed: [RequestTable, string][] | undefined;

  constructor(private readonly onChange: () => void) {}

  get(table: RequestTable, key: string): Remembered | undefined {
    return this.tables.get(table)?.get(key);
  }

  set(table: RequestTable, key: string, value = KNOWN): void {
    const entries = this.tables.get(table) ?? new Map<string, Remembered>();
    this.tables.set(table, entries);
    if (this.weights[table] >= MAX_ENTRIES) this.forget(table, Math.ceil(entries.size * DROPPED_SHARE));
    if (!entries.has(key)) this.weights[table] += weightOf(key);
    entries.set(key, value);
    this.note(table, key);
  }

  /** Forgets a table's oldest entries, or all of them. */
  forget(table: RequestTable, count = Infinity): void {
    for (const key of [...(this.tables.get(table)?.keys() ?? [])].slice(0, count)) this.delete(table, key);
  }

  forgetAll(): void {
    for (const table of this.tables.keys()) this.forget(table);
  }

  /** Yields every entry. One that changes meanwhile is yielded with its newer value. */
  *entries(): Generator<RequestEntry> {
    for (const [table, entries] of [...this.tables])
      for (const key of [...entries.keys()]) yield this.entry(table, key);
  }

  /** The entries that have changed since the last call. The first call gives all of them. */
  takeChanges(): RequestEntry[] {
    const changes = this.changed?.map(([table, key]) => this.entry(table, key)) ?? [...this.entries()];
    this.changed = [];
    return changes;
  }

  restore({ table, key, isKnown, reject, orderId }: RequestEntry): void {
    if (isKnown) this.set(table, key, (reject ?? orderId) ? { reject, orderId } : KNOWN);
    else this.delete(table, key);
  }

  private delete(table: RequestTable, key: string): void {
    if (!this.tables.get(table)?.delete(key)) return;
    this.weights[table] -= weightOf(key);
    this.note(table, key);
  }

  private entry(table: RequestTable, key: string): RequestEntry {
    const value = this.get(table, key);
    return { table, key, isKnown: value !== undefined, ...value };
  }

  private note(table: RequestTable, key: string): void {
    this.changed?.push([table, key]);
    this.onChange();
  }
}

const MAX_ENTRIES = 50_000;
/** Entries are dropped in batches, because finding a Map's first key gets slower with each deletion. */
const DROPPED_AT_ONCE = 5000;

/**
 * A Map that keeps only its newest entries. It records which keys have changed, so that the store can write just those.
 */
export class TrackedMap<Value> extends Map<string, Value> {
  /** The changed keys, possibly with duplicates. Tracking is off until the store sets this to an array. */
  changed: string[] | undefined = undefined;

  /** `onChange` is called when `changed` stops being empty. */
  constructor(private readonly onChange: () => void) {
    super();
  }

  override set(key: string, value: Value): this {
    if (this.size >= MAX_ENTRIES) for (const oldest of [...this.keys()].slice(0, DROPPED_AT_ONCE)) this.delete(oldest);
    this.note(key);
    return super.set(key, value);
  }

  override delete(key: string): boolean {
    this.note(key);
    return super.delete(key);
  }

  override clear(): void {
    if (this.changed) for (const key of this.keys()) this.note(key);
    super.clear();
  }

  private note(key: string): void {
    if (this.changed?.push(key) === 1) this.onChange();
  }
}

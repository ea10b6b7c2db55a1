/** A map that can say which of its keys have changed. */
export interface Noted<Value> extends Iterable<[string, Value]> {
  /** Undefined until someone wants to know. A key may stand in it more than once. */
  changed: string[] | undefined;
  get(key: string): Value | undefined;
  set(key: string, value: Value): void;
  delete(key: string): void;
}

export class NotedMap<Value> extends Map<string, Value> implements Noted<Value> {
  changed: string[] | undefined = undefined;

  override set(key: string, value: Value): this {
    this.changed?.push(key);
    return super.set(key, value);
  }

  override delete(key: string): boolean {
    this.changed?.push(key);
    return super.delete(key);
  }

  override clear(): void {
    if (this.changed) for (const key of this.keys()) this.changed.push(key);
    super.clear();
  }
}

/** A map that can say which of its keys have changed. */
export class NotedMap<Value> extends Map<string, Value> {
  /** Undefined until someone wants to know. */
  changed: Set<string> | undefined = undefined;

  override set(key: string, value: Value): this {
    this.changed?.add(key);
    return super.set(key, value);
  }

  override delete(key: string): boolean {
    this.changed?.add(key);
    return super.delete(key);
  }

  override clear(): void {
    if (this.changed) for (const key of this.keys()) this.changed.add(key);
    super.clear();
  }
}

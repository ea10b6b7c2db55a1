import type { Fields } from './message.js';

const MAX_VALUE_BYTES = 32;

/** Remembers what was read from certain fields, so that a message with the same values in them need not be read again. */
export class FieldCache<Value> {
  private readonly byHash = new Map<
    number,
    { readonly texts: readonly (string | undefined)[]; readonly value: Value }
  >();

  constructor(
    /** Every tag on which the value depends. */
    private readonly tags: readonly number[],
    private readonly limit: number,
  ) {}

  get(fields: Fields, read: (fields: Fields) => Value): Value {
    const { tags, byHash } = this;
    const hash = fields.hashOf(tags);
    const known = byHash.get(hash);
    if (known && this.isSame(fields, known.texts)) return known.value;
    const value = read(fields);
    const texts = tags.map((tag) => fields.text(tag));
    if (byHash.size >= this.limit) byHash.clear();
    if (texts.every((text = '') => text.length <= MAX_VALUE_BYTES)) byHash.set(hash, { texts, value });
    return value;
  }

  private isSame(fields: Fields, texts: readonly (string | undefined)[]): boolean {
    for (let index = 0; index < texts.length; index++) {
      const tag = this.tags[index] ?? 0;
      const text = texts[index];
      if (text === undefined ? fields.has(tag) : !fields.is(tag, text)) return false;
    }
    return true;
  }
}

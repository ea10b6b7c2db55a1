import type { ReadonlyFields } from '../codec/field-list.js';
import type { Layout } from '../dictionary/dictionary.js';

/** Finds the repeating groups in a flat list of fields. A field belongs to a group if any of the layouts puts it there. */
export class Shape {
  private readonly layouts: readonly Layout[];
  private readonly groups = new Map<number, Shape | undefined>();

  constructor(layouts: readonly (Layout | undefined)[]) {
    this.layouts = layouts.filter((layout) => layout !== undefined);
  }

  holds(tag: number): boolean {
    return this.layouts.some(({ slots }) => slots.has(tag));
  }

  /** The shape of an entry, if the tag is the NumInGroup field of a repeating group. */
  groupAt(tag: number): Shape | undefined {
    if (!this.groups.has(tag)) {
      const entries = this.layouts.flatMap(({ slots }) => slots.get(tag)?.group ?? []);
      this.groups.set(tag, entries.length > 0 ? new Shape(entries) : undefined);
    }
    return this.groups.get(tag);
  }

  /** The index after the field at `index`, and after its entries if it starts a group. */
  endOf(fields: ReadonlyFields<unknown>, index: number): number {
    const group = this.groupAt(fields.tagAt(index));
    let next = index + 1;
    while (next < fields.length && group?.holds(fields.tagAt(next))) next = group.endOf(fields, next);
    return next;
  }
}

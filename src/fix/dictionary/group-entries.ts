import type { Layout } from './dictionary.js';

/**
 * Locates each tag in the repeating groups. For each tag, returns its entry number in every enclosing group, outermost
 * first. Entries are numbered from 1, and 0 means that no entry of the group has started.
 */
export function entriesOf(layout: Layout | undefined, tags: readonly number[]): number[][] {
  const counts = new Map<Layout, number>();
  const restart = (group: Layout): void => {
    for (const slot of group.slots.values()) if (slot.group && counts.delete(slot.group)) restart(slot.group);
  };
  return tags.map((tag) => {
    const groups = (layout && groupsAround(layout, tag)) ?? [];
    const inner = groups.at(-1);
    if (inner?.first === tag) {
      counts.set(inner, (counts.get(inner) ?? 0) + 1);
      restart(inner);
    }
    return groups.map((group) => counts.get(group) ?? 0);
  });
}

function groupsAround(layout: Layout, tag: number): Layout[] | undefined {
  if (layout.slots.has(tag)) return [];
  for (const { group } of layout.slots.values()) {
    const inner = group && groupsAround(group, tag);
    if (inner) return [group, ...inner];
  }
  return undefined;
}

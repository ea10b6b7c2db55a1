import { isMap, isScalar, isSeq } from 'yaml';
import { shorten } from '../../common/shorten.js';
import type { Path, Problem } from './as-typed.js';

/**
 * YAML reads `{ reject: a, b }` as the text `a` and a key `b` with no value. In an exchange file, such a key could
 * pass for an entry that is removed. This finds each one, apart from a tight key such as `tag:9001`.
 */
export function strayKeysIn(node: unknown, path: Path = []): Problem[] {
  if (isSeq(node)) return node.items.flatMap((item, index) => strayKeysIn(item, [...path, index]));
  if (!isMap(node)) return [];
  const pairs = node.items.map(({ key, value }) => {
    const name = isScalar(key) ? (key.source ?? '') : '';
    return { name, value, isStray: value === null && !/^\w+:./.test(name) };
  });
  return pairs.flatMap(({ name, value, isStray }, index): Problem[] => {
    if (!isStray) return strayKeysIn(value, [...path, name]);
    const before = pairs[index - 1];
    if (before?.isStray) return [];
    if (!before || !isScalar(before.value) || before.value.type !== 'PLAIN')
      return [{ path: [...path, name], text: 'has no value. Give it one, or write a list in [ ].', atKey: true }];
    const text = `ends at the comma before "${shorten(name)}". Put the whole text in quotes, or give that key a value.`;
    return [{ path: [...path, before.name], text }];
  });
}

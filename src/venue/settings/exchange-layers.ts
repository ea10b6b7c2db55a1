import type { ExchangeFile } from '../../gateway/exchange/file-schema.js';
import { isRecord } from './overlay.js';

/**
 * Merges an exchange file over the one that it extends. Tables merge by key, and anything else is replaced. A null
 * stays, so that it also removes an entry which a message has from another that it is `like`.
 */
export function extended(base: ExchangeFile, top: ExchangeFile): ExchangeFile {
  const whole = merged(base, top) as ExchangeFile;
  // The first reason that applies is used, so a file's own reasons come first.
  return { ...whole, reasons: whole.reasons && { ...top.reasons, ...whole.reasons, ...top.reasons } };
}

function merged(base: unknown, top: unknown, key?: string): unknown {
  if (!isRecord(top)) return top;
  const isValueList = key === 'values' && Array.isArray(base);
  const below = isValueList ? Object.fromEntries(base.map((value: string) => [value, {}])) : isRecord(base) ? base : {};
  const entries = Object.entries(top).filter(([, value]) => value !== undefined);
  return { ...below, ...Object.fromEntries(entries.map(([name, value]) => [name, merged(below[name], value, name)])) };
}

/** How many of a path's keys a file has. */
export function depthIn(file: unknown, path: readonly PropertyKey[]): number {
  let node = file;
  const missing = path.findIndex((key) => {
    node = typeof node === 'object' && node !== null ? (node as Record<PropertyKey, unknown>)[key] : undefined;
    return node === undefined;
  });
  return missing < 0 ? path.length : missing;
}

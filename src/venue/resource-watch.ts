import { statfsSync } from 'node:fs';
import { getHeapStatistics } from 'node:v8';
import type { Log } from '../fix/session/host.js';

const CHECK_MS = 2000;
const REPEAT_MS = 600_000;
const HEAP_SHARE = 0.7;
const YOUNG_GENERATION_BYTES = 48 * 1_048_576;
const ORDER_SHARE = 0.8;
const LEAST_FREE_BYTES = 1_000_000_000;

/** What a venue is using, and how much of it there is. */
export interface Usage {
  readonly heapBytes: number;
  readonly heapLimitBytes: number;
  /** Undefined if the file system does not say. */
  readonly freeDiskBytes: number | undefined;
  readonly openOrders: number;
  readonly maxOpenOrders: number;
}

const megabytes = (bytes: number): string => `${Math.round(bytes / 1_000_000)} MB`;

/** A warning for each resource that is running short, by the resource's name. `folder` holds the history. */
export function shortages(usage: Usage, folder: string): Map<string, string> {
  const { heapBytes, heapLimitBytes, freeDiskBytes = Infinity, openOrders, maxOpenOrders } = usage;
  const found = new Map<string, string>();
  if (heapBytes > HEAP_SHARE * heapLimitBytes) {
    const text = `The heap holds ${megabytes(heapBytes)} of the ${megabytes(heapLimitBytes)} that Node allows.`;
    found.set('heap', `${text} Cancel open orders, or restart with a higher NODE_OPTIONS=--max-old-space-size.`);
  }
  if (freeDiskBytes < LEAST_FREE_BYTES) {
    const text = `The disk that holds ${folder} has only ${megabytes(freeDiskBytes)} free, and the venue stops when it is full.`;
    found.set('disk', `${text} Free some space, or set "retention" to delete old days.`);
  }
  if (openOrders > ORDER_SHARE * maxOpenOrders)
    found.set(
      'orders',
      `${openOrders} orders are open. At ${maxOpenOrders}, the venue rejects new ones that could rest.`,
    );
  return found;
}

/** The size of the part of the heap that holds long-lived objects. */
export function lastingHeapBytes(): number {
  return getHeapStatistics().heap_size_limit - YOUNG_GENERATION_BYTES;
}

/** Warns well before the heap, the disk or the room for open orders runs out. It does not keep the process alive. */
export function watchResources(
  log: Log,
  folder: string,
  orders: () => Pick<Usage, 'openOrders' | 'maxOpenOrders'>,
): void {
  const warnedAt = new Map<string, number>();
  const check = (): void => {
    const { used_heap_size: heapBytes, heap_size_limit: heapLimitBytes } = getHeapStatistics();
    const usage = { heapBytes, heapLimitBytes, freeDiskBytes: freeBytesIn(folder), ...orders() };
    for (const [resource, text] of shortages(usage, folder)) {
      if (performance.now() - (warnedAt.get(resource) ?? -Infinity) < REPEAT_MS) continue;
      warnedAt.set(resource, performance.now());
      log.warn(text);
    }
  };
  check();
  setInterval(check, CHECK_MS).unref();
}

function freeBytesIn(folder: string): number | undefined {
  try {
    const { bavail, bsize, blocks } = statfsSync(folder);
    return blocks > 0 ? bavail * bsize : undefined;
  } catch {
    return undefined;
  }
}

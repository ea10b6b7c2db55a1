import { setFlagsFromString } from 'node:v8';

/**
 * A venue is often started for one short test. Node 20 has no middle compiler, and by default leaves the path of an
 * order slow for its first ten thousand or so. Later versions have one, and not this flag.
 */
export function optimizeSooner(): void {
  if (process.versions.node.startsWith('20.')) setFlagsFromString('--interrupt-budget=20000');
}

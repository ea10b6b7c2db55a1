import type { Price } from '../../model/price.js';
import type { SortedMap } from '../sorted-map.js';
import type { Level } from './level.js';

const FEW_LEVELS = 16;

/**
 * Finds the levels of a ladder that pass a test. It walks the ladder, and keeps an index only once a walk has been long.
 * So an ordinary book pays nothing, and one with thousands of hidden or pegged levels is not walked again.
 */
export class LevelFilter {
  private index: SortedMap<Price, Level> | undefined = undefined;

  constructor(
    private readonly levels: SortedMap<Price, Level>,
    private readonly passes: (level: Level) => boolean,
  ) {}

  /** The first level that passes, counting from `start`. */
  from(start: Level | undefined): Level | undefined {
    let level = start;
    for (let steps = 0; level && !this.passes(level); steps++, level = level.worse) {
      if (steps < FEW_LEVELS) continue;
      this.index ??= this.levels.filter((_, each) => this.passes(each));
      return this.index.nextHigherPair(level.price)?.[1];
    }
    return level;
  }

  /** Call this when a level's quantities have changed. */
  update(level: Level): void {
    if (!this.index) return;
    if (this.passes(level)) this.index.set(level.price, level);
    else this.index.delete(level.price);
  }
}

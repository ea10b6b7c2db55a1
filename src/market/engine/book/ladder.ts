import { NOT_RESTING, type Order } from '../../model/order.js';
import type { Price } from '../../model/price.js';
import type { Side } from '../../model/side.js';
import { ascending, descending, SortedMap } from '../sorted-map.js';
import { LevelFilter } from './level-filter.js';
import { Level } from './level.js';
import { Queue } from './queue.js';

/** The priority rule at one price. Under every rule, displayed orders go before hidden orders. */
export type Ranking = 'priceTime' | 'customerProRata' | 'customerTime';

const FEW_CHANGES = 1000;

const isDisplayed = (level: Level): boolean => level.displayedQty > 0;
const isUnpegged = (level: Level): boolean => level.displayedQty > level.displayedPegQty;

/** One side of a book: its price levels, best first. */
export class Ladder {
  best: Level | undefined = undefined;
  private readonly levels: SortedMap<Price, Level>;
  private readonly displayed: LevelFilter;
  private readonly unpegged: LevelFilter;
  /** The prices that have changed since takeChanges(). Undefined while nobody asks. */
  private changed: Set<Price> | undefined = undefined;

  constructor(
    side: Side,
    private readonly ranking: Ranking,
  ) {
    this.levels = new SortedMap<Price, Level>(undefined, side === 'buy' ? descending : ascending);
    this.displayed = new LevelFilter(this.levels, isDisplayed);
    this.unpegged = new LevelFilter(this.levels, isUnpegged);
  }

  get bestDisplayed(): Level | undefined {
    return this.displayed.from(this.best);
  }

  /** The best level that displays an order other than a peg. */
  get bestUnpegged(): Level | undefined {
    return this.unpegged.from(this.best);
  }

  /** The order that trades next. */
  get top(): Order | undefined {
    return this.best?.front?.head;
  }

  /**
   * Inserts an order by priority. When a removal is undone, `behind` names the order that followed it, which saves a
   * search.
   */
  insert(order: Order, behind?: Order): void {
    const price = restingPrice(order);
    const level = this.find(price) ?? this.addLevel(price);
    const hidden = order.displayedQty === 0;
    const yields = this.ranking !== 'priceTime' && !order.isCustomer;
    order.queue = (hidden ? 2 : 0) + (yields ? 1 : 0);
    (level.queues[order.queue] ??= new Queue(this.ruleFor(hidden, yields))).insert(order, behind);
    level.count(order, 1);
    this.noteChange(level);
  }

  remove(order: Order): void {
    const level = this.levelOf(order);
    level.queues[order.queue]?.remove(order);
    order.queue = NOT_RESTING;
    level.count(order, -1);
    this.noteChange(level);
    if (level.totalQty > 0) return;
    this.levels.delete(level.price);
    this.join(level.better, level.worse);
  }

  /** Changes a resting order's quantities without moving it in its queue. */
  resize(order: Order, leavesQty: number, displayedQty: number): void {
    const level = this.levelOf(order);
    level.count(order, -1);
    order.leavesQty = leavesQty;
    order.displayedQty = displayedQty;
    level.count(order, 1);
    this.noteChange(level);
  }

  displayedQtyAt(price: Price): number {
    return this.find(price)?.displayedQty ?? 0;
  }

  /** The best `most` displayed levels, or the best of those that are worse than `after`. */
  displayedLevels(most: number, after?: Price): Level[] {
    const levels: Level[] = [];
    let level = this.displayed.from(after === undefined ? this.best : this.levels.nextHigherPair(after)?.[1]);
    for (; level && levels.length < most; level = this.displayed.from(level.worse)) levels.push(level);
    return levels;
  }

  /** Returns the prices that have changed since the last call, or undefined if any price may have. */
  takeChanges(): Set<Price> | undefined {
    const { changed } = this;
    this.changed = new Set();
    return changed;
  }

  *[Symbol.iterator](): Generator<Level> {
    for (let level = this.best; level; level = level.worse) yield level;
  }

  private noteChange(level: Level): void {
    this.displayed.update(level);
    this.unpegged.update(level);
    if (!this.changed) return;
    this.changed.add(level.price);
    // The reader may have gone. If it has not, reading the whole ladder now costs it no more than reading the changes.
    if (this.changed.size > 2 * this.levels.size + FEW_CHANGES) this.changed = undefined;
  }

  private ruleFor(hidden: boolean, yields: boolean): Queue['rule'] {
    if (yields && this.ranking === 'customerProRata') return 'proRata';
    if (hidden) return 'hidden';
    return yields || this.ranking === 'priceTime' ? 'time' : 'customer';
  }

  private find(price: Price): Level | undefined {
    return this.best?.price === price ? this.best : this.levels.get(price);
  }

  private levelOf(order: Order): Level {
    const level = this.find(restingPrice(order));
    if (!level) throw new Error(`Order ${order.id} is not in its book`);
    return level;
  }

  private addLevel(price: Price): Level {
    const level = new Level(price);
    const better = this.best && this.levels.nextLowerPair(price)?.[1];
    this.join(level, better ? better.worse : this.best);
    this.join(better, level);
    this.levels.set(price, level);
    return level;
  }

  private join(better: Level | undefined, worse: Level | undefined): void {
    if (better) better.worse = worse;
    else this.best = worse;
    if (worse) worse.better = better;
  }
}

function restingPrice({ id, limit }: Order): Price {
  if (limit === undefined) throw new Error(`Market order ${id} cannot rest`);
  return limit;
}

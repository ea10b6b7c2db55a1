import type { Book } from '../book/book.js';
import { ComplexBook } from '../complex/complex-book.js';

/** Indexes the active strategies by leg, so that a change in a leg visits only the strategies that use it. */
export class Watchlist {
  private readonly byLeg = new Map<Book, Set<ComplexBook>>();
  /** Each strategy's position in the order in which strategies react to a change. */
  readonly watching = new Map<ComplexBook, number>();
  private turns = 0;

  /** Returns true if the strategy was not already on the list. */
  add(strategy: ComplexBook, turn = this.turns + 1): boolean {
    if (this.watching.has(strategy)) return false;
    this.watching.set(strategy, (this.turns = turn));
    for (const { book } of strategy.legs) {
      this.byLeg.set(book, (this.byLeg.get(book) ?? new Set<ComplexBook>()).add(strategy));
      book.watched = true;
    }
    return true;
  }

  remove(strategy: ComplexBook): void {
    if (!this.watching.delete(strategy)) return;
    for (const { book } of strategy.legs) {
      const strategies = this.byLeg.get(book);
      strategies?.delete(strategy);
      book.watched = Boolean(strategies?.size);
    }
  }

  /** Returns the strategies that changes to these books affect. */
  affectedBy(books: Iterable<Book>): Set<ComplexBook> {
    const affected = new Set<ComplexBook>();
    for (const book of books) {
      if (book instanceof ComplexBook) affected.add(book);
      for (const strategy of this.byLeg.get(book) ?? []) affected.add(strategy);
    }
    return affected;
  }
}

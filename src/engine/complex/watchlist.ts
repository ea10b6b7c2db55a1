import type { Book } from '../book/book.js';
import { ComplexBook } from './complex-book.js';

/** Which strategies have something at stake in each leg, so that a leg quote costs time for those alone. */
export class Watchlist {
  private readonly byLeg = new Map<Book, Set<ComplexBook>>();
  private readonly watching = new Set<ComplexBook>();

  /** True when the strategy was not on the list. */
  add(strategy: ComplexBook): boolean {
    if (this.watching.has(strategy)) return false;
    this.watching.add(strategy);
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

  /** The strategies that changes to these books bear on. */
  affectedBy(books: Iterable<Book>): Set<ComplexBook> {
    const affected = new Set<ComplexBook>();
    for (const book of books) {
      if (book instanceof ComplexBook) affected.add(book);
      for (const strategy of this.byLeg.get(book) ?? []) affected.add(strategy);
    }
    return affected;
  }
}

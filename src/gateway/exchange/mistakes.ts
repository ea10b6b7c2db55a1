/** The keys that lead to a place in an exchange file. */
export type Place = readonly (string | number)[];

/** Something wrong in an exchange file. Its message follows the name of the place, and says how to fix it. */
export class Mistake extends Error {}

interface Found {
  readonly path: Place;
  readonly text: string;
}

/** Collects a file's mistakes, so that one run reports them all. */
export class Mistakes {
  readonly found: Found[] = [];
  /** Parts that have no effect. One in an extended file is no mistake, since a later file may have removed what it needs. */
  readonly idle: Found[] = [];
  /** The place that is being read. */
  place: Place = [];

  /** Runs `read`. If that throws a Mistake, notes it and returns undefined. */
  at<Result>(path: Place, read: () => Result): Result | undefined {
    const outer = this.place;
    this.place = path;
    try {
      return read();
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      this.add(path, error.message);
      return undefined;
    } finally {
      this.place = outer;
    }
  }

  add(path: Place, text: string): void {
    addOnce(this.found, { path, text });
  }

  addIdle(path: Place, text: string): void {
    addOnce(this.idle, { path, text });
  }
}

function addOnce(all: Found[], one: Found): void {
  if (!all.some(({ path, text }) => text === one.text && path.join() === one.path.join())) all.push(one);
}

/** The entries of a table in a file, without those that a file has removed. */
export function entriesOf<Entry>(table: Readonly<Record<string, Entry | null>> = {}): [string, Entry][] {
  return Object.entries(table).filter((entry): entry is [string, Entry] => entry[1] !== null);
}

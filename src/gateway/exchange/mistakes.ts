/** The keys that lead to a place in an exchange file. */
export type Place = readonly (string | number)[];

/** Something wrong in an exchange file. Its message follows the name of the place, and says how to fix it. */
export class Mistake extends Error {}

/** Collects a file's mistakes, so that one run reports them all. */
export class Mistakes {
  readonly found: { readonly path: Place; readonly text: string }[] = [];

  /** Runs `read`. If that throws a Mistake, notes it and returns undefined. */
  at<Result>(path: Place, read: () => Result): Result | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      this.add(path, error.message);
      return undefined;
    }
  }

  add(path: Place, text: string): void {
    if (!this.found.some((each) => each.text === text && each.path.join() === path.join()))
      this.found.push({ path, text });
  }
}

/** The entries of a table in a file, without those that a file has removed. */
export function entriesOf<Entry>(table: Readonly<Record<string, Entry | null>> = {}): [string, Entry][] {
  return Object.entries(table).filter((entry): entry is [string, Entry] => entry[1] !== null);
}

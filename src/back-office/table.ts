const BLOCK_BITS = 12;
const ROWS_PER_BLOCK = 1 << BLOCK_BITS;

/** Rows of numbers in typed blocks: it grows without copying, and the garbage collector has nothing to trace. */
export class Table {
  length = 0;
  private readonly blocks: Float64Array[] = [];
  private newest = new Float64Array(0);
  private newestAt = 0;

  constructor(private readonly columns: number) {}

  addRow(): number {
    const place = this.length % ROWS_PER_BLOCK;
    if (place === 0) this.blocks.push((this.newest = new Float64Array(ROWS_PER_BLOCK * this.columns)));
    this.newestAt = place * this.columns;
    return this.length++;
  }

  get(row: number, column: number): number {
    return this.blocks[row >> BLOCK_BITS]?.[(row % ROWS_PER_BLOCK) * this.columns + column] ?? 0;
  }

  /** In the newest row. */
  set(column: number, value: number): void {
    this.newest[this.newestAt + column] = value;
  }
}

export const NONE = -1;

/** A row number for each of a run of consecutive IDs, which may start anywhere. */
export class IdIndex {
  private firstId: number | undefined;
  private readonly rows: number[] = [];

  get(id: number): number {
    return this.firstId === undefined || id < this.firstId ? NONE : (this.rows[id - this.firstId] ?? NONE);
  }

  set(id: number, row: number): void {
    this.rows[id - (this.firstId ??= id)] = row;
  }

  /** The highest IDs, highest first. */
  newest(count: number): number[] {
    const end = (this.firstId ?? 0) + this.rows.length;
    return Array.from({ length: Math.min(count, this.rows.length) }, (_, back) => end - 1 - back);
  }
}

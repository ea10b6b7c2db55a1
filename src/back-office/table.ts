const ROWS_PER_BLOCK = 4096;

/** Rows of numbers in typed blocks: it grows without copying, and the garbage collector has nothing to trace. */
export class Table {
  length = 0;
  private readonly blocks: (Int32Array | Float64Array)[] = [];

  constructor(
    private readonly columns: number,
    private readonly newBlock: (cells: number) => Int32Array | Float64Array,
  ) {}

  addRow(): number {
    if (this.length % ROWS_PER_BLOCK === 0) this.blocks.push(this.newBlock(ROWS_PER_BLOCK * this.columns));
    return this.length++;
  }

  get(row: number, column: number): number {
    return this.blocks[Math.floor(row / ROWS_PER_BLOCK)]?.[(row % ROWS_PER_BLOCK) * this.columns + column] ?? 0;
  }

  set(row: number, column: number, value: number): void {
    const block = this.blocks[Math.floor(row / ROWS_PER_BLOCK)];
    if (block) block[(row % ROWS_PER_BLOCK) * this.columns + column] = value;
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

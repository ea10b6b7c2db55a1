/** The venue's IDs as they go on the wire. The prefix keeps one run's apart from the last's. */
export class WireIds {
  private reports = 0;

  constructor(private readonly prefix: string) {}

  order(orderId: number): string {
    return `${this.prefix}O${orderId}`;
  }

  /** The inverse of `order`. */
  parseOrder(text: string): number | undefined {
    const digits = text.startsWith(`${this.prefix}O`) ? text.slice(this.prefix.length + 1) : '';
    return /^\d+$/.test(digits) ? Number(digits) : undefined;
  }

  /** A fill's ExecID follows from the engine's number, so that a bust can name it later. */
  fill(fillId: number, legReport?: number): string {
    return legReport === undefined ? `${this.prefix}F${fillId}` : `${this.prefix}F${fillId}.${legReport}`;
  }

  nextReport(): string {
    return `${this.prefix}E${++this.reports}`;
  }
}

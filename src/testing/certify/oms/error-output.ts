const KEPT_LENGTH = 262_144;
const MAX_LINE_LENGTH = 300;
const SHOWN = { first: 6, last: 4 };
/** How the report of a crash starts in the common languages. */
const START_OF_ERROR =
  /^(Traceback|panic|fatal|terminate called|thread '.*' panicked|Unhandled|Exception in|[\w.$]*(Error|Exception)\b)/i;

/** Keeps a driver's standard error. Some languages give the cause of a crash first, and some give it last. */
export class ErrorOutput {
  private start = '';
  private end = '';
  private isCut = false;

  add(text: string): void {
    const room = Math.max(0, KEPT_LENGTH - this.start.length);
    this.start += text.slice(0, room);
    this.end += text.slice(room);
    if (this.end.length <= 2 * KEPT_LENGTH) return;
    [this.end, this.isCut] = [this.end.slice(-KEPT_LENGTH), true];
  }

  take(): string[] {
    const lines = this.excerpt();
    [this.start, this.end, this.isCut] = ['', '', false];
    return lines;
  }

  /** The first lines of the error, or else of all the output, and the last lines. */
  excerpt(): string[] {
    const all = `${this.start}${this.isCut ? '\n' : ''}${this.end}`
      .split('\n')
      .map((line) => line.trim())
      .filter(Boolean);
    const lines =
      all.length > SHOWN.first + SHOWN.last
        ? all.slice(
            Math.max(
              0,
              all.findIndex((line) => START_OF_ERROR.test(line)),
            ),
          )
        : all;
    const hidden = lines.length - SHOWN.first - SHOWN.last;
    const shown =
      hidden > 1
        ? lines.toSpliced(SHOWN.first, hidden, `(${this.isCut ? 'over ' : ''}${hidden} lines are left out)`)
        : lines;
    return shown.map((line) => (line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH)}…` : line));
  }
}

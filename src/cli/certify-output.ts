import { NOT_RUN } from '../testing/certify/certification.js';
import { resultText, safeText } from '../testing/report/plain-text.js';
import { groupByCause, type Result } from '../testing/report/report.js';
import { progress } from './progress.js';

/** Prints a certification as it runs. Only the first failure of each cause is shown in full. */
export class CertifyOutput {
  private done = 0;
  /** The first case that failed for each cause. */
  private readonly firstOfCause = new Map<string, string>();

  constructor(
    private readonly total: number,
    private readonly isAttended: boolean,
  ) {}

  begin(name: string): void {
    if (this.isAttended) console.log(`\n${name}`);
  }

  wait(ms: number): void {
    if (ms >= 1000)
      console.log(`Waiting ${Math.round(ms / 1000)} s, until the orders of the remaining cases are old enough.`);
  }

  end(result: Result): void {
    const { name, remark, failure } = result;
    const count = progress(++this.done, Math.max(this.total, this.done));
    if (remark?.startsWith(NOT_RUN)) return;
    // A generated failure comes with a file of its own, which the reader needs to hear about.
    const isSaved = failure?.details.some((line) => line.startsWith('The shortest case'));
    const first = failure?.cause === undefined || isSaved ? undefined : this.firstOfCause.get(failure.cause);
    if (failure?.cause !== undefined && !this.firstOfCause.has(failure.cause))
      this.firstOfCause.set(failure.cause, name);
    console.log(
      `${count} ${resultText(first ? { ...result, failure: undefined, remark: `same cause as ${first}` } : result)}`,
    );
  }

  /** Prints the cases that were not run, and a line for each cause. */
  finish(results: readonly Result[]): void {
    const notRun = results.flatMap(({ remark }) => (remark?.startsWith(NOT_RUN) ? remark : []));
    for (const reason of new Set(notRun))
      console.log(`${casesIn(notRun.filter((each) => each === reason))} ${reason}.`);
    const groups = groupByCause(results);
    if (groups.length === 0) return;
    console.log('\nWhat went wrong, by cause:');
    for (const group of groups) {
      const { name = '', failure } = group[0] ?? {};
      // A short message says little without its first detail.
      const [first = ''] = failure?.details ?? [];
      const detail = (failure?.message.length ?? 0) < 60 && !/^(To fix|The shortest)/.test(first) ? first : '';
      const where = group.length === 1 ? name : `${casesIn(group)}, starting with ${name}`;
      console.log(safeText(`  ${where}: ${failure?.message ?? ''} ${detail}`.slice(0, 240).trimEnd()));
    }
    console.log('');
  }
}

function casesIn({ length }: readonly unknown[]): string {
  return length === 1 ? '1 case' : `${length} cases`;
}

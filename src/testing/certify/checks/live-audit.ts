import { fromWire } from '../../../common/text.js';
import type { Pair } from '../../../fix/codec/pairs.js';
import type { Dialect } from '../../../fix/dialect/dialect.js';
import type { Exchange } from '../../../gateway/exchange/exchange.js';
import { Auditor } from '../../audit/auditor.js';
import type { Finding } from '../../audit/findings.js';
import type { Problem } from './problem.js';

/** Audits one of the OMS's sessions as it happens, and turns the OMS's findings into problems. */
export class LiveAudit {
  private auditor: Auditor;
  /** The current case's messages, by the place that the auditor knows them under. */
  private readonly messages = new Map<string, readonly Pair[]>();
  private count = 0;

  constructor(
    private readonly omsCompId: string,
    private readonly report: (problem: Problem) => void,
    private readonly dialect?: Dialect,
    private readonly exchange?: Exchange,
  ) {
    this.auditor = new Auditor(dialect, exchange);
  }

  /** Our own messages are taken to be valid, which halves the work. */
  see(pairs: readonly Pair[], isOwn = false): void {
    const place = String(++this.count);
    this.messages.set(place, pairs);
    this.auditor.see(pairs, place, isOwn);
    this.pass(this.auditor.takeSoFar());
  }

  /** Also reports the requests that are still unanswered. */
  endCase(): void {
    this.pass(this.auditor.take(false));
    this.messages.clear();
  }

  /** Forgets the session so far, for when its sequence numbers start again. */
  restart(): void {
    this.auditor = new Auditor(this.dialect, this.exchange);
  }

  private pass(findings: readonly Finding[]): void {
    for (const { place, rule, party, text } of findings)
      if (party === this.omsCompId) this.report({ rule, text: fromWire(text), pairs: this.messages.get(place) });
  }
}

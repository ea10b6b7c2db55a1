import { InputError } from '../../common/input-error.js';
import { fromWire, printable } from '../../common/text.js';
import type { Client } from '../../gateway/client.js';
import type { CaseShape, CertificationShape, TranscriptShape } from '../../venue/control/tool-shapes.js';
import type { Settings } from '../../venue/settings/schema.js';
import { STATUSES } from '../driver-protocol.js';
import { htmlCertificate } from '../report/certificate.js';
import { safeText } from '../report/plain-text.js';
import type { Report, Result } from '../report/report.js';
import { transcriptView } from '../report/transcript-view.js';
import { Certification, NOT_RUN } from './certification.js';
import { WRONG_ORDER } from './diagnosis/diagnosis.js';
import { fitted } from './exchange/case-fit.js';
import { ManualDriver, MANUAL_TIMEOUT_MS, type Prompt } from './oms/manual-driver.js';
import { DriverFailure, type Reading, Unsupported } from './oms/oms.js';
import { loadProfile, type Profile } from './profile.js';
import { applicable, describeLeftOut, describeSelection, loadCases, selectCases } from './selection.js';
import { timeLimits } from './time-limits.js';

export interface AttendedRunOptions {
  readonly compId: string;
  readonly fixPort: number;
  readonly suites?: readonly string[];
  readonly filter?: string;
  /** Whether to ask the tester what the OMS shows before a case passes. */
  readonly ask?: boolean;
}

type Cases = ReturnType<typeof selectCases>;

let builtIn: Cases | undefined;

/** The built-in suites, with the number of required cases in each. A person is not asked to play the advised ones. */
export function suites(): CertificationShape['suites'] {
  const cases = (builtIn ??= selectCases(loadCases(loadProfile(undefined)), {}, false));
  return [...new Set(cases.map(({ suite }) => suite))].map((name) => ({
    name,
    cases: cases.filter(({ suite }) => suite === name).length,
  }));
}

/** The OMS speaks to a certification as its session does to the venue that has these settings. */
function profileIn(settings: Settings, compId: string, client: Client | undefined): Profile {
  const session = settings.sessions.find((each) => each.compId === compId);
  const { password, unknownTags = 'reject', version } = session ?? {};
  // A session that was added while the venue ran is not in the settings.
  const [exchange, given] = client
    ? [client.exchange?.id, client.profile.defaults]
    : [session?.exchange ?? settings.exchange, session?.defaults];
  const host = settings.listen.host;
  const defaults =
    given && Object.fromEntries(Object.entries(given).map(([name, value]) => [name, [value].flat().join(' ')]));
  const profile = loadProfile(undefined, { compId, host, password, unknownTags, version, exchange, defaults });
  return { ...profile, venueCompId: profile.exchange?.compId ?? settings.compId };
}

/** A certification run from the web console. A person operates the OMS by following a checklist. */
export class AttendedRun {
  private readonly manualDriver: ManualDriver;
  private certification: Certification;
  /** The cases still to play. A retried case goes to the front. */
  private readonly queue: Cases;
  // These three are keyed by case name.
  private readonly prompts = new Map<string, Prompt[]>();
  private readonly results = new Map<string, Result>();
  private readonly attempts = new Map<string, number>();
  private readonly started = new Date().toISOString();
  private current: string | undefined;
  private report: Report | undefined;
  private ended: Promise<void> = Promise.resolve();

  private constructor(
    private readonly cases: Cases,
    private readonly leftOut: string | undefined,
    private readonly options: AttendedRunOptions,
    private readonly profile: Profile,
  ) {
    this.manualDriver = new ManualDriver((prompt) => this.prompts.get(this.current ?? '')?.push(prompt), options.ask);
    this.queue = [...cases];
    this.certification = this.certificationOn(options.fixPort);
  }

  /**
   * Starts a separate venue on `options.fixPort`. The OMS logs on with the same CompIDs, password and exchange as in `settings`.
   * Throws an InputError for bad options.
   */
  static async start(settings: Settings, options: AttendedRunOptions, client?: Client): Promise<AttendedRun> {
    const profile = profileIn(settings, options.compId, client);
    const loaded = applicable(loadCases(profile), false);
    const selected = selectCases(loaded, { suite: options.suites, filter: options.filter }, false);
    const cases = selected.map((each) => fitted(each, profile));
    const run = new AttendedRun(cases, describeLeftOut(loaded, cases), options, profile);
    await run.certification.listen();
    run.ended = run.play();
    return run;
  }

  get isRunning(): boolean {
    return !this.report;
  }

  skip(): void {
    this.manualDriver.interruption ??= new Unsupported('the tester skipped it');
  }

  /** Plays a case again now, and then the one that was running. If the run has ended, it goes on at the same port. Throws an InputError. */
  async retry(name: string): Promise<void> {
    const { queue, results, attempts } = this;
    const testCase = this.find(name);
    if (queue.includes(testCase)) throw new InputError(`${name} is already waiting for its turn.`);
    // The venue stops between the last case and the report.
    if (this.current === undefined) await this.ended;
    if (this.isRunning) {
      const interrupted = this.current === name ? undefined : this.current;
      if (interrupted !== undefined) {
        queue.unshift(this.find(interrupted));
        attempts.set(interrupted, (attempts.get(interrupted) ?? 1) - 1);
      }
      queue.unshift(testCase);
      return this.skip();
    }
    const certification = this.certificationOn(this.certification.host.port);
    await certification.listen();
    // Without the cases that a stop cut off, one retry could turn a stopped run into a pass.
    const cutOff = this.cases.filter(
      (each) => each !== testCase && results.get(each.name)?.remark?.startsWith(NOT_RUN),
    );
    queue.push(testCase, ...cutOff);
    [this.certification, this.report, this.manualDriver.interruption] = [certification, undefined, undefined];
    this.ended = this.play();
  }

  /** Takes the tester's answer to the open question. Throws an InputError if it does not fit. */
  answer(reading: Reading): void {
    const { question } = this.manualDriver;
    if (!question) throw new InputError('No question is open.');
    const answered = reading.orders.map(({ order }) => order);
    if (String(answered.toSorted()) !== String(question.toSorted()))
      throw new InputError(
        `The answer must have one entry for each of these orders: ${question.join(', ') || 'none'}.`,
      );
    if (question.length === 0 && reading.loggedOn === undefined) throw new InputError('The answer must have loggedOn.');
    this.manualDriver.answer(reading);
  }

  async stop(): Promise<void> {
    this.manualDriver.interruption = new DriverFailure('The tester stopped the run.');
    // The venue is stopped at the same time, because a case may be waiting on a connection instead of on the person.
    await Promise.all([this.certification.host.stop(), this.ended]);
  }

  certificate(): string | undefined {
    return this.report && htmlCertificate(this.report);
  }

  messagesOf(name: string): TranscriptShape[] {
    const result = this.results.get(this.find(name).name);
    if (name === this.current) return transcriptView(this.certification.transcript);
    return result ? transcriptView(result.transcript, result.failure?.markedAt) : [];
  }

  checklist(): NonNullable<CertificationShape['run']> {
    const { fixPort, refusals, clients } = this.certification.host.venue;
    const { question } = this.manualDriver;
    const refused = clients.get(this.options.compId)?.session.link ? undefined : refusals.newest[0];
    // The advice for an unknown CompID is about the venue's settings, which a certification does not use.
    const { id, value = '' } = refused?.cause ?? {};
    const isStranger = id === 'unknownCompId' && value !== this.certification.host.venue.settings.compId;
    const why = isStranger ? `SenderCompID(49) "${value}" is not a session of this venue.` : refused?.text;
    return {
      compId: this.options.compId,
      fixPort,
      lastRefusal: why && printable(fromWire(why)),
      verdict: this.report?.properties.verdict ?? null,
      cases: this.cases.map((each) => this.caseView(each)),
      question: question && { orders: question, statuses: STATUSES },
    };
  }

  private find(name: string): Cases[number] {
    const found = this.cases.find((each) => each.name === name);
    if (!found) throw new InputError(`${name} is not a case of this certification.`);
    return found;
  }

  private certificationOn(fixPort: number): Certification {
    const { filter, suites: suite } = this.options;
    return new Certification(this.manualDriver, {
      profile: this.profile,
      fixPort,
      // Each venue of a run needs IDs of its own, because the OMS remembers the ExecIDs of the last one.
      seed: 1 + [...this.attempts.values()].reduce((sum, count) => sum + count, 0),
      limits: timeLimits({}, MANUAL_TIMEOUT_MS),
      choice: describeSelection({ suite, filter }),
      leftOut: this.leftOut,
    });
  }

  private *turns(): Generator<Cases[number]> {
    for (let next; (next = this.queue.shift());) yield next;
  }

  private async play(): Promise<void> {
    const { certification, manualDriver, results, attempts } = this;
    await certification.run(this.turns(), {
      begin: (name) => {
        this.prompts.set((this.current = name), []);
        attempts.set(name, (attempts.get(name) ?? 0) + 1);
        if (manualDriver.interruption instanceof Unsupported) manualDriver.interruption = undefined;
      },
      end: (result) => {
        [this.current, manualDriver.question] = [undefined, undefined];
        const attempt = attempts.get(result.name) ?? 0;
        const isRetried = attempt > 1 && result.status !== 'skipped';
        const remark = isRetried ? [result.remark, `at attempt ${attempt}`].filter(Boolean).join(', ') : result.remark;
        results.set(result.name, { ...result, remark });
      },
    });
    await certification.host.stop();
    this.report = certification.reportOf(
      this.cases.flatMap(({ name }) => results.get(name) ?? []),
      this.started,
    );
  }

  /** A step counts as done once another step follows it, or once the case has passed. */
  private caseView(testCase: Cases[number]): CaseShape {
    const { name } = testCase;
    const isWaiting = name !== this.current && this.queue.includes(testCase);
    const result = isWaiting || name === this.current ? undefined : this.results.get(name);
    const prompts = isWaiting ? [] : (this.prompts.get(name) ?? []);
    return {
      name,
      status: result?.status ?? (name === this.current ? 'running' : 'waiting'),
      steps: prompts.map((prompt, index) => ({
        ...prompt,
        done: result?.status === 'passed' || index < prompts.length - 1,
      })),
      detail: result?.failure
        ? [result.failure.message, ...result.failure.details].map(safeText)
        : result?.status === 'skipped' && result.remark
          ? [result.remark]
          : [],
      wrongOrder: result?.failure?.message === WRONG_ORDER || undefined,
    };
  }
}

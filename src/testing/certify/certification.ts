import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { VERSION } from '../../common/package-files.js';
import { FEATURES, PROTOCOL_VERSION } from '../driver-protocol.js';
import { abridge, sizeOfTranscript } from '../report/abridge.js';
import { type Report, type Result, tally, type TranscriptEntry } from '../report/report.js';
import type { Case } from './cases.js';
import { CertificationVenue } from './certification-venue.js';
import { Certifier, type Paused, skipped } from './certifier.js';
import { FLOOD } from './checks/flood-guard.js';
import { MEANS, type Requirement } from './directives.js';
import { type Exploration, explorations } from './explore/exploration.js';
import { Explorer } from './explore/explorer.js';
import type { Oms } from './oms/oms.js';
import { accountsOf, type Profile } from './profile.js';
import type { TimeLimits } from './time-limits.js';

export interface CertificationOptions {
  readonly profile: Profile;
  readonly fixPort: number;
  readonly seed: number;
  readonly limits: TimeLimits;
  /** Describes how the cases were selected. It is printed on the certificate. */
  readonly choice: string;
  /** Describes the built-in cases that were not selected, if there are any. */
  readonly leftOut: string | undefined;
  readonly isStrict?: boolean;
  /** Whether to stop at the first failure. */
  readonly bails?: boolean;
  /** How long to go on exploring after the selected cases. */
  readonly exploreMs?: number;
  /** Where to save the failures that exploration finds. */
  readonly failureFolder?: string;
}

interface Progress {
  begin(name: string): void;
  end(result: Result): void;
  /** Nothing is left to run until a paused case is due. */
  wait?(ms: number): void;
}

/** Starts the remark on a case that was skipped because the run ended early. */
export const NOT_RUN = 'not run, because ';
/**
 * How much of the transcripts is kept, in characters. A case gets `least` if it was flooded, or if the run has used up
 * its share.
 */
const KEPT = { run: 12_000_000, case: 1_000_000, least: 10_000 };
/** A case that has more entries than this is about volume, and a sample of them says enough. */
const SAMPLED = { over: 2000, size: 40_000 };

/** One certification of an OMS. It creates a venue, runs the selected cases and produces the certificate. */
export class Certification {
  readonly host: CertificationVenue;
  private readonly features: readonly Requirement[];
  private certifier: Certifier | undefined;

  /** A driver must have answered `hello` first, so that `oms.supports` is set. Throws an InputError for bad settings. */
  constructor(
    private readonly oms: Oms,
    private readonly options: CertificationOptions,
  ) {
    const { profile, fixPort, seed } = options;
    const declared = (profile.supports ?? FEATURES).filter((feature) => oms.supports?.includes(feature) ?? true);
    this.features = [...declared, ...MEANS].filter(
      (each) => !this.needsDriver(each) && this.whyLacking(each) === undefined,
    );
    this.host = new CertificationVenue(profile, fixPort, seed, {
      responds: this.features.includes('respond'),
      hasUniqueIds: oms.keepsOwnSession ?? false,
    });
  }

  /** Throws an InputError if the port cannot be used. */
  async listen(): Promise<void> {
    const { profile, limits, isStrict = false } = this.options;
    await this.host.listen();
    this.certifier = new Certifier(this.oms, this.host, { profile, limits, isStrict, features: this.features });
  }

  get transcript(): readonly TranscriptEntry[] {
    return this.certifier?.transcript ?? [];
  }

  /** Runs the cases in order, and then explores for as long as was asked. */
  async run(cases: Iterable<Case | Exploration>, progress: Progress): Promise<Report> {
    const { certifier, features } = this;
    const { profile, seed, bails, exploreMs = 0, failureFolder } = this.options;
    if (!certifier) throw new Error('The certification is not listening yet');
    const started = new Date().toISOString();
    const explorer = new Explorer(certifier, profile, features, failureFolder);
    const results: Result[] = [];
    const run = async (each: Case | Exploration, paused?: Paused): Promise<Result | Paused> => {
      // A long run of skipped cases must not keep a signal waiting.
      await setImmediate();
      const remark = this.whyNotRun(each, certifier);
      if (remark !== undefined) return skipped(each, remark);
      const waitMs = (paused?.dueAt ?? 0) - performance.now();
      if (waitMs > 0) progress.wait?.(waitMs);
      if (waitMs > 0) await sleep(waitMs);
      progress.begin(each.name);
      const result = await (paused?.resume() ?? ('plan' in each ? explorer.run(each) : certifier.run(each)));
      if (bails && 'status' in result && result.status === 'failed')
        certifier.abandoned ??= '--bail stops the run at the first failure';
      return result;
    };
    const waiting: Paused[] = [];
    let room = KEPT.run;
    const record = (whole: Result | Paused): void => {
      if ('dueAt' in whole) return void waiting.push(whole);
      const isShort = room < KEPT.case || whole.failure?.message.endsWith(FLOOD.text);
      const result = abridge(
        whole,
        isShort ? KEPT.least : whole.transcript.length > SAMPLED.over ? SAMPLED.size : KEPT.case,
      );
      room -= sizeOfTranscript(result.transcript);
      results.push(result);
      progress.end(result);
    };
    for (const each of cases) record(await run(each));
    for (let next; (next = waiting.shift());) record(await run(next.testCase, next));

    let explored = 0;
    const deadline = performance.now() + exploreMs;
    for (const each of explorations(seed)) {
      if (performance.now() >= deadline || certifier.abandoned !== undefined || explorer.hasFoundEnough) break;
      const result = await run(each);
      // A long exploration passes thousands of cases, so only its failures are kept.
      if ('dueAt' in result || result.failure) record(result);
      else if (result.status === 'passed') explored++;
    }
    if (exploreMs > 0 && explored > 0) record(explorer.summary(explored, exploreMs));
    return this.reportOf(results, started);
  }

  reportOf(results: readonly Result[], started: string): Report {
    return {
      title: 'fixvenue certificate',
      kind: 'certificate',
      properties: this.properties(results, started),
      results,
    };
  }

  private properties(results: readonly Result[], started: string): Report['properties'] {
    const { profile, seed, choice, leftOut, isStrict } = this.options;
    const { exchange } = profile;
    const { passed, failed, warned = 0 } = tally(results);
    return {
      verdict: failed > 0 ? 'failed' : passed + warned > 0 ? 'passed' : 'failed, because no case applied',
      OMS: [profile.name, this.oms.name].filter(Boolean).join(': '),
      ...(exchange && { exchange: exchange.name, specification: exchange.specification ?? 'not given' }),
      supports: FEATURES.filter((feature) => this.features.includes(feature)).join(', ') || 'no optional feature',
      cases: choice,
      ...(leftOut !== undefined && { leftOut }),
      level: isStrict ? 'strict: advised cases must pass too' : 'required: advised cases only warn',
      method: `${profile.version}, ${this.oms.method}`,
      versions: `fixvenue ${VERSION}, driver protocol ${PROTOCOL_VERSION}, Node ${process.versions.node}`,
      started,
      'market time': 'the wall clock, except within a case that moves to a later time or day',
      seed: String(seed),
      settings: JSON.stringify(this.host.settings, (key, value: unknown) =>
        key === 'password' && value ? '***' : value,
      ),
    };
  }

  private needsDriver(feature: Requirement): boolean {
    return this.oms.needsDriverFor?.includes(feature) ?? false;
  }

  private whyLacking(requirement: Requirement): string | undefined {
    const { oms } = this;
    const { profile } = this.options;
    const reasons: Partial<Record<Requirement, string | false>> = {
      customer: !oms.keepsOwnSession && 'it needs --via-fix',
      secondCustomer: !profile.secondCustomer && 'the profile names no second customer',
      accounts: accountsOf(profile).length === 0 && 'the profile names only one account',
      program: (oms.isAttended ?? false) && 'it is too much for a person',
    };
    return reasons[requirement] || undefined;
  }

  private whyNotRun(testCase: Case | Exploration, { abandoned }: Certifier): string | undefined {
    const { name, suite, requires, impossible } = testCase;
    const waived = this.options.profile.skip.find((each) =>
      [name, name.replace(/ \[.*/, ''), suite].includes(each.case),
    );
    const missing = requires.filter((feature) => !this.features.includes(feature));
    if (abandoned !== undefined) return `${NOT_RUN}${abandoned}`;
    if (waived) return `the profile skips it: ${waived.reason}`;
    if (impossible !== undefined) return impossible;
    if (missing.some((feature) => this.needsDriver(feature))) return 'it needs a driver';
    const lacking = missing.map((each) => this.whyLacking(each)).find(Boolean);
    if (lacking !== undefined) return lacking;
    return missing.length > 0 ? `the OMS does not support ${missing.join(', ')}` : undefined;
  }
}

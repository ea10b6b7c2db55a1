import { InputError } from '../common/input-error.js';
import { Certification } from '../testing/certify/certification.js';
import { fitted } from '../testing/certify/exchange/case-fit.js';
import { Driver } from '../testing/certify/oms/driver.js';
import { FixCustomer } from '../testing/certify/customer/fix-customer.js';
import { MANUAL_TIMEOUT_MS, ManualDriver } from '../testing/certify/oms/manual-driver.js';
import type { Oms } from '../testing/certify/oms/oms.js';
import { loadProfile, type Profile } from '../testing/certify/profile.js';
import { inRunOrder } from '../testing/certify/schedule.js';
import {
  applicable,
  type CaseSelection,
  describeLeftOut,
  describeSelection,
  loadCases,
  selectCases,
} from '../testing/certify/selection.js';
import { type TimeLimits, timeLimits } from '../testing/certify/time-limits.js';
import { prepareReports, type ReportFiles, writeReports } from '../testing/report/files.js';
import { safeText, summaryLine } from '../testing/report/plain-text.js';
import type { Address } from './arguments.js';
import { CertifyOutput } from './certify-output.js';

export interface CertifyFlags extends ReportFiles, CaseSelection {
  readonly driver?: string;
  readonly viaFix?: Address;
  readonly profile?: string;
  readonly exchange?: string;
  readonly fixPort?: number;
  readonly timeout?: number;
  readonly list?: boolean;
  readonly strict?: boolean;
  readonly bail?: boolean;
  readonly explore?: number;
  readonly failures?: string;
}

const DEFAULT_PORT = 9878;

export async function certify(flags: CertifyFlags): Promise<void> {
  const { driver, viaFix, seed = 1, strict = false, list = false } = flags;
  const profile = loadProfile(flags.profile, flags.exchange === undefined ? {} : { exchange: flags.exchange });
  const { exchange } = profile;
  const isAttended = driver === undefined && viaFix === undefined && !list;
  if (isAttended && flags.explore) throw new InputError('--explore needs --driver or --via-fix.');
  const loaded = loadCases(profile, flags);
  const hasCustomer = viaFix !== undefined;
  // A person would need hours for the advised cases, so they play those only when they ask to.
  const selected = selectCases(loaded, flags, !isAttended || strict || flags.cases !== undefined);
  // If only a customer's cases were asked for, they are kept, so that each says why it is skipped.
  const fitting = flags.cases ? selected : applicable(selected, hasCustomer);
  const cases = (fitting.length > 0 ? fitting : selected).map((each) => fitted(each, profile));
  if (list) {
    for (const { name, requires, isAdvised, impossible } of cases) {
      const notes = [
        requires.length > 0 && `requires ${requires.join(', ')}`,
        isAdvised && 'advised',
        impossible && `skipped: ${impossible}`,
      ].filter(Boolean);
      console.log(notes.length > 0 ? `${name}  (${notes.join('; ')})` : name);
    }
    return;
  }

  prepareReports(flags);
  // process.exit() runs the exit handler that stops the driver and its child processes.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(1));
  const limits = timeLimits(profile, flags.timeout ?? (isAttended ? MANUAL_TIMEOUT_MS : undefined));
  const oms = omsFor(flags, profile, limits);
  let certification: Certification | undefined;
  try {
    await oms.greet?.();
    certification = new Certification(oms, {
      profile,
      fixPort: flags.fixPort ?? (driver === undefined ? DEFAULT_PORT : 0),
      seed,
      limits,
      choice: describeSelection(flags),
      leftOut: describeLeftOut(applicable(flags.cases ? loadCases(profile, { seed }) : loaded, hasCustomer), cases),
      isStrict: strict,
      bails: flags.bail,
      exploreMs: flags.explore,
      failureFolder: flags.failures,
    });
    await certification.listen();
    oms.awaitStart?.(certification.host.port);
    const output = new CertifyOutput(cases.length, isAttended);
    const report = await certification.run(inRunOrder(cases), output);
    const { verdict = '' } = report.properties;
    output.finish(report.results);
    if (exchange)
      console.log(
        safeText(`Exchange: ${exchange.name}${exchange.specification ? ` (${exchange.specification})` : ''}`),
      );
    console.log(`Certification ${verdict}.\n${summaryLine(report.results)}`);
    writeReports(flags, report);
    process.exitCode = verdict === 'passed' ? 0 : 1;
  } finally {
    await Promise.all([certification?.host.stop(), oms.stop()]);
  }
}

function omsFor({ driver, viaFix }: CertifyFlags, profile: Profile, limits: TimeLimits): Oms {
  if (viaFix) return new FixCustomer(viaFix, profile, console.log);
  if (driver === undefined)
    return new ManualDriver(({ kind, text }) => console.log(`  ${kind === 'do' ? '->' : '  '} ${text}`));
  return new Driver(driver, limits, profile.exchange?.id);
}

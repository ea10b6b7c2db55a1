import { Attendant } from '../certify/attendant.js';
import { loadCases, type Case } from '../certify/cases.js';
import { Certifier } from '../certify/certifier.js';
import { Driver } from '../certify/driver.js';
import { DriverFailure, type Oms } from '../certify/oms.js';
import { loadProfile, venueSettings, type Profile } from '../certify/profile.js';
import { PROTOCOL_VERSION } from '../certify/protocol.js';
import { WireWatch } from '../certify/wire-watch.js';
import { prepareReports, writeReports, type ReportFiles } from '../report/files.js';
import { resultText, summaryLine } from '../report/plain-text.js';
import { tally, type Result } from '../report/report.js';
import { findScripts } from '../script/discovery.js';
import { ownTarget } from '../script/target.js';
import { InputError } from '../settings/input-error.js';
import { checkSettings } from '../settings/load.js';
import { suggest } from '../settings/suggest.js';
import { CASES_FOLDER, VERSION } from '../venue/package-files.js';
import { Venue } from '../venue/venue.js';
import { progress, select, type Selection } from './selection.js';

export interface CertifyFlags extends ReportFiles, Selection {
  readonly driver?: string;
  readonly suite?: readonly string[];
  readonly cases?: readonly string[];
  readonly profile?: string;
  readonly fixPort?: number;
  readonly seed?: number;
  readonly timeout?: number;
  readonly list?: boolean;
}

/** From the ground up, so that a fault in the session layer is the first thing reported. */
const SUITE_ORDER = ['session', 'recovery', 'orders', 'aiq', 'mmtp', 'collar', 'multileg', 'auction', 'busts'];
const DRIVER_TIMEOUT_MS = 5000;
const DRIVER_START_MS = 10_000;
const PERSON_TIMEOUT_MS = 600_000;
const USUAL_PORT = 9878;

export async function certify(flags: CertifyFlags): Promise<void> {
  const profile = loadProfile(flags.profile);
  const cases = chooseCases(flags, profile);
  if (flags.list)
    return console.log(
      cases
        .map(({ name, requires }) => `${name}${requires.length > 0 ? `  (requires ${requires.join(', ')})` : ''}`)
        .join('\n'),
    );
  prepareReports(flags);
  const {
    driver: command,
    seed = 1,
    timeout: timeoutMs = command === undefined ? PERSON_TIMEOUT_MS : DRIVER_TIMEOUT_MS,
  } = flags;
  const started = new Date().toISOString();
  const results: Result[] = [];
  const record = (result: Result): void =>
    console.log(`${progress(results.push(result), cases.length)} ${resultText(result)}`);

  // Exiting ends the driver and whatever it started.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(1));
  const driver = command === undefined ? undefined : new Driver(command, timeoutMs);
  const oms: Oms = driver ?? new Attendant((line) => console.log(line));
  let venue: Venue | undefined;
  try {
    // A driver that fails here fails the first case, as it would at any later point.
    await driver
      ?.greet(flags.timeout === undefined ? DRIVER_START_MS : Math.max(timeoutMs, DRIVER_TIMEOUT_MS))
      .catch((error: unknown) => {
        if (!(error instanceof DriverFailure)) throw error;
      });
    const features = profile.supports.filter((feature) => oms.supports?.includes(feature) ?? true);
    const warnings: string[] = [];
    const settings = venueSettings(
      profile,
      flags.fixPort ?? (driver ? 0 : USUAL_PORT),
      seed,
      features.includes('respond'),
    );
    venue = new Venue(checkSettings(settings), { info: () => undefined, warn: (text) => warnings.push(text) });
    const client = venue.roster.clients.get(profile.compId);
    if (!client) throw new Error('The venue has no session for the OMS');
    const wire = new WireWatch(venue, client, oms);
    const certifier = new Certifier(oms, wire, ownTarget(venue, await venue.listen()), {
      timeoutMs,
      features,
      warnings,
    });

    for (const each of cases) {
      const why =
        certifier.abandoned === undefined
          ? whySkipped(each, profile, features)
          : `not run, because ${certifier.abandoned}`;
      if (why === undefined && !driver) console.log(`\n${each.name}`);
      record(
        why === undefined
          ? await certifier.run(each)
          : { name: each.name, file: each.file, status: 'skipped', remark: why, durationMs: 0, transcript: [] },
      );
    }
    const { passed, failed } = tally(results);
    const verdict = failed > 0 ? 'failed' : passed > 0 ? 'passed' : 'failed, because no case applied';
    console.log(`Certification ${verdict}.\n${summaryLine(results)}`);
    const shown = JSON.stringify(settings, (key, value: unknown) => (key === 'password' && value ? '***' : value));
    const properties = {
      verdict,
      OMS: [profile.name, oms.name].filter(Boolean).join(': '),
      supports: features.join(', ') || 'no optional feature',
      cases: [
        flags.cases?.join(', ') ?? 'built-in',
        flags.suite?.join(', '),
        flags.filter && `named "${flags.filter}"`,
        flags.shard && `shard ${flags.shard.index}/${flags.shard.count}`,
      ]
        .filter(Boolean)
        .join('; '),
      versions: `fixvenue ${VERSION}, driver protocol ${PROTOCOL_VERSION}, Node ${process.versions.node}`,
      started,
      seed: String(seed),
      settings: shown,
    };
    writeReports(flags, { title: 'fixvenue certificate', properties, results });
    process.exitCode = verdict === 'passed' ? 0 : 1;
  } finally {
    await Promise.all([venue?.stop(), oms.stop()]);
  }
}

function chooseCases(flags: CertifyFlags, profile: Profile): Case[] {
  const rank = ({ suite }: Case): number =>
    SUITE_ORDER.includes(suite) ? SUITE_ORDER.indexOf(suite) : SUITE_ORDER.length;
  const all = findScripts(flags.cases ?? [CASES_FOLDER])
    .flatMap((file) => loadCases(file, profile.compId))
    .sort((a, b) => rank(a) - rank(b));
  const suites = [...new Set(all.map(({ suite }) => suite))];
  const wanted = flags.suite?.map((named) => {
    const suite = suites.find((each) => each.toLowerCase() === named.toLowerCase());
    if (suite === undefined) throw new InputError(`"${named}" is not a suite. ${suggest(named, suites)}`);
    return suite;
  });
  return select(
    all.filter(({ suite }) => wanted?.includes(suite) ?? true),
    flags,
    'case',
  );
}

function whySkipped(
  { name, suite, requires }: Case,
  profile: Profile,
  features: readonly string[],
): string | undefined {
  const waived = profile.skip.find((each) => [name, name.replace(/ \[.*/, ''), suite].includes(each.case));
  const missing = requires.filter((feature) => !features.includes(feature));
  if (waived) return `the profile skips it: ${waived.reason}`;
  return missing.length > 0 ? `the OMS does not support ${missing.join(', ')}` : undefined;
}

import { InputError } from '../common/input-error.js';
import { VERSION } from '../common/package-files.js';
import { prepareReports, writeReports, type ReportFiles } from '../testing/report/files.js';
import { resultText, summaryLine } from '../testing/report/plain-text.js';
import { tally, type Result } from '../testing/report/report.js';
import { findScripts } from '../testing/script/discovery.js';
import { loadTls } from '../testing/script/endpoint.js';
import { DEFAULT_TIMEOUT_MS, loadRuns, play } from '../testing/script/runner.js';
import { select, type Selection } from '../testing/script/selection.js';
import { defaultsForTests, exchangeLayers } from '../venue/settings/load.js';
import { readSettingsText } from '../venue/settings/yaml.js';
import type { Address } from './arguments.js';
import { progress } from './progress.js';

export interface RunFlags extends ReportFiles, Selection {
  readonly config?: string;
  readonly exchange?: string;
  readonly connect?: Address;
  readonly target?: string;
  readonly control?: URL;
  readonly tls?: boolean;
  readonly tlsCa?: string;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly timeout?: number;
  readonly check?: boolean;
  readonly update?: boolean;
}

export async function run(paths: readonly string[], flags: RunFlags): Promise<void> {
  const { config, exchange, connect, target, control } = flags;
  if (!connect && (target ?? control))
    throw new InputError('--target and --control describe the acceptor that --connect names. Add --connect HOST:PORT.');
  const tls = flags.tls && loadTls({ ca: flags.tlsCa, cert: flags.tlsCert, key: flags.tlsKey });
  if (tls && !connect) throw new InputError('--tls is for the acceptor that --connect names. Add --connect HOST:PORT.');
  const loaded = loadRuns(
    findScripts(paths),
    config === undefined ? defaultsForTests() : [readSettingsText(config)],
    config !== undefined,
    exchangeLayers(exchange),
  );
  const runs = select(loaded, flags, 'script');
  if (flags.check) return console.log(`${runs.length} checked, and none run: the syntax and the settings are sound.`);

  prepareReports(flags);
  const started = new Date().toISOString();
  const options = {
    remote: connect && { ...connect, tls: tls || undefined, compId: target, control },
    timeoutMs: flags.timeout ?? DEFAULT_TIMEOUT_MS,
    update: flags.update ?? false,
  };
  const results: Result[] = [];
  for (const each of runs) {
    const result = await play(each, options);
    results.push(result);
    console.log(`${progress(results.length, runs.length)} ${resultText(result)}`);
  }
  console.log(summaryLine(results));
  const acceptor = connect
    ? `${connect.host}:${connect.port}`
    : `a fresh venue for each script, from ${config ?? 'the default settings'}`;
  const properties = { fixvenue: VERSION, started, acceptor, ...(exchange !== undefined && { exchange }) };
  writeReports(flags, { title: 'fixvenue run', properties, results });
  process.exitCode = tally(results).failed > 0 ? 1 : 0;
}

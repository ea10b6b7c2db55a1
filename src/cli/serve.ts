import { renameSync, rmSync, writeFileSync, writeSync } from 'node:fs';
import { causeOf, InputError } from '../common/input-error.js';
import { DEFAULT_SETTINGS_FILE } from '../common/package-files.js';
import { createLog, type LogLevel } from '../venue/log.js';
import { watchResources } from '../venue/resource-watch.js';
import { parseAsTyped } from '../venue/settings/as-typed.js';
import { exchangeLayers, layerSettings } from '../venue/settings/load.js';
import { rulebookOf } from '../venue/settings/rulebook.js';
import { replaySchema, type Settings } from '../venue/settings/schema.js';
import { readSettingsText } from '../venue/settings/yaml.js';
import { Venue } from '../venue/venue.js';
import { isLoopback } from '../web/server/access.js';
import type { ControlServer } from '../web/server/server.js';
import { banner, type Ports } from './banner.js';
import { optimizeSooner } from './warm-up.js';

export interface ServeFlags {
  readonly config?: string;
  readonly exchange?: string;
  readonly host?: string;
  readonly fixPort?: number;
  readonly httpPort?: number;
  readonly clock?: Settings['clock'];
  readonly store?: string;
  readonly acceptDataLoss?: boolean;
  readonly readyFile?: string;
  readonly open?: boolean;
  readonly quoteOpen?: boolean;
  readonly seed?: number;
  readonly house?: Settings['house']['mode'];
  readonly replay?: string;
  readonly replaySpeed?: string;
  readonly messageLog?: string;
  readonly logLevel: LogLevel;
  readonly logFormat: 'text' | 'json';
}

export async function serve(flags: ServeFlags): Promise<void> {
  const layers = [readSettingsText(flags.config ?? DEFAULT_SETTINGS_FILE), ...exchangeLayers(flags.exchange)];
  // An OMS that was set up for a real exchange has its own CompID and symbols, so the built-in venue admits any.
  const isReadyMade = flags.config === undefined && flags.exchange !== undefined;
  const settings = withFlags(
    layerSettings(layers),
    isReadyMade ? { open: true, quoteOpen: flags.house !== 'off', ...flags } : flags,
  );
  const token = process.env.FIXVENUE_TOKEN || undefined;
  const { host } = settings.listen;
  if (token === undefined && !isLoopback(host))
    throw new InputError(
      `${flags.host === undefined ? 'listen.host' : '--host'} is ${host}, so other machines could reach the control API. Set FIXVENUE_TOKEN to a secret for it.`,
    );
  // The handlers are never removed, because under npm one Ctrl-C arrives twice.
  const interrupted = new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));
  const log = createLog(flags.logLevel, flags.logFormat);
  const store = flags.store === undefined ? undefined : { folder: flags.store, acceptsLoss: flags.acceptDataLoss };
  const venue = new Venue(settings, log, { store, halt: (error) => halt(error, flags.logFormat) });
  let control: ControlServer | undefined;
  try {
    venue.storage.probe();
    const fixPort = await venue.listen();
    // The HTTP server is loaded after the FIX port is open, so that FIX clients can connect sooner.
    const { startControlServer } = await import('../web/server/server.js');
    control = await startControlServer(venue, token);
    optimizeSooner();
    const { maxOpenOrders = Infinity } = rulebookOf(settings);
    watchResources(log, venue.storage.folder, () => ({
      openOrders: venue.market.queries.openOrderCount,
      maxOpenOrders,
    }));
    const ports = { fixPort, httpPort: control.port };
    console.log(await banner(venue, ports));
    if (flags.readyFile !== undefined) writeReadyFile(flags.readyFile, ports);
    await interrupted;
  } finally {
    await control?.stop();
    await venue.stop();
  }
}

/** Reports a fatal error and exits. It bypasses the logger, which would not flush before the process ends. */
function halt(error: Error, format: ServeFlags['logFormat']): never {
  const why =
    error instanceof InputError ? error.message : `This is a bug in fixvenue: ${error.stack ?? error.message}\n`;
  const message = `${why} The venue has stopped. It has stored and sent nothing of the step that failed.`;
  const entry = { level: 'error', message, timestamp: new Date().toISOString() };
  writeSync(process.stderr.fd, `${format === 'json' ? JSON.stringify(entry) : message}\n`);
  process.exit(1);
}

function withFlags(settings: Settings, flags: ServeFlags): Settings {
  const { listen, house } = settings;
  if (flags.host?.trim() === '') throw new InputError('--host is empty. Give an address, such as 127.0.0.1.');
  const usualMode = flags.quoteOpen && house.mode === 'off' ? 'still' : house.mode;
  return {
    ...settings,
    listen: {
      ...listen,
      host: flags.host?.trim().replace(/^\[(.*)\]$/, '$1') ?? listen.host,
      fixPort: flags.fixPort ?? listen.fixPort,
      httpPort: flags.httpPort ?? listen.httpPort,
    },
    clock: flags.clock ?? settings.clock,
    open: flags.open ?? settings.open,
    seed: flags.seed ?? settings.seed,
    messageLog: flags.messageLog ?? settings.messageLog,
    house: { ...house, mode: flags.house ?? usualMode, quoteOpen: flags.quoteOpen ?? house.quoteOpen },
    replay: replayOf(settings, flags),
  };
}

function replayOf({ replay }: Settings, { replay: file, replaySpeed: speed }: ServeFlags): Settings['replay'] {
  if ((file ?? speed) === undefined) return replay;
  if (file === undefined && !replay) throw new InputError('--replay-speed needs a replay. Add --replay FILE.');
  const result = parseAsTyped(replaySchema, {
    ...replay,
    ...(file === undefined ? {} : { file, symbol: undefined }),
    speed: speed ?? replay?.speed,
  });
  if ('value' in result) return result.value;
  throw new InputError(
    result.problems
      .map(({ path, text }) => `${path[0] === 'speed' ? '--replay-speed' : '--replay'} ${text}`)
      .join('\n'),
  );
}

/** Writes a temporary file and renames it, so that a reader never sees a partial file. */
function writeReadyFile(file: string, ports: Ports): void {
  const draft = `${file}.${process.pid}.tmp`;
  let drafted = false;
  try {
    writeFileSync(draft, JSON.stringify(ports));
    drafted = true;
    renameSync(draft, file);
  } catch (error) {
    if (drafted) rmSync(draft);
    throw new InputError(`${file}: cannot be written as the ready file: ${causeOf(error)}.`);
  }
}

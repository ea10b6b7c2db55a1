import { InputError } from '../../common/input-error.js';
import { readTextFile } from '../../common/text-file.js';
import { builtInDictionary } from '../../fix/dictionary/built-in.js';
import { problemLog } from '../../venue/log.js';
import { layerSettings } from '../../venue/settings/load.js';
import type { Settings } from '../../venue/settings/schema.js';
import type { SettingsText } from '../../venue/settings/yaml.js';
import { Venue } from '../../venue/venue.js';
import type { Result } from '../report/report.js';
import { parseDefinition } from './definitions.js';
import type { Endpoint } from './endpoint.js';
import { ScriptFailure } from './failure.js';
import { parseScripts } from './parser.js';
import { Player } from './player.js';
import { ScriptContext } from './script-context.js';
import { formatPlace, type InlineSettings, type Script } from './script.js';
import { SessionDirectory } from './session-directory.js';
import { ownTarget, remoteTarget, type Target } from './target.js';
import { Updater } from './updater.js';

export const DEFAULT_TIMEOUT_MS = 3000;

/** A parsed script, with the settings of its venue. */
interface ScriptRun {
  readonly name: string;
  readonly script: Script;
  readonly settings: Settings;
}

interface RunOptions {
  /** An external acceptor to use instead of starting a venue. */
  readonly remote?: Endpoint & { readonly compId?: string; readonly control?: URL };
  readonly timeoutMs: number;
  readonly update: boolean;
}

const isDefinition = (file: string): boolean => /\.def$/i.test(file);

function asLayers(settings: readonly InlineSettings[]): SettingsText[] {
  return settings.map(({ place, text }) => ({ file: place.file, firstLine: place.line, text }));
}

/** Parses a `.fix` file. `settingsWith` gives the venue's settings, with a script's own laid over them. */
export function parseRuns(
  file: string,
  text: string,
  settingsWith: (inline: readonly SettingsText[]) => Settings,
): Omit<ScriptRun, 'name'>[] {
  const settings = new Map<readonly InlineSettings[], Settings>();
  const settingsOf = (inline: readonly InlineSettings[]): Settings => {
    const found = settings.get(inline) ?? settingsWith(asLayers(inline));
    settings.set(inline, found);
    return found;
  };
  const directoryFor = (inline: readonly InlineSettings[]): SessionDirectory =>
    new SessionDirectory(settingsOf(inline));
  const scripts = parseScripts(builtInDictionary(), file, text, undefined, directoryFor);
  return scripts.map((script) => ({ script, settings: settingsOf(script.settings) }));
}

/**
 * Parses every file before any script runs. Throws one InputError that lists the errors of all the files. `exchange`
 * holds the settings of the flag `--exchange`.
 */
export function loadRuns(
  files: readonly string[],
  base: readonly SettingsText[],
  baseIsChosen: boolean,
  exchange: readonly SettingsText[] = [],
): ScriptRun[] {
  const errors = new Set<string>();
  const plain = layerSettings([...base, ...exchange]);
  const settingsWith = (inline: readonly SettingsText[]): Settings =>
    inline.length === 0 ? plain : layerSettings([...base, ...exchange, ...inline]);
  const runs = files.flatMap((file) => {
    try {
      const text = readTextFile(file);
      if (!isDefinition(file))
        return parseRuns(file, text, settingsWith).map(({ script, settings }) => {
          return { name: script.caseName ? `${file} [${script.caseName}]` : file, script, settings };
        });
      const script = parseDefinition(builtInDictionary(), file, text, exchange.length > 0);
      const settings = baseIsChosen ? plain : layerSettings([...asLayers(script.settings), ...exchange]);
      return { name: file, script, settings };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      errors.add(error.message);
      return [];
    }
  });
  if (errors.size > 0) throw new InputError([...errors].join('\n'));
  return runs;
}

/**
 * Runs one script against a new venue or a remote acceptor. A failing script gives a failed Result, and does not throw.
 */
export async function play(
  { name, script, settings }: ScriptRun,
  { remote, timeoutMs, update }: RunOptions,
): Promise<Result> {
  const startedAt = performance.now();
  const warnings: string[] = [];
  let venue: Venue | undefined;
  let target: Target;
  if (remote) target = { ...remoteTarget(remote, settings, remote.control), compId: remote.compId };
  else {
    const listen = { host: '127.0.0.1', fixPort: 0, httpPort: 0 };
    venue = new Venue(
      { ...settings, listen, clock: 'manual' },
      problemLog((text) => warnings.push(text)),
    );
    target = ownTarget(venue, await venue.listen());
  }
  const context = new ScriptContext(target, builtInDictionary(), timeoutMs);
  const updater = update && !isDefinition(script.file) ? new Updater(context, script) : undefined;
  const player = new Player(context, updater);
  const result = (outcome: Pick<Result, 'status' | 'failure' | 'remark'>): Result => ({
    name,
    file: script.file,
    ...outcome,
    durationMs: Math.round(performance.now() - startedAt),
    transcript: context.transcript,
  });
  try {
    await player.play(script.steps);
    await player.finish();
    const text = updater?.text;
    if (!updater || text === undefined) return result({ status: 'passed' });
    // A remote acceptor cannot be reset for a second run, so the updated script is then only checked for syntax.
    const updated = parseRuns(script.file, text, () => settings)[0]?.script ?? script;
    const trial = remote ? undefined : await play({ name, script: updated, settings }, { timeoutMs, update: false });
    if (trial?.failure) {
      const message = `The script was not updated, because the new version would fail here. ${trial.failure.message}`;
      return result({ status: 'failed', failure: { ...trial.failure, message } });
    }
    updater.save(text);
    return result({ status: 'passed', remark: 'updated' });
  } catch (error) {
    if (!(error instanceof ScriptFailure)) throw error;
    const { statement, message, details } = error;
    const logged = warnings.slice(-3).map((text) => `The venue logged: ${text}`);
    return result({
      status: 'failed',
      failure: {
        place: formatPlace(statement.place),
        statement: statement.text,
        message,
        details: [...details, ...logged],
      },
    });
  } finally {
    if (remote) await player.logOutAll();
    context.close();
    await venue?.stop();
  }
}

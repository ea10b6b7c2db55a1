import { InputError } from '../../common/input-error.js';
import type { ScriptResultShape } from '../../venue/control/tool-shapes.js';
import { builtInExchanges, isBuiltInOrNone } from '../../venue/settings/exchange-files.js';
import { defaultsForTests, exchangeLayers, layerSettings } from '../../venue/settings/load.js';
import type { Settings } from '../../venue/settings/schema.js';
import { readYaml } from '../../venue/settings/yaml.js';
import { failureLines, safeText } from '../report/plain-text.js';
import { transcriptView } from '../report/transcript-view.js';
import { DEFAULT_TIMEOUT_MS, parseRuns, play } from '../script/runner.js';
import { readSource } from '../script/source.js';

const NAME = 'script';
const MAX_CASES = 50;

/** Runs a script from the console against a fresh venue. It may not name a file. Throws an InputError. */
export async function playPastedScript(pasted: string, exchange?: string): Promise<ScriptResultShape[]> {
  const text = pasted.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  const { rows } = readSource(NAME, text, false);
  if (rows.length > MAX_CASES) throw new InputError(`A script from the console may have ${MAX_CASES} cases at most.`);
  const runs = parseRuns(NAME, text, (inline) => {
    // Merging the settings already reads an exchange's file.
    for (const layer of inline) refuseExchangeFiles(readYaml(layer).value);
    const settings = layerSettings([...defaultsForTests(), ...exchangeLayers(exchange), ...inline]);
    refuseFiles(settings);
    return settings;
  }).map((run) => ({ name: run.script.caseName ?? 'The script', ...run }));
  const results: ScriptResultShape[] = [];
  for (const run of runs) {
    const { status, failure, transcript } = await play(run, { timeoutMs: DEFAULT_TIMEOUT_MS, update: false });
    const detail = failure ? failureLines(failure) : [];
    results.push({ name: safeText(run.name), status, detail, transcript: transcriptView(transcript) });
  }
  return results;
}

function refuseExchangeFiles(value: unknown): void {
  if (typeof value !== 'object' || value === null) return;
  for (const [key, each] of Object.entries(value)) {
    const word = key.trim().toLowerCase();
    if (word === 'sessions' && Array.isArray(each)) each.forEach(refuseExchangeFiles);
    if (word === 'exchange' && typeof each === 'string' && !isBuiltInOrNone(each))
      throw new InputError(
        `A script from the console cannot use the server's files, so its exchange must be one of ${builtInExchanges().join(', ')}. For a file, use "fixvenue run".`,
      );
  }
}

function refuseFiles({ messageLog, replay, listen, sessions }: Settings): void {
  const named = {
    messageLog,
    replay,
    'listen.tls': listen.tls,
    'dialect.dictionary': sessions.find(({ dialect }) => dialect?.dictionary),
  };
  const [key] = Object.entries(named).find(([, value]) => value !== undefined) ?? [];
  if (key !== undefined)
    throw new InputError(
      `A script from the console cannot use the server's files, so it cannot set ${key}. Use "fixvenue run".`,
    );
}

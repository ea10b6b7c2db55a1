import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { InputError } from '../../common/input-error.js';
import { EXCHANGES_FOLDER } from '../../common/package-files.js';
import { suggest } from '../../common/suggest.js';
import { readTextFile } from '../../common/text-file.js';
import { Exchange } from '../../gateway/exchange/exchange.js';
import { exchangeFileSchema, type ExchangeFile } from '../../gateway/exchange/file-schema.js';
import { Mistakes } from '../../gateway/exchange/mistakes.js';
import { standardSession } from '../../gateway/exchange/standard-session.js';
import { firstProblems, parseAsTyped, type Problem } from './as-typed.js';
import { depthIn, extended } from './exchange-layers.js';
import { strayKeysIn } from './stray-keys.js';
import { errorFor, readSettingsText, readYaml } from './yaml.js';

/** The value of `exchange` for a session that speaks the venue's own FIX, although the venue has an exchange. */
export const NO_EXCHANGE = 'none';
const MAX_LAYERS = 20;
const MAX_LOADED = 32;

interface Layer {
  readonly file: string;
  readonly text: string;
  readonly content: ExchangeFile;
  readonly placeOf: (problem: Problem) => string;
}

/** Many sessions speak one exchange, and a run starts many venues. An entry lasts while its files stay the same. */
const loaded = new Map<string, { readonly exchange: Exchange; readonly layers: readonly Layer[] }>();

/** A file whose name starts with `_` holds what several exchanges share, and is no exchange itself. */
export function builtInExchanges(): string[] {
  return readdirSync(EXCHANGES_FOLDER).flatMap((file) => /^([^_].*)\.yaml$/.exec(file)?.[1] ?? []);
}

/** Whether the value of an `exchange` setting can be used without reading a file of the user's. */
export function isBuiltInOrNone(id: string): boolean {
  return [...builtInExchanges(), NO_EXCHANGE].includes(id.trim().toLowerCase());
}

/** Whether the value of an `exchange` setting is a path, and not a name. */
export function isExchangePath(id: string): boolean {
  return /[./\\]/.test(id);
}

/** Returns the file of a built-in exchange, or the path that is given. Throws an InputError for an unknown name. */
export function exchangeFileOf(id: string): string {
  if (isExchangePath(id)) return id;
  const builtIn = path.join(EXCHANGES_FOLDER, `${id.trim().toLowerCase()}.yaml`);
  const found = [builtIn, id].find((file) => existsSync(file));
  if (found !== undefined) return found;
  throw new InputError(
    `"${id}" is not a built-in exchange. ${suggest(id, builtInExchanges())} For a file of your own, give its path.`,
  );
}

/** Loads a built-in exchange, or an exchange file. Throws an InputError with a line for each mistake. */
export function loadExchange(id: string): Exchange {
  const file = exchangeFileOf(id);
  const known = loaded.get(file);
  if (known?.layers.every((layer) => readTextFile(layer.file) === layer.text)) return known.exchange;
  const layers = readLayers(file, []);
  const contents = layers.map(({ content }) => content);
  const standard = standardSession(contents.findLast(({ version }) => version)?.version);
  const mistakes = new Mistakes();
  const exchange = new Exchange(
    isExchangePath(id) ? id : path.parse(file).name,
    contents.reduce(extended, standard),
    mistakes,
  );
  const isOwn = ({ path: keys }: Problem): boolean => depthIn(contents.at(-1), keys) === keys.length;
  const problems = [...mistakes.found, ...mistakes.idle.filter(isOwn)];
  if (problems.length > 0) throw errorFor(firstProblems(problems), (problem) => placeIn(layers, problem));
  if (loaded.size === MAX_LOADED) loaded.clear();
  loaded.set(file, { exchange, layers });
  return exchange;
}

/** Reads a file and those that it extends. The file itself comes last. */
function readLayers(file: string, extending: readonly string[]): Layer[] {
  const source = readSettingsText(file);
  // Text that is copied from a specification often has no-break spaces, and FIX has no use for them.
  const { value, placeOf, document } = readYaml({ ...source, text: source.text.replaceAll('\u00a0', ' ') });
  const strays = strayKeysIn(document.contents);
  if (strays.length > 0) throw errorFor(firstProblems(strays), placeOf);
  const result = parseAsTyped(exchangeFileSchema, value);
  if ('problems' in result) throw errorFor(result.problems, placeOf);
  const layer = { file, text: source.text, content: result.value, placeOf };
  const base = result.value.extends;
  if (base === undefined) return [layer];
  const fail = (text: string): never => {
    throw errorFor([{ path: ['extends'], text }], placeOf);
  };
  const builtIn = path.join(EXCHANGES_FOLDER, `${base.toLowerCase()}.yaml`);
  const baseFile = isExchangePath(base) ? path.resolve(path.dirname(file), base.replaceAll('\\', '/')) : builtIn;
  if (!existsSync(baseFile))
    fail(
      isExchangePath(base)
        ? `names ${baseFile}, which does not exist.`
        : `is "${base}". ${suggest(base, builtInExchanges())}`,
    );
  const chain = [...extending, path.resolve(file)];
  if (chain.includes(baseFile)) fail('leads back to this file. A file cannot extend itself.');
  if (chain.length === MAX_LAYERS) fail(`makes a chain of more than ${MAX_LAYERS} files.`);
  return [...readLayers(baseFile, chain), layer];
}

/** A mistake is shown in the last file that has the most of its path. */
function placeIn(layers: readonly Layer[], problem: Problem): string {
  const depths = layers.map(({ content }) => depthIn(content, problem.path));
  return layers[depths.lastIndexOf(Math.max(...depths))]?.placeOf(problem) ?? '';
}

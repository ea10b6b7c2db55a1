import { fileKindOf, nameOfKind } from '../common/file-kind.js';
import { InputError } from '../common/input-error.js';
import { readTextFile } from '../common/text-file.js';
import { Dialect } from '../fix/dialect/dialect.js';
import { FIX50SP2 } from '../fix/dialect/fix50sp2.js';
import type { FixVersion } from '../fix/dialect/version.js';
import { FIX44 } from '../fix/dialect/versions.js';
import { withAdditions, type Addition } from '../fix/dictionary/additions.js';
import { builtInSpec } from '../fix/dictionary/built-in.js';
import { Dictionary } from '../fix/dictionary/dictionary.js';
import { specOf } from '../fix/dictionary/quickfix-xml.js';
import type { DictionarySpec } from '../fix/dictionary/spec.js';
import { parseXml } from '../fix/dictionary/xml.js';
import { MsgType } from '../fix/tags.js';
import { CUSTOM_FIELDS } from '../gateway/custom-fields.js';
import { transportOf } from '../gateway/dialect/extensions.js';

const ADVICE = {
  orchestra: "Convert the file to QuickFIX's format, whose root element is <fix>.",
  quickFixSettings: 'Give the file that its DataDictionary or AppDataDictionary setting names.',
};

export interface DialectSettings {
  /** The path of a QuickFIX XML file. */
  readonly dictionary?: string;
  /** The firm's tag number for each custom field that it has renumbered. */
  readonly tags: Readonly<Record<string, number | undefined>>;
}

export interface LoadedDialect {
  readonly dialect: Dialect;
  /** One sentence for each problem with the firm's dictionary. */
  readonly warnings: readonly string[];
}

/** Many sessions often share one large dictionary, so the newest dialects are kept, by all that they were made from. */
const loaded = new Map<string, LoadedDialect>();
const MAX_LOADED = 8;

/** Loads a firm's dictionary and tag numbers. Rejects with an InputError. */
export async function loadDialect(settings: DialectSettings, sessionVersion = FIX44): Promise<LoadedDialect> {
  const text = settings.dictionary === undefined ? '' : readTextFile(settings.dictionary);
  const key = JSON.stringify([settings, sessionVersion.name]) + text;
  const dialect = loaded.get(key) ?? makeDialect(settings, text, sessionVersion);
  if (loaded.size === MAX_LOADED) loaded.clear();
  loaded.set(key, dialect);
  return Promise.resolve(dialect);
}

function makeDialect(
  { dictionary: file, tags }: DialectSettings,
  text: string,
  sessionVersion: FixVersion,
): LoadedDialect {
  const { spec, version } = file === undefined ? {} : readSpec(file, text, sessionVersion);
  const given = new Map(Object.entries(tags));
  const numbers = CUSTOM_FIELDS.map(({ name, tag }) => {
    const their = given.get(name) ?? spec?.fields.find((field) => field.name === name)?.tag ?? tag;
    const other = spec?.fields.find((field) => field.tag === their && field.name !== name);
    if (other && !given.has(name))
      throw new InputError(
        `${file ?? ''}: has ${other.name} at ${tag}, which is the venue's ${name}. Give ${name} a number under "tags".`,
      );
    return [their, tag] as const;
  });
  const ours = new Map(numbers.filter(([their, our]) => their !== our));
  if (new Set(numbers.map(([their]) => their)).size < numbers.length)
    throw new InputError('A dialect gives two custom fields one number. Give each its own under "tags".');
  // When a custom field moves, the firm may use its old number for something else. That other field is mapped to a
  // number that the move made free, so the mapping stays one to one.
  const gained = [...ours.keys()].filter((their) => !CUSTOM_FIELDS.some(({ tag }) => tag === their));
  for (const freed of [...ours.values()].filter((our) => !ours.has(our))) ours.set(freed, gained.shift() ?? freed);
  if (!spec)
    return {
      dialect: new Dialect(sessionVersion, { ours }),
      warnings: [],
    };

  const fields = spec.fields.map((field) => ({
    ...field,
    tag: CUSTOM_FIELDS.find(({ name }) => name === field.name)?.tag ?? ours.get(field.tag) ?? field.tag,
  }));
  const missing = CUSTOM_FIELDS.filter(
    ({ tag, name }) => !fields.some((field) => field.tag === tag || field.name === name),
  );
  const withOurs = (added: readonly Addition[]): Dictionary =>
    new Dictionary(withAdditions({ ...spec, fields }, added), "this session's dictionary");
  // The firm uses any field listed under "tags", so reports echo it even if the dictionary omits it.
  const named = missing.filter(({ name }) => given.get(name) !== undefined);
  const dialect = new Dialect(sessionVersion, { ours, inbound: withOurs(missing), outbound: withOurs(named) });
  const warnings = named.map(
    ({ name, tag }) => `It has no ${name}(${dialect.theirTag(tag)}), which "tags" names and reports echo.`,
  );
  if (version !== undefined && !sessionVersion.name.includes(version))
    warnings.unshift(`It is for FIX ${version}, and the session speaks ${sessionVersion.name.replace('.', ' ')}.`);
  return { dialect, warnings };
}

function readSpec(
  file: string,
  text: string,
  sessionVersion: FixVersion,
): { spec: DictionarySpec; version: string | undefined } {
  const kind = fileKindOf(text);
  if (kind === 'orchestra' || kind === 'quickFixSettings')
    throw new InputError(
      `${file}: is ${nameOfKind(kind)}. A dialect needs ${nameOfKind('quickFixDictionary')}. ${ADVICE[kind]}`,
    );
  if (!/<fix\b[^]*<\/fix\s*>/.test(text)) throw new InputError(`${file}: is not a whole QuickFIX XML dictionary.`);
  try {
    const root = parseXml(text);
    const spec = sessionVersion === FIX50SP2 ? withTransport(specOf(root)) : specOf(root);
    if (!spec.messages.some(({ msgType }) => msgType === MsgType.Logon))
      throw new Error(
        root.attributes.major === '5' ? 'it is for FIX 5.0, so set "version: FIX.5.0SP2"' : 'it has no Logon',
      );
    if (spec.header.length === 0 || spec.trailer.length === 0) throw new Error('it has no header or no trailer');
    const { major, minor } = root.attributes;
    return { spec, version: major && minor && `${major}.${minor}` };
  } catch (error) {
    throw new InputError(`${file}: cannot be read as a QuickFIX XML dictionary: ${(error as Error).message}.`);
  }
}

/** A FIX 5.0 dictionary usually leaves the header and the session messages to a FIXT.1.1 dictionary. This adds them. */
function withTransport(spec: DictionarySpec): DictionarySpec {
  if (spec.messages.some(({ msgType }) => msgType === MsgType.Logon)) return spec;
  const transport = transportOf(builtInSpec(FIX50SP2.name));
  return {
    ...transport,
    fields: [...spec.fields, ...transport.fields],
    components: { ...transport.components, ...spec.components },
    messages: [...transport.messages, ...spec.messages],
  };
}

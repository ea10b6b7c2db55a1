import { suggest } from '../../common/suggest.js';
import { toWire } from '../../common/text.js';
import { ENVELOPE_TAGS, maskSecrets, splitPairs, type Pair } from '../../fix/codec/pairs.js';
import type { Dictionary } from '../../fix/dictionary/dictionary.js';
import { formatOf, TEXT } from '../../fix/dictionary/formats.js';
import { Tag } from '../../fix/tags.js';
import { ExchangeNames, tagCalled } from '../../gateway/exchange/names.js';
import { literal, type Field } from './script.js';
import type { SourceFragment } from './source-fragment.js';
import { readMatcher, readNamedValue, readTemplate, writeText } from './values.js';

type Purpose = 'send' | 'expect';

/** Tags whose values differ from run to run. They are left out of pasted and generated expectations. */
export const VOLATILE_TAGS: readonly number[] = [
  Tag.OrderID,
  Tag.ExecID,
  Tag.ExecRefID,
  Tag.SecondaryExecID,
  Tag.TransactTime,
  Tag.OrigSendingTime,
  Tag.ExpireTime,
];

export function volatileTagsIn(dictionary: Dictionary): readonly number[] {
  return dictionary instanceof ExchangeNames ? [...VOLATILE_TAGS, ...dictionary.volatileTags] : VOLATILE_TAGS;
}

// eslint-disable-next-line no-control-regex -- SOH is a delimiter
const WHOLE_MESSAGE = /(?<!\d)8=FIX[\w.]*(\x01|\^A| \| |\||<SOH>|\\x01)9=\d+\1.*\1(?:10=\d{3})\1?/;
const LOG_TIME = /^\s*\d{8}-\d\d:\d\d:\d\d[.\d]*\s*:?\s*/;
/** A field of a typed line ends at a delimiter that is neither escaped nor inside a pattern. */
const TYPED_FIELD =
  // eslint-disable-next-line no-control-regex -- SOH is a delimiter
  /\^A|(?:[^|=\x01]*=\s*<\s*[mM][aA][tT][cC][hH]\b.*?>\s*(?=\||\x01|\^A|$)|(?:\\.|(?!\^A)[^|\x01])+)/g;

/**
 * Parses the fields of a `>` or `<` statement, including its continuation lines. Adds each `<save>` name to `saved`.
 */
export function readFields(
  dictionary: Dictionary,
  fragments: readonly SourceFragment[],
  purpose: Purpose,
  saved: Set<string>,
): Field[] {
  const readTyped = (fragment: SourceFragment): Field[] =>
    [...fragment.text.matchAll(TYPED_FIELD)]
      .map((match) => fragment.slice(match.index, match.index + match[0].length).trim())
      .filter(({ text }) => text !== '' && text !== '^A')
      .map((field) => readField(dictionary, field, purpose, saved));
  const fields = fragments.flatMap((fragment) => {
    const whole = WHOLE_MESSAGE.exec(fragment.text);
    if (!whole)
      return readTyped(withoutComment(dictionary, fragment).slice(LOG_TIME.exec(fragment.text)?.[0].length ?? 0));
    // A pasted message may have log text around it, which is ignored. Fields typed before or after the message are
    // kept.
    const [before, after] = [fragment.slice(0, whole.index), fragment.slice(whole.index + whole[0].length)];
    return [
      ...(/^\s*\w+\s*=.*\|\s*$/.test(before.text) ? readTyped(before) : []),
      ...readPasted(dictionary, whole[0], whole[1] ?? '|', purpose),
      ...(after.text.includes('=') ? readTyped(after) : []),
    ];
  });
  for (const { value } of fields) if (value.kind === 'save') saved.add(value.name);
  return fields;
}

/** Removes a trailing `#` comment. In a free-text field, such as `58=order # 2`, the `#` is part of the value. */
function withoutComment(dictionary: Dictionary, fragment: SourceFragment): SourceFragment {
  for (const { 0: field, index } of fragment.text.matchAll(TYPED_FIELD)) {
    const hash = /(?:^|\s)#/.exec(field)?.index;
    if (hash === undefined) continue;
    const [key = '', value = ''] = field
      .slice(0, hash)
      .split(/=(.*)/s)
      .map((part) => part.trim());
    const spec = dictionary.field(dictionary.tagNamed(key) ?? Number(key));
    const isAnyText = !spec?.values && formatOf(spec?.type ?? 'STRING') === TEXT;
    const isPattern = /^<\s*match\b/i.test(value) && />\s*$/.test(field);
    if (key === '' || (!isPattern && (!isAnyText || /^<.*>$/.test(value)))) return fragment.slice(0, index + hash);
  }
  return fragment;
}

/** Parses a message pasted from a log. Values are literal, and fields such as MsgSeqNum and SendingTime are dropped. */
function readPasted(dictionary: Dictionary, text: string, delimiter: string, purpose: Purpose): Field[] {
  const stale = [...ENVELOPE_TAGS, ...(purpose === 'expect' ? volatileTagsIn(dictionary) : [])];
  return splitPairs(dictionary, toWire(text), delimiter)
    .filter(([tag]) => !stale.includes(tag))
    .map(([tag, value]) => ({ ...literal(tag, value), written: [String(tag), writeText(value)] }));
}

function readField(
  dictionary: Dictionary,
  fragment: SourceFragment,
  purpose: Purpose,
  saved: ReadonlySet<string>,
): Field {
  const equals = fragment.text.indexOf('=');
  if (equals < 1)
    throw fragment.error(
      `"${fragment.text}" is not a field. Write tag=value, such as 55=XYZ or Symbol=XYZ. A | in a value is written \\|.`,
    );
  const key = fragment.slice(0, equals).trim();
  const text = fragment.slice(equals + 1).trim();
  const tagIsNamed = !/^-?\d+$/.test(key.text);
  const tag = tagIsNamed ? tagCalled(dictionary, key.text) : Number(key.text);
  if (tag === undefined)
    throw key.error(
      `"${key.text}" is not a ${dictionary instanceof ExchangeNames ? `field in ${dictionary.name}` : 'FIX field'}. ${suggest(key.text, dictionary.fieldNames)}`,
    );
  const written = [key.text, text.text] as const;

  const matcher = readMatcher(text);
  if (matcher) {
    const sendable = matcher.kind === 'absent' || matcher.kind === 'time';
    if (purpose === 'send' && !sendable) throw text.error(`${text.text} cannot be sent. It belongs on a "<" line.`);
    if (purpose === 'expect' && matcher.kind === 'time' && matcher.clock === 'now')
      throw text.error('<now> never matches exactly. Use <any> or <market>.');
    return { tag, value: matcher, written };
  }
  if (purpose === 'expect' && text.text === '')
    throw key.error(`${dictionary.label(tag)} has no value. Write <any> or <absent>.`);
  const named = readNamedValue(dictionary, tag, text, tagIsNamed);
  return { tag, value: { kind: 'text', template: named === undefined ? readTemplate(text, saved) : [named] }, written };
}

/** Formats a message as the fields of a `>` or `<` line, with passwords masked. */
export function writeFields(pairs: readonly Pair[], leftOut: readonly number[]): string {
  return maskSecrets(pairs)
    .filter(([tag]) => !ENVELOPE_TAGS.includes(tag) && !leftOut.includes(tag))
    .map(([tag, value]) => `${tag}=${writeText(value)}`)
    .join('|');
}

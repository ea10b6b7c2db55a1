// Users often give one kind of FIX configuration file where another is wanted. A refusal that names the file's kind
// is clearer than a parser's complaint about its first line.

const NAMES = {
  quickFixSettings: 'a QuickFIX settings file (.cfg)',
  orchestra: 'a FIX Orchestra file',
  quickFixDictionary: 'a QuickFIX XML dictionary',
} as const;

export type FileKind = keyof typeof NAMES;

/** Only the start of a file is looked at, so a caller need not read more than this many characters. */
export const KIND_SAMPLE_LENGTH = 65_536;

const SETTINGS_SECTION = /^[ \t]*\[(?:DEFAULT|SESSION)\][ \t]*\r?$/im;
const SETTINGS_LINE = /^[ \t]*[A-Za-z][\w.]*[ \t]*=/m;
const XML_PROLOG = /<!--[^]*?(?:-->|$)|<[?!][^>]*>?/g;
const ROOT_ELEMENT = /^\s*<(?:[\w.-]+:)?([\w.-]+)([^>]*)/;
const ORCHESTRA_NAMESPACE = /fixprotocol\.io\/\d+\/(?:orchestra|fixrepository)/;

/** Recognises a file from its text. Returns undefined for any other kind of file. */
export function fileKindOf(text: string): FileKind | undefined {
  const sample = text.slice(0, KIND_SAMPLE_LENGTH).replace(/^\uFEFF+/, '');
  const [, root, attributes = ''] = ROOT_ELEMENT.exec(sample.replace(XML_PROLOG, '')) ?? [];
  if (root === 'fix') return 'quickFixDictionary';
  if (root === 'repository' || ORCHESTRA_NAMESPACE.test(attributes)) return 'orchestra';
  return SETTINGS_SECTION.test(sample) && SETTINGS_LINE.test(sample) ? 'quickFixSettings' : undefined;
}

/** A phrase that completes "The file is …", such as "a FIX Orchestra file". */
export function nameOfKind(kind: FileKind): string {
  return NAMES[kind];
}

import { createRequire } from 'node:module';

export interface XmlElement {
  readonly name: string;
  readonly attributes: Readonly<Partial<Record<string, string>>>;
  readonly children: XmlElement[];
  readonly line: number;
}

/** The part of the `sax` package that is used here. The package has no types of its own. */
interface SaxParser {
  /** Counted from 0. */
  readonly line: number;
  onopentag: (tag: Pick<XmlElement, 'name' | 'attributes'>) => void;
  onclosetag: () => void;
  onerror: (error: Error) => void;
  resume(): SaxParser;
  write(text: string): SaxParser;
  close(): SaxParser;
}

const MAX_DEPTH = 100;

/** Parses the elements of an XML document, without their text. Throws an Error that gives the line of a fault. */
export function parseXml(text: string): XmlElement {
  const sax = createRequire(import.meta.url)('sax') as { parser(isStrict: boolean): SaxParser };
  const parser = sax.parser(true);
  const roots: XmlElement[] = [];
  const open: XmlElement[] = [];
  const fail = (cause: string): never => {
    throw new Error(`line ${parser.line + 1}: ${cause}`);
  };
  parser.onopentag = ({ name, attributes }) => {
    if (open.length === MAX_DEPTH) fail(`elements are nested over ${MAX_DEPTH} deep`);
    const element = { name, attributes, children: [], line: parser.line + 1 };
    (open.at(-1)?.children ?? roots).push(element);
    open.push(element);
  };
  parser.onclosetag = () => open.pop();
  parser.onerror = ({ message }) => {
    // QuickFIX C++ reads a bare ampersand, as in "S&P", as itself.
    if (/entity/.test(message)) parser.resume();
    else fail(message.split('\n')[0] ?? '');
  };
  parser.write(text).close();
  return roots[0] ?? fail('there is no XML element');
}

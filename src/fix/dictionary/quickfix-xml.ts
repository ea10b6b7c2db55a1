import { readFileSync } from 'node:fs';
import type { DictionarySpec, FieldSpec, Member, MessageSpec } from './spec.js';
import { parseXml, type XmlElement } from './xml.js';

/** Components can multiply a short file into a huge message. The largest in FIX 5.0 SP2 has about 5,000 fields. */
const MAX_FIELDS_IN_MESSAGE = 100_000;

export function readQuickFixXml(file: string): DictionarySpec {
  return specOf(parseXml(readFileSync(file, 'utf8')));
}

/** Reads the root element of a QuickFIX XML dictionary. Throws an Error that gives the line of a fault. */
export function specOf(root: XmlElement): DictionarySpec {
  const section = (name: string): XmlElement[] => root.children.find((each) => each.name === name)?.children ?? [];
  const fields = new Map<string, FieldSpec>();
  for (const element of named(section('fields'), 'field')) {
    const field = fieldOf(element);
    if ((fields.get(field.name) ?? field).tag !== field.tag) fail(element, `two fields are named ${field.name}`);
    fields.set(field.name, field);
  }
  const reader = new MemberReader(fields, named(section('components'), 'component'));
  const [header, trailer] = [reader.membersOf(section('header')), reader.membersOf(section('trailer'))];
  // As in QuickFIX, a message is known by its MsgType alone, and two definitions of one MsgType add up.
  const messages = new Map<string, MessageSpec>();
  for (const element of named(section('messages'), 'message')) {
    const [msgType, name] = [attribute(element, 'msgtype'), attribute(element, 'name')];
    const body = element.children.filter((each) => !/^Standard(Header|Trailer)$/.test(each.attributes.name ?? ''));
    const members = [...(messages.get(msgType)?.members ?? []), ...reader.membersOf(body)];
    if (reader.sizeOf(members) > MAX_FIELDS_IN_MESSAGE)
      fail(element, `${name} has over ${MAX_FIELDS_IN_MESSAGE} fields`);
    messages.set(msgType, { msgType, name, category: element.attributes.msgcat ?? 'app', members });
  }
  const components = Object.fromEntries(reader.components);
  return { fields: [...fields.values()], header, trailer, messages: [...messages.values()], components };
}

/** Reads the members of messages, and each component that they use. It checks that every name is defined. */
class MemberReader {
  readonly components = new Map<string, Member[]>();
  private readonly sizes = new Map<string, number>();
  private readonly definitions: ReadonlyMap<string, XmlElement>;
  private readonly begun = new Set<string>();

  constructor(
    private readonly fields: ReadonlyMap<string, FieldSpec>,
    definitions: readonly XmlElement[],
  ) {
    this.definitions = new Map(definitions.map((each) => [attribute(each, 'name'), each]));
  }

  membersOf(elements: readonly XmlElement[]): Member[] {
    return elements.flatMap((element): Member | [] => {
      const kind = element.name;
      if (kind !== 'field' && kind !== 'group' && kind !== 'component') return [];
      const name = attribute(element, 'name');
      const required = element.attributes.required?.toUpperCase() === 'Y';
      if (kind === 'component') this.readComponent(element, name);
      else if (!this.fields.has(name)) fail(element, `the field ${name} is not defined in <fields>`);
      return kind === 'group'
        ? { kind, name, required, members: this.membersOf(element.children) }
        : { kind, name, required };
    });
  }

  /** The number of fields, with components and groups expanded. */
  sizeOf(members: readonly Member[]): number {
    let size = 0;
    for (const member of members) {
      if (member.kind === 'component') size += this.sizes.get(member.name) ?? 0;
      else size += 1 + (member.kind === 'group' ? this.sizeOf(member.members) : 0);
    }
    return size;
  }

  private readComponent(use: XmlElement, name: string): void {
    if (this.components.has(name)) return;
    if (this.begun.has(name)) fail(use, `the component ${name} contains itself`);
    this.begun.add(name);
    const definition = this.definitions.get(name) ?? fail(use, `the component ${name} is not defined in <components>`);
    const members = this.membersOf(definition.children);
    this.components.set(name, members);
    this.sizes.set(name, this.sizeOf(members));
  }
}

function fieldOf(element: XmlElement): FieldSpec {
  const [name, number] = [attribute(element, 'name'), attribute(element, 'number').trim()];
  if (!/^\d{1,9}$/.test(number)) fail(element, `the number of ${name} is not a tag number`);
  const field = { tag: Number(number), name, type: element.attributes.type ?? 'STRING' };
  const values = named(element.children, 'value').map((each): [string, string] => {
    const value = attribute(each, 'enum');
    return [value, each.attributes.description ?? value];
  });
  // QuickFIX/J's allowOtherValues makes the listed values mere examples.
  const isOpen = values.length === 0 || element.attributes.allowOtherValues === 'true';
  return isOpen ? field : { ...field, values: Object.fromEntries(values) };
}

function named(elements: readonly XmlElement[], name: string): XmlElement[] {
  return elements.filter((each) => each.name === name);
}

function attribute(element: XmlElement, name: string): string {
  return element.attributes[name] ?? fail(element, `a <${element.name}> has no "${name}" attribute`);
}

function fail({ line }: XmlElement, cause: string): never {
  throw new Error(`line ${line}: ${cause}`);
}

/** QuickFIX/J refuses a message with no fields. XMLnonFIX has none in its body, so the export repeats its payload's. */
const XML_PAYLOAD = ['XmlDataLen', 'XmlData'].map((name): Member => ({ kind: 'field', name, required: false }));

/** `version` is written as in `FIX.4.4`, `FIX.5.0SP2` or `FIXT.1.1`. `origin` goes into a comment at the top. */
export function writeQuickFixXml(
  spec: DictionarySpec,
  version = 'FIX.4.4',
  origin = `${version.replace('.', ' ')} as jspurefix ships it, with the venue's corrections and additions.`,
): string {
  const [type = '', major = '', minor = '', servicepack = '0'] = version.split(/\.|SP/);
  const components = Object.entries(spec.components).flatMap(([name, members]) =>
    element('component', { name }, members.flatMap(memberXml)),
  );
  const messages = spec.messages.flatMap(({ name, msgType, category, members }) =>
    element(
      'message',
      { name, msgtype: msgType, msgcat: category },
      (members.length > 0 ? members : XML_PAYLOAD).flatMap(memberXml),
    ),
  );
  const root = element('fix', { type, major, minor, servicepack }, [
    ...element('header', {}, spec.header.flatMap(memberXml)),
    ...element('messages', {}, messages),
    ...element('trailer', {}, spec.trailer.flatMap(memberXml)),
    ...element('components', {}, components),
    ...element('fields', {}, spec.fields.flatMap(fieldXml)),
  ]);
  // An XML comment cannot hold two hyphens in a row.
  return `<!-- Generated: ${origin.replace(/-+/g, '-').replace(/\p{Cc}/gu, ' ')} -->\n${root.join('\n')}\n`;
}

function memberXml(member: Member): string[] {
  const children = member.kind === 'group' ? member.members.flatMap(memberXml) : [];
  return element(member.kind, { name: member.name, required: member.required ? 'Y' : 'N' }, children);
}

function fieldXml({ tag, name, type, values = {} }: FieldSpec): string[] {
  const children = Object.entries(values).flatMap(([key, description]) => element('value', { enum: key, description }));
  // QuickFIX/J does not know the type XMLDATA.
  return element('field', { number: String(tag), name, type: type === 'XMLDATA' ? 'DATA' : type }, children);
}

function element(name: string, attributes: Record<string, string>, children: string[] = []): string[] {
  const escape = (text: string): string => text.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);
  const opening = [name, ...Object.entries(attributes).map(([key, value]) => `${key}="${escape(value)}"`)].join(' ');
  if (children.length === 0) return [`<${opening}/>`];
  return [`<${opening}>`, ...children.map((line) => ` ${line}`), `</${name}>`];
}

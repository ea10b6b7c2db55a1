import { distance } from 'fastest-levenshtein';
import { suggest } from '../../common/suggest.js';
import { textOf, Time, type Draft, type Value } from '../../fix/dialect/draft.js';
import { Shape } from '../../fix/dialect/shape.js';
import { builtInDictionary } from '../../fix/dictionary/built-in.js';
import type { Member, MessageSpec } from '../../fix/dictionary/spec.js';
import { SESSION_MSG_TYPES, Tag } from '../../fix/tags.js';
import type { ReplyEvent } from './events.js';
import {
  ABSENT,
  areFixed,
  fixed,
  fixedValue,
  readCondition,
  readTemplate,
  type Condition,
  type Template,
  type Vocabulary,
} from './expressions.js';
import type { Field, FieldTable } from './field-table.js';
import type { Cases, ReplyFieldEntry } from './file-schema.js';
import {
  mergedEntries,
  msgTypeNamed,
  type Listed,
  type MessageSource,
  listable,
  groupFields,
} from './message-source.js';
import type { Mistakes, Place } from './mistakes.js';
import type { Reasons } from './reasons.js';
import { type ReplyScope, ownField } from './reply-terms.js';

/** One field of a message, or one repeating group. */
export interface Part {
  readonly isHeader: boolean;
  readonly tag: number;
  readonly read: Template<ReplyScope>['read'];
  /** For a group, adds its count and its entries. */
  readonly addGroup: ((scope: ReplyScope, out: Draft) => void) | undefined;
}

export function addPart({ tag, read, addGroup }: Part, scope: ReplyScope, out: Draft): void {
  if (addGroup) addGroup(scope, out);
  else out.add(tag, read(scope));
}

/** How one of an exchange's messages is written for one event. */
export interface Plan {
  readonly applies: Condition<ReplyScope>;
  readonly unless: readonly Condition<ReplyScope>[];
  readonly parts: readonly Part[];
}

interface ReplyField {
  readonly field: Field;
  readonly isRequired: boolean;
  /** Undefined if the field has the venue's own value. */
  readonly cases: Cases | undefined;
  readonly group: readonly ReplyField[] | undefined;
  /** The place of `cases`. */
  readonly place: Place;
}

/** One message that an exchange sends: its fields, and where each value comes from. */
export class ReplyForm {
  readonly msgType: string;
  /** The MsgType of the venue's message that this one is sent for. */
  readonly ownType: string | undefined;
  readonly spec: MessageSpec;
  readonly header: readonly ReplyField[];
  readonly body: readonly ReplyField[];
  private readonly isSession: boolean;

  constructor(
    private readonly source: MessageSource<'replies'>,
    header: readonly Listed<ReplyFieldEntry>[],
    private readonly table: FieldTable,
    private readonly reasons: Reasons,
    private readonly vocabularyFor: (event?: { is: ReplyEvent | undefined }) => Vocabulary<ReplyScope>,
    private readonly mistakes: Mistakes,
  ) {
    const { name, msgType, chain, place } = source;
    const own = chain.at(-1)?.entry.for;
    this.msgType = msgType;
    this.isSession = SESSION_MSG_TYPES.includes(msgType);
    this.ownType =
      own === undefined && builtInDictionary().layout(msgType)
        ? msgType
        : mistakes.at([...place, 'for'], () => msgTypeNamed(own ?? name, 'Name the venue\'s message as "for".'));
    const all: ReplyField[] = [];
    this.header = this.fields(this.isSession ? [] : header, all);
    this.body = this.fields(mergedEntries(source, 'fields'), all);
    const category = this.isSession ? 'admin' : 'app';
    this.spec = { name, msgType, category, header: this.header.map(memberOf), members: this.body.map(memberOf) };
    // This finds the mistakes in every condition and value, whichever event they are for.
    this.planFor();
  }

  get hasCondition(): boolean {
    return this.source.entry.when !== undefined;
  }

  planFor(event?: { is: ReplyEvent | undefined }): Plan {
    const { mistakes, source } = this;
    const vocabulary = this.vocabularyFor(event);
    const { when, unless = [] } = source.entry;
    const condition = (written: string | undefined, place: Place): Condition<ReplyScope> =>
      mistakes.at(place, () => readCondition(written, vocabulary)) ?? fixed(false);
    const partsOf = (fields: readonly ReplyField[], isHeader: boolean): Part[] =>
      fields.flatMap((each) => this.part(each, vocabulary, event?.is, isHeader) ?? []);
    return {
      applies: condition(when, source.placeOf('when')),
      unless: unless.map((each, index) => condition(each, [...source.placeOf('unless'), index])).filter(mayHold),
      parts: [...partsOf(this.header, true), ...partsOf(this.body, false)],
    };
  }

  private fields(entries: readonly Listed<ReplyFieldEntry>[], all: ReplyField[]): ReplyField[] {
    return entries.flatMap(({ name, said, place }) => {
      const field = this.mistakes.at(place, () => listable(this.table.named(name), all));
      if (!field) return [];
      const isPresence = said === 'required' || said === 'optional';
      const given = typeof said === 'string' || Array.isArray(said) ? { value: isPresence ? undefined : said } : said;
      const isRequired = said === 'required' || ('required' in given && given.required === true);
      const inner = 'group' in given ? given.group : undefined;
      const group = inner && this.fields(groupFields(inner, [...place, 'group'], this.mistakes), all);
      if (given.value === undefined && !field.isVenuesOwn && !this.reasons.tags.has(field.tag))
        this.mistakes.add(place, 'is not a field that the venue has a value for. Give it a value, or write "echo".');
      const listed = {
        field,
        isRequired,
        cases: given.value,
        group,
        place: given === said ? [...place, 'value'] : place,
      };
      all.push(listed);
      return listed;
    });
  }

  private part(
    listed: ReplyField,
    vocabulary: Vocabulary<ReplyScope>,
    event: ReplyEvent | undefined,
    isHeader: boolean,
  ): Part | undefined {
    const { field, group, cases } = listed;
    const { tag } = field;
    const value = fitted(listed, this.template(listed, vocabulary, event));
    if (value.isFixed && fixedValue(value) === undefined) return undefined;
    const { read } = value;
    if (!group || cases === undefined) return { isHeader, tag, read, addGroup: group && this.groupCopier(listed) };
    const members = group.flatMap((each) => this.part(each, vocabulary, event, false) ?? []);
    const addGroup: Part['addGroup'] = (scope, out) => {
      const count = read(scope);
      if (count === undefined) return;
      const { length } = out.add(tag, count);
      for (const member of members) addPart(member, scope, out);
      // An entry without its first field cannot be read, so the group is left out.
      if (out.length === length || out.tagAt(length) !== group[0]?.field.tag) out.length = length - 1;
    };
    return { isHeader, tag, read, addGroup };
  }

  /** Copies one of the venue's own groups, with the fields that the file lists, in the file's order. */
  private groupCopier({ field: { tag }, group = [] }: ReplyField): Part['addGroup'] {
    const shape = new Shape([builtInDictionary().layout(this.ownType ?? '')]);
    const tags = group.map(({ field }) => field.tag);
    return (scope, out) => {
      if (scope.field(tag) === undefined) return;
      const { draft } = scope;
      const start = draft.indexOf(tag);
      const entries: Map<number, Value>[] = [];
      for (let index = start + 1, end = shape.endOf(draft, start); index < end; index++) {
        if (draft.tagAt(index) === draft.tagAt(start + 1)) entries.push(new Map());
        entries.at(-1)?.set(draft.tagAt(index), draft.valueAt(index));
      }
      if (!entries.every((entry) => entry.has(tags[0] ?? 0))) return;
      out.add(tag, entries.length);
      for (const entry of entries) for (const member of tags) out.add(member, entry.get(member));
    };
  }

  private template(listed: ReplyField, vocabulary: Vocabulary<ReplyScope>, event?: ReplyEvent): Template<ReplyScope> {
    const { field, cases, place } = listed;
    const { tag, name, values } = field;
    const { reasons, mistakes } = this;
    if (cases === undefined) {
      if (this.isSession || !reasons.tags.has(tag)) return ownField(tag);
      if (!reasons.mayApplyTo(event)) return fixed(undefined);
      return { read: (scope) => reasons.valueOf(tag, scope), isFixed: false };
    }
    const choices = [cases].flat().flatMap((each, index) => {
      const { when, value } = typeof each === 'string' ? { when: undefined, value: each } : each;
      const at = Array.isArray(cases) ? [...place, index] : place;
      const keyword = value === 'echo' || values?.has(value) ? undefined : keywordNear(value);
      if (keyword) mistakes.add(at, `would send the text "${value}". ${adviceOn(keyword, value)}`);
      else if (values && !['echo', ABSENT].includes(value) && !value.includes('$') && !values.has(value))
        mistakes.add(at, `gives ${name} the value "${value}". ${suggest(value, [...values.keys()])}`);
      const read = (): Choice => ({
        when: readCondition(when, vocabulary),
        value: readTemplate(value === 'echo' ? `$order.${name}` : value, vocabulary),
        isFinal: value === ABSENT,
      });
      return mistakes.at(at, read) ?? [];
    });
    return firstOf(choices.filter(({ when }) => mayHold(when)));
  }
}

interface Choice {
  readonly when: Condition<ReplyScope>;
  readonly value: Template<ReplyScope>;
  /** Whether the choice says to leave the field out, and does not merely have no value. */
  readonly isFinal: boolean;
}

/** The keyword that a value is a mistyped form of. A value in capitals is taken to be a code. */
function keywordNear(value: string): string | undefined {
  if (!/^[A-Za-z]?[a-z]+$/.test(value)) return undefined;
  const typed = value.toLowerCase();
  // Two slips turn a word as short as "echo" into many others, so only a swap of letters counts as well.
  if (distance(typed, 'echo') <= 1 || ['ceho', 'ehco', 'ecoh'].includes(typed)) return 'echo';
  return ['required', 'optional'].find((keyword) => distance(typed, keyword) <= 2);
}

function adviceOn(keyword: string, value: string): string {
  const fix =
    keyword === value ? `"${keyword}" works only by itself, after the field's name.` : `Did you mean "${keyword}"?`;
  return `${fix} If the text is right, add it to the field's "values".`;
}

function mayHold(condition: Condition<ReplyScope>): boolean {
  return !condition.isFixed || fixedValue(condition);
}

/** The value of the first choice whose condition holds, and which has a value. */
function firstOf([first, ...others]: readonly Choice[]): Template<ReplyScope> {
  if (!first) return fixed(undefined);
  const { when, value, isFinal } = first;
  if (when.isFixed && (isFinal || others.length === 0)) return value;
  if (when.isFixed && value.isFixed && fixedValue(value) !== undefined) return value;
  const rest = firstOf(others);
  const [holds, own, next] = [when.read, value.read, rest.read];
  return {
    read: (scope) => (holds(scope) ? (own(scope) ?? (isFinal ? undefined : next(scope))) : next(scope)),
    isFixed: areFixed([when, value, rest]),
  };
}

/** Gives a time its decimals, cuts a Text to its length, and leaves out an optional value that is not listed. */
function fitted({ field, isRequired }: ReplyField, template: Template<ReplyScope>): Template<ReplyScope> {
  const { values, entry, tag, spec } = field;
  const { read, isFixed } = template;
  const { decimals, maxLength } = entry;
  let fit: ((value: Value, scope: ReplyScope) => Value | undefined) | undefined;
  if (decimals !== undefined) fit = (value) => (value instanceof Time ? new Time(value.ms, decimals) : value);
  else if (tag === Tag.Text && maxLength)
    fit = (value, { names }) => textOf(value, names).slice(0, maxLength).trimEnd();
  else if (values && !isRequired) {
    const isList = spec.type.startsWith('MULTIPLE');
    const isListed = (text: string): boolean =>
      values.has(text) || (isList && text.split(' ').every((each) => values.has(each)));
    fit = (value, { names }) => (isListed(textOf(value, names)) ? value : undefined);
  }
  if (!fit) return template;
  return {
    read: (scope) => {
      const value = read(scope);
      return value === undefined ? undefined : fit(value, scope);
    },
    isFixed,
  };
}

function memberOf({ field: { name }, isRequired: required, group }: ReplyField): Member {
  return group ? { kind: 'group', name, required, members: group.map(memberOf) } : { kind: 'field', name, required };
}

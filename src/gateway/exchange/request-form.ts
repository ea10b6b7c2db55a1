import { suggest } from '../../common/suggest.js';
import { builtInDictionary } from '../../fix/dictionary/built-in.js';
import type { Member, MessageSpec } from '../../fix/dictionary/spec.js';
import { MsgType, SESSION_MSG_TYPES, Tag } from '../../fix/tags.js';
import {
  ABSENT,
  readAssignments,
  readCondition,
  readTemplate,
  textIn,
  type Condition,
  type Vocabulary,
} from './expressions.js';
import { kindOf, type Field, type FieldTable } from './field-table.js';
import type { RequestFieldEntry, RuleEntry, ValueEntry } from './file-schema.js';
import { readMeanings, type Meaning } from './meanings.js';
import { mergedEntries, type Listed, type MessageSource, listable, groupFields } from './message-source.js';
import { Mistake, type Mistakes, type Place } from './mistakes.js';
import { PER_REQUEST, requestVocabulary, splitName, type RequestScope } from './request-terms.js';
import type { SessionDefaults } from './session-defaults.js';
import type { TermUses } from './term-uses.js';

type Read = (scope: RequestScope) => string | undefined;

/** Why a request is rejected: because the exchange would reject it, or because the venue does not emulate it. */
export interface Refusal {
  readonly kind: 'reject' | 'unsupported';
  readonly why: string;
}

/** What a field, or one of its values, says. Without `meanings`, it says the same to the venue. */
export interface Reading {
  readonly meanings: readonly Meaning[] | undefined;
  readonly refusal: Refusal | undefined;
}

export interface RequestField extends Reading {
  readonly field: Field;
  readonly isRequired: boolean;
  /** The NumInGroup tag of the repeating group that holds the field. */
  readonly group: number | undefined;
  /** Whether the field is kept with the order, so that reports can echo it. */
  readonly isKept: boolean;
  readonly isList: boolean;
  readonly readings: ReadonlyMap<string, Reading> | undefined;
  readonly default: Read | undefined;
}

export interface RequestRule extends Reading {
  readonly name: string;
  readonly when: Condition<RequestScope>;
  /** Each changes a field of the request, by its tag, or one of the session's defaults, by its name. */
  readonly sets: readonly { readonly target: number | string; readonly read: Read }[];
  readonly blames: number | undefined;
  readonly disconnect: string | undefined;
  readonly spare: Condition<RequestScope> | undefined;
}

/** The groups whose entries describe legs or orders of their own, and not the order that reports echo. */
const OWN_ENTRIES: readonly number[] = [Tag.NoLegs, Tag.NoSides];

/** One message that an exchange's clients may send: its fields, and what they mean. */
export class RequestForm {
  readonly msgType: string;
  readonly spec: MessageSpec;
  readonly fields = new Map<number, RequestField>();
  readonly rules: readonly RequestRule[];
  /** The fields that are taken from the order: always, or if the request omits them. */
  readonly keeps: readonly number[];
  readonly inherits: readonly number[];
  readonly withDefaults: readonly RequestField[];
  private readonly vocabulary: Vocabulary<RequestScope>;
  /** For this request's own rules and defaults. A field's meaning serves every request that has the field. */
  private readonly ruleVocabulary: Vocabulary<RequestScope>;

  constructor(
    source: MessageSource<'requests'>,
    header: readonly Listed<RequestFieldEntry>[],
    private readonly table: FieldTable,
    private readonly defaults: SessionDefaults,
    uses: TermUses,
    private readonly mistakes: Mistakes,
  ) {
    const { name, msgType, entry } = source;
    const isSession = SESSION_MSG_TYPES.includes(msgType);
    this.msgType = msgType;
    const vocabulary = requestVocabulary(table, defaults, (tag) => this.fields.get(tag)?.isKept === true);
    this.vocabulary = uses.watch('request', vocabulary);
    const listed: Declared[] = [];
    const inHeader = this.members(header, undefined, listed);
    this.spec = {
      name,
      msgType,
      category: isSession ? 'admin' : 'app',
      header: isSession ? inHeader.map((each) => ({ ...each, required: false })) : inHeader,
      members: this.members(mergedEntries(source, 'fields'), undefined, listed),
    };
    const namesOrder =
      msgType === MsgType.OrderStatusRequest || listed.some(({ field }) => field.tag === Tag.OrigClOrdID);
    this.ruleVocabulary = namesOrder ? this.vocabulary : uses.watch('requestWithoutOrder', vocabulary);
    this.keeps = this.fromOrder(entry.keeps, source.placeOf('keeps'), listed);
    this.inherits = this.fromOrder(entry.inherits, source.placeOf('inherits'), listed);
    // A term is read in one of two ways, so every field must be known before any meaning is read.
    for (const each of listed) this.fields.set(each.field.tag, bare(each));
    for (const each of listed) this.fields.set(each.field.tag, this.withMeanings(each));
    this.withDefaults = [...this.fields.values()].filter((each) => each.default);
    this.rules = mergedEntries<'rules', RuleEntry>(source, 'rules').map(({ name: ruleName, said, place }) =>
      this.rule(ruleName, said, place),
    );
    if (!isSession && !builtInDictionary().layout(msgType) && !this.rules.some(givesMsgType))
      mistakes.add(
        source.place,
        'is not a FIX 4.4 message. Add a rule that says which it means, as in "means: MsgType=q".',
      );
  }

  private members(entries: readonly Listed<RequestFieldEntry>[], group: number | undefined, all: Declared[]): Member[] {
    return entries.flatMap(({ name, said, place }): Member | [] => {
      const field = this.mistakes.at(place, () => listable(this.table.named(name), all));
      if (!field) return [];
      const given = typeof said === 'string' ? { required: said === 'required' } : said;
      const required = given.required ?? false;
      all.push({ field, isRequired: required, group, default: given.default, place });
      if (!given.group) return { kind: 'field', name: field.name, required };
      const inner = groupFields(given.group, [...place, 'group'], this.mistakes);
      const outer = group !== undefined && OWN_ENTRIES.includes(group) ? group : field.tag;
      return { kind: 'group', name: field.name, required, members: this.members(inner, outer, all) };
    });
  }

  private fromOrder(names: readonly string[] = [], place: Place, all: Declared[]): number[] {
    return names.flatMap((name, index) => {
      const field = this.mistakes.at([...place, index], () => this.table.named(name));
      if (field && !all.some((each) => each.field === field))
        all.push({ field, isRequired: false, group: undefined, default: undefined, place });
      return field?.tag ?? [];
    });
  }

  private withMeanings(declared: Declared): RequestField {
    const { field, place, default: usual } = declared;
    const values = [...(field.values ?? [])].map(([value, said]) => [value, this.reading(said, said.place)] as const);
    return {
      ...bare(declared),
      ...this.reading(field.entry, field.place),
      readings: field.values && new Map(values),
      default: usual === undefined ? undefined : this.template(usual, [...place, 'default'], field),
    };
  }

  private reading({ means, reject, unsupported }: ValueEntry, place: Place, vocabulary = this.vocabulary): Reading {
    const why = (reject ?? unsupported)?.replace(/\.$/, '');
    return {
      meanings:
        means === undefined ? undefined : this.mistakes.at([...place, 'means'], () => readMeanings(means, vocabulary)),
      refusal: why === undefined ? undefined : { kind: reject ? 'reject' : 'unsupported', why },
    };
  }

  private template(written: string, place: Place, { name, values }: Pick<Field, 'name' | 'values'>): Read {
    if (values && written !== ABSENT && !written.includes('$') && !values.has(written))
      this.mistakes.add(place, `gives ${name} the value "${written}". ${suggest(written, [...values.keys()])}`);
    return this.mistakes.at(place, () => textIn(readTemplate(written, this.ruleVocabulary))) ?? (() => undefined);
  }

  private rule(name: string, said: RuleEntry, place: Place): RequestRule {
    const { mistakes, ruleVocabulary } = this;
    const { when, set, field, spare, disconnect } = said;
    const condition = (
      key: string,
      written: string | undefined,
      vocabulary = ruleVocabulary,
    ): Condition<RequestScope> =>
      mistakes.at([...place, key], () => readCondition(written, vocabulary)) ?? readCondition(undefined, vocabulary);
    if ((set ?? said.means ?? said.reject ?? said.unsupported ?? spare ?? disconnect) === undefined)
      mistakes.add(place, 'does nothing. Give it set, means, reject, unsupported, spare or disconnect.');
    const at = [...place, 'set'];
    return {
      name,
      when: condition('when', when),
      sets: mistakes.at(at, () => (set ? readAssignments(set).map((each) => this.change(...each, at)) : [])) ?? [],
      ...this.reading(said, place, ruleVocabulary),
      blames: field === undefined ? undefined : mistakes.at([...place, 'field'], () => this.table.named(field).tag),
      disconnect,
      spare: spare === undefined ? undefined : condition('spare', spare, this.vocabulary),
    };
  }

  private change(written: string, value: string, place: Place): RequestRule['sets'][number] {
    const [prefix, name] = splitName(written);
    if (prefix === 'session' && this.msgType === MsgType.Logon) {
      const target = value.includes('$') ? this.defaults.named(name).name : this.defaults.checked(name, value)[0];
      return { target, read: this.template(value, place, { name, values: undefined }) };
    }
    if (prefix !== undefined) throw new Mistake(`sets ${written}. Only a Logon may set a default of the session.`);
    const field = this.table.named(name);
    if (!this.fields.get(field.tag)?.isKept)
      throw new Mistake(
        `sets ${field.name}, which this request does not keep. Use "means" to change what the venue reads.`,
      );
    return { target: field.tag, read: this.template(value, place, field) };
  }
}

interface Declared extends Pick<RequestField, 'field' | 'isRequired' | 'group'> {
  readonly default: string | undefined;
  readonly place: Place;
}

function bare({ field, isRequired, group }: Declared): RequestField {
  return {
    field,
    isRequired,
    group,
    isKept: !PER_REQUEST.includes(field.tag) && !OWN_ENTRIES.includes(group ?? field.tag),
    isList: kindOf(field.spec) === 'list',
    meanings: undefined,
    refusal: undefined,
    readings: undefined,
    default: undefined,
  };
}

function givesMsgType({ meanings }: RequestRule): boolean {
  return meanings?.some(({ target }) => target === Tag.MsgType) === true;
}

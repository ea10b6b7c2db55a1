import { MsgType, SESSION_MSG_TYPES } from '../tags.js';
import { formatOf, type Format } from './formats.js';
import { RankSet } from './rank-set.js';
import type { DictionarySpec, FieldSpec, Member, MessageSpec } from './spec.js';

/** The fields of a message, or of one entry of a repeating group, with components flattened. */
export interface Layout {
  readonly slots: ReadonlyMap<number, Slot>;
  /** A message's slots for tags below 1000, indexed by tag, which is faster than `slots`. Empty for a group. */
  readonly standardSlots: readonly (Slot | undefined)[];
  readonly required: readonly number[];
  /** The tag that starts each entry of a group. */
  readonly first: number;
  /** Scratch space for the validator: the ranks of the fields seen so far in the current message. */
  readonly seen: RankSet;
}

/** The rules for one field in a layout. */
export interface Slot {
  readonly field: FieldSpec;
  readonly format: Format;
  /** For a data field: the tag that holds its length. */
  readonly lengthTag: number | undefined;
  readonly values: ReadonlySet<string> | undefined;
  /** Fast path for one-character enumerated values. It is indexed by byte, and holds 1 for an allowed value. */
  readonly characters: Uint8Array | undefined;
  readonly isRequired: boolean;
  readonly section: Section;
  /** The field's position in the layout. The fields of a group entry must come in this order. */
  readonly rank: number;
  readonly group: Layout | undefined;
}

/** The part of a message that a field belongs to: header (0), body (1) or trailer (2). */
type Section = 0 | 1 | 2;

const STANDARD_TAGS = 1000;

/** Looks up the fields and message layouts of a FIX data dictionary. */
export class Dictionary {
  private readonly fieldsByTag = new Map<number, FieldSpec>();
  private readonly fieldsByName = new Map<string, FieldSpec>();
  private readonly messages = new Map<string, MessageSpec>();
  private readonly layouts = new Map<string, Layout>();
  /** Most groups are in many messages, and share one layout. */
  private readonly groupLayouts = new Map<Member, Layout>();
  /** Maps the tag of each data field to the tag of its length field. */
  readonly lengthTags: (number | undefined)[] = [];

  constructor(
    private readonly spec: DictionarySpec,
    /** The name by which reject messages refer to this dictionary. */
    readonly name = 'FIX 4.4',
  ) {
    for (const field of spec.fields) {
      this.fieldsByTag.set(field.tag, field);
      this.fieldsByName.set(field.name.toLowerCase(), field);
    }
    for (const message of spec.messages) this.messages.set(message.msgType, message);
    for (const { tag, name, type } of spec.fields) {
      if (type !== 'DATA' && type !== 'XMLDATA') continue;
      const previous = this.field(tag - 1)?.type === 'LENGTH' ? tag - 1 : undefined;
      this.lengthTags[tag] = this.tagNamed(`${name}Len`) ?? this.tagNamed(`${name}Length`) ?? previous;
    }
  }

  field(tag: number): FieldSpec | undefined {
    return this.fieldsByTag.get(tag);
  }

  /** Whether a tag exists at all for a message of this type. */
  defines(tag: number, msgType: string): boolean {
    const { transportTags } = this.spec;
    return transportTags && SESSION_MSG_TYPES.includes(msgType)
      ? transportTags.includes(tag)
      : this.fieldsByTag.has(tag);
  }

  /** Looks up a tag by field name, ignoring case. */
  tagNamed(name: string): number | undefined {
    return this.fieldsByName.get(name.toLowerCase())?.tag;
  }

  get fieldNames(): string[] {
    return this.spec.fields.map(({ name }) => name);
  }

  /** Maps the name of each message to its MsgType. */
  get messageTypes(): Map<string, string> {
    return new Map(this.spec.messages.map(({ name, msgType }) => [name, msgType]));
  }

  get groupsInAnyOrder(): boolean {
    return this.spec.groupsInAnyOrder === true;
  }

  /** Formats a tag for display, such as `Price(44)`. */
  label(tag: number): string {
    const field = this.field(tag);
    return field ? `${field.name}(${tag})` : `tag ${tag}`;
  }

  isHeaderTag(tag: number): boolean {
    return this.layout(MsgType.Heartbeat)?.slots.get(tag)?.section === 0;
  }

  messageName(msgType: string): string | undefined {
    return this.messages.get(msgType)?.name;
  }

  /** Returns undefined for an unknown MsgType. Layouts are built on first use, because most types are never seen. */
  layout(msgType: string): Layout | undefined {
    let layout = this.layouts.get(msgType);
    if (layout) return layout;
    const message = this.messages.get(msgType);
    if (!message) return undefined;
    layout = this.flatten(
      [message.header ?? this.spec.header, message.members, this.spec.trailer],
      message.category === 'admin',
    );
    this.layouts.set(msgType, layout);
    return layout;
  }

  private groupLayout(group: Member & { kind: 'group' }): Layout {
    let layout = this.groupLayouts.get(group);
    if (!layout) this.groupLayouts.set(group, (layout = this.flatten([group.members])));
    return layout;
  }

  private flatten(sections: readonly Member[][], isSession = false): Layout {
    const slots = new Map<number, Slot>();
    const add = (members: readonly Member[], section: Section, inRequired: boolean): void => {
      for (const member of members) {
        if (member.kind === 'component') {
          add(this.spec.components[member.name] ?? [], section, inRequired && member.required);
          continue;
        }
        const field = this.fieldsByName.get(member.name.toLowerCase());
        if (!field) throw new Error(`The dictionary uses ${member.name} without defining it`);
        const values = field.values && new Set(Object.keys(field.values));
        const group = member.kind === 'group' ? this.groupLayout(member) : undefined;
        // XML needs its length only if it holds SOH, so it is accepted without one.
        const lengthTag = field.type === 'XMLDATA' ? undefined : this.lengthTags[field.tag];
        // A FIX engine words its own Logout or Reject, and a client cannot keep a character out of that.
        const limits =
          isSession && field.name === 'Text' && field.limits ? { ...field.limits, forbids: undefined } : field.limits;
        slots.set(field.tag, {
          field,
          format: formatOf(field.type, limits),
          lengthTag,
          values,
          characters: values && charactersIn(values),
          isRequired: (inRequired && member.required) || slots.get(field.tag)?.isRequired === true,
          section,
          rank: slots.get(field.tag)?.rank ?? slots.size,
          group,
        });
      }
    };
    sections.forEach((members, section) => add(members, section as Section, true));
    const standardSlots = new Array<Slot | undefined>(sections.length > 1 ? STANDARD_TAGS : 0).fill(undefined);
    for (const [tag, slot] of slots) if (tag < standardSlots.length) standardSlots[tag] = slot;
    const required = [...slots.values()].flatMap(({ field, isRequired }) => (isRequired ? field.tag : []));
    return { slots, standardSlots, required, first: slots.keys().next().value ?? 0, seen: new RankSet(slots.size) };
  }
}

function charactersIn(values: ReadonlySet<string>): Uint8Array {
  const characters = new Uint8Array(256);
  for (const value of values) if (value.length === 1) characters[value.charCodeAt(0)] = 1;
  return characters;
}

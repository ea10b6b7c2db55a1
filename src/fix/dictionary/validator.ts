import { quoted, textAt } from '../codec/bytes.js';
import { IGNORED, type Fields, type Message } from '../codec/message.js';
import { Tag } from '../tags.js';
import type { Dictionary, Layout, Slot } from './dictionary.js';
import { checkOrderLength, removeLongValues } from './lengths.js';
import type { FieldSpec } from './spec.js';
import { SessionRejectReason as Reason, type Violation } from './violation.js';
import type { FieldNames } from './wording.js';

export type UnknownTags = 'reject' | 'ignore';

/**
 * Validates a message against the dictionary and the venue's limits on lengths, and indexes its repeating groups.
 * Returns the first violation, if any.
 */
export function validate(
  dictionary: Dictionary,
  message: Message,
  unknownTags: UnknownTags,
  names: FieldNames,
): Violation | undefined {
  return (
    removeLongValues(dictionary, message, names) ??
    checkFields(dictionary, message, unknownTags, names) ??
    checkOrderLength(dictionary, message, names)
  );
}

/** Validates a message against the dictionary alone, as for the log of another venue. */
export function checkFields(
  dictionary: Dictionary,
  message: Message,
  unknownTags: UnknownTags,
  names: FieldNames,
): Violation | undefined {
  const { msgType } = message;
  if (msgType === '')
    return { reason: Reason.TagWithoutValue, tag: Tag.MsgType, text: `${names.label(Tag.MsgType)} has no value.` };
  const layout = dictionary.layout(msgType);
  if (layout) return new Validation(dictionary, message, layout, unknownTags, names).run();
  return {
    reason: Reason.InvalidMsgType,
    tag: Tag.MsgType,
    text: `${names.label(Tag.MsgType)} ${quoted(msgType)} is not in ${dictionary.name}.`,
  };
}

/** Whether a field may hold this value. */
export function acceptsValue({ field, format, values }: Slot, value: string): boolean {
  // The list comes before the format, because FIX 4.4 lists two-digit values for some CHAR fields.
  if (values?.has(value)) return true;
  return format.accepts(Buffer.from(value, 'latin1'), 0, value.length) && (!values || isListed(field, values, value));
}

/** The same for a value that is in a buffer. Most values are settled without making a string. */
export function acceptsBytes(slot: Slot, bytes: Buffer, start: number, end: number): boolean {
  const { values, format, characters } = slot;
  if (!values) return format.accepts(bytes, start, end);
  return (end - start === 1 && characters?.[bytes[start] ?? 0] === 1) || acceptsValue(slot, textAt(bytes, start, end));
}

const MAX_ENTRIES = 10_000;

class Validation {
  private position = 0;

  constructor(
    private readonly dictionary: Dictionary,
    private readonly message: Message,
    private readonly layout: Layout,
    private readonly unknownTags: UnknownTags,
    private readonly names: FieldNames,
  ) {}

  run(): Violation | undefined {
    const { message, layout } = this;
    const { seen } = layout;
    seen.clear();
    let section = 0;
    let required = 0;
    while (this.skipIgnored()) {
      const tag = message.tagAt(this.position);
      const slot = (tag > 0 && layout.standardSlots[tag]) || layout.slots.get(tag);
      if (!slot) return this.stray(tag);
      if (!seen.add(slot.rank)) return this.fault(Reason.TagRepeated, tag, 'appears twice. Send it once.');
      if (slot.section < section) {
        return this.fault(Reason.TagOutOfOrder, tag, 'is out of order. Send the header, the body, then the trailer.');
      }
      section = slot.section;
      if (slot.isRequired) required++;
      const violation = this.field(slot);
      if (violation) return violation;
    }
    return required === layout.required.length ? undefined : this.missing(layout, message);
  }

  /** Skips unknown fields if `unknownTags` is 'ignore'. Returns false at the end of the message. */
  private skipIgnored(): boolean {
    const { message } = this;
    for (; this.position < message.to; this.position++) {
      if (this.unknownTags === 'reject') return true;
      const tag = message.tagAt(this.position);
      if (tag !== IGNORED && (tag <= 0 || this.layout.slots.has(tag) || groupOf(this.layout, tag))) return true;
      message.ignore(this.position);
    }
    return false;
  }

  private field(slot: Slot): Violation | undefined {
    const position = this.position++;
    return this.value(slot, position) ?? (slot.group && this.group(slot.field.tag, slot.group, position));
  }

  private value(slot: Slot, position: number): Violation | undefined {
    const { field, lengthTag } = slot;
    const { message } = this;
    const { tag } = field;
    const start = message.startAt(position);
    const end = message.endAt(position);
    if (start === end) return this.fault(Reason.TagWithoutValue, tag, 'has no value. Give it one, or leave it out.');
    if (lengthTag !== undefined) return this.data(tag, lengthTag, position, end - start);
    return acceptsBytes(slot, message.bytes, start, end) ? undefined : this.badValue(slot, position);
  }

  private badValue({ field: { tag }, format, values }: Slot, position: number): Violation {
    const { message } = this;
    const [start, end] = [message.startAt(position), message.endAt(position)];
    if (!values || !format.accepts(message.bytes, start, end)) {
      const text = `is ${quoted(message.textAt(position))}. It must be ${format.expected}.`;
      const isWellFormed = format.syntax?.accepts(message.bytes, start, end);
      return this.fault(isWellFormed ? Reason.ValueIncorrect : Reason.IncorrectDataFormat, tag, text);
    }
    const choice =
      values.size <= 20 ? `one of ${[...values].join(', ')}` : `a value that ${this.dictionary.name} lists for it`;
    return this.fault(Reason.ValueIncorrect, tag, `is ${quoted(message.textAt(position))}. It must be ${choice}.`);
  }

  private data(tag: number, lengthTag: number, position: number, length: number): Violation | undefined {
    const declared = this.message.declaredLength(position, lengthTag);
    if (declared === length) return undefined;
    const data = this.names.label(tag);
    return declared < 0
      ? this.fault(Reason.RequiredTagMissing, lengthTag, `must come directly before ${data}.`)
      : this.fault(Reason.ValueIncorrect, lengthTag, `is ${declared}. It must be the length of ${data} in bytes.`);
  }

  private group(countTag: number, layout: Layout, countPosition: number): Violation | undefined {
    const { message, names } = this;
    const entries: Fields[] = [];
    while (this.skipIgnored() && layout.slots.has(message.tagAt(this.position))) {
      if (entries.length === MAX_ENTRIES)
        return this.fault(Reason.ValueIncorrect, countTag, `has over ${MAX_ENTRIES} entries, the limit. Send fewer.`);
      const from = this.position;
      const violation = this.entry(countTag, layout);
      const entry = message.part(from, this.position);
      const fault = violation ?? this.missing(layout, entry);
      if (fault) return fault;
      entries.push(entry);
    }
    (message.groups ??= new Map()).set(countPosition, entries);
    const declared = Number(message.textAt(countPosition));
    if (declared === entries.length) return undefined;
    // A misplaced field may have ended the group early. In that case, report the field instead of the count.
    const next = message.tagAt(this.position);
    if (declared > entries.length && !this.layout.slots.has(next)) {
      const owner = groupOf(this.layout, next);
      if (!owner || groupOf(layout, next)) return this.stray(next);
    }
    const text = `is ${declared}, but the number of entries is ${entries.length}. Each entry starts with ${names.label(layout.first)}.`;
    return this.fault(Reason.IncorrectGroupCount, countTag, text);
  }

  private entry(countTag: number, layout: Layout): Violation | undefined {
    const { message, names } = this;
    const seen: Slot[] = [];
    while (this.skipIgnored()) {
      const tag = message.tagAt(this.position);
      const slot = layout.slots.get(tag);
      const previous = seen.at(-1);
      if (!slot || (previous && tag === layout.first)) break;
      if (!previous && tag !== layout.first) {
        const text = `cannot start an entry of ${names.label(countTag)}. Start with ${names.label(layout.first)}.`;
        return this.fault(Reason.GroupFieldsOutOfOrder, tag, text);
      }
      if (seen.includes(slot)) {
        const text = `appears twice in one entry. Start each entry with ${names.label(layout.first)}.`;
        return this.fault(Reason.TagRepeated, tag, text);
      }
      const isEarly = previous && slot.rank < previous.rank && !this.dictionary.groupsInAnyOrder;
      if (isEarly && !isTolerated(countTag, previous.field.tag, tag)) {
        const text = `must come before ${names.label(previous.field.tag)} in an entry of ${names.label(countTag)}.`;
        return this.fault(Reason.GroupFieldsOutOfOrder, tag, text);
      }
      seen.push(slot);
      const violation = this.field(slot);
      if (violation) return violation;
    }
    return undefined;
  }

  private missing(layout: Layout, fields: Fields): Violation | undefined {
    for (const tag of layout.required) {
      if (!fields.has(tag)) return this.fault(Reason.RequiredTagMissing, tag, `is required in ${this.name}. Add it.`);
    }
    return undefined;
  }

  private stray(tag: number): Violation {
    if (!this.dictionary.defines(tag, this.message.msgType)) {
      const value = String(this.names.theirTag(tag));
      const text = `Tag ${value} is not in the dictionary. Leave it out, or set unknownTags: ignore for this session.`;
      return { reason: Reason.InvalidTagNumber, tag, text, cause: { id: 'unknownTag', value } };
    }
    const owner = groupOf(this.layout, tag);
    return owner
      ? this.fault(Reason.GroupFieldsOutOfOrder, tag, `belongs in an entry of ${this.names.label(owner)}.`)
      : this.fault(Reason.TagNotDefinedForMessageType, tag, `is not a field of ${this.name}. Leave it out.`);
  }

  private get name(): string {
    return this.dictionary.messageName(this.message.msgType) ?? this.message.msgType;
  }

  private fault(reason: Violation['reason'], tag: number, predicate: string): Violation {
    return { reason, tag, text: `${this.names.label(tag)} ${predicate}` };
  }
}

/** Returns the NumInGroup tag of the repeating group that contains `tag`, searching nested groups too. */
function groupOf(layout: Layout, tag: number): number | undefined {
  return groupsIn(layout).get(tag);
}

/** These are kept, because a session that ignores unknown tags looks up each of those in every message. */
const GROUPS_BY_TAG = new WeakMap<Layout, ReadonlyMap<number, number>>();

function groupsIn(layout: Layout): ReadonlyMap<number, number> {
  const known = GROUPS_BY_TAG.get(layout);
  if (known) return known;
  const owners = new Map<number, number>();
  for (const { field, group } of layout.slots.values()) {
    if (!group) continue;
    for (const tag of group.slots.keys()) if (!owners.has(tag)) owners.set(tag, field.tag);
    for (const [tag, owner] of groupsIn(group)) if (!owners.has(tag)) owners.set(tag, owner);
  }
  GROUPS_BY_TAG.set(layout, owners);
  return owners;
}

function isListed({ type, ownValuesFrom }: FieldSpec, values: ReadonlySet<string>, value: string): boolean {
  if (ownValuesFrom !== undefined && Number(value) >= ownValuesFrom) return true;
  if (type.startsWith('MULTIPLE')) return value.split(' ').every((each) => values.has(each));
  return (type === 'INT' || type === 'NUMINGROUP') && values.has(String(Number(value)));
}

/**
 * Whether `tag` may follow `previous` in a group entry, although the dictionary lists them the other way round. The
 * venue's own way of writing an option series departs from the FIX order, as does LegRefID before LegPositionEffect.
 * CustomerOrFirm has no defined position, because it is not in FIX 4.4.
 */
function isTolerated(countTag: number, previous: number, tag: number): boolean {
  const loose = countTag === Tag.NoQuoteEntries || countTag === Tag.NoRelatedSym || previous === Tag.CustomerOrFirm;
  return loose || (previous === Tag.LegRefID && tag === Tag.LegPositionEffect);
}

import { formatTimestamp } from '../codec/time.js';
import { builtInDictionary } from '../dictionary/built-in.js';
import type { Layout, Slot } from '../dictionary/dictionary.js';
import { TEXT } from '../dictionary/formats.js';
import { acceptsValue } from '../dictionary/validator.js';
import { Tag } from '../tags.js';
import type { Shape } from './shape.js';

/** How a session writes one of the venue's fields. */
export interface FieldForm {
  /** The session's number for the field, or zero if the session does not get the field. */
  readonly tag: number;
  readonly isHeader: boolean;
  /** The dictionary's rules for the field, if they could refuse one of its values. */
  readonly check: Slot | undefined;
  /** Whether the rules allow any whole number from zero up, and any timestamp, so that these need no check. */
  readonly takesNumbers: boolean;
  readonly takesTimes: boolean;
  /** What to send in place of a value that the dictionary does not list. */
  readonly fallback: string | undefined;
  /** Set for the NumInGroup field of a group that must be fitted to the dictionary. */
  readonly group: Form | undefined;
}

/** Catch-all reject reasons, such as "other". One is sent when the dictionary lacks the specific reason. */
const GENERAL_REASONS: Partial<Record<number, string[]>> = {
  [Tag.OrdRejReason]: ['99', '0'],
  [Tag.CxlRejReason]: ['99', '2'],
  [Tag.BusinessRejectReason]: ['0'],
  [Tag.SessionRejectReason]: ['99'],
};
const STANDARD_TAGS = 1000;

/** How a session writes one type of message, or one entry of a repeating group. Each field is worked out once. */
export class Form {
  private readonly standard = new Array<FieldForm | undefined>(STANDARD_TAGS).fill(undefined);
  private readonly custom = new Map<number, FieldForm>();

  constructor(
    /** The layout that the fields must fit. If it is undefined, every field is sent as it is. */
    readonly layout: Layout | undefined,
    readonly shape: Shape,
    private readonly theirTag: (tag: number) => number,
  ) {}

  field(tag: number): FieldForm {
    return (tag < STANDARD_TAGS ? this.standard[tag] : this.custom.get(tag)) ?? this.addField(tag);
  }

  private addField(tag: number): FieldForm {
    const { layout, theirTag } = this;
    const slot = layout?.slots.get(tag);
    const entry = layout && this.shape.groupAt(tag);
    const isSent = !layout || (slot !== undefined && Boolean(slot.group) === Boolean(entry));
    const isInGroup = layout !== undefined && layout.standardSlots.length === 0;
    const field = {
      tag: isSent ? theirTag(tag) : 0,
      isHeader: slot ? slot.section === 0 && !isInGroup : builtInDictionary().isHeaderTag(tag),
      check: slot && (slot.values ?? slot.format !== TEXT) ? slot : undefined,
      takesNumbers: slot?.values === undefined && (!slot || acceptsValue(slot, '10')),
      takesTimes: slot?.values === undefined && (!slot || acceptsValue(slot, formatTimestamp(0))),
      fallback: slot && GENERAL_REASONS[tag]?.find((reason) => acceptsValue(slot, reason)),
      group: entry && new Form(slot?.group, entry, theirTag),
    };
    if (tag < STANDARD_TAGS) this.standard[tag] = field;
    else this.custom.set(tag, field);
    return field;
  }
}

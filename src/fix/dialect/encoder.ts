import { SOH } from '../codec/bytes.js';
import type { SentMessage } from '../codec/envelope.js';
import { routingBitOf } from '../codec/route.js';
import { FieldWriter } from '../codec/writer.js';
import type { Layout } from '../dictionary/dictionary.js';
import { acceptsBytes } from '../dictionary/validator.js';
import type { Dialect, Formats } from './dialect.js';
import { textOf, Time, type Draft, type Value } from './draft.js';
import type { FieldForm, Form } from './form.js';
import { putValue, openField } from './put-value.js';
import type { Speaker } from './steps.js';

/** A violation of a firm's dictionary that the encoder cannot fix without losing or inventing information. */
export type Mismatch =
  | { readonly kind: 'missingField'; readonly tag: number }
  | { readonly kind: 'badValue'; readonly tag: number; readonly value: string; readonly isLeftOut: boolean };

const HEADER_SEEDS = 2 ** 30;

// All sessions share this, because a message is sent and stored before the next one is encoded.
const out = new FieldWriter();

/**
 * Turns drafts into one session's bytes. It applies the dialect's rules, and writes each field once. If the dialect has
 * a dictionary for what the venue sends, the encoder leaves out what that lacks, and sorts each group entry into its
 * order.
 */
export class Encoder {
  /** What did not fit in the last message. */
  readonly mismatches: Mismatch[] = [];

  constructor(
    readonly dialect: Dialect,
    private readonly speaker: Speaker,
  ) {}

  withFormats(formats: Formats): Encoder {
    return new Encoder(this.dialect.withFormats(formats), this.speaker);
  }

  /** The bytes are valid only until the next message is encoded. */
  encode(draft: Draft, sentAt: number): SentMessage {
    return this.write(this.adapt(draft), sentAt);
  }

  /** Applies the dialect's rules to a draft, and returns it. */
  adapt(draft: Draft): Draft {
    for (const step of this.dialect.stepsFor(draft)) step(draft, this.speaker);
    return draft;
  }

  /** Encodes a draft that has been adapted. */
  write(draft: Draft, sentAt: number): SentMessage {
    const { dialect, mismatches } = this;
    const { msgType } = draft;
    const form = dialect.formOf(msgType);
    let routingBits = 0;
    let headerEnd = 0;
    if (mismatches.length > 0) mismatches.length = 0;
    out.clear();
    for (let index = 0; index < draft.length;) {
      const tag = draft.tagAt(index);
      const field = form.field(tag);
      const { end } = out;
      if (field.group) index = this.writeGroup(draft, index, form);
      else this.writeField(tag, field, draft.valueAt(index++));
      if (!field.isHeader) continue;
      routingBits |= routingBitOf(tag);
      moveBack(end, headerEnd);
      headerEnd += out.end - end;
    }
    const { headerStyle, isShuffled } = dialect;
    return {
      msgType,
      sentAt,
      body: out,
      header: isShuffled
        ? { ...headerStyle, decimals: dialect.decimals, shuffleSeed: this.speaker.shuffler.below(HEADER_SEEDS) }
        : headerStyle,
      isVerbatim: dialect.isVenuesOwn ? undefined : true,
      routingBits,
    };
  }

  /** `ownTag` is the venue's number for the field. */
  private writeField(ownTag: number, field: FieldForm, given: Value): void {
    const { tag, check } = field;
    if (tag === 0) return;
    const value = typeof given === 'function' ? given(this.dialect) : given;
    const start = openField(out, tag, value);
    const end = putValue(out, start, value, this.dialect.decimals);
    const { bytes } = out;
    if (end === start) return;
    bytes[end] = SOH;
    if (!check || isSure(field, value) || acceptsBytes(check, bytes, start, end)) out.end = end + 1;
    else this.writeUnlisted(ownTag, field, textOf(value, this.dialect));
  }

  /** Deals with a value that the dictionary does not allow. */
  private writeUnlisted(ownTag: number, { tag, check, fallback }: FieldForm, value: string): void {
    const sent = fallback ?? (check?.isRequired ? value : undefined);
    if (fallback === undefined) this.mismatches.push({ kind: 'badValue', tag: ownTag, value, isLeftOut: !sent });
    if (sent !== undefined) out.text(tag, sent);
  }

  /** Writes the group that starts at `index`, and returns the index after it. An optional group must fit as a whole. */
  private writeGroup(draft: Draft, index: number, around: Form): number {
    const { mismatches } = this;
    const countTag = draft.tagAt(index);
    const { tag, group } = around.field(countTag);
    const after = around.shape.endOf(draft, index);
    if (tag === 0 || !group?.layout) return after;
    const entries: number[][] = [];
    for (let next = index + 1; next < after; next = group.shape.endOf(draft, next)) {
      if (draft.tagAt(next) === draft.tagAt(index + 1)) entries.push([]);
      entries.at(-1)?.push(next);
    }
    const [start, known] = [out.end, mismatches.length];
    const count = textOf(draft.valueAt(index), this.dialect);
    out.text(tag, count);
    for (const entry of entries) this.writeEntry(draft, entry, group, group.layout);
    const fits = mismatches.slice(known).every((mismatch) => mismatch.kind === 'badValue' && mismatch.isLeftOut);
    if (fits || around.layout?.slots.get(countTag)?.isRequired) return after;
    out.end = start;
    mismatches.splice(known, Infinity, { kind: 'badValue', tag: countTag, value: count, isLeftOut: true });
    return after;
  }

  private writeEntry(draft: Draft, indexes: number[], form: Form, layout: Layout): void {
    const rankAt = (index: number): number => layout.slots.get(draft.tagAt(index))?.rank ?? 0;
    const written: number[] = [];
    for (const index of indexes.sort((a, b) => rankAt(a) - rankAt(b))) {
      const [tag, { length }] = [draft.tagAt(index), out];
      const field = form.field(tag);
      if (field.group) this.writeGroup(draft, index, form);
      else this.writeField(tag, field, draft.valueAt(index));
      if (out.length > length) written.push(tag);
    }
    for (const tag of [layout.first, ...layout.required])
      if (!written.includes(tag)) this.mismatches.push({ kind: 'missingField', tag });
  }
}

function isSure({ takesNumbers, takesTimes }: FieldForm, value: Value): boolean {
  return typeof value === 'number' ? takesNumbers && value >= 0 : takesTimes && value instanceof Time;
}

/** Moves the bytes from `from` on back to `to`, in front of those that were there. */
function moveBack(from: number, to: number): void {
  if (from === to) return;
  const moved = Buffer.from(out.bytes.subarray(from, out.end));
  out.bytes.copyWithin(to + moved.length, to, from).set(moved, to);
}

import { FieldList, type ReadonlyFields } from '../../fix/codec/field-list.js';
import { MessageBuilder } from '../../fix/codec/message-builder.js';
import type { Message } from '../../fix/codec/message.js';
import { builtInDictionary } from '../../fix/dictionary/built-in.js';
import type { FieldNames } from '../../fix/dictionary/wording.js';
import type { Rejection } from '../../market/model/rejection.js';
import { CUSTOM_FIELDS } from '../custom-fields.js';
import { fixRejection } from '../rejections.js';
import type { ExtraTerms, OrderAsSent, Translation } from '../translation.js';
import { ABSENT, type Condition } from './expressions.js';
import type { Meaning } from './meanings.js';
import type { Refusal, RequestField, RequestForm, RequestRule } from './request-form.js';
import { fieldOfOrder, type RequestScope } from './request-terms.js';
import type { Defaults, Party } from './session-defaults.js';

// All sessions share this. Each message that it builds keeps its own bytes.
const builder = new MessageBuilder();

/** What a request means. */
export interface Interpretation extends Pick<Translation, 'terms'> {
  readonly asSent: FieldList;
  /** The venue's fields that the request means, and the exchange's tag that each was made from. */
  readonly meant: ReadonlyFields;
  readonly sources: ReadonlyFields<number> | undefined;
  /** The tags that must not reach the venue as they were sent. */
  readonly dropped: readonly number[];
  /** The value of each field that was looked at, by its position. */
  readonly examined: readonly (string | undefined)[];
  /** The rules that did not apply, but may to a request with another ID, size or price. Each has the fields that it saw. */
  readonly checks: readonly { readonly when: Condition<RequestScope>; readonly asSent: FieldList }[];
}

export function inVenuesTerms(request: Message, { dropped, meant }: Interpretation, translation: Translation): Message {
  const message = dropped.length + meant.length === 0 ? request : builder.build(request, dropped, meant);
  message.annex = translation;
  return message;
}

/** Reads one request in an exchange's FIX, and says the same in the venue's terms. */
export class RequestReader implements RequestScope, Translation {
  asSent = new FieldList();
  readonly terms: ExtraTerms = {};
  refusal: Rejection | undefined = undefined;
  disconnect: string | undefined = undefined;
  varies = false;
  private readonly examined: (string | undefined)[] = [];
  private readonly checks: Interpretation['checks'][number][] = [];
  private readonly meant = new FieldList();
  private sources: FieldList<number> | undefined = undefined;
  private readonly dropped: number[] = [];
  private uniques: Set<string> | undefined = undefined;
  private spared: Condition<RequestScope>[] | undefined = undefined;

  constructor(
    private readonly form: RequestForm,
    readonly original: Message,
    readonly party: Party,
    public defaults: Defaults,
    readonly names: FieldNames,
    readonly market: RequestScope['market'],
    public order: OrderAsSent | undefined,
  ) {}

  /** Returns the request in the venue's terms. */
  read(): Message {
    const { form } = this;
    this.collect();
    this.complete();
    let ruled: Meaning[] | undefined;
    for (const rule of form.rules) {
      if (!this.applies(rule.when)) continue;
      for (const { target, read } of rule.sets) this.set(target, read(this));
      if (rule.meanings) (ruled ??= []).push(...rule.meanings);
      if (rule.refusal) this.refusal ??= ruleRejection(rule.refusal, rule);
      if (rule.spare) (this.spared ??= []).push(rule.spare);
      this.disconnect ??= rule.disconnect;
    }
    const { asSent } = this;
    for (let index = 0; index < asSent.length; index++) {
      const field = form.fields.get(asSent.tagAt(index));
      if (field) this.interpret(field, asSent.valueAt(index));
    }
    if (ruled) for (const meaning of ruled) this.mean(meaning, undefined);
    return inVenuesTerms(this.original, this.interpretation, this);
  }

  /** Whether another request with the same fields means the same, as long as it passes the checks. */
  get isPrecedent(): boolean {
    return !this.varies && (this.order ?? this.refusal ?? this.disconnect ?? this.spared) === undefined;
  }

  get interpretation(): Interpretation {
    const { asSent, terms, meant, sources, dropped, examined, checks } = this;
    return { asSent, terms, meant, sources, dropped, examined, checks };
  }

  sourceOf(tag: number): number {
    return this.sources?.get(tag) ?? tag;
  }

  spares(order: OrderAsSent): boolean {
    this.order = order;
    return this.spared?.some(({ read }) => read(this)) === true;
  }

  private applies(when: Condition<RequestScope>): boolean {
    const varied = this.varies;
    this.varies = false;
    const holds = when.read(this);
    const isCheck = !holds && this.hasVaried();
    if (isCheck) this.checks.push({ when, asSent: this.asSent });
    this.varies = varied || (holds && this.hasVaried());
    return holds;
  }

  private hasVaried(): boolean {
    return this.varies;
  }

  /** Checks each field that the client sent. It keeps those that describe the order, and interprets the others. */
  private collect(): void {
    const { original, asSent } = this;
    const { fields, keeps } = this.form;
    for (let position = 3; position < original.to; position++) {
      const field = fields.get(original.tagAt(position));
      if (
        !field ||
        (!field.isKept && !field.readings && !field.meanings && !field.refusal && !field.field.entry.unique)
      )
        continue;
      const { tag } = field.field;
      if (this.order && keeps.includes(tag)) continue;
      const value = (this.examined[position] = original.textAt(position));
      if (field.field.entry.unique) this.checkUnique(tag, value);
      this.check(field, value);
      if (field.isKept) asSent.add(tag, value);
      else this.interpret(field, value);
    }
  }

  /** Adds what the request takes from its order, and the defaults of the fields that are still missing. */
  private complete(): void {
    const { form, order, original, asSent } = this;
    if (order) {
      for (const tag of form.keeps) this.set(tag, fieldOfOrder(order, tag));
      for (const tag of form.inherits) if (!original.has(tag)) this.set(tag, fieldOfOrder(order, tag));
    }
    for (const { field, default: usual } of form.withDefaults)
      if (!asSent.has(field.tag) && !original.has(field.tag)) this.set(field.tag, usual?.(this));
  }

  private checkUnique(tag: number, value: string): void {
    const key = `${tag}=${value.replace(/^0+(?=\d)/, '')}`;
    if (this.uniques?.has(key)) this.refusal ??= fixRejection('repeatedValue', { field: tag, value });
    (this.uniques ??= new Set()).add(key);
  }

  private check(field: RequestField, value: string): void {
    const { readings } = field;
    const { tag } = field.field;
    if (field.refusal) this.refusal ??= valueRejection(field.refusal, tag, value);
    if (!readings) return;
    if (field.isList && value.includes(' ')) return value.split(' ').forEach((each) => this.check(field, each));
    const reading = readings.get(value) ?? readings.get(value.replace(/^0+(?=\d)/, ''));
    if (reading?.refusal) this.refusal ??= valueRejection(reading.refusal, tag, value);
    if (!reading) this.refusal ??= fixRejection('unlistedValue', { field: tag, value, choices: [...readings.keys()] });
  }

  private set(target: number | string, value: string | undefined): void {
    if (typeof target === 'string') return void (this.defaults = { ...this.defaults, [target]: value });
    const isKept = this.form.fields.get(target)?.isKept;
    this.dropped.push(target);
    if (this.checks.length > 0) this.asSent = new FieldList().addAll(this.asSent);
    if (value === undefined) this.asSent.delete(target);
    else (isKept ? this.asSent : this.meant).set(target, value);
  }

  private interpret(field: RequestField, value: string): void {
    const { tag, isVenuesOwn } = field.field;
    const { dropped } = this;
    if (field.isList) {
      dropped.push(tag);
      for (const each of value.split(' ')) {
        const meanings = field.readings?.get(each)?.meanings ?? field.meanings;
        if (meanings) for (const meaning of meanings) this.mean(meaning, tag);
        else if (isVenuesOwn) this.addWord(tag, each);
      }
      return;
    }
    const meanings = field.readings?.get(value)?.meanings ?? field.meanings;
    if (meanings) {
      // A header field is still needed for the route of the answer.
      if (!builtInDictionary().isHeaderTag(tag)) dropped.push(tag);
      for (const meaning of meanings) this.mean(meaning, tag);
    } else if (!isVenuesOwn) {
      if (CUSTOM_FIELDS.some((custom) => custom.tag === tag)) dropped.push(tag);
    } else if (dropped.includes(tag) && !this.meant.has(tag)) this.meant.add(tag, value);
  }

  private mean({ target, written, read, adds }: Meaning, source: number | undefined): void {
    const value = read(this);
    if (value === undefined && written !== ABSENT) return;
    if (typeof target === 'string') return void (this.terms[target] = value);
    this.dropped.push(target);
    if (source !== undefined && source !== target) (this.sources ??= new FieldList<number>()).set(target, source);
    if (value === undefined) this.meant.delete(target);
    else if (adds) for (const word of value.split(' ')) this.addWord(target, word);
    else this.meant.set(target, value);
  }

  private addWord(tag: number, word: string): void {
    const words = this.meant.get(tag);
    if (!words?.split(' ').includes(word)) this.meant.set(tag, words === undefined ? word : `${words} ${word}`);
  }
}

function valueRejection({ kind, why }: Refusal, field: number, value: string): Rejection {
  return fixRejection(kind === 'reject' ? 'exchangeValue' : 'valueNotEmulated', { field, value, why });
}

/** A rule's sentence is whole, so the field that it blames only chooses the exchange's reason. */
function ruleRejection({ kind, why }: Refusal, { name, blames }: RequestRule): Rejection {
  const params = { why, rule: name, blames };
  return fixRejection(kind === 'reject' ? 'exchangeRule' : 'notEmulated', params);
}

import { SOH } from '../../fix/codec/bytes.js';
import type { ReadonlyFields } from '../../fix/codec/field-list.js';
import type { Span } from '../../fix/codec/span.js';
import { FieldWriter } from '../../fix/codec/writer.js';
import type { Dialect } from '../../fix/dialect/dialect.js';
import { Draft, Encoded, type Value } from '../../fix/dialect/draft.js';
import { openField, putValue } from '../../fix/dialect/put-value.js';
import type { Speaker, Step } from '../../fix/dialect/steps.js';
import type { ReplyEvent } from './events.js';
import { addPart, type Part, type Plan, type ReplyForm } from './reply-form.js';
import { ReplyScope, type Addressee, type ReplyOccasion } from './reply-terms.js';

const NO_OCCASION: ReplyOccasion = {};
const MAX_TEMPLATES = 4096;
/** An order's reports go to its own session, and to the drop copies of that. */
const MAX_ADDRESSEES = 8;
// All sessions share these, because a message is encoded before the next one is written.
const fields = new Draft('');
const groupFields = new Draft('');
const body = new FieldWriter();

/** Returns the step that puts an exchange's message in the place of one of the venue's, or leaves no message. */
export function replyStep(forms: readonly ReplyForm[], dialect: Dialect): Step {
  const byEvent = new Map<ReplyEvent | undefined, readonly ReplyWriter[]>();
  return (draft: Draft, speaker: Speaker): void => {
    const occasion = (draft.occasion ?? NO_OCCASION) as ReplyOccasion;
    const { event } = occasion;
    let writers = byEvent.get(event);
    if (!writers)
      byEvent.set(event, (writers = forms.map((form) => new ReplyWriter(form, form.planFor({ is: event }), dialect))));
    // Only a session of the gateway is given an exchange's dialect.
    const scope = new ReplyScope(dialect, speaker as Speaker & Addressee, draft, occasion);
    for (const writer of writers) if (writer.plan.applies.read(scope)) return writer.rewrite(scope);
    draft.msgType = '';
  };
}

/** What the reports on orders that were sent alike have in common, for one session and one event. */
interface Template {
  /** Each session has an object of its own. */
  readonly defaults: Addressee['defaults'];
  readonly ownersDefaults: Addressee['defaults'];
  /** The conditions that may keep one report from being sent. */
  readonly unless: Plan['unless'];
  readonly steadyHeader: ReadonlyFields<Value>;
  readonly varyingHeader: readonly Part[];
  readonly steadyBody: Span;
  readonly varyingBody: readonly Part[];
}

/** Writes one message for one event. */
class ReplyWriter {
  private readonly templates = new Map<ReadonlyFields, Template[]>();

  constructor(
    private readonly form: ReplyForm,
    readonly plan: Plan,
    private readonly dialect: Dialect,
  ) {}

  rewrite(scope: ReplyScope): void {
    const { draft, asSent } = scope;
    const template =
      asSent && scope.isOnWholeOrder && !this.dialect.rearranges ? this.templateFor(asSent, scope) : undefined;
    for (const { read } of (template ?? this.plan).unless) if (read(scope)) return void (draft.msgType = '');
    fields.clear();
    if (template) this.fill(template, scope);
    else for (const part of this.plan.parts) addPart(part, scope, fields);
    draft.msgType = this.form.msgType;
    draft.swap(fields);
  }

  private fill({ steadyHeader, varyingHeader, steadyBody, varyingBody }: Template, scope: ReplyScope): void {
    fields.addAll(steadyHeader);
    for (const part of varyingHeader) addPart(part, scope, fields);
    this.encode(varyingBody, scope, body.clear()).copy(steadyBody);
    Encoded.addTo(fields, body);
  }

  private templateFor(asSent: ReadonlyFields, scope: ReplyScope): Template {
    const { defaults, ownersDefaults } = scope;
    const known = this.templates.get(asSent) ?? [];
    for (const each of known) if (each.defaults === defaults && each.ownersDefaults === ownersDefaults) return each;
    const varies = (read: (scope: ReplyScope) => unknown): boolean => {
      scope.varies = false;
      read(scope);
      return scope.hasVaried();
    };
    const varying = this.plan.parts.filter((part) => varies(() => addPart(part, scope, fields.clear())));
    const partsOf = (isHeader: boolean, isVarying: boolean): Part[] =>
      this.plan.parts.filter((part) => part.isHeader === isHeader && varying.includes(part) === isVarying);
    const steady = (isHeader: boolean): Span => this.encode(partsOf(isHeader, false), scope, new FieldWriter(0));
    const template = {
      defaults,
      ownersDefaults,
      unless: this.plan.unless.filter(({ read }) => varies(read) || read(scope)),
      steadyHeader: Encoded.addTo(new Draft(''), steady(true)),
      varyingHeader: partsOf(true, true),
      steadyBody: steady(false),
      varyingBody: partsOf(false, true),
    };
    if (this.templates.size === MAX_TEMPLATES) this.templates.clear();
    this.templates.set(asSent, [template, ...known.slice(0, MAX_ADDRESSEES - 1)]);
    return template;
  }

  private encode(parts: readonly Part[], scope: ReplyScope, out: FieldWriter): FieldWriter {
    for (const part of parts) {
      if (!part.addGroup) this.put(part.tag, part.read(scope), out);
      else {
        part.addGroup(scope, groupFields.clear());
        for (let index = 0; index < groupFields.length; index++)
          this.put(groupFields.tagAt(index), groupFields.valueAt(index), out);
      }
    }
    return out;
  }

  private put(tag: number, given: Value | undefined, out: FieldWriter): void {
    const value = typeof given === 'function' ? given(this.dialect) : given;
    if (value === undefined || value === '') return;
    const end = putValue(out, openField(out, tag, value), value, this.dialect.decimals);
    out.bytes[end] = SOH;
    out.end = end + 1;
  }
}

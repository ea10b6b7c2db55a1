import type { ReadonlyFields } from '../../fix/codec/field-list.js';
import { Draft, Encoded, type Value } from '../../fix/dialect/draft.js';
import type { Speaker, Step } from '../../fix/dialect/steps.js';
import type { FieldNames } from '../../fix/dictionary/wording.js';
import type { ReplyEvent } from './events.js';
import type { Part, Plan, ReplyForm } from './reply-form.js';
import type { Addressee, ReplyOccasion, ReplyScope } from './reply-terms.js';

const NO_OCCASION: ReplyOccasion = {};
const MAX_ECHOES = 256;
// All sessions share this, because it swaps its fields with the draft's before the next message is written.
const out = new Draft('');

/** Returns the step that puts an exchange's message in the place of one of the venue's, or leaves no message. */
export function replyStep(forms: readonly ReplyForm[], names: FieldNames): Step {
  const byEvent = new Map<ReplyEvent | undefined, readonly ReplyWriter[]>();
  return (draft: Draft, speaker: Speaker): void => {
    const occasion = (draft.occasion ?? NO_OCCASION) as ReplyOccasion;
    const { event } = occasion;
    let writers = byEvent.get(event);
    if (!writers)
      byEvent.set(event, (writers = forms.map((form) => new ReplyWriter(form, form.planFor({ is: event })))));
    // Only a session of the gateway is given an exchange's dialect.
    const party = speaker as Speaker & Addressee;
    const scope = { names, party, defaults: party.defaults, draft, occasion };
    for (const writer of writers) if (writer.plan.applies.read(scope)) return writer.rewrite(scope);
    draft.msgType = '';
  };
}

/** Writes one message for one event. The fields that depend only on the order are encoded once for all its like. */
class ReplyWriter {
  private readonly sections: readonly { readonly varying: readonly Part[]; readonly steady: readonly Part[] }[];
  /** For each list of fields as sent, the steady fields of each section. */
  private readonly echoes = new Map<ReadonlyFields, readonly ReadonlyFields<Value>[]>();

  constructor(
    private readonly form: ReplyForm,
    readonly plan: Plan,
  ) {
    this.sections = [true, false].map((isHeader) => {
      const parts = plan.parts.filter((part) => part.isHeader === isHeader);
      const isVarying = ({ constancy }: Part): boolean => constancy === 'varying';
      return { varying: parts.filter(isVarying), steady: parts.filter((part) => !isVarying(part)) };
    });
  }

  rewrite(scope: ReplyScope): void {
    const { draft, occasion } = scope;
    for (const { read } of this.plan.unless) if (read(scope)) return void (draft.msgType = '');
    out.clear();
    if (occasion.asSent) {
      const echoes = this.echoesOf(occasion.asSent, scope);
      for (let index = 0, section; (section = this.sections[index]); index++) {
        for (const { write } of section.varying) write(scope, out);
        const echo = echoes[index];
        if (echo) out.addAll(echo);
      }
    } else for (const { write } of this.plan.parts) write(scope, out);
    draft.msgType = this.form.msgType;
    draft.swap(out);
  }

  private echoesOf(asSent: ReadonlyFields, scope: ReplyScope): readonly ReadonlyFields<Value>[] {
    let echoes = this.echoes.get(asSent);
    if (echoes) return echoes;
    echoes = this.sections.map(({ steady }) => {
      const fields = new Draft('');
      for (const { write } of steady) write(scope, fields);
      return Encoded.of(fields, scope.names);
    });
    if (this.echoes.size === MAX_ECHOES) this.echoes.clear();
    this.echoes.set(asSent, echoes);
    return echoes;
  }
}

import { suggest } from '../../common/suggest.js';
import type { Value } from '../../fix/dialect/draft.js';
import { Tag } from '../../fix/tags.js';
import { chosenText, tagAtFault } from '../rejections.js';
import { translationOf } from '../translation.js';
import { CODES } from './codes.js';
import { EVENTS } from './events.js';
import { ABSENT, readTemplate, type Template, type Vocabulary } from './expressions.js';
import { kindOf, type Field, type FieldTable } from './field-table.js';
import type { ExchangeFile } from './file-schema.js';
import { entriesOf, Mistake, type Mistakes } from './mistakes.js';
import type { ReplyScope } from './reply-terms.js';

/** This word stands for each of the events that reject a request. */
const ANY_REJECT = 'anyReject';

interface Entry {
  /** Events, codes and names of rules, and the tags of fields. */
  readonly words: readonly (string | number)[];
  readonly values: ReadonlyMap<number, Template<ReplyScope>>;
}

/** An exchange's own codes for why it rejected a request or ended an order. */
export class Reasons {
  /** The fields that hold a reason. */
  readonly tags = new Set<number>();
  private readonly entries: readonly Entry[];

  constructor(
    table: ExchangeFile['reasons'],
    fields: FieldTable,
    ruleNames: readonly string[],
    vocabulary: Vocabulary<ReplyScope>,
    mistakes: Mistakes,
  ) {
    const known = [...EVENTS, ANY_REJECT, ...CODES, ...ruleNames];
    const wordOf = (word: string): string | number => {
      if (known.includes(word)) return word;
      if (/^\d+$/.test(word) || fields.has(word)) return fields.named(word).tag;
      const near = suggest(word, [...known, ...fields.known.map(({ name }) => name)]);
      throw new Mistake(`has ${word}, which is not an event, a code, a field or the name of a rule. ${near}`);
    };
    this.entries = entriesOf(table).map(([key, said]) => {
      const values = new Map<number, Template<ReplyScope>>();
      for (const [name, value] of Object.entries(said))
        mistakes.at(['reasons', key, name], () => {
          const field = fields.named(name);
          checkListed(field, value, mistakes);
          values.set(field.tag, readTemplate(value, vocabulary));
        });
      for (const tag of values.keys()) this.tags.add(tag);
      return { words: mistakes.at(['reasons', key], () => key.trim().split(/\s+/).map(wordOf)) ?? [], values };
    });
  }

  /** The value of one field of the reason for a message. */
  valueOf(tag: number, scope: ReplyScope): Value | undefined {
    const { event, report, request } = scope.occasion;
    const reason = report?.kind === 'order' ? report.details?.reason : undefined;
    const { rejection } = scope.occasion;
    const chosen = tag === Tag.Text && rejection ? chosenText(rejection) : undefined;
    if (chosen !== undefined) return chosen;
    const words: unknown[] = [event, reason?.code];
    if (rejection) {
      const field = tagAtFault(rejection, request);
      const source = request && field !== undefined ? translationOf(request)?.sourceOf(field) : undefined;
      words.push(ANY_REJECT, rejection.code, rejection.params.rule, rejection.params.blames, source ?? field);
    }
    const entry = this.entries.find((each) => each.words.every((word) => words.includes(word)));
    return entry?.values.get(tag)?.read(scope);
  }

  /** Whether a message for this event can have a reason at all. */
  mayApplyTo(event: string | undefined): boolean {
    return !REASONLESS.includes(event ?? '') || this.entries.some(({ words }) => words.includes(event ?? ''));
  }
}

/** A reply leaves out a value that its field does not list. */
function checkListed({ name, spec, values }: Field, value: string, mistakes: Mistakes): void {
  if (!values || value === ABSENT || value.includes('$')) return;
  if ((kindOf(spec) === 'list' ? value.split(' ') : [value]).every((each) => values.has(each))) return;
  const listed = [...values.keys()].join(', ');
  mistakes.addIdle(mistakes.place, `is "${value}". Use one of ${listed}, or add it to the "values" of ${name}.`);
}

/** These events come with no rejection and no reason from the market. */
const REASONLESS = ['new', 'fill', 'pendingNew', 'pendingCancel', 'pendingReplace', 'replaced'];

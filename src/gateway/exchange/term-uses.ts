import { Tag } from '../../fix/tags.js';
import { ENVELOPE } from './dictionaries.js';
import type { Vocabulary } from './expressions.js';
import type { FieldTable } from './field-table.js';
import type { Mistakes, Place } from './mistakes.js';
import { isFromState, PER_REQUEST, splitName } from './request-terms.js';
import type { SessionDefaults } from './session-defaults.js';

/** What an expression looks at. A request such as a new order names no earlier order. */
type Subject = 'request' | 'requestWithoutOrder' | 'reply';

interface Use {
  readonly written: string;
  readonly subject: Subject;
  readonly place: Place;
  readonly isFact: boolean;
}

interface Listing {
  readonly fields: ReadonlyMap<number, { readonly isKept: boolean }>;
}

/** Notes where a file uses each term, to find the terms that never have a value and the defaults that nothing reads. */
export class TermUses {
  private readonly uses: Use[] = [];

  constructor(
    private readonly fields: FieldTable,
    private readonly defaults: SessionDefaults,
    private readonly mistakes: Mistakes,
  ) {}

  watch<In>(subject: Subject, vocabulary: Vocabulary<In>): Vocabulary<In> {
    return (written) => {
      const term = vocabulary(written);
      this.uses.push({ written, subject, place: this.mistakes.place, isFact: term.isFact === true });
      return term;
    };
  }

  /** Call this once, when the whole file has been read. */
  check(requests: readonly Listing[]): void {
    const { defaults, mistakes } = this;
    const unused = new Set(defaults.all.map(({ name }) => name));
    // An expression that has a mistake is not read to its end, so it may use a default unseen.
    if (mistakes.found.length > 0) unused.clear();
    for (const use of this.uses.splice(0)) {
      const { written, place } = use;
      const [prefix, name] = splitName(written);
      if (prefix === 'session' || prefix === 'owner') unused.delete(defaults.named(name).name);
      else {
        const why = this.whyAbsent(use, requests);
        if (why) mistakes.addIdle(place, `uses ${written}, ${why}`);
      }
    }
    for (const name of unused)
      mistakes.addIdle(
        ['defaults', name],
        `is never used. Use it as session.${name} in a rule or a reply, or remove it.`,
      );
  }

  private whyAbsent({ written, subject, isFact }: Use, requests: readonly Listing[]): string | undefined {
    const [prefix, name] = splitName(written);
    const { fields } = this;
    if (subject === 'requestWithoutOrder' && (prefix === 'order' || ['orderMpid', 'orderCompId'].includes(name)))
      return 'but this request names no earlier order. Use its own fields, or move the rule to a cancel or a replace.';
    if (isFact) return undefined;
    const isReply = subject === 'reply';
    if (isReply && prefix === undefined)
      return fields.standardTag(name) !== undefined || fields.named(name).isVenuesOwn
        ? undefined
        : `which the venue's own message never has. For the order's value, write order.${name}.`;
    const field = fields.named(name);
    const { tag } = field;
    if (prefix === 'order' && (isFromState(tag) || (isReply && PER_REQUEST.includes(tag)))) return undefined;
    if (prefix === 'contra' && tag === Tag.OrderID) return undefined;
    const isOfOrder = prefix === 'order' || prefix === 'contra';
    if (!isOfOrder && ENVELOPE.some((each) => each.name === field.name)) return undefined;
    const listed = requests.flatMap((each) => each.fields.get(tag) ?? []);
    const needsKept = prefix === 'contra' || (prefix === 'order' && !isReply);
    if (needsKept && (listed.length > 0 || isFromState(tag)) && !listed.some(({ isKept }) => isKept))
      return 'which is not among the fields that are kept with that order. Remove it.';
    return listed.length > 0
      ? undefined
      : `but no request has ${field.name}. List it in the "fields" of a request, or remove it here.`;
  }
}

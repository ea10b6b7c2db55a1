import type { Message } from '../../fix/codec/message.js';
import { Tag } from '../../fix/tags.js';
import type { Translation } from '../translation.js';
import type { RequestForm } from './request-form.js';
import { inVenuesTerms, RequestReader, type Interpretation } from './request-reader.js';
import type { RequestScope } from './request-terms.js';
import type { Defaults } from './session-defaults.js';

// Most orders differ from an earlier one only in their ID, size and price, and so mean the same. For such an order, only
// the rules that look at those fields are run.

const MAX_PRECEDENTS = 4096;
const MAX_ALIKE = 8;
/** Precedents are found by a hash of the fields that differ most often. */
const KEY_TAGS = [Tag.Symbol, Tag.Side, Tag.StrikePrice];

/** A request that has been read, with what another must have in common with it. It holds no message and no session. */
interface Precedent {
  readonly form: RequestForm;
  /** Each session has an object of its own. */
  readonly defaults: Defaults;
  readonly phase: string;
  readonly tags: readonly number[];
  readonly interpretation: Interpretation;
}

const precedents = new Map<number, Precedent[]>();
let count = 0;

/** Returns a request in the venue's terms. */
export function translate(
  form: RequestForm,
  request: Message,
  setting: Omit<RequestScope, 'original' | 'asSent'>,
): Message {
  const { party, defaults, names, market, order } = setting;
  const { phase } = market;
  const key = request.hashOf(KEY_TAGS);
  const alike = order ? undefined : precedents.get(key);
  if (alike)
    for (const each of alike) {
      if (each.form !== form || each.defaults !== defaults || each.phase !== phase || !hasSameFields(request, each))
        continue;
      const { interpretation } = each;
      const scope = {
        party,
        defaults,
        names,
        market,
        order,
        original: request,
        asSent: interpretation.asSent,
        varies: false,
      };
      if (passes(interpretation, scope))
        return inVenuesTerms(request, interpretation, new Repeated(request, interpretation));
    }
  const reader = new RequestReader(form, request, party, defaults, names, market, order);
  const message = reader.read();
  if (reader.isPrecedent) {
    const tags = Array.from({ length: request.to }, (_, position) => request.tagAt(position));
    keep(key, { form, defaults, phase, tags, interpretation: reader.interpretation });
  }
  return message;
}

function keep(key: number, precedent: Precedent): void {
  if (++count > MAX_PRECEDENTS) {
    precedents.clear();
    count = 1;
  }
  precedents.set(key, [precedent, ...(precedents.get(key) ?? []).slice(0, MAX_ALIKE - 1)]);
}

function hasSameFields(request: Message, { tags, interpretation: { examined } }: Precedent): boolean {
  if (request.to !== tags.length) return false;
  for (let position = 0; position < tags.length; position++) {
    const value = examined[position];
    if (request.tagAt(position) !== tags[position] || (value !== undefined && !request.isAt(position, value)))
      return false;
  }
  return true;
}

function passes(
  { checks }: Interpretation,
  scope: Omit<RequestScope, 'asSent'> & { asSent: RequestScope['asSent'] },
): boolean {
  for (const { when, asSent } of checks) {
    scope.asSent = asSent;
    if (when.read(scope)) return false;
  }
  return true;
}

class Repeated implements Translation {
  readonly asSent: Translation['asSent'];
  readonly terms: Translation['terms'];
  readonly refusal = undefined;
  readonly disconnect = undefined;

  constructor(
    readonly original: Message,
    private readonly interpretation: Interpretation,
  ) {
    this.asSent = interpretation.asSent;
    this.terms = interpretation.terms;
  }

  sourceOf(tag: number): number {
    return this.interpretation.sources?.get(tag) ?? tag;
  }

  spares(): boolean {
    return false;
  }
}

import * as z from 'zod';
import { suggest } from '../../common/suggest.js';
import { ENVELOPE_FIELDS } from '../../fix/codec/envelope.js';
import { builtInDictionary } from '../../fix/dictionary/built-in.js';
import { Tag } from '../../fix/tags.js';
import { formatPath, parseAsTyped } from '../../venue/settings/as-typed.js';
import { FEATURES, orderTerms, replaceTerms, responseTerms, STATUSES } from '../driver-protocol.js';
import { readFields } from '../script/fields.js';
import { readJson } from '../script/json.js';
import type { Field } from '../script/script.js';
import { readDuration, type SourceFragment } from '../script/source-fragment.js';

/** The state that an order must reach at the venue. Otherwise the case did not test what it was meant to. */
const outcome = z.object({
  status: z.enum(STATUSES).optional(),
  cumQty: z.int().optional(),
  leavesQty: z.int().optional(),
});
const placement = orderTerms.omit({ expireTime: true }).extend({ expireSeconds: z.int().min(1).optional() });

/** What a case may need: a feature of the OMS, or a driver, because the customer's FIX session cannot ask for it. */
const REQUIREMENTS = [...FEATURES, 'driver'] as const;
/** How many of an order's fills have a variable of their own, from `${a_fill1}` on. */
export const NAMED_FILLS = 20;

export type Requirement = (typeof REQUIREMENTS)[number];
export type Outcome = z.output<typeof outcome>;

const PLAIN_VERBS = ['logout', 'reset', 'restart', 'leaves', 'objects', 'probes', 'paces'] as const;
const ORDER_VERBS = ['place', 'cancel', 'replace', 'respond', 'check'];
const VERBS = [...PLAIN_VERBS, ...ORDER_VERBS, 'connect', 'stays', 'sends', 'gets', 'may', 'maybe'];

/** The statements that a case adds to the script language. */
export const KEYWORDS = ['oms', 'requires', 'mend', 'title', 'advised', 'optional', 'stocks'];

export type Directive =
  | { readonly verb: 'requires'; readonly features: readonly Requirement[] }
  | { readonly verb: 'mend' | 'title'; readonly text: string }
  | { readonly verb: 'advised' | 'optional' | 'stocks' | (typeof PLAIN_VERBS)[number] }
  | { readonly verb: 'connect'; readonly heartBtInt: number | undefined }
  | { readonly verb: 'stays'; readonly ms: number }
  | { readonly verb: 'may'; readonly action: 'leave' | 'reject' }
  | { readonly verb: 'sends'; readonly fields: readonly Field[]; readonly text: string }
  | { readonly verb: 'gets'; readonly msgType: Field; readonly fields: readonly Field[] }
  | { readonly verb: 'place'; readonly key: string; readonly terms: z.output<typeof placement> }
  | { readonly verb: 'respond'; readonly key: string; readonly terms: z.output<typeof responseTerms> }
  | { readonly verb: 'check'; readonly key: string | undefined; readonly outcome: Outcome }
  | Change;

/** A cancel or a replace. If it is optional, the OMS may refuse it, or hold it back until an earlier request is answered. */
export type Change = { readonly key: string; readonly isOptional: boolean } & (
  { readonly verb: 'cancel' } | { readonly verb: 'replace'; readonly terms: z.output<typeof replaceTerms> }
);

export function readDirective(keyword: string, rest: SourceFragment, saved: Set<string>): Directive {
  if (keyword === 'mend' || keyword === 'title') return { verb: keyword, text: rest.text };
  if (keyword === 'advised') return { verb: keyword };
  if (keyword === 'optional' || keyword === 'stocks') {
    if (rest.text !== '') throw rest.error(`Write "${keyword}" on a line of its own.`);
    return { verb: keyword };
  }
  if (keyword === 'requires') return { verb: keyword, features: rest.words().map(readRequirement) };
  const [word, after] = rest.splitWord();
  const verb = word.text.toLowerCase();
  const plain = PLAIN_VERBS.find((each) => each === verb);
  if (plain) return { verb: plain };
  if (ORDER_VERBS.includes(verb)) return readOrderVerb(verb, after, saved, false);
  switch (verb) {
    case 'stays':
      return { verb, ms: readDuration(after) };
    case 'sends':
      return { verb, fields: readFields(builtInDictionary(), [after], 'expect', saved), text: after.text };
    case 'gets':
      return readMessage(after, saved);
    case 'connect':
      return { verb, heartBtInt: readBody(z.object({ heartBtInt: z.int().min(1).optional() }), after).heartBtInt };
    case 'may': {
      const action = after.text.toLowerCase();
      if (action === 'leave' || action === 'reject') return { verb, action };
      throw after.error('Write "oms may leave" or "oms may reject".');
    }
    case 'maybe': {
      const [change, body] = after.splitWord();
      if (/^(cancel|replace)$/i.test(change.text)) return readOrderVerb(change.text.toLowerCase(), body, saved, true);
      throw after.error('Write "oms maybe cancel" or "oms maybe replace".');
    }
    default:
      throw word.error(`"${word.text}" is not an OMS action. ${suggest(verb, VERBS)}`);
  }
}

function readMessage(text: SourceFragment, saved: Set<string>): Directive {
  const [msgType, ...fields] = readFields(builtInDictionary(), [text], 'send', saved);
  if (msgType?.tag !== Tag.MsgType) throw text.error('Start the message with its MsgType, as in "oms gets 35=8|…".');
  const written = fields.find(({ tag }) => ENVELOPE_FIELDS.includes(tag));
  if (written) throw text.error(`The venue writes tag ${written.tag} itself. To change it, use an "edit" fault.`);
  return { verb: 'gets', msgType, fields };
}

function readOrderVerb(verb: string, rest: SourceFragment, saved: Set<string>, isOptional: boolean): Directive {
  const [name, body] = rest.splitWord();
  const key = name.text.toLowerCase();
  if (verb === 'check' && key === '') return { verb, key: undefined, outcome: {} };
  if (!/^\w+$/.test(key)) throw name.error(`Name the order, as in "oms ${verb} a".`);
  if (verb === 'place' || verb === 'respond') {
    for (const suffix of ['', '_fill', '_seq', '_clordid']) saved.add(key + suffix);
    for (let fill = 1; fill <= NAMED_FILLS; fill++) saved.add(`${key}_fill${fill}`);
    return verb === 'place'
      ? { verb, key, terms: readBody(placement, body) }
      : { verb, key, terms: readBody(responseTerms, body) };
  }
  if (!saved.has(`${key}_fill`))
    throw name.error(`The OMS has no order ${name.text}. Add "oms place ${name.text}" above.`);
  if (verb === 'replace') return { verb, key, isOptional, terms: readBody(replaceTerms, body) };
  return verb === 'cancel' ? { verb, key, isOptional } : { verb: 'check', key, outcome: readBody(outcome, body) };
}

function readRequirement(word: SourceFragment): Requirement {
  const found = REQUIREMENTS.find((each) => each.toLowerCase() === word.text.replace(/,$/, '').toLowerCase());
  if (found) return found;
  throw word.error(`"${word.text}" is not a feature. ${suggest(word.text, REQUIREMENTS)}`);
}

function readBody<Schema extends z.ZodType>(schema: Schema, body: SourceFragment): z.output<Schema> {
  const result = parseAsTyped(schema, readJson(body.text, body.place) ?? {});
  if ('value' in result) return result.value;
  throw body.error(result.problems.map(({ path: at, text }) => `${formatPath(at) || 'This'} ${text}`).join(' '));
}

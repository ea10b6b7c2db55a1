import * as z from 'zod';
import { suggest } from '../../common/suggest.js';
import { ENVELOPE_FIELDS } from '../../fix/codec/envelope.js';
import { builtInDictionary, tagNamedInAnyVersion } from '../../fix/dictionary/built-in.js';
import { Tag } from '../../fix/tags.js';
import { formatPath, parseAsTyped } from '../../venue/settings/as-typed.js';
import { FEATURES, orderTerms, replaceTerms, responseTerms, STATUSES } from '../driver-protocol.js';
import { readFields } from '../script/fields.js';
import { readJson } from '../script/json.js';
import type { Field } from '../script/script.js';
import { readDuration, type SourceFragment } from '../script/source-fragment.js';
import { SESSION_NAMES, type SessionName } from './checks/side.js';

/** The state that an order must reach at the venue. Otherwise the case did not test what it was meant to. */
const outcome = z.object({
  status: z.enum(STATUSES).optional(),
  cumQty: z.int().optional(),
  leavesQty: z.int().optional(),
});
const placement = orderTerms
  .omit({ expireTime: true })
  .extend({ expireSeconds: z.int().min(1).optional(), account: z.string().min(1).optional() });
/** By name or by tag. Null leaves a field out. */
const ownFields = z.record(z.string(), z.string().min(1).nullable()).default({});
const MAX_ROUNDS = 100_000;

/** What a case may need besides a feature of the OMS. `program` is anything but a person. */
export const MEANS = ['driver', 'customer', 'secondCustomer', 'accounts', 'program'] as const;
const REQUIREMENTS = [...FEATURES, ...MEANS] as const;
/** How many of an order's fills have a variable of their own, from `${a_fill1}` on. */
export const NAMED_FILLS = 20;

export type Requirement = (typeof REQUIREMENTS)[number];
export type Outcome = z.output<typeof outcome>;

const PLAIN_VERBS = ['logout', 'reset', 'restart', 'leaves', 'objects', 'probes', 'paces'] as const;
const ORDER_VERBS = ['place', 'cancel', 'replace', 'respond', 'check'];
const VERBS = [
  ...PLAIN_VERBS,
  ...ORDER_VERBS,
  'connect',
  'stays',
  'sends',
  'gets',
  'may',
  'maybe',
  'refuses',
  'begins',
];

/** The statements that a case adds to the script language. */
export const KEYWORDS = [
  'oms',
  'requires',
  'mend',
  'title',
  'advised',
  'optional',
  'stocks',
  'on',
  'repeat',
  'end',
  'later',
];

export type Directive =
  | { readonly verb: 'requires' | 'optional'; readonly features: readonly Requirement[] }
  | { readonly verb: 'mend' | 'title'; readonly text: string }
  | { readonly verb: 'advised' | 'stocks' | 'end' | (typeof PLAIN_VERBS)[number] }
  | { readonly verb: 'connect'; readonly heartBtInt: number | undefined }
  | { readonly verb: 'stays' | 'later'; readonly ms: number }
  | { readonly verb: 'on'; readonly session: SessionName }
  | { readonly verb: 'repeat'; readonly count: number }
  | { readonly verb: 'begins'; readonly action: 'logon' | 'logout' }
  | { readonly verb: 'may'; readonly action: 'leave' | 'reject' }
  | { readonly verb: 'sends'; readonly fields: readonly Field[]; readonly text: string }
  | { readonly verb: 'gets'; readonly msgType: Field; readonly fields: readonly Field[] }
  | Placement
  | { readonly verb: 'respond'; readonly key: string; readonly terms: z.output<typeof responseTerms> }
  | { readonly verb: 'check'; readonly key: string | undefined; readonly outcome: Outcome }
  | Change;

/** A case's own fields for a request, by tag. A value may hold variables. Null leaves a field out. */
export type Fields = ReadonlyMap<number, string | null>;

interface Request {
  readonly key: string;
  readonly fields: Fields;
  /** Whether the OMS may refuse it, or hold it back until it can be sent. */
  readonly isOptional: boolean;
  /** Whether the OMS must refuse it. */
  readonly isRefused: boolean;
}

export type Placement = Request & { readonly verb: 'place'; readonly terms: z.output<typeof placement> };
export type Change = Request &
  ({ readonly verb: 'cancel' } | { readonly verb: 'replace'; readonly terms: z.output<typeof replaceTerms> });

export function readDirective(keyword: string, rest: SourceFragment, saved: Set<string>): Directive {
  if (keyword === 'mend' || keyword === 'title') return { verb: keyword, text: rest.text };
  if (keyword === 'advised') return { verb: keyword };
  if (keyword === 'stocks' || keyword === 'end') {
    if (rest.text !== '') throw rest.error(`Write "${keyword}" on a line of its own.`);
    return { verb: keyword };
  }
  if (keyword === 'requires' || keyword === 'optional')
    return { verb: keyword, features: rest.words().map(readRequirement) };
  if (keyword === 'later') return { verb: keyword, ms: readDuration(rest) };
  if (keyword === 'on') {
    const session = SESSION_NAMES.find((each) => each.toLowerCase() === rest.text.toLowerCase());
    if (session) return { verb: keyword, session };
    throw rest.error(`"${rest.text}" is not a session. ${suggest(rest.text, SESSION_NAMES)}`);
  }
  if (keyword === 'repeat') {
    const count = Number(rest.text);
    if (Number.isInteger(count) && count >= 1 && count <= MAX_ROUNDS) return { verb: keyword, count };
    throw rest.error(`Write it as in "repeat 500", with a number from 1 to ${MAX_ROUNDS}.`);
  }
  const [word, after] = rest.splitWord();
  const verb = word.text.toLowerCase();
  const plain = PLAIN_VERBS.find((each) => each === verb);
  if (plain) return { verb: plain };
  if (ORDER_VERBS.includes(verb)) return readOrderVerb(verb, after, saved, undefined);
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
    case 'begins': {
      const action = after.text.toLowerCase();
      if (action === 'logon' || action === 'logout') return { verb, action };
      throw after.error('Write "oms begins logon" or "oms begins logout".');
    }
    case 'maybe':
    case 'refuses': {
      const [request, body] = after.splitWord();
      if (/^(place|cancel|replace)$/i.test(request.text))
        return readOrderVerb(request.text.toLowerCase(), body, saved, verb);
      throw after.error(`Write "place", "cancel" or "replace" after "oms ${verb}".`);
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

function readOrderVerb(
  verb: string,
  rest: SourceFragment,
  saved: Set<string>,
  mood: 'maybe' | 'refuses' | undefined,
): Directive {
  const [name, body] = rest.splitWord();
  const key = name.text.toLowerCase();
  if (verb === 'check' && key === '') return { verb, key: undefined, outcome: {} };
  if (!/^\w+$/.test(key)) throw name.error(`Name the order, as in "oms ${verb} a".`);
  const isNew = verb === 'place' || verb === 'respond';
  if (!isNew && !saved.has(`${key}_fill`))
    throw name.error(`The OMS has no order ${name.text}. Add "oms place ${name.text}" above.`);
  const read = <Terms extends z.ZodObject>(terms: Terms): Request & { terms: z.output<Terms> } => {
    const { fields, ...others } = readBody(terms.extend({ fields: ownFields }), body);
    const given = readOwnFields(fields as z.output<typeof ownFields>, body, saved);
    return {
      key,
      terms: others as z.output<Terms>,
      fields: given,
      isOptional: mood === 'maybe',
      isRefused: mood === 'refuses',
    };
  };
  if (verb === 'check') return { verb, key, outcome: readBody(outcome, body) };
  if (verb === 'cancel') return { verb, ...read(z.object({})) };
  if (verb === 'replace') return { verb, ...read(replaceTerms) };
  const directive: Directive =
    verb === 'place' ? { verb, ...read(placement) } : { verb: 'respond', key, terms: readBody(responseTerms, body) };
  if (mood === 'refuses') return directive;
  for (const suffix of ['', '_fill', '_seq', '_clordid', '_customer_clordid']) saved.add(key + suffix);
  for (let fill = 1; fill <= NAMED_FILLS; fill++) saved.add(`${key}_fill${fill}`);
  return directive;
}

/** A field's tag, from its number or its name. */
export function tagOf(name: string): number | undefined {
  return /^[1-9]\d{0,8}$/.test(name) ? Number(name) : tagNamedInAnyVersion(name);
}

function readOwnFields(given: z.output<typeof ownFields>, body: SourceFragment, saved: ReadonlySet<string>): Fields {
  const entries = Object.entries(given).map(([name, value]) => {
    const tag = tagOf(name);
    if (tag === undefined) throw body.error(`fields has "${name}", which is neither a tag number nor a FIX field.`);
    if (ENVELOPE_FIELDS.includes(tag)) throw body.error(`fields has ${name}, which only a FIX engine can write.`);
    if (value?.includes('\x01')) throw body.error(`fields.${name} holds the field delimiter, SOH.`);
    for (const [whole, variable = ''] of value?.matchAll(/\$\{\s*(\w+)\s*\}/g) ?? [])
      if (!saved.has(variable.toLowerCase())) throw body.error(`${whole} has no value yet.`);
    return [tag, value] as const;
  });
  return new Map(entries);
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

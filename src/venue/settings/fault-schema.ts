import * as z from 'zod';
import { InputError } from '../../common/input-error.js';
import { toWire } from '../../common/text.js';
import type { Pair } from '../../fix/codec/pairs.js';
import { INBOUND_FAULTS, OUTBOUND_FAULTS } from '../../fix/session/faults.js';
import type { Exchange } from '../../gateway/exchange/exchange.js';
import { namesFor } from '../../gateway/exchange/names.js';
import { type ClientFault, REQUEST_FAULTS } from '../../gateway/request-gate.js';
import { formatPath, parseAsTyped, type Problem } from './as-typed.js';
import { fieldList, fieldMatch, oneTag, tagList, typedLine } from './field-lists.js';

const faultFields = z.object({
  kind: z.enum([...OUTBOUND_FAULTS, ...INBOUND_FAULTS, ...REQUEST_FAULTS]),
  match: typedLine.optional(),
  after: z.int().min(0).optional(),
  count: z.int().min(1).optional(),
  always: z.boolean().optional(),
  probability: z.number().min(0).max(1).optional(),
  ms: z.int().min(1).optional(),
  qty: z.int().min(1).optional(),
  numbers: z.int().min(1).max(100_000).optional(),
  perSecond: z.int().min(1).optional(),
  set: typedLine.optional(),
  add: typedLine.optional(),
  remove: typedLine.optional(),
  reason: z.int().min(0).optional(),
  tag: z.string().optional(),
  text: z.string().min(1).max(1024).optional(),
});

export const checkedFault = faultFields.superRefine(({ kind, set, add, remove }, context) => {
  const edits = (set ?? add ?? remove) !== undefined;
  if (edits === (kind === 'edit')) return;
  const message = edits
    ? 'must be edit to use "set", "add" or "remove".'
    : 'is edit, which needs "set", "add" or "remove".';
  context.addIssue({ code: 'custom', path: ['kind'], message });
});

type TypedFault = z.output<typeof faultFields>;

interface Lines extends Partial<Record<'match' | 'set' | 'add', Pair[]>> {
  readonly remove?: number[];
  readonly tag?: number;
}

/** Reads the parts of a fault that name FIX fields, in the names of the session's exchange if it has one. */
function readLines(fault: TypedFault, exchange: Exchange | undefined): { value: Lines } | { problems: Problem[] } {
  const names = namesFor(exchange);
  const { match, set, add, remove, tag } = fault;
  const schema = z.object({
    match: fieldMatch(names).optional(),
    set: fieldList(names).optional(),
    add: fieldList(names).optional(),
    remove: tagList(names).optional(),
    tag: oneTag(names).optional(),
  });
  return parseAsTyped(schema, { match, set, add, remove, tag });
}

export function faultProblems(fault: TypedFault, exchange: Exchange | undefined): Problem[] {
  const result = readLines(fault, exchange);
  return 'problems' in result ? result.problems : [];
}

/**
 * Fills in a fault's defaults. It triggers once, unless it has a rate or a probability, in which case it stays on.
 * Throws an InputError if it has any `faultProblems`.
 */
export function faultOf(typed: TypedFault, exchange?: Exchange): ClientFault {
  const lines = readLines(typed, exchange);
  if ('problems' in lines)
    throw new InputError(lines.problems.map(({ path, text }) => `${formatPath(path)} ${text}`).join(' '));
  const fields = { ...typed, ...lines.value } as Omit<TypedFault, keyof Lines> & Lines;
  const { match = [], after = 0, count, always, probability, set = [], add = [], remove = [], text, ...rest } = fields;
  const endless = always ?? (probability ?? rest.perSecond) !== undefined;
  return {
    ...rest,
    ...(rest.kind === 'edit' && { edit: { set, add, remove } }),
    ...(text !== undefined && { text: toWire(text) }),
    match,
    after,
    count: count ?? (endless ? Infinity : 1),
    probability: probability ?? 1,
  };
}

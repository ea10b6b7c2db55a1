import * as z from 'zod';
import { toWire } from '../../common/text.js';
import { INBOUND_FAULTS, OUTBOUND_FAULTS } from '../../fix/session/faults.js';
import { type ClientFault, REQUEST_FAULTS } from '../../gateway/request-gate.js';
import { fieldList, fieldMatch, oneTag, tagList } from './field-lists.js';

const faultFields = z.object({
  kind: z.enum([...OUTBOUND_FAULTS, ...INBOUND_FAULTS, ...REQUEST_FAULTS]),
  match: fieldMatch.optional(),
  after: z.int().min(0).optional(),
  count: z.int().min(1).optional(),
  always: z.boolean().optional(),
  probability: z.number().min(0).max(1).optional(),
  ms: z.int().min(1).optional(),
  qty: z.int().min(1).optional(),
  numbers: z.int().min(1).max(100_000).optional(),
  perSecond: z.int().min(1).optional(),
  set: fieldList.optional(),
  add: fieldList.optional(),
  remove: tagList.optional(),
  reason: z.int().min(0).optional(),
  tag: oneTag.optional(),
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

/** Fills in a fault's defaults. It triggers once, unless it has a rate or a probability, in which case it stays on. */
export function faultOf(fields: z.output<typeof faultFields>): ClientFault {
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

import type { Addition } from '../fix/dictionary/additions.js';
import { Tag } from '../fix/tags.js';

/** The MsgTypes of new orders, replaces, quotes and ExecutionReports. */
const ORDERS_AND_QUOTES = ['D', 'G', 'AB', 'AC', 'S', 'i', '8'];
const MULTILEG_ORDERS = ['AB', 'AC', '8'];

/** The venue's custom fields. The dictionary, `CustomTag` and a dialect's `tags` setting are all derived from this table. */
const FIELDS = {
  // CustomerOrFirm was a standard field until FIX 4.3, and options venues still use it.
  CustomerOrFirm: {
    tag: Tag.CustomerOrFirm,
    type: 'INT',
    values: { '0': 'CUSTOMER', '1': 'FIRM', '2': 'BROKER_DEALER', '3': 'MARKET_MAKER' },
    messages: ORDERS_AND_QUOTES,
    groupsOf: ['SideCrossOrdModGrp'],
  },
  // AIQModifier has no list of values, because its Cboe form can end in any character that the sender chooses.
  AIQModifier: { tag: 7928, type: 'STRING', messages: ORDERS_AND_QUOTES },
  AIQLevel: {
    tag: 7929,
    type: 'STRING',
    values: { MPID: 'MPID', MEMBER: 'MEMBER', GROUP: 'GROUP' },
    messages: ORDERS_AND_QUOTES,
  },
  AIQGroupID: { tag: 7930, type: 'STRING', messages: ORDERS_AND_QUOTES },
  MMTP: { tag: 7931, type: 'BOOLEAN', messages: ['D', 'G', ...MULTILEG_ORDERS] },
  MMAcronym: { tag: 7932, type: 'STRING', messages: ORDERS_AND_QUOTES },
  COARequest: { tag: 7933, type: 'BOOLEAN', messages: MULTILEG_ORDERS },
  AuctionID: { tag: 9370, type: 'STRING', messages: MULTILEG_ORDERS },
} satisfies Record<string, Omit<Addition, 'name'>>;

export type CustomFieldName = keyof typeof FIELDS;

export const CUSTOM_FIELDS: readonly Addition[] = Object.entries(FIELDS).map(([name, field]) => ({ name, ...field }));

export const CustomTag = byCustomField(({ tag }) => tag);

/** Builds an object that maps each custom field's name to `valueOf(field)`. */
export function byCustomField<Value>(valueOf: (field: Addition) => Value): Record<CustomFieldName, Value> {
  return Object.fromEntries(CUSTOM_FIELDS.map((field) => [field.name, valueOf(field)])) as Record<
    CustomFieldName,
    Value
  >;
}

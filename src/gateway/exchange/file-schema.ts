import * as z from 'zod';
import { VERSION_NAMES } from '../../fix/dictionary/built-in.js';
import { styleSchema } from '../styles/style-schema.js';
import { AVOIDABLE_EVENTS, EXTRA_EVENTS, LEG_EVENTS } from './events.js';

// The form of an exchange file. Every key is optional, because a file that extends another gives only what differs.

/** The QuickFIX type that each of a file's field types stands for. */
export const FIELD_TYPES = {
  string: 'STRING',
  char: 'CHAR',
  int: 'INT',
  qty: 'QTY',
  price: 'PRICE',
  boolean: 'BOOLEAN',
  timestamp: 'UTCTIMESTAMP',
  date: 'LOCALMKTDATE',
  monthYear: 'MONTHYEAR',
  list: 'MULTIPLEVALUESTRING',
  count: 'NUMINGROUP',
} as const;

const MAX_TEXT = 1000;
const text = z.string().min(1).max(MAX_TEXT);
const said = (description: string): z.ZodOptional<z.ZodString> => text.describe(description).optional();
const choice = <const Values extends readonly string[]>(
  description: string,
  values: Values,
): z.ZodOptional<z.ZodEnum<{ [Value in Values[number]]: Value }>> => z.enum(values).describe(description).optional();
/** Entries by name. In a file that extends another, null removes an entry. */
const named = <Entry extends z.ZodType>(
  description: string,
  entry: Entry,
): z.ZodOptional<z.ZodRecord<z.ZodString, z.ZodNullable<Entry>>> =>
  z.record(z.string(), entry.nullable()).describe(description).optional();
const names = (description: string): z.ZodOptional<z.ZodArray<z.ZodString>> =>
  z.array(text).describe(description).optional();

const when = said('A condition, such as Side=5 or 6|LocateReqd!=N');
const means = said("What this says in the venue's terms, such as ExecInst=6, or the word nothing");
const reject = said('Reject the request, as the exchange would. The text says why');
const unsupported = said('Reject the request, because the venue does not emulate this. The text names what');

const value = z.object({ name: said("The value's name"), means, reject, unsupported });

const field = z.object({
  tag: z.int().min(1).max(999_999_999).describe('The tag number. A standard field needs none').optional(),
  type: choice("The field's type", Object.keys(FIELD_TYPES) as (keyof typeof FIELD_TYPES)[]),
  values: z
    .union([z.array(text), z.record(z.string(), z.union([text, value]).nullable())])
    .describe('The values, as a list, or each with its name or its meaning')
    .optional(),
  maxLength: z.int().min(1).describe('The most characters that a value may have').optional(),
  forbids: said('The characters that a value may not hold. It must then also be printable ASCII'),
  min: z.number().describe('The lowest value').optional(),
  max: z.number().describe('The highest value').optional(),
  unique: z.boolean().describe('Whether each entry of its group must have another value').optional(),
  decimals: z
    .int()
    .min(0)
    .max(9)
    .multipleOf(3)
    .describe('The decimals of a time that is sent in this field')
    .optional(),
  means,
  reject,
  unsupported,
  example: said("The value that the venue's own test clients send where the field is required"),
  examples: names('The values that certification tries in a field that lists none'),
});

const rule = z.object({
  when,
  set: said("Changes fields of the request, or the session's defaults at a Logon"),
  means,
  reject,
  unsupported,
  field: said('The field that a reject blames'),
  disconnect: said('Close the connection. The text says why'),
  spare: said('A mass cancel leaves alone each order for which this condition holds'),
});

const presence = z.enum(['required', 'optional']);
const requestField = z.object({
  required: z.boolean().optional(),
  default: said('The value of the field when a request omits it'),
  get group() {
    return requestFields;
  },
});
const requestFields = named('The fields that the client may send', z.union([presence, requestField]));

const request = z.object({
  type: said('The MsgType. A standard message needs none'),
  like: said('Another request, whose fields and rules this one starts from'),
  fields: requestFields,
  keeps: names("The fields that always have the order's value, whatever the request says"),
  inherits: names("The fields that have the order's value if the request omits them"),
  rules: named('Rules by name. They run in order', rule),
});

const cases = z.union([text, z.array(z.union([text, z.object({ when, value: text })]))]);
const replyField = z.object({
  required: z.boolean().optional(),
  value: cases.describe('A value, or a list of which the first that applies is sent').optional(),
  get group() {
    return replyFields;
  },
});
const replyFields = named(
  'The fields that the exchange sends: required, optional, echo, a value, or a list of values',
  z.union([...cases.options, replyField]),
);

const replyRule = z.object({
  when: said("A condition on the reply's own fields"),
  means: said('What the reply says in standard FIX, such as ExecType=4, or the word nothing'),
});

const reply = z.object({
  type: said('The MsgType. A standard message needs none'),
  like: said('Another reply, whose fields this one starts from'),
  for: said("The venue's message that this one is sent for, if its name is not the same"),
  when,
  unless: names('The message is not sent if one of these conditions holds'),
  fields: replyFields,
  rules: named('How a client reads the message, where its values alone do not say. They run in order', replyRule),
});

const session = z.object({
  unknownTags: choice('What happens to a tag that a message does not list', ['reject', 'ignore']),
  unlistedValues: choice('Whether a value that its field does not list gets a session Reject or a business one', [
    'rejectMessage',
    'rejectRequest',
  ]),
  resetSeqNumFlag: choice('What ResetSeqNumFlag(141)=Y does', ['reset', 'ignore', 'refuse']),
  pastGap: choice('What happens to a message whose MsgSeqNum is too high', ['queue', 'discard']),
  seqNumTooLow: choice('The answer to a MsgSeqNum that is too low, before the disconnect', ['logout', 'reject']),
  origSendingTime: choice('Whether PossDupFlag=Y needs OrigSendingTime(122)', ['required', 'optional']),
  resendRejects: z.boolean().describe('Whether a resend repeats session Rejects').optional(),
  silence: z.number().min(1).max(10).describe('The multiple of HeartBtInt for which a client may be silent').optional(),
  possResend: choice('Whether a request with PossResend=Y is checked for being a repeat', ['check', 'new']),
  duplicateClOrdId: choice('The answer to a new order whose ClOrdID is in use', [
    'reject',
    'rejectWithState',
    'ignore',
  ]),
  clOrdIdsUniqueAmong: choice('The orders whose ClOrdIDs may not be used again', ['day', 'openOrders']),
  cancelOnDisconnect: names('A disconnect cancels each order for which one of these conditions holds'),
});

const reports = z.object({
  never: z.array(z.enum(AVOIDABLE_EVENTS)).describe('The events that the exchange has no report for').optional(),
  also: z.array(z.enum(EXTRA_EVENTS)).describe('The events that only some exchanges report').optional(),
  forEachLeg: z
    .array(z.enum(LEG_EVENTS))
    .describe('The events of a multileg order, besides fills, that each leg gets a report for')
    .optional(),
  newOrderIdWithNewPriority: z.boolean().describe('A replace that loses priority gives a new OrderID').optional(),
});

export const exchangeFileSchema = z.object({
  $schema: z.string().optional(),
  extends: said('A built-in exchange, or the path of another exchange file'),
  name: said("The exchange's name, as certificates give it"),
  specification: said('The title and version of the document that the file follows'),
  version: choice('The FIX version', VERSION_NAMES),
  compId: said("The exchange's CompID. Without it, the venue's own is used"),
  trades: z
    .array(z.enum(['equities', 'options']))
    .describe('What the exchange lists')
    .optional(),
  session: session.describe('The rules of the FIX session').optional(),
  defaults: named(
    'The values that are set for a session, and not on each order',
    z.object({
      value: said('The usual value'),
      values: names('The allowed values'),
      description: said('What it sets'),
    }),
  ),
  style: styleSchema.describe("The exchange's style of reporting").optional(),
  reports: reports.describe('Which ExecutionReports are sent').optional(),
  fields: named("The exchange's own fields, and the standard fields that it uses in its own way", field),
  header: z
    .object({ requests: requestFields, replies: replyFields })
    .describe('The header fields of application messages, besides those that every FIX message has')
    .optional(),
  requests: named('The messages that a client may send', request),
  replies: named('The messages that the exchange sends', reply),
  reasons: named(
    'The fields that give the reason for a reject or a cancel. The first entry whose words all apply is used',
    z.record(z.string(), text),
  ),
});

export type ExchangeFile = z.output<typeof exchangeFileSchema>;
export type FieldEntry = z.output<typeof field>;
export type ValueEntry = z.output<typeof value>;
export type RuleEntry = z.output<typeof rule>;
export type ReplyRuleEntry = z.output<typeof replyRule>;
export type RequestFieldEntry = z.output<typeof presence | typeof requestField>;
export type ReplyFieldEntry = Cases | z.output<typeof replyField>;
export type Cases = z.output<typeof cases>;

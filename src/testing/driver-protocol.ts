import * as z from 'zod';
import { VERSION_NAMES } from '../fix/dictionary/built-in.js';
import { parsePrice } from '../market/model/price.js';

// The driver protocol is one JSON object per line in each direction. Anything added to it must be optional.

export const PROTOCOL_VERSION = 1;

export const FEATURES = [
  ...['heartbeats', 'replace', 'market', 'stop', 'gtd', 'shortSale', 'options', 'positions'],
  ...['aiq', 'mmtp', 'multileg', 'stockLegs', 'auction', 'respond', 'busts', 'restart'],
  ...['crosses', 'pegs', 'sweeps', 'risk'],
] as const;

export const STATUSES = [
  'pendingNew',
  'new',
  'partiallyFilled',
  'filled',
  'pendingCancel',
  'pendingReplace',
  'cancelled',
  'expired',
  'rejected',
  'suspended',
  'stopped',
  'doneForDay',
] as const;
export type Status = (typeof STATUSES)[number];

/** The OrdStatus(39) for each status. */
export const ORD_STATUSES: Record<Status, string> = {
  pendingNew: 'A',
  new: '0',
  partiallyFilled: '1',
  filled: '2',
  pendingCancel: '6',
  pendingReplace: 'E',
  cancelled: '4',
  expired: 'C',
  rejected: '8',
  suspended: '9',
  stopped: '7',
  doneForDay: '3',
};

const price = z
  .string()
  .regex(/^-?\d+(\.\d+)?$/)
  .refine((text) => parsePrice(text) !== undefined, 'must be a price with at most 4 decimals.');
const qty = z.int().min(1);
const side = z.enum(['buy', 'sell']);
const key = z.string().describe("The certifier's name for the order. The OMS chooses its own ClOrdIDs");

export const orderTerms = z.object({
  symbol: z.string().describe("An equity, an OSI option symbol, or a multileg order's underlying"),
  legs: z.array(z.object({ symbol: z.string(), side, ratio: qty })).optional(),
  side: z.enum(['buy', 'sell', 'sellShort']),
  qty,
  price: price.optional().describe('Absent for a market order'),
  stopPrice: price.optional(),
  timeInForce: z.enum(['day', 'gtc', 'ioc', 'fok', 'gtd', 'opg', 'cls']).default('day'),
  expireTime: z.string().optional().describe('A FIX UTCTimestamp'),
  aiq: z
    .object({
      modifier: z.enum(['CN', 'CO', 'DC', 'CB', 'CS']),
      level: z.enum(['MPID', 'MEMBER', 'GROUP']).default('MPID'),
      group: z.string().optional(),
    })
    .optional(),
  mmtp: z.boolean().optional(),
  peg: z
    .object({ to: z.enum(['midpoint', 'primary', 'market']), offset: price.optional() })
    .optional()
    .describe('With a peg, the price is an optional limit'),
  sweep: z.boolean().optional().describe('An intermarket sweep'),
  auction: z.boolean().optional().describe('Ask for an auction'),
});
export const replaceTerms = z.object({ qty: qty.describe('The new total, fills included'), price });
export const responseTerms = z.object({ side: side.describe("Of the RFR's legs"), qty, price });

const request = <Op extends string, Shape extends z.core.$ZodShape>(
  op: Op,
  shape: Shape,
): z.ZodObject<{ op: z.ZodLiteral<Op> } & Shape> => z.object({ op: z.literal(op), ...shape });

const exchange = z
  .string()
  .optional()
  .describe(
    "The exchange whose FIX to speak: a built-in name, or the path of its file. Absent for the venue's own FIX",
  );

const fields = z
  .record(z.string(), z.string().nullable())
  .optional()
  .describe("The case's own FIX fields for the request, by tag. Null means to leave that field out");

export const requests = z.discriminatedUnion('op', [
  request('hello', { version: z.int(), exchange }),
  request('connect', {
    host: z.string(),
    port: z.int(),
    senderCompId: z.string(),
    targetCompId: z.string(),
    heartBtInt: z.int(),
    reset: z.boolean(),
    fixVersion: z.enum(VERSION_NAMES).optional().describe('Absent for FIX.4.4'),
    tls: z.boolean().optional().describe('True if the profile sets tls'),
    exchange,
    exchangeDefaults: z.record(z.string(), z.string()).optional().describe('The "defaults" of the profile'),
  }),
  request('disconnect', {}),
  request('restart', {}),
  request('place', {
    order: key,
    ...orderTerms.shape,
    fields,
    account: z.string().optional().describe('From the profile or the case'),
    capacity: z.string().optional().describe('From the profile, as an OrderCapacity(528) code'),
  }),
  request('cancel', { order: key, fields }),
  request('replace', { order: key, ...replaceTerms.shape, fields }),
  request('respond', {
    order: key,
    ...responseTerms.shape,
    auction: z
      .object({ id: z.string(), symbol: z.string(), legs: orderTerms.shape.legs.unwrap() })
      .optional()
      .describe('The auction to answer, on an exchange that announces auctions in its market data and not over FIX'),
  }),
  request('status', { order: key }),
  request('positions', {}),
]);
export type Request = z.output<typeof requests>;
export type Auction = NonNullable<Extract<Request, { op: 'respond' }>['auction']>;
export type RequestedOrder = z.output<typeof orderTerms>;

const decimal = z.union([z.string().regex(/^-?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$/), z.number()]);

/** The fields of a reply besides `id`, for the requests that return data. */
export const answers = {
  hello: z.object({ version: z.int(), name: z.string().optional(), supports: z.array(z.string()) }),
  status: z.object({ status: z.enum(STATUSES), cumQty: decimal, leavesQty: decimal, avgPx: decimal }),
  positions: z.object({ positions: z.record(z.string(), decimal) }),
};
export type ReportedState = z.output<typeof answers.status>;

export const replyEnvelope = z.looseObject({
  id: z.int(),
  error: z.string().optional(),
  unsupported: z.string().optional(),
});

/** The driver protocol as a JSON Schema, which the build writes to the docs. */
export function protocolSchema(): object {
  const convert = (schema: z.ZodType): object => ({ ...z.toJSONSchema(schema, { io: 'input' }), $schema: undefined });
  const parts = Object.fromEntries(
    Object.entries(answers).map(([op, schema]) => [
      `${op}Reply`,
      { allOf: [{ $ref: '#/$defs/reply' }, convert(schema)] },
    ]),
  );
  return {
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    title: `fixvenue driver protocol, version ${PROTOCOL_VERSION}`,
    anyOf: [{ $ref: '#/$defs/request' }, { $ref: '#/$defs/reply' }],
    $defs: {
      request: { allOf: [convert(z.object({ id: z.int() })), convert(requests)] },
      reply: convert(replyEnvelope),
      ...parts,
      feature: convert(z.enum(FEATURES)),
    },
  };
}

import path from 'node:path';
import * as z from 'zod';
import { VERSION_NAMES } from '../../fix/dictionary/built-in.js';
import { MAX_FAULTS } from '../../fix/session/faults.js';
import { byCustomField } from '../../gateway/custom-fields.js';
import { styleSchema } from '../../gateway/styles/style-schema.js';
import { HOUSE_MODES } from '../../market/liquidity/house.js';
import { MAKERS } from '../../market/liquidity/market-access.js';
import { formatPrice, MAX_QTY } from '../../market/model/price.js';
import { DEFAULT_COLLAR, DEFAULT_RESPONSE_MS } from '../../market/model/rulebook.js';
import { checkedFault } from './fault-schema.js';
import {
  amount,
  date,
  dollars,
  instant,
  name,
  parsedText,
  percent,
  price,
  rate,
  replaySpeed,
  retentionDays,
  timeOfDay,
  timeZone,
  weekday,
} from './scalars.js';

const port = z.int().min(0).max(65_535);
const count = z.int().min(0);
const off = z.boolean().default(false);
const names = z.array(name).default([]);
export const symbolSchema = parsedText(
  '1 to 32 printable ASCII characters, with no space',
  (text) => /^[!-~]{1,32}$/.exec(text)?.[0],
);

const file = z.string().min(1);
const secretFromEnvironment = parsedText(
  'the name of an environment variable that is set',
  (text) => process.env[text] || undefined,
);

/** FIX reserves tag numbers below 5000. */
const customTag = z.int().min(5000).max(999_999_999).optional();
export const dialectSchema = z.object({
  dictionary: file.optional(),
  tags: z.object(byCustomField(() => customTag)).default({}),
});

export const tlsSchema = z.object({ cert: file, key: file, clientCa: file.optional() });

const weekdays = z.array(weekday).min(1);

const sessionSchedule = z
  .object({
    timeZone: timeZone.prefault('America/New_York'),
    start: timeOfDay,
    end: timeOfDay,
    days: weekdays.optional(),
    startDay: weekday.optional(),
    endDay: weekday.optional(),
    resetSequence: z.boolean().default(true),
  })
  .superRefine(({ days, startDay, endDay }, context) => {
    const refuse = (key: string, message: string): void => context.addIssue({ code: 'custom', path: [key], message });
    if (startDay && !endDay) refuse('startDay', 'needs "endDay" too.');
    else if (endDay && !startDay) refuse('endDay', 'needs "startDay" too.');
    else if (startDay && days) refuse('days', 'is for a daily session. Remove it, or remove "startDay" and "endDay".');
  });
export type SessionSchedule = z.output<typeof sessionSchedule>;

const sessionFields = z.object({
  compId: name,
  member: name.optional(),
  mpid: name.optional(),
  role: z.enum(['broker', 'marketMaker', 'dropCopy']).default('broker'),
  // YAML reads an unquoted #word as null. That must be an error, or it would silently turn the password check off.
  password: z
    .string()
    .nullable()
    .pipe(z.string({ error: 'has no value. Put it in quotes.' }).min(1))
    .optional(),
  passwordEnv: secretFromEnvironment.optional(),
  certificateName: z.string().min(1).optional(),
  exchange: file.optional(),
  defaults: z.record(z.string(), z.union([z.string().min(1), z.array(z.string().min(1))])).optional(),
  version: z.enum(VERSION_NAMES).optional(),
  dialect: dialectSchema.optional(),
  requestsPerSecond: z.int().min(1).optional(),
  limits: z
    .object({
      orderQty: z.int().min(1).optional(),
      orderNotional: dollars.optional(),
      openNotional: dollars.optional(),
    })
    .optional(),
  requirePositionEffect: off,
  requireLocate: off,
  resetOnLogon: off,
  cancelOnDisconnect: off,
  coaByDefault: off,
  floor: off,
  rfr: off,
  unknownTags: z.enum(['reject', 'ignore']).default('reject'),
  acronyms: names,
  appointments: names,
  copies: names,
  style: styleSchema.optional(),
  schedule: sessionSchedule.optional(),
  faults: z.array(checkedFault).max(MAX_FAULTS).default([]),
});

/** What the API may give a new session. Secrets and files are left out, because the store keeps these values. */
export const addedSessionSchema = sessionFields
  .pick({
    compId: true,
    member: true,
    mpid: true,
    version: true,
    exchange: true,
    defaults: true,
    appointments: true,
    rfr: true,
    resetOnLogon: true,
    cancelOnDisconnect: true,
  })
  .extend({ role: z.enum(['broker', 'marketMaker']).default('broker') });
export type AddedSession = z.output<typeof addedSessionSchema>;

export const sessionSchema = sessionFields.transform(({ passwordEnv, ...session }) => ({
  ...session,
  password: passwordEnv ?? session.password,
  member: session.member ?? session.compId,
  mpid: session.mpid ?? session.compId,
}));

const equity = z.object({
  symbol: symbolSchema,
  orderProtection: off,
  collar: z
    .object({
      amount: amount.prefault(formatPrice(DEFAULT_COLLAR.amount)),
      percent: percent.prefault(DEFAULT_COLLAR.percent),
    })
    .prefault({}),
});

const coa = z.object({
  // Rule 980NY(e)(3): one second at most.
  responseMs: z.int().min(1).max(1000).default(DEFAULT_RESPONSE_MS),
  ticks: count.optional(),
  minQty: count.optional(),
  maxLegs: z.int().min(1).optional(),
  origins: z.array(z.enum(['customer', 'firm', 'brokerDealer', 'marketMaker'])).optional(),
});

const seconds = z.number().min(0);
const reCoaLimits = z.object({ ticks: count, intervalSeconds: seconds, intervals: count, sleepSeconds: seconds });
export const legSchema = z.object({ symbol: name, side: z.enum(['buy', 'sell']), ratio: z.int().min(1).default(1) });

/** The defaults come from the example in the C2 filing. A strategy inherits any limit that it omits from its class. */
const reCoa = z.object({
  ticks: count.default(2),
  intervalSeconds: seconds.default(15),
  intervals: count.default(1),
  sleepSeconds: seconds.default(3600),
  strategies: z.array(reCoaLimits.partial().extend({ legs: z.array(legSchema) })).default([]),
});

const schedule = z.object({
  timeZone: timeZone.prefault('America/New_York'),
  open: timeOfDay.prefault('09:30'),
  close: timeOfDay.prefault('16:00'),
  days: weekdays.prefault(['mon', 'tue', 'wed', 'thu', 'fri']),
  holidays: z.array(date).default([]),
  earlyCloses: z.array(z.object({ date, close: timeOfDay })).default([]),
});

/** The defaults are those of BX Rule 7018. */
const fees = z.object({
  addRate: rate.prefault('0.0004'),
  minPrice: amount.prefault('1'),
  tiers: z
    .array(z.object({ aboveDailyShares: count, addRate: rate }))
    .default([{ aboveDailyShares: 50_000_000, addRate: '0.00025' }]),
});

const optionClass = z.object({
  underlying: symbolSchema,
  expirations: z.array(date).min(1),
  strikes: z.array(price).min(1),
  tick: z.enum(['penny', 'pennyPilot', 'standard']).default('penny'),
  allocation: z.enum(['customerProRata', 'priceTime']).default('customerProRata'),
  orderProtection: off,
  openOutcryIncrement: z.enum(['tick', 'penny']).optional(),
  coa: coa.optional(),
  reCoa: reCoa.optional(),
});

const house = z.object({
  mode: z.enum(HOUSE_MODES).default('still'),
  stepMs: z.int().min(10).default(1000),
  shares: z.int().min(1).max(MAX_QTY).default(1000),
  contracts: z.int().min(1).max(MAX_QTY).default(50),
  responders: count.max(MAKERS.length).default(2),
  quoteOpen: off,
  underlyings: z
    .array(
      z.object({ symbol: symbolSchema, price: price.optional(), volatility: z.number().min(1).max(500).optional() }),
    )
    .default([]),
});

/** The default symbol comes from the file name, because LOBSTER file names start with it. */
export const replaySchema = z
  .object({ file, symbol: symbolSchema.optional(), speed: replaySpeed.default(1), paused: off })
  .transform((replay) => ({
    ...replay,
    symbol: replay.symbol ?? /^[A-Z][A-Z.]{0,9}(?=_)/.exec(path.basename(replay.file))?.[0] ?? 'XYZ',
  }));

export const settingsSchema = z.object({
  /** Editors use this key to find the JSON Schema. The venue ignores it. */
  $schema: z.string().optional(),
  compId: name.prefault('VENUE'),
  exchange: file.optional(),
  listen: z
    .object({
      host: name.prefault('127.0.0.1'),
      fixPort: port.default(9878),
      httpPort: port.default(9879),
      tls: tlsSchema.optional(),
    })
    .prefault({}),
  clock: z.enum(['real', 'manual']).default('real'),
  startTime: instant.optional(),
  seed: count.optional(),
  open: off,
  messageLog: z.string().min(1).optional(),
  store: z
    .object({ fsync: off, snapshotKiB: z.int().min(1).default(8192), journalKiB: z.int().min(1).default(262_144) })
    .prefault({}),
  retention: retentionDays.optional(),
  maxOpenOrders: z.int().min(1).optional(),
  schedule: schedule.optional(),
  sessionSchedule: sessionSchedule.optional(),
  fees: fees.optional(),
  house: house.prefault({ mode: 'off' }),
  replay: replaySchema.optional(),
  sessions: z.array(sessionSchema).default([]),
  aiqDecrementException: off,
  equities: z.array(equity).default([]),
  optionClasses: z.array(optionClass).default([]),
});

export type Settings = z.output<typeof settingsSchema>;

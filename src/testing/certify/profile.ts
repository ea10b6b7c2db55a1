import path from 'node:path';
import * as z from 'zod';
import { InputError } from '../../common/input-error.js';
import { VERSION_NAMES, type VersionName } from '../../fix/dictionary/built-in.js';
import type { Exchange } from '../../gateway/exchange/exchange.js';
import { styleSchema } from '../../gateway/styles/style-schema.js';
import { formatPath } from '../../venue/settings/as-typed.js';
import { isExchangePath } from '../../venue/settings/exchange-files.js';
import { locate } from '../../venue/settings/relative-paths.js';
import { date, name, price } from '../../venue/settings/scalars.js';
import { dialectSchema, symbolSchema, tlsSchema } from '../../venue/settings/schema.js';
import { ExchangeFinder } from '../../venue/settings/session-exchanges.js';
import { loadYaml } from '../../venue/settings/yaml.js';
import { FEATURES } from '../driver-protocol.js';

const text = z.string().min(1);

const CAPACITY_CODES: Partial<Record<string, string>> = { agency: 'A', principal: 'P' };

const customerSchema = z.object({
  compId: name.prefault('CUSTOMER'),
  targetCompId: name.prefault('OMS'),
  version: z.enum(VERSION_NAMES).default('FIX.4.4'),
  password: text.optional(),
  /** Fields to add to every request, by name or tag. */
  fields: z.record(z.string(), text).default({}),
  tls: z.object({ ca: text.optional(), cert: text.optional(), key: text.optional() }).optional(),
});

const secondCustomerSchema = z.object({
  compId: name,
  targetCompId: name.optional(),
  version: z.enum(VERSION_NAMES).optional(),
  password: text.optional(),
  fields: z.record(z.string(), text).optional(),
  tls: customerSchema.shape.tls,
  /** Given if the OMS has another port for this customer. */
  port: z.int().min(1).max(65_535).optional(),
});

export type CustomerProfile = z.output<typeof customerSchema> & { readonly port?: number };

/** The accounts that the cases try if the profile names none. */
const USUAL_ACCOUNTS = ['ACCT1', 'ACCT2'];

const profileSchema = z.object({
  name: z.string().optional(),
  compId: name.prefault('BROKER1'),
  venueCompId: name.optional(),
  password: text.optional(),
  host: name.prefault('127.0.0.1'),
  exchange: text.optional(),
  defaults: z.record(z.string(), z.union([text, z.array(text).transform((list) => list.join(' '))])).optional(),
  version: z.enum(VERSION_NAMES).optional(),
  dialect: dialectSchema.optional(),
  tls: tlsSchema.optional(),
  style: styleSchema.optional(),
  unknownTags: z.enum(['reject', 'ignore']).default('reject'),
  account: text.optional(),
  accounts: z
    .array(text)
    .refine((list) => new Set(list).size === 2 && list.length === 2, 'must be two different accounts.')
    .optional(),
  capacity: z
    .enum(['A', 'G', 'I', 'P', 'R', 'W', 'agency', 'principal'])
    .transform((given) => CAPACITY_CODES[given] ?? given)
    .optional(),
  symbols: z.array(symbolSchema).min(1).optional(),
  series: z
    .object({
      expiration: date,
      strikes: z.array(price).refine((strikes) => new Set(strikes).size === 3, 'must be three different strikes.'),
    })
    .optional(),
  priceRange: z
    .object({ min: price, max: price })
    .refine(({ min, max }) => min < max, 'must have a min that is below its max.')
    .optional(),
  startTimeout: z.int().min(1).max(3_600_000).optional(),
  customer: customerSchema.prefault({}),
  secondCustomer: secondCustomerSchema.optional(),
  supports: z.array(z.enum(FEATURES)).optional(),
  skip: z.array(z.object({ case: text, reason: text })).default([]),
});

type Given = z.output<typeof profileSchema>;

/** Describes one OMS: how it logs on, what it can trade, its features, and the cases to skip. */
export interface Profile extends Omit<Given, 'exchange' | 'venueCompId' | 'version' | 'secondCustomer'> {
  readonly secondCustomer: CustomerProfile | undefined;
  readonly venueCompId: string;
  readonly version: VersionName;
  readonly exchange: Exchange | undefined;
}

/** `chosen` takes the place of what the file says. Throws an InputError. */
export function loadProfile(file: string | undefined, chosen: Partial<Given> = {}): Profile {
  const given = { ...(file === undefined ? profileSchema.parse({}) : readProfile(file)), ...chosen };
  const { venueCompId, version } = given;
  const id = given.exchange && isExchangePath(given.exchange) ? path.resolve(given.exchange) : given.exchange;
  const finder = new ExchangeFinder();
  const exchange = finder.of({ exchange: id });
  const problems = finder
    .problemsOf({ exchange: id }, { ...given, exchange: undefined })
    .map(({ path: at, text: said }) => `${formatPath(at)} ${said.replace(/, or give the session .*/, '.')}`);
  if (exchange?.compId !== undefined && (venueCompId ?? exchange.compId) !== exchange.compId)
    problems.push(
      `venueCompId is ${venueCompId ?? ''}, but the CompID of ${exchange.name} is ${exchange.compId}. Remove it.`,
    );
  const { customer, secondCustomer: second } = given;
  if (second?.compId === customer.compId && (second.targetCompId ?? customer.targetCompId) === customer.targetCompId)
    problems.push(`secondCustomer.compId is ${second.compId}, as is that of the first customer. Give it another.`);
  if (problems.length > 0) throw new InputError(problems.map((each) => `${file ?? 'The session'}: ${each}`).join('\n'));
  return {
    ...given,
    account: given.account ?? given.accounts?.[0],
    secondCustomer: second && { ...customer, password: undefined, ...second },
    exchange,
    venueCompId: exchange?.compId ?? venueCompId ?? 'VENUE',
    version: exchange?.version ?? version ?? 'FIX.4.4',
  };
}

/** The accounts that a case may give its orders. It is empty if the profile says that the OMS has only one. */
export function accountsOf({ account, accounts, customer: { fields } }: Profile): readonly string[] {
  const isGiven = account !== undefined || Object.keys(fields).some((key) => /^(1|account)$/i.test(key));
  return accounts ?? (isGiven ? [] : USUAL_ACCOUNTS);
}

function readProfile(file: string): Given {
  const profile = loadYaml(file, profileSchema);
  const { dialect, tls, customer, secondCustomer, exchange } = profile;
  if (exchange !== undefined && isExchangePath(exchange)) profile.exchange = locate(exchange, file);
  if (dialect?.dictionary) dialect.dictionary = locate(dialect.dictionary, file);
  for (const files of [tls, customer.tls, secondCustomer?.tls]) {
    for (const [key, named] of Object.entries(files ?? {}))
      if (files && named) Object.assign(files, { [key]: locate(named, file) });
  }
  return profile;
}

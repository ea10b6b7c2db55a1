import * as z from 'zod';
import { VERSION_NAMES } from '../../fix/dictionary/built-in.js';
import { styleSchema } from '../../gateway/styles/style-schema.js';
import { locate } from '../../venue/settings/relative-paths.js';
import { date, name, price } from '../../venue/settings/scalars.js';
import { dialectSchema, symbolSchema, tlsSchema } from '../../venue/settings/schema.js';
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

const profileSchema = z.object({
  name: z.string().optional(),
  compId: name.prefault('BROKER1'),
  venueCompId: name.prefault('VENUE'),
  password: text.optional(),
  host: name.prefault('127.0.0.1'),
  version: z.enum(VERSION_NAMES).default('FIX.4.4'),
  dialect: dialectSchema.optional(),
  tls: tlsSchema.optional(),
  style: styleSchema.optional(),
  unknownTags: z.enum(['reject', 'ignore']).default('reject'),
  account: text.optional(),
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
  supports: z.array(z.enum(FEATURES)).optional(),
  skip: z.array(z.object({ case: text, reason: text })).default([]),
});

/** Describes one OMS: how it logs on, what it can trade, its features, and the cases to skip. */
export type Profile = z.output<typeof profileSchema>;

export function loadProfile(file: string | undefined): Profile {
  if (file === undefined) return profileSchema.parse({});
  const profile = loadYaml(file, profileSchema);
  const { dialect, tls, customer } = profile;
  if (dialect?.dictionary) dialect.dictionary = locate(dialect.dictionary, file);
  for (const files of [tls, customer.tls]) {
    for (const [key, named] of Object.entries(files ?? {}))
      if (files && named) Object.assign(files, { [key]: locate(named, file) });
  }
  return profile;
}

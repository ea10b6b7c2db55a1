import * as z from 'zod';
import { exchangeFileSchema } from '../../gateway/exchange/file-schema.js';
import { DESCRIPTIONS } from './descriptions.js';
import { settingsSchema } from './schema.js';
import { SHORTHANDS } from './shorthands.js';

type Schema = z.core.JSONSchema.JSONSchema;

/** The JSON Schema of the settings, for editors. The venue itself is more lenient, for example about letter case. */
export function settingsJsonSchema(): unknown {
  return { title: 'fixvenue settings', ...described(forEditors(settingsSchema), '') };
}

export function exchangeJsonSchema(): unknown {
  return { title: 'fixvenue exchange', ...forEditors(exchangeFileSchema) };
}

function forEditors(schema: z.ZodType): Schema {
  return z.toJSONSchema(schema, {
    io: 'input',
    target: 'draft-7',
    override: ({ jsonSchema }) => {
      if (jsonSchema.type === 'object') jsonSchema.additionalProperties ??= false;
      // A key is always text, so this says nothing.
      delete jsonSchema.propertyNames;
      // Prices and CompIDs are read as text, but people write them without quotes.
      if (jsonSchema.type === 'string' && !jsonSchema.enum) Object.assign(jsonSchema, { type: ['string', 'number'] });
    },
  });
}

/** Adds the descriptions and the shorthands below a schema. `name` is the key that the schema belongs to. */
function described(schema: Schema, name: string): Schema {
  if (schema.type === 'array') return { ...schema, items: described(schema.items as Schema, name) };
  if (!schema.properties) return schema;
  const entries = Object.entries(schema.properties as Record<string, Schema>).map(([key, each]): [string, Schema] => [
    key,
    { description: DESCRIPTIONS[`${name}.${key}`] ?? DESCRIPTIONS[key], ...described(each, key) },
  ]);
  const properties = Object.fromEntries(entries);
  const shorthand = properties[SHORTHANDS[name] ?? ''];
  return shorthand ? { anyOf: [{ ...schema, properties }, shorthand] } : { ...schema, properties };
}

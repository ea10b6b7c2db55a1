import * as z from 'zod';
import { type Style, STYLE_OPTIONS } from './style.js';

type StyleShape = { [Key in keyof Style]: z.ZodOptional<z.ZodType<Style[Key]>> };

const shape: Record<string, z.ZodType> = Object.fromEntries(
  Object.entries(STYLE_OPTIONS).map(([key, { values, text }]) => {
    const words = (values as readonly unknown[]).filter((value) => typeof value === 'string');
    return [key, (words.length > 0 ? z.enum(words) : z.boolean()).describe(text).optional()];
  }),
);

/** A style, or changes to one. Every key is optional. */
export const styleSchema = z.object(shape as StyleShape);

// Clients and their models are loose with types. Arguments are put right here, before a tool's schema checks them.
import { z } from 'zod';

type Field = z.core.JSONSchema.JSONSchema;

/** What is sent in place of leaving an argument out. */
const NOTHING = /^(|null|none|undefined)$/i;

function fieldAsMeant(value: unknown, { type, enum: choices }: Field): unknown {
  // Clients that must fill in every argument send null for those that do not apply.
  if (value === null) return undefined;
  const isNumber = type === 'integer' || type === 'number';
  if (typeof value === 'string' && (isNumber || choices)) {
    const typed = value.trim();
    if (NOTHING.test(typed)) return undefined;
    return choices ? typed.toLowerCase() : /^-?\d+(\.\d+)?$/.test(typed) ? Number(typed) : value;
  }
  // Some clients parse any text that is valid JSON, such as a note of "12" or a whole game file.
  return type === 'string' && value !== undefined && typeof value !== 'string' ? JSON.stringify(value) : value;
}

/** The same schema, as clients see it, but taking "1" for 1, null for nothing, "Strike" for "strike" and the like. */
export function asMeant(schema: z.ZodObject): z.ZodType<Record<string, unknown>> {
  let fields: Map<string, Field> | undefined;
  return z.preprocess((input) => {
    if (typeof input !== 'object' || input === null) return input;
    fields ??= new Map(Object.entries(z.toJSONSchema(schema, { io: 'input' }).properties as Record<string, Field>));
    const entries = Object.entries(input).map(([name, value]) => [name, fieldAsMeant(value, fields?.get(name) ?? {})]);
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }, schema);
}

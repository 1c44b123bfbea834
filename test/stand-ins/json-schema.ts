// What the providers' strict JSON modes refuse in a schema. It is the sum of their limits, as one schema serves them all.
const KEYWORDS = ['type', 'properties', 'required', 'additionalProperties', 'items', 'anyOf', 'enum', 'description'];

export function schemaProblem(schema, isRoot = true): string | undefined {
  if (isRoot && schema?.type !== 'object') return 'The root of a schema must be an object';
  const unknown = Object.keys(schema).find((keyword) => !KEYWORDS.includes(keyword));
  if (unknown) return `The schema keyword ${unknown} is not supported`;
  if (!schema.type === !schema.anyOf) return 'A schema needs either a type or anyOf';
  const fields = Object.keys(schema.properties ?? {});
  if (schema.type === 'object' && schema.additionalProperties !== false) return 'additionalProperties must be false';
  if (fields.some((field) => !schema.required?.includes(field))) return 'A schema must require every field';
  const inner = [...Object.values(schema.properties ?? {}), ...(schema.anyOf ?? []), ...[schema.items ?? []].flat()];
  return inner.map((each) => schemaProblem(each, false)).find(Boolean);
}

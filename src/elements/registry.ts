import schemas from '../generated/elements.json' with { type: 'json' };
import type { ElementSchema, Registry } from './schema.ts';

/** The elements of content/elements/, as `npm run generate` validated them. */
export const builtInRegistry: Registry = new Map(
  (schemas as unknown as ElementSchema[]).map((schema) => [schema.id, schema]),
);

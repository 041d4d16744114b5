import { z } from 'zod';

const code = z.union([z.string().min(1), z.number().transform(String)]);
const identifier = z.string().regex(/^[A-Za-z][A-Za-z0-9_]*$/, 'must be a C identifier');

/** A formula alone is short for `{ value: formula }`. */
const datum = z.union([
  code.transform((value) => ({ value, type: undefined, length: undefined })),
  z.strictObject({
    /** In an array, `k` is the index. */
    value: code.default('0'),
    /** A type of the C subset. Without one, state is `real`, and a constant takes the type of whatever it meets. */
    type: z.string().optional(),
    length: code.optional(),
  }),
]);

const checkSchema = z.strictObject({
  require: code,
  severity: z.enum(['error', 'warning']).default('error'),
  message: z.string(),
  hint: z.string(),
});

/** A sampled block, in the C subset. docs/control-blocks.md is the reference. */
export const behaviourSchema = z.strictObject({
  /** Its inputs may come from any rate. */
  hold: z.boolean().default(false),
  /** Ports that are not `real`. */
  types: z.record(z.string(), z.string()).default({}),
  /** Worked out in double precision before the run, and converted once. */
  constants: z.record(identifier, datum).default({}),
  /** Kept from sample to sample; the value is the initial one. An entry may share its name with an output. */
  state: z.record(identifier, datum).default({}),
  /** Like an element's `rules`, but these see the constants, the real rate and the target. */
  checks: z.array(checkSchema).default([]),
  /** A text parameter whose code runs in place of `step`. The numbered ports, such as `x1`, then follow that code. */
  source: z.string().optional(),
  /** Sets the outputs. An input that it reads feeds through. */
  step: z.string(),
  /** Runs once every input is known. An input that only this reads closes no algebraic loop. */
  update: z.string().default(''),
});

/** A hardware element: names the peripheral model that simulates it and writes its calls. */
export const peripheralSchema = z.strictObject({
  model: z.string(),
  /** An input that the simulation plots under the element's name, after the circuit's own probes. */
  plots: z.string().optional(),
  /** Sets of parameters from generator-parameters.ts, which follow the page's own. */
  shares: z.array(z.enum(['timing', 'carrier', 'trips', 'board', 'ranges'])).optional(),
});

export type Behaviour = z.infer<typeof behaviourSchema>;
export type Datum = z.infer<typeof datum>;

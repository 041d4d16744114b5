import { z } from 'zod';
import { MAX_SAMPLING_HERTZ } from '../language/limits.ts';
import { behaviourSchema, peripheralSchema } from './behaviour-schema.ts';
import { GENERATOR_PARAMETERS } from './generator-parameters.ts';
import { modelSchema } from './model-schema.ts';
import { TARGET_IDS } from './target-ids.ts';

const key = z.string().regex(/^[a-z][a-z0-9_]*$/, 'must be in lower_snake_case');
const point = z.tuple([z.number(), z.number()]);

const portSchema = z.strictObject({
  name: key,
  /** A `pin` takes a net; an `input` and an `output` carry signals. */
  kind: z.enum(['pin', 'input', 'output']),
  description: z.string().min(1),
  unit: z.string().optional(),
  /** A pin that joins a shaft. Its net's voltage is the speed in rad/s, and its current the torque in N·m. */
  shaft: z.boolean().default(false),
  /** An input that may be left open. */
  optional: z.boolean().default(false),
  /** An input that arguments without keys reach only after the parameters. */
  last: z.boolean().optional(),
  /** The constant that an open input reads. */
  default: z.number().optional(),
});

const parameterSchema = z.strictObject({
  name: key,
  type: z.enum(['number', 'integer', 'boolean', 'enum', 'list', 'text']).default('number'),
  description: z.string().min(1),
  unit: z.string().optional(),
  /** Without one the parameter is required, unless it is `optional`. */
  default: z.union([z.number(), z.boolean(), z.string(), z.array(z.number())]).optional(),
  optional: z.boolean().default(false),
  min: z.number().optional(),
  max: z.number().optional(),
  /** Exclusive bounds. */
  above: z.number().optional(),
  below: z.number().optional(),
  /** A list in which each item is above the one before. */
  rising: z.boolean().optional(),
  /** Present if it means nothing on the element's other targets, where setting it draws a note. */
  targets: z.array(z.enum(TARGET_IDS)).optional(),
  /** An enum's words. */
  options: z.array(z.string()).optional(),
});

/** A box with a `label` and its ports laid out for it, or a drawing centred on the origin, on a grid of 10. */
const symbolSchema = z.union([
  z.strictObject({ label: z.string() }),
  z.strictObject({
    /** SVG path data: `path` is stroked and `fill` is filled. */
    path: z.string(),
    fill: z.string().optional(),
    text: z.array(z.strictObject({ at: point, text: z.string() })).default([]),
    /** Where each drawn port ends. */
    ports: z.record(z.string(), point),
  }),
]);

/** A condition on several parameters, as a constant expression. */
const ruleSchema = z.strictObject({ require: z.string(), message: z.string(), hint: z.string() });

/** How a continuous block becomes a sampled one. The twin takes the same arguments, and `method` and `fs`. */
const twinSchema = z.strictObject({
  id: key,
  /** Lists in s, numerator first. They are rewritten as lists in z, and the twin then takes no `method`. */
  polynomials: z.tuple([key, key]).optional(),
});

/** The `element` field of a page's front matter. It has one of the last four fields, or a model and a behaviour. */
const pageSchema = z.strictObject({
  id: key,
  targets: z.array(z.enum(TARGET_IDS)).default([...TARGET_IDS]),
  ports: z.array(portSchema).default([]),
  params: z.array(parameterSchema).default([]),
  rules: z.array(ruleSchema).default([]),
  symbol: symbolSchema,
  /** Marks a `circuit` from `in` to `out` as a place where a sine of its `amplitude` may be added. */
  injects: z.literal(true).optional(),
  twin: twinSchema.optional(),
  model: modelSchema.optional(),
  /** Statements that place other elements. Pins, inputs and parameters are in scope; outputs are named signals. */
  circuit: z.string().optional(),
  behaviour: behaviourSchema.optional(),
  peripheral: peripheralSchema.optional(),
});

const BLOCK_PARAMETERS = z.array(parameterSchema).parse([
  {
    name: 'fs',
    unit: 'Hz',
    above: 0,
    max: MAX_SAMPLING_HERTZ,
    optional: true,
    description: 'Sampling frequency. It may be left out where it follows from the signals around the block.',
  },
  {
    name: 'type',
    type: 'enum',
    options: ['float', 'int', ...Array.from({ length: 30 }, (_, index) => `iq${index + 1}`)],
    optional: true,
    description: "The block's number type, where it differs from the target's.",
  },
]);

/** Every sampled block has these two parameters, unless its page declares them in its own way. */
export const elementSchema = pageSchema.overwrite((element) => {
  const isMissing = ({ name }: { name: string }): boolean => !element.params.some((declared) => declared.name === name);
  const shared = (element.peripheral?.shares ?? []).flatMap((set) =>
    z.array(parameterSchema).parse(GENERATOR_PARAMETERS[set]),
  );
  return {
    ...element,
    params: [...element.params, ...(element.behaviour ? BLOCK_PARAMETERS : shared).filter(isMissing)],
  };
});

export type Port = z.infer<typeof portSchema>;
export type Parameter = z.infer<typeof parameterSchema>;
export type ElementSymbol = z.infer<typeof symbolSchema>;

export type ElementSchema = z.infer<typeof elementSchema> & {
  readonly title: string;
  readonly description: string;
  /** The page's route from the site's root, such as `elements/power/resistor/`. */
  readonly page: string;
};

/** By id. */
export type Registry = ReadonlyMap<string, ElementSchema>;

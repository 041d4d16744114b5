import { z } from 'zod';

const expression = z.union([z.string().min(1), z.number().transform(String)]);

/**
 * A part of the plant, as equations in continuous time. Every string is an expression of the circuit language;
 * docs/adding-an-element.md lists what it may name.
 */
export const modelSchema = z.strictObject({
  /** Currents, each flowing through the part from its first node to its second. A node that is no pin is private. */
  branches: z.record(z.string(), z.tuple([z.string(), z.string()])).default({}),
  /** Further algebraic unknowns. */
  unknowns: z.array(z.string()).default([]),
  /** Quantities under `der()`. A branch current may be one. */
  states: z
    .record(
      z.string(),
      z.strictObject({
        initial: expression.default('0'),
        /** A `charge` is shared out at once when switches join it to others. A `flux` that must jump is an error. */
        stores: z.enum(['charge', 'flux', 'other']).default('other'),
      }),
    )
    .default({}),
  /** Booleans with memory, false at the start. A `valve` is settled with the diodes, before any comparison. */
  modes: z
    .record(z.string(), z.strictObject({ set: expression, clear: expression, valve: z.boolean().default(false) }))
    .default({}),
  /** Named expressions. An output port takes its value from the definition, branch or state of its name. */
  define: z.record(z.string(), expression).default({}),
  /**
   * Declares outputs to be an incremental encoder's, so that a counter can read the position and skip the edges.
   * `position` names a definition, in lines. A is high for the first half of each line, B a quarter later, and Z with A
   * on the first line of each turn. `lines` names the parameter that gives the lines in a turn.
   */
  quadrature: z
    .strictObject({ a: z.string(), b: z.string(), z: z.string(), position: z.string(), lines: z.string() })
    .optional(),
  /** One for each branch, unknown and state: `a == b`, or `condition ? equation : equation`. */
  equations: z.array(z.string()).default([]),
});

export type Model = z.infer<typeof modelSchema>;

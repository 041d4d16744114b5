import { z } from 'zod';

/** A sampled block, in the C subset. */
export const behaviourSchema = z.strictObject({ step: z.string() });

/** A hardware element: names the peripheral model that simulates it and writes its calls. */
export const peripheralSchema = z.strictObject({ model: z.string() });

import { defineCollection } from 'astro:content';
import { docsSchema } from '@astrojs/starlight/schema';
import { glob } from 'astro/loaders';
import { z } from 'zod';
import { elementSchema } from './elements/schema.ts';

export const collections = {
  docs: defineCollection({
    loader: glob({ base: './content', pattern: '**/*.mdx' }),
    schema: docsSchema({
      extend: z.object({
        element: elementSchema.optional(),
        /** The page draws its own main heading. */
        ownTitle: z.boolean().default(false),
      }),
    }),
  }),
};

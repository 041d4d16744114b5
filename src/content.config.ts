import { defineCollection } from 'astro:content';
import { docsSchema, i18nSchema } from '@astrojs/starlight/schema';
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
  i18n: defineCollection({
    loader: () => [
      { id: 'en', 'search.devWarning': 'Search needs the built site: npm run build, then npm run preview.' },
    ],
    schema: i18nSchema(),
  }),
};

import { unified } from '@astrojs/markdown-remark';
import starlight from '@astrojs/starlight';
import { defineConfig } from 'astro/config';
import rehypeKatex from 'rehype-katex';
import remarkMath from 'remark-math';
import { finishSite } from './src/site/finish/index.ts';
import { remarkBaseLinks } from './src/site/markdown/base-links.ts';
import { remarkDiagnosticExamples } from './src/site/markdown/diagnostic-examples.ts';
import { remarkLiveExamples } from './src/site/markdown/live-examples.ts';
import { loopTextMateGrammar } from './src/site/markdown/loop-textmate.ts';
import { rehypeUnsearchedMath } from './src/site/markdown/unsearched-math.ts';
import { buildSidebar } from './src/site/sidebar.ts';

/** The folder that the site is served from, such as `/loopsmith/`. */
const base = `/${process.env.SITE_BASE ?? ''}/`.replace(/\/+/g, '/');

export default defineConfig({
  site: process.env.SITE_ORIGIN,
  base,
  // Compression drops the space before a link that starts a line of markup.
  compressHTML: false,
  devToolbar: { enabled: false },
  markdown: {
    processor: unified({
      remarkPlugins: [remarkMath, remarkLiveExamples, remarkDiagnosticExamples, [remarkBaseLinks, base]],
      rehypePlugins: [rehypeKatex, rehypeUnsearchedMath],
    }),
    shikiConfig: { theme: 'css-variables', langs: [loopTextMateGrammar] },
  },
  integrations: [
    starlight({
      title: 'Loopsmith',
      description: 'Simulate switching converters with their digital control, and generate the C.',
      sidebar: buildSidebar(new URL('./content/', import.meta.url)),
      markdown: { processedDirs: ['./content/'] },
      // Plain Shiki shares its colours with the editor, so an example looks the same once it is live.
      expressiveCode: false,
      routeMiddleware: './src/site/route-middleware.ts',
      customCss: ['katex/dist/katex.min.css', './src/site/styles/theme.css', './src/site/styles/prose.css'],
      components: {
        Header: './src/site/components/Header.astro',
        MarkdownContent: './src/site/components/MarkdownContent.astro',
        PageTitle: './src/site/components/PageTitle.astro',
      },
    }),
    finishSite(),
  ],
  vite: {
    // The editor is one large chunk. The build holds each kind of page to a budget instead.
    build: { chunkSizeWarningLimit: 1000 },
    worker: { format: 'es' },
    // Found only when first imported, these would make the development server reload the page.
    optimizeDeps: {
      include: [
        '@codemirror/autocomplete',
        '@codemirror/commands',
        '@codemirror/language',
        '@codemirror/lint',
        '@codemirror/state',
        '@codemirror/view',
        '@lezer/common',
        '@lezer/highlight',
        '@lezer/lr',
        'codemirror',
        'fflate',
        'shiki/core',
        'shiki/engine/javascript',
        'shiki/langs/c.mjs',
        'uplot',
        'zod',
      ],
    },
  },
});

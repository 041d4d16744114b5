import { defineRouteMiddleware } from '@astrojs/starlight/route-data';
import { elementSections } from './element-sections.ts';

/** Adds the sections rendered from an element's schema to the page's table of contents. */
export const onRequest = defineRouteMiddleware(({ locals }) => {
  const { entry, toc } = locals.starlightRoute;
  if (!entry.data.element) return;
  toc?.items.push(...elementSections(entry.data.element).map((section) => ({ ...section, depth: 2, children: [] })));
});

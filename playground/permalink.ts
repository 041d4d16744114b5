import { encodeLink } from '../src/link.ts';
import type { Project } from './project.ts';
import { siteUrl } from './site-url.ts';
import type { ViewSettings } from './view.ts';

/** From the origin's root. Throws a `LinkError` for a project too large for a link. */
export function playgroundUrl({ source, files }: Project, view?: ViewSettings): string {
  return encodeLink(source, { base: siteUrl(''), files, view });
}

import source from '../content/examples/buck-current-loop.loop?raw';
import type { NamedProject } from './project.ts';

/** Opens on the landing page, and in the playground for a newcomer. The other examples load when they are asked for. */
export const FIRST_PROJECT: NamedProject = { name: 'buck-current-loop', source, files: {} };

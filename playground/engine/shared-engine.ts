import { Engine } from './engine.ts';

/** Serves every example on the page. */
export const sharedEngine = new Engine(() => new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' }));

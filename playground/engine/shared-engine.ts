import { Engine } from './engine.ts';

export const createWorker = (): Worker => new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });

/** Serves every example on the page. */
export const sharedEngine = new Engine(createWorker);

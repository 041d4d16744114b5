// One after another: checking the schemas needs the parser that the first step writes.
await import('./build-parsers.ts');
await import('./build-registry.ts');
await import('./build-target-sources.ts');
await import('./build-core.ts');
await import('./embed-core.ts');

export {};

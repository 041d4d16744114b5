/** A kernel in the C subset, unguarded: it must itself avoid whatever C leaves undefined. */
export type KernelSource = readonly [summary: string, code: string];
export type KernelSources = Readonly<Record<string, KernelSource>>;

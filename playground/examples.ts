import type { NamedProject } from './project.ts';

export interface Example extends NamedProject {
  /** The file's first comment line. */
  readonly description: string;
}

const sources = import.meta.glob<string>('../content/examples/*.loop', {
  query: '?raw',
  import: 'default',
  eager: true,
});

export const examples: readonly Example[] = Object.entries(sources).map(([path, source]) => ({
  name: path.slice(path.lastIndexOf('/') + 1, -'.loop'.length),
  description: /^\/\/\s*(.*)/m.exec(source)?.[1] ?? '',
  source,
  files: {},
}));

/** Opens on the landing page, and in the playground for a newcomer. */
export const FIRST_EXAMPLE = 'buck-current-loop';

export function findExample(name: string): Example {
  const example = examples.find((candidate) => candidate.name === name);
  if (!example) throw new Error(`There is no content/examples/${name}.loop.`);
  return example;
}

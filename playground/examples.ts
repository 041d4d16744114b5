import { includedPaths } from '../src/compiler/elaborate/read-source.ts';
import type { NamedProject } from './project.ts';

export interface Example extends NamedProject {
  /** The file's first comment line. */
  readonly description: string;
}

const FOLDER = '../content/examples/';
const texts = import.meta.glob<string>('../content/examples/*.{loop,txt}', {
  query: '?raw',
  import: 'default',
  eager: true,
});

export const examples: readonly Example[] = Object.entries(texts)
  .filter(([path]) => path.endsWith('.loop'))
  .map(([path, source]) => ({
    name: path.slice(FOLDER.length, -'.loop'.length),
    description: /^\/\/\s*(.*)/m.exec(source)?.[1] ?? '',
    source,
    files: includedExampleFiles(source),
  }));

/** An example, in a file or in a page, may include the parameter files in content/examples/. */
export function includedExampleFiles(source: string): Record<string, string> {
  return Object.fromEntries(
    includedPaths(source).flatMap((path) => {
      const text = texts[FOLDER + path];
      return text === undefined ? [] : [[path, text]];
    }),
  );
}

export function findExample(name: string): Example {
  const example = examples.find((candidate) => candidate.name === name);
  if (!example) throw new Error(`There is no content/examples/${name}.loop.`);
  return example;
}

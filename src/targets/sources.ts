import type { ProjectFile } from '../codegen/project.ts';
import sources from '../generated/target-sources.json' with { type: 'json' };

/** The C files of a folder under src/targets, as `npm run generate` collected them. */
export function sourcesIn(folder: string): ProjectFile[] {
  return Object.entries(sources as Record<string, string>)
    .filter(([path]) => path.startsWith(`${folder}/`))
    .map(([path, text]) => ({ path: path.slice(folder.length + 1), text }));
}

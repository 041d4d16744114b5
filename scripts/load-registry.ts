import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse as parseYaml } from 'yaml';
import { z } from 'zod';
import { type ElementSchema, elementSchema, type Registry } from '../src/elements/schema.ts';
import { checkSchema, checkTwin, type Problem } from './check-schema.ts';

const frontMatterSchema = z.object({
  title: z.string().min(1),
  description: z.string().min(1),
  element: elementSchema,
});

/** Reads every element page under the folders. Throws one error that names the file and field of each problem. */
export function loadRegistry(folders: readonly string[]): Registry {
  const registry = new Map<string, ElementSchema>();
  const problems: string[] = [];
  for (const folder of folders) {
    const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((path) => path.endsWith('.mdx'));
    for (const path of paths.map((native) => native.replaceAll('\\', '/')).sort()) {
      const file = join(folder, path);
      const report = ([field, message]: Problem): void => void problems.push(`${file}: ${field}: ${message}`);
      const schema = readPage(readFileSync(file, 'utf8'), path, report);
      if (!schema) continue;
      for (const [field, message] of checkSchema(schema)) report([`element.${field}`, message]);
      const earlier = registry.get(schema.id);
      if (earlier) report(['element.id', `${schema.id} is already the id of ${earlier.page}`]);
      registry.set(schema.id, schema);
    }
  }
  for (const schema of registry.values()) {
    for (const message of checkTwin(schema, registry)) problems.push(`${schema.page}: element.twin: ${message}`);
  }
  if (problems.length > 0) throw new Error(problems.join('\n'));
  return registry;
}

function readPage(text: string, path: string, report: (problem: Problem) => void): ElementSchema | undefined {
  let frontMatter: unknown;
  try {
    frontMatter = parseYaml(/^\ufeff?---\r?\n(.*?)\r?\n---/s.exec(text)?.[1] ?? '');
  } catch (failure) {
    report(['front matter', (failure as Error).message]);
    return undefined;
  }
  // A folder's index page introduces its family and is no element.
  if (/(^|\/)index\.mdx$/.test(path)) return undefined;

  const checked = frontMatterSchema.safeParse(frontMatter);
  if (!checked.success) {
    for (const issue of checked.error.issues) report([issue.path.join('.') || 'front matter', issue.message]);
    return undefined;
  }
  const { title, description, element } = checked.data;
  return { ...element, title, description, page: `elements/${path.replace(/\.mdx$/, '')}/` };
}

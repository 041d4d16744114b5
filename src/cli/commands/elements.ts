import { builtInRegistry } from '../../elements/registry.ts';
import type { Invocation } from '../commands.ts';
import { EXIT } from '../failure.ts';
import { printOut, tabulate } from '../print.ts';

export async function execute({ options }: Invocation): Promise<number> {
  const schemas = [...builtInRegistry.values()].sort((a, b) => (a.id < b.id ? -1 : 1));
  if (options.has('json')) printOut(JSON.stringify(schemas, undefined, 2));
  else printOut(tabulate(schemas.map(({ id, description }) => [id, description])));
  return EXIT.fine;
}

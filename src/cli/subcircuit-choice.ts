import { SUBCIRCUIT_FORMS, type SubcircuitChoice } from '../codegen/subcircuit/index.ts';
import { listOf } from '../language/near-miss.ts';
import type { Invocation } from './commands.ts';
import { Failure } from './failure.ts';

/** What `--subcircuit` and `--form` ask for; nothing for the whole circuit. */
export function subcircuitChoiceOf({ options }: Invocation): SubcircuitChoice | undefined {
  const [name] = options.get('subcircuit') ?? [];
  const [written = 'task'] = options.get('form') ?? [];
  if (name === undefined && !options.has('form')) return undefined;
  if (name === undefined) throw new Failure('`--form` is for the C of one subcircuit.', 'Add `--subcircuit NAME`.');
  const form = SUBCIRCUIT_FORMS.find((known) => known === written.toLowerCase());
  if (!form) throw new Failure(`There is no form \`${written}\`.`, `Choose ${listOf(SUBCIRCUIT_FORMS, 'or')}.`);
  return { name, form };
}

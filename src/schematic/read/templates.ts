import { builtInRegistry } from '../../elements/registry.ts';
import type { ElementSchema } from '../../elements/schema.ts';
import { isFunctionName } from '../../language/arithmetic.ts';
import type { StatementOf } from '../../language/ast.ts';
import type { Expression } from '../../language/expression.ts';
import type { Sheet, Template } from '../sheet.ts';
import { outputsIn } from './events.ts';

function elementTemplate(schema: ElementSchema): Template {
  return {
    title: schema.id,
    schema,
    keys: [
      ...schema.ports.flatMap(({ name, kind }) => (kind === 'output' ? [] : [{ name, kind }])),
      ...schema.params.map(({ name }) => ({ name, kind: 'param' as const })),
    ],
    outputs: schema.ports.filter(({ kind }) => kind === 'output').map(({ name }) => name),
  };
}

function subcircuitTemplate(definition: StatementOf<'subcircuit'>): Template {
  return {
    title: definition.name.text,
    definition,
    keys: definition.ports.map(({ name, kind }) => ({ name: name.text, kind })),
    outputs: outputsIn(definition.body),
  };
}

export function templateNamed(subcircuits: Sheet['subcircuits'], title: string): Template | undefined {
  const definition = subcircuits.get(title);
  if (definition) return subcircuitTemplate(definition);
  const schema = builtInRegistry.get(title.toLowerCase());
  return schema && elementTemplate(schema);
}

/** What an expression places, by the compiler's rule: a subcircuit hides a function, which hides an element. */
export function templateOf(subcircuits: Sheet['subcircuits'], expression: Expression): Template | undefined {
  if (expression.kind !== 'call') return undefined;
  const title = expression.callee.text;
  const isFunction = isFunctionName(title.toLowerCase()) && expression.args.every(({ key }) => !key);
  return isFunction && !subcircuits.has(title) ? undefined : templateNamed(subcircuits, title);
}

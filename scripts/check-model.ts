import type { Model } from '../src/elements/model-schema.ts';
import type { ElementSchema } from '../src/elements/schema.ts';
import { type Expression, namesIn } from '../src/language/expression.ts';
import { parseExpression } from '../src/language/parse.ts';
import type { Problem } from './check-schema.ts';

const BUILT_IN_NAMES = ['t', 'pi', 'tiny', 'gnd'];

export function* checkModel({ ports, params }: ElementSchema, model: Model): Generator<Problem> {
  const { branches, states, unknowns, modes, define, equations } = model;
  const variables = new Set([...Object.keys(branches), ...Object.keys(states), ...unknowns]);
  const locals = [...variables, ...Object.keys(modes), ...Object.keys(define)];
  const keys = [...ports, ...params].map(({ name }) => name);
  const known = new Set([...BUILT_IN_NAMES, ...locals, ...keys, ...Object.values(branches).flat()]);

  for (const [field, text] of expressionsOf(model)) {
    try {
      const expression = parseExpression(text);
      const stranger = namesIn(expression).find((name) => !known.has(name));
      if (stranger) yield [field, `${stranger} is not defined`];
      if (field.startsWith('equations.') && !isEquation(expression)) {
        yield [field, 'must be `a == b`, or `condition ? equation : equation`'];
      }
    } catch (failure) {
      yield [field, (failure as Error).message];
    }
  }
  if (equations.length !== variables.size) {
    yield ['equations', `there are ${equations.length}, for ${variables.size} branches, states and unknowns`];
  }
  for (const { kind, name } of ports) {
    if (kind === 'output' && !locals.includes(name)) yield ['define', `nothing gives the output ${name}`];
  }
}

function isEquation(expression: Expression): boolean {
  if (expression.kind === 'conditional') return isEquation(expression.ifTrue) && isEquation(expression.ifFalse);
  return expression.kind === 'binary' && expression.operator === '==';
}

function* expressionsOf({
  states,
  modes,
  define,
  equations,
}: Model): Generator<readonly [field: string, text: string]> {
  for (const [name, state] of Object.entries(states)) yield [`states.${name}.initial`, state.initial];
  for (const [name, mode] of Object.entries(modes)) {
    yield [`modes.${name}.set`, mode.set];
    yield [`modes.${name}.clear`, mode.clear];
  }
  for (const [name, text] of Object.entries(define)) yield [`define.${name}`, text];
  for (const [index, text] of equations.entries()) yield [`equations.${index}`, text];
}

import type { Kernel, Variable } from '../../compiler/ir/nodes.ts';
import { variablesAssigned, variablesIn } from '../../compiler/ir/walk.ts';
import type { Spelling } from './expressions.ts';
import { typeName } from './literals.ts';
import { Names } from './names.ts';
import { declarator, printStatements } from './statements.ts';
import { comment, functionDefinition } from './text.ts';

export function printKernel({ name, summary, type, parameters, body }: Kernel): string[] {
  const names = new Names();
  const variables = new Set([...parameters, ...variablesIn(body ?? [])]);
  const spelt = new Map([...variables].map((variable) => [variable, names.claim(variable.name)]));
  const assigned = variablesAssigned(body ?? []);
  const spelling: Spelling = {
    variable: (variable) => spelt.get(variable) as string,
    constant: () => undefined,
    isAssigned: (variable) => assigned.has(variable),
  };
  const declared = parameters.map((parameter) => declarator(parameter, spelling.variable(parameter)));
  const reinterpret = (from: Variable): string[] => [
    `const union { ${typeName(from.type)} from; ${typeName(type)} to; } both = {${spelling.variable(from)}};`,
    'return both.to;',
  ];
  const lines = body ? printStatements(body, spelling) : parameters.flatMap(reinterpret);
  return [
    comment(summary),
    ...functionDefinition(`static inline ${typeName(type)} ${name}(${declared.join(', ')})`, lines),
  ];
}

import type { Kernel, Variable } from '../../compiler/ir/nodes.ts';
import { variablesAssigned, variablesIn } from '../../compiler/ir/walk.ts';
import type { Spelling } from './expressions.ts';
import { typeName } from './literals.ts';
import { Names } from './names.ts';
import { declarator, printStatements } from './statements.ts';
import { comment, functionDefinition } from './text.ts';

/** A vendor's function that takes a kernel's place, with the same arguments. */
export interface Substitute {
  readonly name: string;
  /** C, on the kernel's parameters. Where it is false, the kernel's own code runs. */
  readonly when?: string;
}

export function printKernel({ name, summary, type, parameters, body }: Kernel, substitute?: Substitute): string[] {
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
  const own = body ? printStatements(body, spelling) : parameters.flatMap(reinterpret);
  const passOn = `return ${substitute?.name}(${parameters.map(spelling.variable).join(', ')});`;
  const lines = !substitute ? own : substitute.when ? [`if (${substitute.when}) ${passOn}`, ...own] : [passOn];
  return [
    comment(summary),
    ...functionDefinition(`static inline ${typeName(type)} ${name}(${declared.join(', ')})`, lines),
  ];
}

import type { Task } from '../../compiler/control/program.ts';
import type { CutOut } from '../../compiler/cut-out.ts';
import type { Variable } from '../../compiler/ir/nodes.ts';
import { describeType, isIq, machineType, typeNamed } from '../../compiler/ir/types.ts';
import { makeListing } from '../c/listing.ts';
import { typeName } from '../c/literals.ts';
import { Names } from '../c/names.ts';
import type { Portable, PortableStep } from '../c/portable.ts';
import { comment } from '../c/text.ts';

/** A subcircuit's functions: `TaskS1` for its fastest rate, then `TaskS1_1` and so on, with a parameter for each port. */

export interface Port {
  readonly kind: 'input' | 'output';
  /** Among the ports of its kind, in the order of their declaration. */
  readonly position: number;
  /** The parameter. */
  readonly name: string;
  readonly variable: Variable;
  /** False for an input that nothing reads, which keeps its place so that the signature is the subcircuit's. */
  readonly isUsed: boolean;
}

export interface TaskFunction extends PortableStep {
  readonly name: string;
  readonly ports: readonly Port[];
}

export interface Interface extends Portable {
  readonly steps: readonly TaskFunction[];
}

export const plainType = ({ type }: Variable): string => typeName(machineType(type));

const variableNamed = (list: Task['inputs' | 'outputs'], name: string): Variable | undefined =>
  list.map(({ variable }) => variable).find((variable) => variable.name === name);

/** `taken` are names that the code around it uses. */
export function planInterface({ part, alone, outputs }: CutOut, taken: readonly string[]): Interface {
  const { tasks } = alone.control;
  const names = new Names(taken);
  const init = names.claim(`Init${part.name}`, true);
  const titles = tasks.map((_, index) => names.claim(`Task${part.name}${index > 0 ? `_${index}` : ''}`, true));
  const type = typeNamed(alone.design.target.type ?? 'float');

  const steps = tasks.map((task, index): TaskFunction => {
    const inputs = [...part.inputs.keys()].flatMap((port, position): Port[] => {
      const variable = variableNamed(task.inputs, port);
      const belongsHere = variable || (index === 0 && !tasks.some((other) => variableNamed(other.inputs, port)));
      const found = {
        variable: variable ?? { name: port, type, role: 'input' },
        isUsed: variable !== undefined,
      } as const;
      return belongsHere ? [{ kind: 'input', position, name: names.claim(port), ...found }] : [];
    });
    const results = [...outputs].flatMap(([port, label], position): Port[] => {
      const variable = variableNamed(task.outputs, label);
      return variable ? [{ kind: 'output', position, name: names.claim(port), variable, isUsed: true }] : [];
    });
    const ports = [...inputs, ...results];
    const name = titles[index] as string;
    const parameters = ports.map(
      (port) => `${plainType(port.variable)} ${port.kind === 'output' ? '*' : ''}${port.name}`,
    );
    const formats = ports
      .filter(({ variable }) => isIq(variable.type))
      .map((port) => `${port.name} is ${describeType(port.variable.type)}`);
    return {
      task,
      name,
      ports,
      signature: `void ${name}(${parameters.join(', ') || 'void'})`,
      types: formats.length > 0 ? [comment(`${formats.join(', ')}.`)] : [],
      opening: ports.filter(({ isUsed }) => !isUsed).map((port) => `(void)${port.name};`),
    };
  });
  const spelt = new Map(
    steps.flatMap(({ ports }) =>
      ports.map(({ kind, name, variable }) => [variable, kind === 'output' ? `*${name}` : name]),
    ),
  );
  return { listing: makeListing(alone.control, names, (port) => spelt.get(port) as string), names, init, steps };
}

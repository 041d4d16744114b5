import { parseRoutine } from '../../language/c/parse.ts';
import type { Arithmetic } from '../arithmetic/value.ts';
import { sinkDeclarations } from '../ir/declarations.ts';
import type { Kernel, Statement, Variable } from '../ir/nodes.ts';
import type { Type } from '../ir/types.ts';
import { type View, visitExpressions } from '../ir/walk.ts';
import type { Binding, Context } from '../subset/context.ts';
import { lowerStatements } from '../subset/statements.ts';
import { resolveType } from '../subset/type-names.ts';
import { BASIC_KERNELS } from './basic.ts';
import { COUNT_KERNELS } from './counts.ts';
import { FIXED_KERNELS } from './fixed.ts';
import { FIXED_TRIGONOMETRY_KERNELS } from './fixed-trigonometry.ts';
import { FLOAT_KERNELS } from './float.ts';
import { FLOAT_TRIGONOMETRY_KERNELS } from './float-trigonometry.ts';
import type { KernelSource } from './source.ts';
import { TRANSFORM_KERNELS } from './transforms.ts';

const SOURCES: ReadonlyMap<string, KernelSource> = new Map(
  [
    BASIC_KERNELS,
    COUNT_KERNELS,
    FLOAT_KERNELS,
    FLOAT_TRIGONOMETRY_KERNELS,
    FIXED_KERNELS,
    FIXED_TRIGONOMETRY_KERNELS,
    TRANSFORM_KERNELS,
  ].flatMap(Object.entries),
);

function reinterpreting(name: string, summary: string, from: Type, type: Type): [string, Kernel] {
  return [name, { name, summary, type, parameters: [{ name: 'x', type: from, role: 'local' }] }];
}

/** Filled on demand: a circuit pays only for the kernels it uses. */
const lowered = new Map<string, Kernel>([
  reinterpreting('f32_bits', 'The bits of a float.', 'float', 'u32'),
  reinterpreting('f32_from_bits', 'The float with these bits.', 'u32', 'float'),
]);

export const KERNEL_NAMES: ReadonlySet<string> = new Set([...lowered.keys(), ...SOURCES.keys()]);

function lowerKernel(name: string, [summary, code]: KernelSource): Kernel {
  const routine = parseRoutine(code);
  const span = { start: 0, end: 0 };
  const arithmetic: Arithmetic = { real: 'float', dialect: 'kernel', owner: name, span, diagnostics: [] };
  const type = resolveType(routine.type, arithmetic);
  const parameters = routine.parameters.map(
    (parameter): Variable => ({ name: parameter.name, type: resolveType(parameter.type, arithmetic), role: 'local' }),
  );
  const names = new Map<string, Binding>(
    parameters.map((variable) => [variable.name, { kind: 'variable', variable, writable: true }]),
  );
  const find = (other: string): Kernel | undefined => (KERNEL_NAMES.has(other) ? kernelNamed(other) : undefined);
  const scope = { names, outer: () => undefined };
  const context: Context = { arithmetic, scope, out: [], prefix: '', kernel: { type, find } };
  lowerStatements([routine.body], context);
  const [fault] = arithmetic.diagnostics;
  if (fault) throw new Error(`Kernel ${name}: ${fault.message}`);
  return { name, summary, type, parameters, body: sinkDeclarations(context.out) };
}

export function kernelNamed(name: string): Kernel {
  const kernel = lowered.get(name) ?? lowerKernel(name, SOURCES.get(name) as KernelSource);
  lowered.set(name, kernel);
  return kernel;
}

/** The kernels that the code needs, each after those it calls. A printer that has its own form of one can `skip` it. */
export function kernelsUsed(body: readonly Statement[], view: View, skip?: (name: string) => boolean): Kernel[] {
  const used = new Map<string, Kernel>();
  const collect = (statements: readonly Statement[]): void =>
    visitExpressions(
      statements,
      (node) => {
        if (node.kind !== 'call' || used.has(node.kernel) || skip?.(node.kernel)) return;
        const kernel = kernelNamed(node.kernel);
        collect(kernel.body ?? []);
        used.set(kernel.name, kernel);
      },
      view,
    );
  collect(body);
  return [...used.values()];
}

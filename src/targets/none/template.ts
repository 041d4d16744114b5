import { makeListing } from '../../codegen/c/listing.ts';
import { Names, toIdentifier } from '../../codegen/c/names.ts';
import { portableFiles, publicDeclaration } from '../../codegen/c/portable.ts';
import { indent, paragraphs } from '../../codegen/c/text.ts';
import type { HostAccess, Project, Source, Template } from '../../codegen/project.ts';
import type { Task } from '../../compiler/control/program.ts';
import type { Variable } from '../../compiler/ir/nodes.ts';
import { describeHertz } from '../quantities.ts';

/** A .c and a .h that depend on nothing, for the user's own firmware to call. */

/** The structure of a step's inputs, or of its outputs. */
interface Bundle {
  readonly parameter: 'inputs' | 'outputs';
  readonly type: string;
  readonly fields: ReadonlyMap<Variable, string>;
}

interface Step {
  readonly task: Task;
  readonly name: string;
  /** Those that have fields. */
  readonly bundles: readonly Bundle[];
}

function planStep(task: Task, prefix: string, isOnlyOne: boolean, names: Names): Step {
  const suffix = isOnlyOne ? '' : `_${describeHertz(task.nominalHz).replace(' ', '')}`;
  const bundles = (['inputs', 'outputs'] as const).map((parameter): Bundle => {
    const fieldNames = new Names();
    const fields = new Map(task[parameter].map(({ variable }) => [variable, fieldNames.claim(variable.name)]));
    return { parameter, type: names.claim(`${prefix}_${parameter}${suffix}`), fields };
  });
  return {
    task,
    name: names.claim(`${prefix}_step${suffix}`),
    bundles: bundles.filter(({ fields }) => fields.size > 0),
  };
}

function signature({ name, bundles }: Step): string {
  const parameters = bundles.map(
    ({ parameter, type }) => `${parameter === 'inputs' ? 'const ' : ''}${type} *${parameter}`,
  );
  return `void ${name}(${parameters.join(', ') || 'void'})`;
}

function structuresOf(step: Step): string[] {
  const structures = step.bundles.map(({ type, fields }) => [
    'typedef struct {',
    ...indent([...fields].map(([variable, field]) => publicDeclaration(variable, field))),
    `} ${type};`,
  ]);
  return paragraphs(...structures);
}

function hostAccess(header: string, init: string, steps: readonly Step[]): HostAccess {
  const objectOf = ({ type }: Bundle): string => `verify_${type}`;
  const places = ({ bundles }: Step, side: Bundle['parameter']): string[] =>
    bundles
      .filter(({ parameter }) => parameter === side)
      .flatMap((b) => [...b.fields.values()].map((field) => `${objectOf(b)}.${field}`));
  return {
    declarations: [
      `#include "${header}"`,
      ...steps.flatMap(({ bundles }) => bundles.map((b) => `static ${b.type} ${objectOf(b)};`)),
    ],
    start: `${init}();`,
    tasks: steps.map((step) => ({
      inputs: places(step, 'inputs'),
      run: `${step.name}(${step.bundles.map((bundle) => `&${objectOf(bundle)}`).join(', ')});`,
      outputs: places(step, 'outputs'),
    })),
  };
}

function write({ control }: Source, name: string, banner: readonly string[]): Project {
  const prefix = toIdentifier(name);
  const names = new Names(['inputs', 'outputs']);
  const init = names.claim(`${prefix}_init`);
  const steps = control.tasks.map((task) => planStep(task, prefix, control.tasks.length === 1, names));
  const ports = new Map(
    steps
      .flatMap(({ bundles }) => bundles)
      .flatMap(({ parameter, fields }) => [...fields].map(([v, field]) => [v, `${parameter}->${field}`] as const)),
  );
  const listing = makeListing(control, names, (port) => ports.get(port) as string);
  return {
    files: portableFiles(name, banner, {
      listing,
      names,
      init,
      steps: steps.map((step) => ({ task: step.task, signature: signature(step), types: structuresOf(step) })),
    }),
    host: () => hostAccess(`${name}.h`, init, steps),
  };
}

export const PORTABLE_TEMPLATE: Template = { isFirmware: false, write };

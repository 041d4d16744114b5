import { type Listing, makeListing, STANDARD_INCLUDES } from '../../codegen/c/listing.ts';
import { literal, typeName } from '../../codegen/c/literals.ts';
import { Names, toIdentifier } from '../../codegen/c/names.ts';
import {
  blockComment,
  comment,
  fileText,
  functionDefinition,
  indent,
  paragraphs,
  section,
} from '../../codegen/c/text.ts';
import type { HostAccess, Project, Source, Template } from '../../codegen/project.ts';
import type { Task } from '../../compiler/control/program.ts';
import type { Role, Statement, Variable } from '../../compiler/ir/nodes.ts';
import { describeType, isIq, machineType } from '../../compiler/ir/types.ts';
import { describeHertz } from '../quantities.ts';

/** A .c and a .h that depend on nothing, for the user's own firmware to call. */

const [LOCK, UNLOCK] = ['LOOPSMITH_LOCK', 'LOOPSMITH_UNLOCK'];
const LOCKING = [
  comment('If one step can interrupt another, define these to disable and restore interrupts.'),
  `#ifndef ${LOCK}`,
  `#define ${LOCK}()`,
  `#define ${UNLOCK}()`,
  '#endif',
];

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

/** The header defines no IQ types, so that two projects can be included together. */
function publicDeclaration({ type }: Variable, name: string): string {
  return `${typeName(machineType(type))} ${name};${isIq(type) ? ` ${comment(describeType(type))}` : ''}`;
}

function stepDeclaration(step: Step): string[] {
  const structures = step.bundles.map(({ type, fields }) => [
    'typedef struct {',
    ...indent([...fields].map(([variable, field]) => publicDeclaration(variable, field))),
    `} ${type};`,
  ]);
  return paragraphs(...structures, [comment(`Call at ${describeHertz(step.task.rateHz)}.`), `${signature(step)};`]);
}

function stepDefinition(step: Step, { statements }: Listing): string[] {
  const { receive, body, publish, report } = step.task;
  const locked = (part: readonly Statement[]): string[] =>
    part.length > 0 ? [`${LOCK}();`, ...statements(part), `${UNLOCK}();`] : [];
  return functionDefinition(
    signature(step),
    paragraphs(locked(receive), statements(body), locked(publish), statements(report)),
  );
}

function reset(variable: Variable, name: string, counter: string): string[] {
  const { type, length, initial = [] } = variable;
  const valueAt = (index: number): string => literal({ type, value: initial[index] ?? 0 });
  if (length === undefined) return [`${name} = ${valueAt(0)};`];
  const values = Array.from({ length }, (_, index) => valueAt(index));
  if (new Set(values).size > 1 || length < 3) return values.map((value, index) => `${name}[${index}] = ${value};`);
  const header = `for (int32_t ${counter} = 0; ${counter} < ${length}; ${counter}++) {`;
  return [header, ...indent([`${name}[${counter}] = ${values[0]};`]), '}'];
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
  const spell = listing.spelling.variable;
  const counter = names.claim('k');

  const guard = `LOOPSMITH_${prefix.toUpperCase()}_H`;
  const externs = (role: Role): string[] =>
    listing.variables(role).map((v) => `extern volatile ${publicDeclaration(v, spell(v))}`);
  const header = paragraphs(
    blockComment([
      ...banner,
      ...(steps.length > 1 ? ['', 'Where several steps are due at once, call the fastest first.'] : []),
    ]),
    [`#ifndef ${guard}`, `#define ${guard}`],
    STANDARD_INCLUDES,
    ['#ifdef __cplusplus', 'extern "C" {', '#endif'],
    section('Tunable while the program runs.', externs('tunable')),
    section('Global variables.', externs('global')),
    [comment('Puts every block in its initial state.'), `void ${init}(void);`],
    ...steps.map(stepDeclaration),
    ['#ifdef __cplusplus', '}', '#endif'],
    ['#endif'],
  );
  const source = paragraphs(
    blockComment(banner),
    [`#include "${name}.h"`],
    listing.variables('shared', 'global').length > 0 ? LOCKING : [],
    listing.preamble,
    functionDefinition(
      `void ${init}(void)`,
      listing.variables('state', 'shared', 'global').flatMap((v) => reset(v, spell(v), counter)),
    ),
    ...steps.map((step) => stepDefinition(step, listing)),
  );
  return {
    files: [
      { path: `${name}.c`, text: fileText(source) },
      { path: `${name}.h`, text: fileText(header) },
    ],
    host: () => hostAccess(`${name}.h`, init, steps),
  };
}

export const PORTABLE_TEMPLATE: Template = { isFirmware: false, write };

import type { Task } from '../../compiler/control/program.ts';
import type { Role, Statement, Variable } from '../../compiler/ir/nodes.ts';
import { describeType, isIq, machineType } from '../../compiler/ir/types.ts';
import { describeHertz } from '../../targets/quantities.ts';
import type { ProjectFile } from '../project.ts';
import { type Listing, STANDARD_INCLUDES } from './listing.ts';
import { literal, typeName } from './literals.ts';
import { type Names, toIdentifier } from './names.ts';
import { blockComment, comment, fileText, functionDefinition, indent, paragraphs, section } from './text.ts';

/** C that depends on nothing, whichever way its caller passes the inputs and outputs. */

export interface PortableStep {
  readonly task: Task;
  readonly signature: string;
  /** What the header says before it. */
  readonly types: readonly string[];
  /** The first lines of its body. */
  readonly opening?: readonly string[];
}

export interface Portable {
  readonly listing: Listing;
  readonly names: Names;
  readonly init: string;
  readonly steps: readonly PortableStep[];
}

const [LOCK, UNLOCK] = ['LOOPSMITH_LOCK', 'LOOPSMITH_UNLOCK'];
const LOCKING = [
  comment('If one step can interrupt another, define these to disable and restore interrupts.'),
  `#ifndef ${LOCK}`,
  `#define ${LOCK}()`,
  `#define ${UNLOCK}()`,
  '#endif',
];

/** The header defines no IQ types, so that two projects can be included together. */
export function publicDeclaration({ type }: Variable, name: string): string {
  return `${typeName(machineType(type))} ${name};${isIq(type) ? ` ${comment(describeType(type))}` : ''}`;
}

function stepDefinition({ task, signature, opening = [] }: PortableStep, { statements }: Listing): string[] {
  const { receive, body, publish, report } = task;
  const locked = (part: readonly Statement[]): string[] =>
    part.length > 0 ? [`${LOCK}();`, ...statements(part), `${UNLOCK}();`] : [];
  return functionDefinition(
    signature,
    paragraphs(opening, locked(receive), statements(body), locked(publish), statements(report)),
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

/** Everything after the includes. */
export function portableDefinitions({ listing, names, init, steps }: Portable): string[] {
  const counter = names.claim('k');
  const kept = listing.variables('state', 'shared', 'global');
  return paragraphs(
    listing.variables('shared', 'global').length > 0 ? LOCKING : [],
    listing.preamble,
    functionDefinition(
      `void ${init}(void)`,
      kept.flatMap((variable) => reset(variable, listing.spelling.variable(variable), counter)),
    ),
    ...steps.map((step) => stepDefinition(step, listing)),
  );
}

export function portableFiles(name: string, banner: readonly string[], portable: Portable): ProjectFile[] {
  const { listing, init, steps } = portable;
  const guard = `LOOPSMITH_${toIdentifier(name).toUpperCase()}_H`;
  const externs = (role: Role): string[] =>
    listing.variables(role).map((v) => `extern volatile ${publicDeclaration(v, listing.spelling.variable(v))}`);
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
    ...steps.flatMap(({ task, types, signature }) => [
      types,
      [comment(`Call at ${describeHertz(task.rateHz)}.`), `${signature};`],
    ]),
    ['#ifdef __cplusplus', '}', '#endif'],
    ['#endif'],
  );
  const source = paragraphs(blockComment(banner), [`#include "${name}.h"`], portableDefinitions(portable));
  return [
    { path: `${name}.c`, text: fileText(source) },
    { path: `${name}.h`, text: fileText(header) },
  ];
}

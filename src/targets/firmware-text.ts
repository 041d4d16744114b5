import { printCall } from '../codegen/c/expressions.ts';
import type { Listing } from '../codegen/c/listing.ts';
import { typeName } from '../codegen/c/literals.ts';
import { comment, section } from '../codegen/c/text.ts';
import type { TaskAccess } from '../codegen/project.ts';
import type { Task } from '../compiler/control/program.ts';
import type { RuntimeCall } from '../compiler/ir/nodes.ts';
import { machineType } from '../compiler/ir/types.ts';
import { variablesRead } from '../compiler/ir/walk.ts';
import type { Vector } from './peripheral.ts';
import { describeHertz } from './quantities.ts';

/** C that every whole program has, and by which its host model drives it. */

/** One C function that runs a task: on a peripheral's interrupt, or a timer's, or failing both from the main loop. */
export interface Paced {
  readonly task: Task;
  readonly name: string;
  /** None in the main loop, and several only for a handler. */
  readonly vectors: readonly Vector[];
}

/** Completes "The task runs …". */
export const describePace = ({ vectors }: Paced): string =>
  vectors.map(({ summary }) => summary).join(', and ') || 'from the main loop';

/** The comment above a task's function. */
export const taskHeading = (paced: Paced): string =>
  comment(`${paced.task.handler?.name ?? describeHertz(paced.task.rateHz)}, ${describePace(paced)}.`);

export const calls = (list: readonly (RuntimeCall | undefined)[], { spelling }: Listing): string[] =>
  list.flatMap((call) => (call ? `${printCall(call, spelling)};` : []));

export function probes({ body, publish, report }: Task, listing: Listing): string[] {
  if (report.length === 0) return [];
  const used = variablesRead([...body, ...publish], 'chip');
  const unused = [...variablesRead(report, 'chip')].filter((variable) => !used.has(variable));
  const otherwise = unused.map((variable) => `(void)${listing.spelling.variable(variable)};`);
  return [
    '#ifdef _DEBUG',
    ...listing.statements(report),
    ...(unused.length > 0 ? ['#else', ...otherwise] : []),
    '#endif',
  ];
}

export function probeDefinitions(listing: Listing): string[] {
  const lines = listing.define('volatile', listing.variables('output'));
  return lines.length > 0 ? ['#ifdef _DEBUG', ...section('Probes, for the debugger.', lines), '#endif'] : [];
}

export function hostDeclarations(paced: readonly Paced[], listing: Listing): string[] {
  const spell = listing.spelling.variable;
  return [
    `int32_t verify_input[${Math.max(1, ...paced.map(({ task }) => task.inputs.length))}];`,
    ...listing.variables('output').map((v) => `extern volatile ${typeName(machineType(v.type))} ${spell(v)};`),
    ...['Initialize', ...paced.map(({ name }) => name)].map((name) => `void ${name}(void);`),
  ];
}

/** A recording does not say which of a handler's sources ran it, so they take turns. */
function raiseOneOf({ name, vectors }: Paced): string {
  if (vectors.length <= 1) return vectors[0]?.raise ?? `${name}(); verify_settle();`;
  const cases = vectors.map(({ raise }, k) => `case ${k}: ${raise} break;`);
  return `{ static unsigned turn; switch (turn++ % ${vectors.length}) { ${cases.join(' ')} } }`;
}

export function taskAccess(paced: Paced, listing: Listing): TaskAccess {
  const { inputs, outputs } = paced.task;
  const places = inputs.map((_, k) => `verify_input[${k}]`);
  const feeds = inputs.map(({ reading }, k) => reading?.feed(places[k] as string) ?? `verify_set_clock(${places[k]});`);
  return {
    inputs: places,
    run: [...feeds, raiseOneOf(paced)].join(' '),
    outputs: outputs.map(({ variable, observe }) => observe ?? listing.spelling.variable(variable)),
  };
}

/** Rates that no peripheral paces take the timers, fastest first. */
export function pace(
  tasks: readonly Task[],
  timers: readonly number[],
  timerVector: (timer: number, periodClocks: number) => Vector,
): Paced[] {
  const freeTimers = timers.filter((timer) => tasks.every(({ pacedBy }) => pacedBy?.timer !== timer));
  const vectorsOf = ({ handler, pacedBy, periodClocks }: Task): readonly Vector[] => {
    if (handler) return handler.sources;
    if (pacedBy) return [pacedBy];
    const timer = freeTimers.shift();
    return timer === undefined ? [] : [timerVector(timer, periodClocks)];
  };
  return tasks.map((task, index) => ({ task, name: index === 0 ? 'Task' : `Task_${index}`, vectors: vectorsOf(task) }));
}

import { lowerControl } from '../../compiler/control/index.ts';
import type { Task } from '../../compiler/control/program.ts';
import { withWholeConstants } from '../../compiler/control/whole-constants.ts';
import type { Circuit } from '../../compiler/index.ts';
import type { Variable } from '../../compiler/ir/nodes.ts';
import { fractionBits } from '../../compiler/ir/types.ts';
import { lowerPlant } from '../../compiler/plant/index.ts';
import { type Diagnostic, error, hasErrors } from '../../language/diagnostic.ts';
import type { HostAccess } from '../project.ts';
import { type SubcircuitChoice, type WrittenSubcircuit, writeSubcircuit } from '../subcircuit/index.ts';
import { type Port, plainType } from '../subcircuit/interface.ts';
import { asDouble, ENTRY_POINTS } from '../subcircuit/psim.ts';
import { harnessFile } from './harness.ts';
import { Recording, type Trial } from './recording.ts';

/** Checks a subcircuit's C against what the subcircuit does inside its circuit, feedback and all. */

/** One run of one of the subcircuit's functions. */
interface Run {
  readonly step: number;
  readonly seconds: number;
  readonly values: ReadonlyMap<Port, number>;
}

/** What the harness takes for tasks, how it runs them, and the runs as it must see them. */
interface Replay {
  readonly tasks: readonly Task[];
  readonly host: HostAccess;
  readonly record: (runs: readonly Run[], recording: Recording) => void;
}

const placeOf = ({ name }: Port): string => `verify_port_${name}`;
const storageOf = (port: Port): string => `static ${plainType(port.variable)} ${placeOf(port)};`;
const ofKind = (ports: readonly Port[], kind: Port['kind']): Port[] =>
  ports.filter((port) => port.kind === kind && port.isUsed);

function taskWith(task: Task, inputs: readonly Variable[], outputs: readonly Port[]): Task {
  const signal = { kind: 'time', span: { start: 0, end: 0 } } as const;
  return {
    ...task,
    inputs: inputs.map((variable) => ({ variable, signal })),
    outputs: outputs.map(({ variable }) => ({ variable })),
  };
}

function asFunctions({ functions: { init, steps }, files }: WrittenSubcircuit): Replay {
  const sides = steps.map(({ ports }) => [ofKind(ports, 'input'), ofKind(ports, 'output')] as const);
  return {
    tasks: sides.map(([inputs, outputs], index) =>
      taskWith(
        steps[index]?.task as Task,
        inputs.map(({ variable }) => variable),
        outputs,
      ),
    ),
    host: {
      declarations: [`#include "${files[1]?.path}"`, ...steps.flatMap(({ ports }) => ports.map(storageOf))],
      start: `${init}();`,
      tasks: steps.map(({ name, ports }) => ({
        inputs: ofKind(ports, 'input').map(placeOf),
        run: `${name}(${ports.map((port) => (port.kind === 'output' ? '&' : '') + placeOf(port)).join(', ')});`,
        outputs: ofKind(ports, 'output').map(placeOf),
      })),
    },
    record(runs, recording) {
      for (const { step, seconds, values } of runs) {
        recording.onTaskRun(
          step,
          seconds,
          (sides[step] ?? []).flat().map((port) => values.get(port) as number),
        );
      }
    },
  };
}

/** So short that samples of different rates never fall into one time step. */
const TIME_STEP_PERIODS = 1e-6;

/** One call of `SimulationStep` for each instant at which something is due, given as a rate and a sample of it. */
function asPsimBlock({ functions: { steps } }: WrittenSubcircuit): Replay {
  const ports = steps.flatMap((step) => step.ports);
  const [inputs, outputs] = [ofKind(ports, 'input'), ofKind(ports, 'output')];
  const [inputCount, outputCount] = [ports.length - outputs.length, outputs.length];
  const fastest = steps[0]?.task as Task;
  const timeStep = TIME_STEP_PERIODS / fastest.rateHz;
  const instant = ['step', 'sample'].map((name): Variable => ({ name, type: 'i32', role: 'input' }));
  const scale = ({ variable }: Port): string => asDouble(2 ** fractionBits(variable.type));
  const tail = '&verify_error, verify_message, 0, 0, 0';
  const run = [
    ...inputs.map((port) => `verify_in[${port.position}] = ${placeOf(port)} / ${scale(port)};`),
    `SimulationStep(verify_sample / verify_rates[verify_step], ${timeStep}, verify_in, verify_out, ${tail});`,
    ...outputs.map((port) => `${placeOf(port)} = verify_out[${port.position}] * ${scale(port)};`),
  ];
  return {
    tasks: [taskWith(fastest, [...instant, ...inputs.map(({ variable }) => variable)], outputs)],
    host: {
      declarations: [
        '#include <stdbool.h>',
        ...Object.entries(ENTRY_POINTS).map(([name, parameters]) => `void ${name}(${parameters.join(', ')});`),
        ...[...inputs, ...outputs].map(storageOf),
        `static double verify_in[${inputCount + 1}], verify_out[${outputCount}];`,
        `static const double verify_rates[] = {${steps.map(({ task }) => task.rateHz).join(', ')}};`,
        'static int verify_step, verify_sample, verify_error;',
        'static char verify_message[256];',
      ],
      start: `SimulationBegin("", ${inputCount}, ${outputCount}, 0, 0, ${tail});`,
      tasks: [
        {
          inputs: ['verify_step', 'verify_sample', ...inputs.map(placeOf)],
          run: run.join(' '),
          outputs: outputs.map(placeOf),
        },
      ],
    },
    record(runs, recording) {
      const latest = new Map<Port, number>();
      const samples = steps.map(() => 0);
      runs.forEach(({ step, seconds, values }, index) => {
        const sample = samples[step] as number;
        samples[step] = sample + 1;
        for (const [port, value] of values) latest.set(port, value);
        if ((runs[index + 1]?.seconds ?? Infinity) - seconds < timeStep / 2) return;
        recording.onTaskRun(0, seconds, [
          step,
          sample,
          ...[...inputs, ...outputs].map((port) => latest.get(port) ?? 0),
        ]);
      });
    },
  };
}

/** Nothing after an error. */
export function subcircuitTrial(
  circuit: Circuit,
  choice: SubcircuitChoice,
  diagnostics: Diagnostic[],
): Trial | undefined {
  const written = writeSubcircuit(circuit, choice, diagnostics);
  if (!written) return undefined;
  const { cut, functions } = written;
  const design = cut.inPlace();
  const found: Diagnostic[] = [];
  const control = lowerControl(design, found);
  const plant = hasErrors(found) ? undefined : lowerPlant(withWholeConstants(design), control.boundary, found);
  diagnostics.push(...found.filter(({ severity }) => severity === 'error'));
  if (!plant || hasErrors(found)) return undefined;

  const stepOf = control.tasks.map(({ rateHz }) =>
    functions.steps.findIndex(({ task }) => Math.abs(task.rateHz / rateHz - 1) < 1e-9),
  );
  const starts = new Set(
    control.tasks.flatMap(({ firstRunClocks }, index) => (stepOf[index] === -1 ? [] : [firstRunClocks])),
  );
  if (choice.form === 'psim' && starts.size > 1) {
    const message = `The rates of \`${choice.name}\` start at different times on this target, but together in PSIM.`;
    diagnostics.push(
      error('verify-impossible', cut.part.span, message, 'Verify `--form task`, which holds the same functions.'),
    );
    return undefined;
  }
  const columns = control.tasks.map(({ inputs, outputs }, index) =>
    (functions.steps[stepOf[index] as number]?.ports ?? [])
      .filter(({ isUsed }) => isUsed)
      .map((port): [Port, number] => {
        const name = port.kind === 'input' ? cut.part.inputs.get(port.variable.name) : port.variable.name;
        return [port, inputs.length + outputs.findIndex(({ variable }) => variable.name === name)];
      }),
  );
  const { tasks, host, record } = (choice.form === 'task' ? asFunctions : asPsimBlock)(written);
  const runs: Run[] = [];
  return {
    files: [...written.files, harnessFile(tasks, host)],
    circuit: { design, control, plant },
    onTaskRun(task, seconds, stored) {
      const step = stepOf[task] as number;
      if (step >= 0)
        runs.push({ step, seconds, values: new Map(columns[task]?.map(([port, at]) => [port, stored[at] as number])) });
    },
    recording() {
      const recording = new Recording(tasks);
      record(runs, recording);
      return recording;
    },
  };
}

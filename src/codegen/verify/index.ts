import type { Circuit } from '../../compiler/index.ts';
import { type Diagnostic, error, hasErrors, type Span, warning } from '../../language/diagnostic.ts';
import { describeHertz, describeSeconds } from '../../targets/quantities.ts';
import { type Generated, type GenerateOptions, writeProject } from '../index.ts';
import type { Source } from '../project.ts';
import { harnessFile } from './harness.ts';
import { type Difference, Recording, type Trial } from './recording.ts';

export { HARNESS_DEFINES } from './harness.ts';
export { type Difference, Recording } from './recording.ts';

/** The files of `generate`, and a host program that replays a `Recording` through them. */
export function generateWithHarness(circuit: Source, options: GenerateOptions = {}): Generated {
  const diagnostics: Diagnostic[] = [];
  const project = writeProject(circuit, options, diagnostics);
  if (!project) return { files: [], diagnostics };
  const host = project.host();
  return { files: [...project.files, ...(host.files ?? []), harnessFile(circuit.control.tasks, host)], diagnostics };
}

/** Nothing after an error. */
export function circuitTrial(circuit: Circuit, diagnostics: Diagnostic[]): Trial | undefined {
  const { files, diagnostics: found } = generateWithHarness(circuit);
  diagnostics.push(...found);
  const { tasks } = circuit.control;
  const recording = new Recording(tasks);
  return hasErrors(found) ? undefined : { circuit, files, onTaskRun: recording.onTaskRun, recording: () => recording };
}

/** What a replay of the recording would leave unchecked. To compare nothing is no pass. */
export function gapsIn({ idleTasks, signals }: Recording, { design }: Source): Diagnostic[] {
  const gaps = idleTasks.map(({ handler, rateHz }) => {
    const span = (handler && design.regions.get(handler.name)?.span) ?? design.target.span;
    const subject = handler ? `The handler \`${handler.name}\`` : `The task at ${describeHertz(rateHz)}`;
    const hint = handler ? 'Make the circuit raise its interrupt.' : 'Simulate for longer.';
    return warning('verify-incomplete', span, `${subject} never ran, so its C is not checked.`, hint);
  });
  if (signals.length > 0) return gaps;
  const message = 'The run gave no value to compare with the C.';
  return [...gaps, error('verify-incomplete', design.target.span, message, 'Probe a signal of a task that runs.')];
}

export function differenceError(difference: Difference, { design }: Source): Diagnostic {
  const { signal, rateHz, sample, seconds, simulated, compiled } = difference;
  const named =
    design.signals.get(signal) ?? design.instances.get(signal) ?? design.instances.get(signal.replace(/\.\w+$/, ''));
  const span: Span = named?.span ?? design.target.span;
  const spell = (value: number): string => (Object.is(value, -0) ? '-0' : String(value));
  const outcome = compiled === undefined ? 'the C stopped before it' : `the C gives ${spell(compiled)}`;
  const place = `sample ${sample} of ${describeHertz(rateHz)} (t = ${describeSeconds(seconds)})`;
  const message = `\`${signal}\` differs first at ${place}: the simulation gives ${spell(simulated)} and ${outcome}.`;
  const hint =
    'Do not use this C. Unless the compiler relaxes floating point, it is a fault in Loopsmith: please report it.';
  return error('verify-difference', span, message, hint);
}

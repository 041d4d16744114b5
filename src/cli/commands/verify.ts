import { differenceError, generateWithHarness, Recording } from '../../codegen/verify/index.ts';
import type { Circuit } from '../../compiler/index.ts';
import { type Diagnostic, hasErrors } from '../../language/diagnostic.ts';
import { startSimulation } from '../../simulator/index.ts';
import type { Invocation } from '../commands.ts';
import { compileInput } from '../compile-input.ts';
import { Failure } from '../failure.ts';
import { findCCompiler, INSTALL_A_COMPILER, replay } from '../host-compiler.ts';
import { loadCore } from '../load-core.ts';
import { printOut } from '../print.ts';
import { runToEnd } from '../progress.ts';
import { exitStatusOf, printDiagnostics } from '../report.ts';

function verify(circuit: Circuit): readonly Diagnostic[] {
  const { files, diagnostics } = generateWithHarness(circuit);
  if (hasErrors(diagnostics)) return diagnostics;
  const compiler = findCCompiler();
  if (!compiler) throw new Failure('`verify` needs a C compiler, and found none.', INSTALL_A_COMPILER);

  const { tasks } = circuit.control;
  const recording = new Recording(tasks);
  const simulation = startSimulation(circuit, loadCore(), { onTaskRun: recording.onTaskRun });
  runToEnd(simulation, true);
  // An unmet `expect` says nothing about the C, but a run that broke off would leave it partly unchecked.
  const found = [...diagnostics, ...simulation.result().diagnostics.filter(({ code }) => code !== 'expect-failed')];
  if (hasErrors(found)) return found;

  const difference = replay(files, recording, compiler);
  if (difference) return [...found, differenceError(difference, circuit)];
  const signals = tasks.flatMap(({ outputs }) => outputs.map(({ variable }) => variable.name));
  printOut(`The C equals the simulation bit for bit in ${recording.runCount} task runs: ${signals.join(', ')}`);
  return found;
}

export async function execute(invocation: Invocation): Promise<number> {
  const { input, circuit, diagnostics: compiled } = await compileInput(invocation);
  const diagnostics = [...compiled, ...(circuit ? verify(circuit) : [])];
  printDiagnostics(diagnostics, input);
  return exitStatusOf(diagnostics);
}

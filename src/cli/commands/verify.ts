import type { SubcircuitChoice } from '../../codegen/subcircuit/index.ts';
import { circuitTrial, differenceError, gapsIn } from '../../codegen/verify/index.ts';
import { subcircuitTrial } from '../../codegen/verify/subcircuit.ts';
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
import { subcircuitChoiceOf } from '../subcircuit-choice.ts';

function verify(circuit: Circuit, choice: SubcircuitChoice | undefined): readonly Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  const trial = choice ? subcircuitTrial(circuit, choice, diagnostics) : circuitTrial(circuit, diagnostics);
  if (!trial) return diagnostics;
  const compiler = findCCompiler();
  if (!compiler) throw new Failure('`verify` needs a C compiler, and found none.', INSTALL_A_COMPILER);

  const simulation = startSimulation(trial.circuit, loadCore(), { onTaskRun: trial.onTaskRun });
  runToEnd(simulation, true);
  // An unmet `expect` says nothing about the C, but a run that broke off would leave it partly unchecked.
  const found = [...diagnostics, ...simulation.result().diagnostics.filter(({ code }) => code !== 'expect-failed')];
  if (hasErrors(found)) return found;

  const recording = trial.recording();
  found.push(...gapsIn(recording, circuit));
  if (hasErrors(found)) return found;
  const difference = replay(trial.files, recording, compiler);
  if (difference) return [...found, differenceError(difference, circuit)];
  printOut(
    `The C equals the simulation bit for bit in ${recording.runCount} task runs: ${recording.signals.join(', ')}`,
  );
  return found;
}

export async function execute(invocation: Invocation): Promise<number> {
  const choice = subcircuitChoiceOf(invocation);
  const { input, circuit, diagnostics: compiled } = await compileInput(invocation);
  const diagnostics = [...compiled, ...(circuit ? verify(circuit, choice) : [])];
  printDiagnostics(diagnostics, input);
  return exitStatusOf(diagnostics);
}

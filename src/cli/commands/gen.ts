import { parse } from 'node:path';
import { generate } from '../../codegen/index.ts';
import { generateSubcircuit } from '../../codegen/subcircuit/index.ts';
import { printable } from '../../language/render-diagnostic.ts';
import type { Invocation } from '../commands.ts';
import { compileInput } from '../compile-input.ts';
import { EXIT, Failure } from '../failure.ts';
import { printError, printOut } from '../print.ts';
import { type Policy, writeFolder } from '../project-folder.ts';
import { exitStatusOf, printDiagnostics } from '../report.ts';
import { subcircuitChoiceOf } from '../subcircuit-choice.ts';

function policyOf({ options }: Invocation): Policy {
  if (options.has('force') && options.has('keep'))
    throw new Failure('--force and --keep contradict each other.', 'Give one of them.');
  return options.has('force') ? 'overwrite' : options.has('keep') ? 'keep' : 'stop';
}

export async function execute(invocation: Invocation): Promise<number> {
  const [folder = ''] = invocation.options.get('out') ?? [];
  const policy = policyOf(invocation);
  const choice = subcircuitChoiceOf(invocation);
  const { input, circuit, diagnostics: compiled } = await compileInput(invocation);
  const [circuitPath] = input.paths;
  const naming = circuitPath === undefined ? {} : { name: parse(circuitPath).name };
  const project = circuit && (choice ? generateSubcircuit(circuit, choice) : generate(circuit, naming));
  const diagnostics = [...compiled, ...(project?.diagnostics ?? [])];
  printDiagnostics(diagnostics, input);
  const status = exitStatusOf(diagnostics);
  if (!project || status !== EXIT.fine) return status;

  const { written, kept } = writeFolder(folder, project.files, policy);
  for (const path of written) printOut(path);
  for (const path of kept)
    printError(`loopsmith: note: ${printable(path)} keeps your changes, and may not match the circuit.`);
  return status;
}

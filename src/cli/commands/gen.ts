import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, parse } from 'node:path';
import { generate } from '../../codegen/index.ts';
import { generateSubcircuit } from '../../codegen/subcircuit/index.ts';
import type { Invocation } from '../commands.ts';
import { compileInput } from '../compile-input.ts';
import { attempt, EXIT } from '../failure.ts';
import { printOut } from '../print.ts';
import { exitStatusOf, printDiagnostics } from '../report.ts';
import { subcircuitChoiceOf } from '../subcircuit-choice.ts';

export async function execute(invocation: Invocation): Promise<number> {
  const [folder = ''] = invocation.options.get('out') ?? [];
  const choice = subcircuitChoiceOf(invocation);
  const { input, circuit, diagnostics: compiled } = await compileInput(invocation);
  const [circuitPath] = input.paths;
  const naming = circuitPath === undefined ? {} : { name: parse(circuitPath).name };
  const project = circuit && (choice ? generateSubcircuit(circuit, choice) : generate(circuit, naming));
  const diagnostics = [...compiled, ...(project?.diagnostics ?? [])];
  printDiagnostics(diagnostics, input);
  const status = exitStatusOf(diagnostics);
  if (!project || status !== EXIT.fine) return status;

  for (const file of project.files) {
    const path = join(folder, file.path);
    attempt('write', path, () => {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, file.text);
    });
    printOut(path);
  }
  return status;
}

import type { Circuit } from '../../compiler/index.ts';
import { csvHeader, csvRows } from '../../csv.ts';
import { formatEngineering } from '../../language/number.ts';
import { startSimulation } from '../../simulator/index.ts';
import type { MeasureResult, SimulationResult } from '../../simulator/result.ts';
import { checkRowCount } from '../../simulator/row-count.ts';
import type { Invocation } from '../commands.ts';
import { compileInput } from '../compile-input.ts';
import { csvPathOf, openOutput } from '../csv-file.ts';
import type { Input } from '../input.ts';
import { loadCore } from '../load-core.ts';
import { printError, printOut, tabulate } from '../print.ts';
import { runToEnd } from '../progress.ts';
import { exitStatusOf, printDiagnostics, printJson } from '../report.ts';

type Outcome = Pick<SimulationResult, 'measures' | 'diagnostics'>;

export async function execute(invocation: Invocation): Promise<number> {
  const csvPath = csvPathOf(invocation);
  const wantsJson = invocation.options.has('json');
  const { input, circuit, diagnostics: compiled } = await compileInput(invocation);
  // Warnings are worth reading before a long run, not after it.
  if (!wantsJson) printDiagnostics(compiled, input);
  const outcome = circuit ? simulate(circuit, input, csvPath) : { measures: [], diagnostics: [] };
  const measures = outcome.measures.filter(({ value }) => Number.isFinite(value));
  const diagnostics = [...compiled, ...outcome.diagnostics];

  if (wantsJson) {
    printJson({ measures: Object.fromEntries(measures.map(({ name, value }) => [name, value])) }, diagnostics, input);
  } else {
    if (measures.length > 0) (csvPath === '-' ? printError : printOut)(tabulate(measures.map(describeMeasure)));
    printDiagnostics(outcome.diagnostics, input);
  }
  return exitStatusOf(diagnostics);
}

function simulate(circuit: Circuit, input: Input, csvPath: string | undefined): Outcome {
  const refusal = csvPath !== undefined && checkRowCount(circuit);
  if (refusal) return { measures: [], diagnostics: [refusal] };

  const labels = circuit.design.probes.map(({ label }) => label);
  const csv = csvPath === undefined ? undefined : openOutput(csvPath, input.paths);
  csv?.write(csvHeader(labels));
  const simulation = startSimulation(
    circuit,
    loadCore(),
    csv ? { onRows: (rows, width) => csv.write(csvRows(rows, width)) } : {},
  );
  runToEnd(simulation, csvPath !== '-');
  const result = simulation.result();
  csv?.close();
  return result;
}

const DIGITS = 6;

function describeMeasure({ name, value, unit, expectation }: MeasureResult): string[] {
  const format = (number: number, digits = DIGITS): string => formatEngineering(number, unit, digits);
  const cells = [name, format(value)];
  if (!expectation) return cells;
  const expected = `expected ${format(expectation.value)} within ${format(expectation.tolerance, 3)}`;
  return [...cells, expectation.met ? 'ok' : 'FAILED', expected];
}

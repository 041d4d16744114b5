import { writeFileSync } from 'node:fs';
import type { Circuit } from '../../compiler/index.ts';
import { applyEdits } from '../../language/apply-edits.ts';
import { type Diagnostic, hasErrors } from '../../language/diagnostic.ts';
import { formatEngineering } from '../../language/number.ts';
import { type Fitted, fitFormats } from '../../simulator/fit-formats.ts';
import { startSimulation } from '../../simulator/index.ts';
import { describeRange, RANGE_HEADINGS } from '../../simulator/range-table.ts';
import { overflowsIn } from '../../simulator/ranges.ts';
import type { Invocation } from '../commands.ts';
import { compileInput } from '../compile-input.ts';
import { compileOptionsOf } from '../compile-options.ts';
import { attempt, EXIT, Failure } from '../failure.ts';
import type { Input } from '../input.ts';
import { loadCore } from '../load-core.ts';
import { printOut, tabulate } from '../print.ts';
import { runToEnd } from '../progress.ts';
import { exitStatusOf, printDiagnostics, printJson } from '../report.ts';

function check(circuit: Circuit, input: Input, invocation: Invocation, diagnostics: Diagnostic[]): Fitted {
  const core = loadCore();
  const simulation = startSimulation(circuit, core);
  runToEnd(simulation, true);
  const result = simulation.result();
  diagnostics.push(...result.diagnostics.filter(({ code }) => code !== 'expect-failed'));
  const trials = fitFormats(input.source, { ...compileOptionsOf(invocation), files: input.files }, result.ranges, core);
  for (let step = trials.next(); ; step = trials.next()) if (step.done) return step.value;
}

function printTable({ ranges, fix }: Fitted, isApplied: boolean): void {
  const rows = ranges.map((range) => describeRange(range, (seconds) => formatEngineering(seconds, 's', 6)));
  printOut(rows.length > 0 ? tabulate([RANGE_HEADINGS, ...rows]) : 'No signal is in fixed point.');
  if (fix) printOut(`\n${isApplied ? 'Done' : 'With --fix'}: ${fix.title}.`);
  else if (overflowsIn(ranges).length > 0) printOut('\nNo change of formats was found that ends the overflow.');
}

export async function execute(invocation: Invocation): Promise<number> {
  const { input, circuit, diagnostics } = await compileInput(invocation);
  const [path] = input.paths;
  const wantsFix = invocation.options.has('fix');
  if (wantsFix && path === undefined) throw new Failure('`--fix` rewrites a file.', 'Save the circuit as one first.');
  const fitted = circuit ? check(circuit, input, invocation, diagnostics) : { ranges: [] };
  const { ranges, fix } = fitted;
  const isApplied = wantsFix && fix !== undefined && path !== undefined;
  if (isApplied) attempt('write', path, () => writeFileSync(path, applyEdits(input.source, fix.edits)));

  if (invocation.options.has('json')) {
    const rows = ranges.map(({ name, isInside, format, min, max, headroomBits, firstOverflowSeconds, fit }) => ({
      name,
      inside: isInside,
      format,
      min,
      max,
      headroom_bits: headroomBits,
      first_overflow: firstOverflowSeconds ?? null,
      fit: fit ?? null,
    }));
    printJson({ ranges: rows }, diagnostics, input);
  } else {
    printDiagnostics(diagnostics, input);
    if (ranges.length > 0 || !hasErrors(diagnostics)) printTable(fitted, isApplied);
  }
  return exitStatusOf(diagnostics) || (overflowsIn(ranges).length > 0 && !isApplied ? EXIT.fault : EXIT.fine);
}

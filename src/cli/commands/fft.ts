import type { Circuit } from '../../compiler/index.ts';
import { hasErrors } from '../../language/diagnostic.ts';
import { findProbe, unknownProbe } from '../../simulator/analysis/probes.ts';
import { analyseSpectrum, describeDistortion, type Spectrum, spectrumCsv } from '../../simulator/analysis/spectrum.ts';
import { finish } from '../../simulator/analysis/work.ts';
import { Checkpoints } from '../../simulator/checkpoints.ts';
import { startSimulation } from '../../simulator/index.ts';
import type { TimeWindow } from '../../simulator/result.ts';
import type { Invocation } from '../commands.ts';
import { compileInput } from '../compile-input.ts';
import { csvPathOf, openOutput } from '../csv-file.ts';
import { Failure } from '../failure.ts';
import { loadCore } from '../load-core.ts';
import { quantityOption } from '../numeric-options.ts';
import { printError, printOut, tabulate } from '../print.ts';
import { runToEnd } from '../progress.ts';
import { exitStatusOf, printDiagnostics, printJson } from '../report.ts';

const HIGHEST_HERTZ = 1e10;

export async function execute(invocation: Invocation): Promise<number> {
  const csvPath = csvPathOf(invocation);
  const [label = ''] = invocation.options.get('probe') ?? [];
  const fundamentalHertz = quantityOption(invocation, 'fundamental', 'Hz', 0, HIGHEST_HERTZ);
  const { input, circuit, diagnostics } = await compileInput(invocation);
  const probe = circuit && findProbe(circuit.design, label);
  if (circuit && probe === undefined) diagnostics.push(unknownProbe(circuit.design, label));

  let spectrum: Spectrum | undefined;
  if (circuit && probe !== undefined) {
    const window = readWindow(invocation, circuit);
    const run = { circuit, core: loadCore(), checkpoints: new Checkpoints() };
    const simulation = startSimulation(circuit, run.core, { checkpoints: run.checkpoints, plot: { buckets: 1 } });
    runToEnd(simulation, csvPath !== '-');
    diagnostics.push(...simulation.result().diagnostics.filter(({ code }) => code !== 'expect-failed'));
    const analysed = hasErrors(diagnostics)
      ? undefined
      : finish(analyseSpectrum(run, { probe, window, fundamentalHertz }));
    if (analysed && 'message' in analysed) throw new Failure(analysed.message, analysed.hint);
    spectrum = analysed;
  }

  if (spectrum && csvPath !== undefined) {
    const csv = openOutput(csvPath, input.paths);
    csv.write(spectrumCsv(spectrum));
    csv.close();
  }
  const distortion = spectrum?.distortion;
  if (invocation.options.has('json')) {
    const {
      fundamentalHertz: fundamental,
      fundamentalAmplitude: amplitude,
      periodCount: periods,
      thd,
      thd50,
    } = distortion ?? {};
    printJson({ fundamental, amplitude, periods, thd, thd50 }, diagnostics, input);
  } else {
    const unit = circuit?.design.probes[probe ?? 0]?.unit;
    const summary = distortion
      ? tabulate(describeDistortion(distortion, unit))
      : 'No fundamental was found in this window.';
    if (spectrum) (csvPath === '-' ? printError : printOut)(summary);
    printDiagnostics(diagnostics, input);
  }
  return exitStatusOf(diagnostics);
}

function readWindow(invocation: Invocation, { design }: Circuit): TimeWindow {
  const stopSeconds = design.run?.stopSeconds ?? Number.POSITIVE_INFINITY;
  const [fromSeconds = 0, toSeconds = stopSeconds] = ['from', 'to'].map((key) =>
    quantityOption(invocation, key, 's', 0, stopSeconds),
  );
  if (fromSeconds >= toSeconds) throw new Failure('The window is empty.', 'Make `--from` earlier than `--to`.');
  return { fromSeconds, toSeconds };
}

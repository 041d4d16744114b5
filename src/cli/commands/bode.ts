import { HIGHEST_BODE_HERTZ, LOWEST_BODE_HERTZ, MAX_BODE_POINTS } from '../../language/limits.ts';
import { formatEngineering } from '../../language/number.ts';
import { type BodeRequest, planBode } from '../../simulator/analysis/bode/plan.ts';
import { refineMargins } from '../../simulator/analysis/bode/refine.ts';
import {
  assembleResponse,
  bodeCsv,
  describeMargins,
  type FrequencyResponse,
} from '../../simulator/analysis/bode/response.ts';
import { spaced } from '../../simulator/analysis/spacing.ts';
import { finish } from '../../simulator/analysis/work.ts';
import type { Invocation } from '../commands.ts';
import { compileOptionsOf } from '../compile-options.ts';
import { csvPathOf, openOutput } from '../csv-file.ts';
import { Failure } from '../failure.ts';
import { readInput } from '../input.ts';
import { loadCore } from '../load-core.ts';
import { quantityOption, threadCountOf, wholeOption } from '../numeric-options.ts';
import { runBatch } from '../pool.ts';
import { printError, printOut, tabulate } from '../print.ts';
import { exitStatusOf, printDiagnostics, printJson } from '../report.ts';

const DEFAULT_POINTS = 31;

export async function execute(invocation: Invocation): Promise<number> {
  const settings = readSettings(invocation);
  const threadCount = threadCountOf(invocation);
  const csvPath = csvPathOf(invocation);
  const input = await readInput(invocation.file);
  const request = {
    ...settings,
    source: input.source,
    options: { ...compileOptionsOf(invocation), files: input.files },
  };

  const core = loadCore();
  const { plan, diagnostics } = finish(planBode(request, core));
  let response: FrequencyResponse = { rows: [], margins: {}, diagnostics: [] };
  if (plan) {
    const csv = csvPath === undefined ? undefined : openOutput(csvPath, input.paths);
    const points = await runBatch(
      { task: 'bode', request: plan, first: 0, count: request.hertz.length },
      (index, reason) => ({ hertz: request.hertz[index] ?? 0, status: 'fault' as const, reason }),
      threadCount,
    );
    response = assembleResponse(plan, points, finish(refineMargins(plan, points, core)));
    csv?.write(bodeCsv(response.rows));
    csv?.close();
  }
  diagnostics.push(...response.diagnostics);

  if (invocation.options.has('json')) {
    printJson(asJson(response), diagnostics, input);
  } else {
    if (plan && csvPath === undefined) printOut(tabulateRows(response));
    if (plan && plan.probe === undefined)
      (csvPath === '-' ? printError : printOut)(tabulate(describeMargins(response.margins)));
    printDiagnostics(diagnostics, input);
  }
  return exitStatusOf(diagnostics);
}

function readSettings(invocation: Invocation): Omit<BodeRequest, 'source'> {
  const [from = 0, to = 0] = ['from', 'to'].map((key) =>
    quantityOption(invocation, key, 'Hz', LOWEST_BODE_HERTZ, HIGHEST_BODE_HERTZ),
  );
  const count = wholeOption(invocation, 'points', 1, MAX_BODE_POINTS) ?? (from === to ? 1 : DEFAULT_POINTS);
  if (from > to) throw new Failure('`--from` is above `--to`.', 'Put the lower frequency first.');
  if (count === 1 && from < to) throw new Failure('One point cannot include both ends.', 'Ask for two or more.');
  const [injection, probe, per] = ['inject', 'probe', 'per'].map((key) => invocation.options.get(key)?.[0]);
  if (per !== undefined && (probe === undefined || (per !== 'sine' && per !== 'out'))) {
    throw new Failure(
      '`--per` says what the response of a `--probe` is divided by.',
      'Write `--probe P --per sine` or `--probe P --per out`.',
    );
  }
  return { hertz: spaced(from, to, count, true), injection, probe, per };
}

function asJson({ rows, margins: { phase, gain } }: FrequencyResponse): object {
  return {
    points: rows.map(({ hertz, gainDb, phaseDegrees }) => ({ freq: hertz, gain_db: gainDb, phase_deg: phaseDegrees })),
    ...(phase && { crossover: phase.hertz, phase_margin_deg: phase.degrees }),
    ...(gain && { phase_crossover: gain.hertz, gain_margin_db: gain.db }),
  };
}

function tabulateRows({ rows }: FrequencyResponse): string {
  const cell = (value: number, unit: string): string => (Number.isNaN(value) ? '-' : `${value.toFixed(2)}${unit}`);
  return tabulate(
    rows.map(({ hertz, gainDb, phaseDegrees }) => [
      formatEngineering(hertz, 'Hz', 4),
      cell(gainDb, ' dB'),
      cell(phaseDegrees, '°'),
    ]),
  );
}

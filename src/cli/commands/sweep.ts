import { elaborate } from '../../compiler/elaborate/index.ts';
import { hasErrors } from '../../language/diagnostic.ts';
import { formatEngineering } from '../../language/number.ts';
import type { SweepPoint } from '../../simulator/analysis/sweep.ts';
import {
  checkSweep,
  DEFAULT_SEED,
  lostSweepPoint,
  MAX_SWEEP_POINTS,
  pointCount,
  readSweepValues,
  type SweepAxis,
  type SweepPlan,
} from '../../simulator/analysis/sweep-plan.ts';
import { sweepCsv, sweepTable, verdictOf } from '../../simulator/analysis/sweep-table.ts';
import type { Invocation } from '../commands.ts';
import { compileOptionsOf } from '../compile-options.ts';
import { csvPathOf, openOutput } from '../csv-file.ts';
import { EXIT, Failure } from '../failure.ts';
import { type Input, readInput } from '../input.ts';
import { threadCountOf, wholeOption } from '../numeric-options.ts';
import { runBatch } from '../pool.ts';
import { printError, printOut, tabulate } from '../print.ts';
import { exitStatusOf, locateAll, printDiagnostics } from '../report.ts';

const DIGITS = 6;

export async function execute(invocation: Invocation): Promise<number> {
  const plan = readPlan(invocation);
  const shard = readShard(invocation, pointCount(plan));
  const threadCount = threadCountOf(invocation);
  const csvPath = csvPathOf(invocation);
  const wantsJson = invocation.options.has('json');
  const input = await readInput(invocation.file);
  const options = { ...compileOptionsOf(invocation), files: input.files };

  const { design, diagnostics } = elaborate(input.source, options);
  if (!design) {
    printDiagnostics(diagnostics, input);
    if (wantsJson) printOut('[]');
    return exitStatusOf(diagnostics);
  }
  const refusal = checkSweep(plan, design.knobs);
  if (refusal) throw new Failure(refusal.message, refusal.hint);

  const csv = csvPath === undefined ? undefined : openOutput(csvPath, input.paths);
  const points = await runBatch(
    { task: 'sweep', request: { source: input.source, options, plan }, ...shard },
    (index, reason) => lostSweepPoint(plan, index, reason),
    threadCount,
  );
  csv?.write(sweepCsv(points));
  csv?.close();
  if (wantsJson)
    printOut(
      JSON.stringify(
        points.map((point) => asJson(point, input)),
        undefined,
        2,
      ),
    );
  else printPoints(points, input, csvPath === '-' ? printError : printOut);
  return points.some((point) => hasErrors(point.diagnostics)) ? EXIT.fault : EXIT.fine;
}

function readPlan(invocation: Invocation): SweepPlan {
  const axes = (invocation.options.get('param') ?? []).map(readAxis);
  const runs = wholeOption(invocation, 'runs', 1, MAX_SWEEP_POINTS);
  const seed = wholeOption(invocation, 'seed', 0, Number.MAX_SAFE_INTEGER);
  if (runs !== undefined) return { axes, monteCarlo: { runs, seed: seed ?? DEFAULT_SEED } };
  if (seed !== undefined) throw new Failure('`--seed` is for Monte Carlo runs.', 'Add `--runs N`.');
  if (axes.length === 0) throw new Failure('`sweep` needs `--param` or `--runs`.', 'Write `--param R=1,2,5`.');
  return { axes };
}

function readAxis(text: string): SweepAxis {
  const [, name, list] = /^\s*(\w+)\s*=(.+)$/.exec(text) ?? [];
  if (!name || !list)
    throw new Failure(`--param: \`${text}\` is not a name and its values.`, 'Write `--param R=1,2,5`.');
  const read = readSweepValues(list);
  if ('message' in read) throw new Failure(`--param: ${read.message}`, read.hint);
  return { name, ...read };
}

/** Shards are consecutive, so their outputs joined in order are the whole sweep's. */
function readShard({ options }: Invocation, total: number): { first: number; count: number } {
  const [text = '1/1'] = options.get('shard') ?? [];
  const [, part = 0, parts = 0] = (/^(\d{1,9})\/(\d{1,9})$/.exec(text) ?? []).map(Number);
  if (part < 1 || part > parts)
    throw new Failure(`--shard: \`${text}\` is not a part of a whole.`, 'Of four shards, write `1/4` to `4/4`.');
  const first = Math.ceil((total * (part - 1)) / parts);
  return { first, count: Math.ceil((total * part) / parts) - first };
}

function asJson({ params, measures, diagnostics }: SweepPoint, input: Input): object {
  return {
    params,
    measures: Object.fromEntries(measures.map(({ name, value }) => [name, value])),
    ...(diagnostics.length > 0 && { diagnostics: locateAll(diagnostics, input) }),
  };
}

function printPoints(points: readonly SweepPoint[], input: Input, print: (text: string) => void): void {
  const { columns, rows } = sweepTable(points);
  const cells = rows.map((row, index) => [
    ...row.map((value, column) =>
      value === undefined ? '-' : formatEngineering(value, columns[column]?.unit, DIGITS),
    ),
    verdictOf(points[index] as SweepPoint),
  ]);
  if (points.length > 0) print(tabulate([columns.map(({ name }) => name), ...cells]));
  // A thousand points can fail in one way, and the table already says which did.
  const seen = new Set<string>();
  for (const { params, diagnostics } of points) {
    const fresh = diagnostics.filter(
      ({ code, span }) => seen.size < seen.add(`${code} ${span.file} ${span.start}`).size,
    );
    if (fresh.length === 0) continue;
    printError(
      `First with ${Object.entries(params)
        .map(([name, value]) => `${name}=${formatEngineering(value)}`)
        .join(', ')}:`,
    );
    printDiagnostics(fresh, input);
  }
}

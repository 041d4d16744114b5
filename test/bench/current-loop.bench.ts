import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  bestSeconds,
  commandSeconds,
  examplePath,
  execute,
  isInstalled,
  printTable,
  timeSimulation,
} from './timing.ts';

const EXAMPLE = 'buck-current-loop';
const SWITCHING_HZ = 20_000;
const STOP_SECONDS = 200;
const NATIVE_PERIODS = 40_000_000;

function nativeSecondsPerPeriod(compiler: string): number {
  const folder = mkdtempSync(join(tmpdir(), 'loopsmith-'));
  const program = join(folder, 'current-loop');
  execute(compiler, ['-O2', '-o', program, `${import.meta.dirname}/current-loop.c`]);
  const amperes = Number(execute(program, ['400']));
  if (Math.abs(amperes - 2) > 0.01) throw new Error(`The baseline settles at ${amperes} A, not 2 A.`);
  const seconds = bestSeconds(() => execute(program, [String(NATIVE_PERIODS)]));
  rmSync(folder, { recursive: true });
  return seconds / NATIVE_PERIODS;
}

const compiler = process.env.CC ?? 'cc';
const native = isInstalled(compiler) ? nativeSecondsPerPeriod(compiler) : Number.NaN;
const plotted = timeSimulation(readFileSync(examplePath(EXAMPLE), 'utf8'), {
  stopSeconds: 20,
  plot: { buckets: 2048 },
});
const costs = {
  'native C for this one circuit': native,
  [`\`run --stop ${STOP_SECONDS}\`, whole process`]:
    commandSeconds(EXAMPLE, STOP_SECONDS) / (STOP_SECONDS * SWITCHING_HZ),
  'with its three probes recorded for a plot': plotted.seconds / (20 * SWITCHING_HZ),
};
printTable(
  'The buck current loop',
  Object.entries(costs).map(([Run, seconds]) => ({
    Run,
    'ns per period': seconds * 1e9,
    'Times native': seconds / native,
  })),
);

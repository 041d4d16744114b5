import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { type CompileOptions, compile } from '../../src/compiler/index.ts';
import { type SimulationOptions, simulate } from '../../src/simulator/index.ts';

const core = new WebAssembly.Module(readFileSync('src/generated/core.wasm'));

/** The least wall time of several tries, since noise only ever adds. */
export function bestSeconds(work: () => unknown, tries = 3): number {
  return Math.min(
    ...Array.from({ length: tries }, () => {
      const started = performance.now();
      work();
      return (performance.now() - started) / 1000;
    }),
  );
}

export function isInstalled(command: string): boolean {
  return !spawnSync(command, ['--version']).error;
}

export function execute(command: string, args: string[]): string {
  const { status, stdout, stderr } = spawnSync(command, args, { encoding: 'utf8', maxBuffer: 1 << 28 });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${stdout}${stderr}`);
  return stdout;
}

export function examplePath(name: string): string {
  return `content/examples/${name}.loop`;
}

/** The whole command-line process. Its `expect` clauses must still hold, so a wrong answer cannot be a fast one. */
export function commandSeconds(example: string, stopSeconds: number): number {
  const args = ['build/loopsmith.js', 'run', examplePath(example), '--stop', String(stopSeconds)];
  return bestSeconds(() => execute(process.execPath, args));
}

/** The simulation alone, with the core already warm. */
export function timeSimulation(source: string, options: CompileOptions & SimulationOptions = {}) {
  const { circuit, diagnostics } = compile(source, options);
  if (!circuit) throw new Error(diagnostics.map(({ message }) => message).join('\n'));
  const result = simulate(circuit, core, options);
  if (result.reachedSeconds !== circuit.design.run?.stopSeconds) throw new Error(result.diagnostics[0]?.message);
  return { seconds: bestSeconds(() => simulate(circuit, core, options)), ...result.cost };
}

/** Prints a Markdown table, with numbers to three digits. */
export function printTable(title: string, rows: Record<string, string | number | undefined>[]): void {
  const line = (cells: unknown[]) => `| ${cells.join(' | ')} |`;
  const show = (cell: unknown) => (typeof cell === 'number' ? Number(cell.toPrecision(3)) : cell);
  const heads = Object.keys(rows[0] ?? {});
  console.log(
    [
      `\n## ${title}\n`,
      line(heads),
      line(heads.map(() => '---')),
      ...rows.map((row) => line(Object.values(row).map(show))),
    ].join('\n'),
  );
}

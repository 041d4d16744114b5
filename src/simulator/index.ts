import type { Circuit } from '../compiler/index.ts';
import { type Diagnostic, error } from '../language/diagnostic.ts';
import { MAX_STOP_SECONDS } from '../language/limits.ts';
import type { Simulation, SimulationOptions, SimulationResult } from './result.ts';
import { Run } from './run.ts';

export type * from './result.ts';

/** `core` is the compiled core.wasm. It can serve any number of runs. */
export function startSimulation(
  circuit: Circuit,
  core: WebAssembly.Module,
  options: SimulationOptions = {},
): Simulation {
  const { run } = circuit.design;
  if (!run) {
    const hint = 'Add a line such as `simulate(stop: 10m)`.';
    return refused(error('no-simulate', { start: 0, end: 0 }, 'The circuit does not say how long to run.', hint));
  }
  if (run.stopSeconds > MAX_STOP_SECONDS) {
    const message = `A run of ${run.stopSeconds} s is longer than the limit of ${MAX_STOP_SECONDS} s.`;
    return refused(error('run-too-long', run.span, message, 'Check the prefix: `m` is milli and `M` is mega.'));
  }
  return new Run(circuit, run, core, options);
}

/** Runs to the end without a pause. */
export function simulate(
  circuit: Circuit,
  core: WebAssembly.Module,
  options: SimulationOptions = {},
): SimulationResult {
  const simulation = startSimulation(circuit, core, options);
  while (simulation.advance());
  return simulation.result();
}

function refused(diagnostic: Diagnostic): Simulation {
  return {
    advance: () => false,
    progress: () => 0,
    result: () => ({ reachedSeconds: 0, measures: [], ranges: [], diagnostics: [diagnostic] }),
  };
}

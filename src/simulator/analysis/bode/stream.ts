import type { Circuit } from '../../../compiler/index.ts';
import type { Diagnostic } from '../../../language/diagnostic.ts';
import { startSimulation } from '../../index.ts';
import type { Simulation, TimeGrid } from '../../result.ts';
import type { Work } from '../work.ts';

export type SliceReader = (probe: number, slice: number, mean: number, meanSquare: number) => void;

/** A run with dithered quantisers, read as one stretch of equal time slices after another. */
export class SliceStream {
  readonly #simulation: Simulation;
  /** By probe: the mean and the mean square of each slice that has come and not been read. */
  readonly #waiting: number[][];

  /** One step of a settled circuit can span the whole run, so the grid must end where the reading will. */
  constructor(circuit: Circuit, core: WebAssembly.Module, grid: TimeGrid) {
    this.#waiting = circuit.design.probes.map(() => []);
    const onSlice = (probe: number, mean: number, meanSquare: number): void => {
      this.#waiting[probe]?.push(mean, meanSquare);
    };
    const averages = { ...grid, onSlice };
    this.#simulation = startSimulation(circuit, core, { averages, dithers: true });
  }

  get diagnostics(): readonly Diagnostic[] {
    return this.#simulation.result().diagnostics;
  }

  /** False if the run ends first. */
  *read(count: number, reader: SliceReader): Work<boolean> {
    for (let done = 0, isRunning = true; ; ) {
      const ready = Math.min(count - done, ...this.#waiting.map(({ length }) => length / 2));
      this.#waiting.forEach((values, probe) => {
        for (let k = 0; k < ready; k++) reader(probe, done + k, values[2 * k] as number, values[2 * k + 1] as number);
        values.splice(0, 2 * ready);
      });
      done += ready;
      if (done === count || !isRunning) return done === count;
      isRunning = this.#simulation.advance();
      yield;
    }
  }
}

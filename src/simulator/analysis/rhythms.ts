import type { Circuit } from '../../compiler/index.ts';

/** The frequencies that the circuit is driven at: its sampling rates, periodic waves and sines. */
export function drivingHertz({ control, plant }: Circuit): number[] {
  const { clockHz, tasks } = control.boundary;
  const firstSource = plant.unknownCount + 2 * plant.stateCount;
  // Two sources that are each other's slope are an oscillator.
  const sines = plant.sourceSlopes.flatMap(([[other, speed] = [0, 0]], source) =>
    speed > 0 && plant.sourceSlopes[other - firstSource]?.[0]?.[0] === firstSource + source
      ? [speed / (2 * Math.PI)]
      : [],
  );
  return [
    ...tasks.map(({ periodClocks }) => clockHz / periodClocks),
    ...plant.waves.flatMap(({ periodSeconds }) => (periodSeconds > 0 ? [1 / periodSeconds] : [])),
    ...sines,
  ].filter((hertz) => hertz > 0 && Number.isFinite(hertz));
}

const SLICES_PER_PERIOD = 32;
const FEWEST_SLICES = 2 ** 14;
export const MOST_SLICES = 2 ** 20;

/** A power of two of slices that resolves the circuit's switching, and `hertz`, as far as memory allows. */
export function sliceCountFor(circuit: Circuit, seconds: number, hertz = 0): number {
  const wanted = SLICES_PER_PERIOD * seconds * Math.max(hertz, ...drivingHertz(circuit));
  return Math.min(2 ** Math.ceil(Math.log2(Math.max(wanted, FEWEST_SLICES))), MOST_SLICES);
}

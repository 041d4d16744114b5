import { readFileSync } from 'node:fs';
import { examplePath, printTable, timeSimulation } from './timing.ts';

const PERIODS = 20_000;
const MEGABYTE = 1 << 20;

function interleavedBuck(phases: number): string {
  const legs = Array.from(
    { length: phases },
    (_, k) => `
      Q${k} = mosfet(bus, sw${k}, gate: square(freq: 100k, duty: 0.27, delay: ${k} * 10u / ${phases}), ron: 10m, vf: 0.7)
      D${k} = diode(gnd, sw${k}, ron: 10m, vf: 0.5)
      L${k} = inductor(sw${k}, out, l: 22u)`,
  );
  return `simulate(stop: ${PERIODS} * 10u)
    Vin = vdc(bus, gnd, v: 48)
    C1 = capacitor(out, gnd, c: ${phases} * 47u)
    R1 = resistor(out, gnd, r: 1.2 / ${phases})
    measure vout = mean(v(out))${legs.join('')}`;
}

printTable(
  'Growth with simulated time, on the LLC converter with its plot',
  [0.4, 4].map((stopSeconds) => {
    const { seconds, memoryBytes = 0 } = timeSimulation(readFileSync(examplePath('llc'), 'utf8'), {
      stopSeconds,
      plot: { buckets: 2048 },
    });
    return { 'Simulated s': stopSeconds, 'Wall s': seconds, 'Memory MB': memoryBytes / MEGABYTE };
  }),
);

printTable(
  `Growth with size, on an interleaved buck over ${PERIODS} periods`,
  [2, 4, 8, 12, 20].map((Phases) => {
    const { seconds, switchStatesBuilt, memoryBytes = 0 } = timeSimulation(interleavedBuck(Phases));
    return {
      Phases,
      'µs per period': (seconds / PERIODS) * 1e6,
      'ns per edge': (seconds / PERIODS / (2 * Phases)) * 1e9,
      'Switch states': switchStatesBuilt,
      'Memory MB': memoryBytes / MEGABYTE,
    };
  }),
);

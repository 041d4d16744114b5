import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compile } from '../../src/compiler/index.ts';
import { readBetween } from '../../src/simulator/analysis/readings.ts';
import { plotWindow, sampleWindow } from '../../src/simulator/analysis/replay.ts';
import { analyseSpectrum } from '../../src/simulator/analysis/spectrum.ts';
import { finish } from '../../src/simulator/analysis/work.ts';
import { Checkpoints } from '../../src/simulator/checkpoints.ts';
import { simulate } from '../../src/simulator/index.ts';
import { core } from '../support/simulate.ts';

const runOf = (source, options = {}) => ({ circuit: compile(source, options).circuit, core });
const between = (fromSeconds, toSeconds) => ({ fromSeconds, toSeconds });
const spectrumOf = (signal, window, fundamentalHertz) =>
  finish(analyseSpectrum(runOf(`simulate(stop: 0.2)\nprobe ${signal}`), { probe: 0, window, fundamentalHertz }));

test.each(['buck-current-loop', 'pmsm-inverter', 'led-hysteretic', 'boost-pfc'])(
  '%s gives the same bits from a checkpoint as from the start',
  (name) => {
    const run = runOf(readFileSync(`content/examples/${name}.loop`, 'utf8'));
    const { stopSeconds } = run.circuit.design.run;
    const checkpoints = new Checkpoints(0);
    const window = between(0.98 * stopSeconds, 0.99 * stopSeconds);
    const first = simulate(run.circuit, core, { checkpoints, plot: { buckets: 200, ...window } });
    expect(checkpoints.latestBefore(window.fromSeconds).seconds).toBeGreaterThan(0);
    expect(finish(plotWindow({ ...run, checkpoints }, window, 200))).toEqual(first.plot);
    expect(finish(sampleWindow({ ...run, checkpoints }, window, 50))).toEqual(finish(sampleWindow(run, window, 50)));
  },
);

test('a pulse of 100 ns shows in a view of 1 s, and is 100 ns wide when zoomed', () => {
  const run = runOf('simulate(stop: 1)\nprobe square(freq: 1, duty: 100n, delay: 0.7)');
  expect(Math.max(...finish(plotWindow(run, between(0, 1), 2048)).traces[0].values)).toBe(1);
  const window = between(0.7 - 450e-9, 0.7 + 550e-9);
  const { seconds, traces } = finish(plotWindow(run, window, 2000));
  const { values } = traces[0];
  // Each edge is known to one bucket of 0.5 ns.
  expect(Math.abs(seconds[values.lastIndexOf(1)] - seconds[values.indexOf(1)] - 100e-9)).toBeLessThan(1e-9);
  expect(finish(readBetween(run, window))[0].mean).toBeCloseTo(0.1, 5);
});

test.each([
  { window: between(0, 0.2), given: undefined },
  { window: between(0.0131, 0.0877), given: undefined },
  { window: between(0.18, 0.2), given: 50 },
])('the THD of a square wave matches its series from $window.fromSeconds s', ({ window, given }) => {
  const { distortion, amplitudes } = spectrumOf('square(freq: 50, duty: 0.5)', window, given);
  const odd = Array.from({ length: 24 }, (_, index) => 1 / (2 * index + 3));
  expect(distortion.fundamentalHertz).toBeCloseTo(50, 3);
  expect(distortion.fundamentalAmplitude).toBeCloseTo(2 / Math.PI, 4);
  expect(amplitudes[7 * distortion.periodCount]).toBeCloseTo(2 / Math.PI / 7, 4);
  expect(distortion.thd).toBeCloseTo(Math.sqrt(Math.PI ** 2 / 8 - 1), 4);
  expect(distortion.thd50).toBeCloseTo(Math.hypot(...odd), 4);
});

test('a small harmonic is found beside a large mean, in a window that is not whole periods', () => {
  const signal = '100 + sine(freq: 61.3) + sine(amplitude: 1m, freq: 5 * 61.3)';
  expect(spectrumOf(signal, between(0.1, 0.141)).distortion.thd).toBeCloseTo(1e-3, 5);
});

test('there is no THD without a whole period', () => {
  expect(spectrumOf('5', between(0, 0.2)).distortion).toBeUndefined();
  expect(spectrumOf('1 - exp(-20 * t)', between(0, 0.2)).distortion).toBeUndefined();
  expect(spectrumOf('sine(freq: 50)', between(0, 0.01), 50).message).toContain('less than one period');
});

test('cursors read the ends, the mean, the rms and the frequency', () => {
  const run = runOf('simulate(stop: 0.1)\nprobe 1 + sine(amplitude: 2, freq: 50), square(freq: 1k, duty: 0.02), t');
  const [sine, pulses, ramp] = finish(readBetween(run, between(0.005, 0.085)));
  const near = (value) => expect.closeTo(value, 6);
  expect(sine).toEqual({ first: near(3), last: near(3), mean: near(1), rms: near(Math.sqrt(3)), hertz: near(50) });
  expect(pulses).toMatchObject({ mean: near(0.02), rms: near(Math.sqrt(0.02)), hertz: expect.closeTo(1000, 1) });
  expect(ramp).toMatchObject({ first: near(0.005), last: near(0.085), mean: near(0.045) });
  expect(ramp.hertz).toBeUndefined();
});

test('a resonance far above anything that drives the circuit does not fold down', () => {
  const run = runOf(
    'simulate(stop: 20m)\nL = inductor(a, gnd, l: 1u, i0: 1)\nC = capacitor(a, gnd, c: 0.1u)\nprobe v(a)',
  );
  const hertz = 1 / (2 * Math.PI * Math.sqrt(1e-13));
  expect(finish(readBetween(run, between(0, 0.02)))[0].hertz).toBeCloseTo(hertz, 0);
});

test('any window that ends with the run has a mean', () => {
  const run = runOf('simulate(stop: 0.1)\nprobe t');
  for (const parts of [70, 130, 170, 230, 1.7e5, 3.1e6]) {
    const [{ mean }] = finish(readBetween(run, between(0.1 - 0.1 / parts, 0.1)));
    expect(mean).toBeCloseTo(0.1 - 0.05 / parts, 10);
  }
});

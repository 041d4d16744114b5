import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { rowsOf, run } from '../support/simulate.ts';

const RING = `V = vdc(in, gnd, v: 1)
  R = resistor(in, x, r: 2)
  L = inductor(x, out, l: 1m)
  C = capacitor(out, gnd, c: 10u)
  probe v(out)`;
const DECAY = 1000;
const RADIANS = Math.sqrt(1e8 - DECAY ** 2);
const ringVolts = (t: number) =>
  1 - Math.exp(-DECAY * t) * (Math.cos(RADIANS * t) + (DECAY / RADIANS) * Math.sin(RADIANS * t));

test('measures come from the waveform between the exported rows', () => {
  const { values } = run(`simulate(stop: 50m, step: 25m)\n${RING}
    measure peak = max(v(out))
    measure dip = min(v(out), from: 0.4m)
    measure charge = mean(L.i)
    measure heat = rms(L.i)`);
  expect(values.peak).toBeCloseTo(ringVolts(Math.PI / RADIANS), 9);
  expect(values.dip).toBeCloseTo(ringVolts((2 * Math.PI) / RADIANS), 9);
  expect((values.charge ?? 0) / (10e-6 / 50e-3)).toBeCloseTo(1, 8);
  // Charging loses as much as it stores.
  expect(((values.heat ?? 0) ** 2 * 2 * 50e-3) / 5e-6).toBeCloseTo(1, 8);
});

test('the extremes of any two tones match a dense search', async () => {
  const tone = fc.record({
    amplitude: fc.integer({ min: 1, max: 100 }),
    freq: fc.integer({ min: 1, max: 12 }),
    phase: fc.integer({ min: 0, max: 359 }),
  });
  const property = fc.property(fc.tuple(tone, tone), (tones) => {
    const sum = tones
      .map(({ amplitude, freq, phase }) => `sine(amplitude: ${amplitude}, freq: ${freq}, phase: ${phase})`)
      .join('+');
    const { values } = run(`simulate(stop: 0.3)\nmeasure top = max(${sum})\nmeasure bottom = min(${sum})`);
    const dense = Array.from({ length: 30_001 }, (_, k) =>
      tones.reduce(
        (total, { amplitude, freq, phase }) =>
          total + amplitude * Math.sin(2 * Math.PI * (freq * k * 1e-5 + phase / 360)),
        0,
      ),
    );
    // Between points 10 µs apart the search can miss 200 * (2 pi 12 * 5e-6)^2 / 2.
    expect(Math.abs((values.top ?? 0) - Math.max(...dense))).toBeLessThan(1.5e-5);
    expect(Math.abs((values.bottom ?? 0) - Math.min(...dense))).toBeLessThan(1.5e-5);
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test('rows are exact, include both ends, and leave the measures alone', () => {
  const source = (step: string) => `simulate(stop: 3m, step: ${step})\n${RING}\nmeasure m = rms(v(out))`;
  const rows = rowsOf(source('0.1u'));
  expect(rows).toHaveLength(30_001);
  expect(Math.max(...rows.map(([t = 0, volts = 0]) => Math.abs(volts - ringVolts(t))))).toBeLessThan(1e-12);
  expect(run(source('0.1u'), { onRows: () => {}, plot: { buckets: 7 } }).values.m).toBe(run(source('1m')).values.m);
});

test('a row or a measure at an edge sees what follows it', () => {
  const source = 'simulate(stop: 1, step: 1 / 14k)\ng = square(freq: 7k)\nprobe g\nmeasure m = at(g, t: 1 / 14k)';
  expect(rowsOf(source).map(([, level]) => level)).toEqual(Array.from({ length: 14_001 }, (_, row) => 1 - (row % 2)));
  expect(run(source).values.m).toBe(0);
});

test('a plot of 10 s shows a pulse of 1 ns, in its own bucket', () => {
  const { plot } = run('simulate(stop: 10)\nprobe square(freq: 0.01, duty: 10p, delay: 3.337)', {
    plot: { buckets: 100 },
  });
  const values = [...(plot?.traces[0]?.values ?? [])];
  expect(values).toHaveLength(200);
  expect(values.flatMap((value, point) => (value === 1 ? [point >> 1] : []))).toEqual([33]);
});

test('a plot window lies on the waveform', () => {
  const { plot } = run(`simulate(stop: 3m)\n${RING}`, {
    plot: { buckets: 500, fromSeconds: 0.05e-3, toSeconds: 0.25e-3 },
  });
  expect(plot?.seconds).toHaveLength(1000);
  // A bucket's second point is drawn a thousandth of a bucket early, and the slope is below 1e4 V/s.
  plot?.seconds.forEach((t, point) => {
    expect(Math.abs((plot.traces[0]?.values[point] ?? 0) - ringVolts(t))).toBeLessThan(4e-6);
  });
});

test('memory does not grow with the length of the run', () => {
  const memoryOf = (stopSeconds: number) =>
    run(`simulate(stop: 1)\nprobe filter1_s(square(freq: 20k), fc: 1k)`, { stopSeconds, plot: { buckets: 2048 } }).cost
      ?.memoryBytes;
  expect(memoryOf(5)).toBe(memoryOf(0.5));
});

test('a probe that has no value for a while leaves a gap, and the run goes on', () => {
  const { plot, diagnostics } = run('simulate(stop: 4)\nprobe sqrt(t - 1.5)', { plot: { buckets: 4 } });
  expect(diagnostics).toEqual([]);
  const values = [...(plot?.traces[0]?.values ?? [])];
  expect(values.slice(0, 2)).toEqual([Number.NaN, Number.NaN]);
  expect(values.at(-1)).toBeCloseTo(Math.sqrt(2.5), 7);
});

import { expect } from 'vitest';
import { lower, run } from '../control/bench.ts';

export const FS = 10_000;

/** Runs a circuit in which `x0`, `x1`, … are continuous inputs. Gives the samples of each probe, in order. */
export function drive(body, type, inputs, count) {
  const names = inputs.map((_, k) => `x${k} = t + ${k}\n`).join('');
  const circuit = lower(`target none(type: ${type})\n${names}${body}`);
  expect(circuit.diagnostics.map(({ message }) => message)).toEqual([]);
  const { values, recording } = run(circuit, count, (name, n) => inputs[Number(name.slice(1))](n));
  return { outputs: Object.values(values), circuit, recording };
}

export const complex = {
  add: (...terms) => terms.reduce(([a, b], [c, d]) => [a + c, b + d]),
  times: (...factors) => factors.reduce(([a, b], [c, d]) => [a * c - b * d, a * d + b * c]),
  over: ([a, b], [c, d]) => [(a * c + b * d) / (c * c + d * d), (b * c - a * d) / (c * c + d * d)],
};

/** b(s) / a(s), highest power first. */
export function ratioAt(b, a, s) {
  const horner = (terms) => terms.reduce((sum, term) => complex.add(complex.times(sum, s), [term, 0]), [0, 0]);
  return complex.over(horner(b), horner(a));
}

/** What each method puts in the place of s at a frequency. */
export const S_AT = {
  backward_euler: (hz) => [FS * (1 - Math.cos((2 * Math.PI * hz) / FS)), FS * Math.sin((2 * Math.PI * hz) / FS)],
  bilinear: (hz) => [0, 2 * FS * Math.tan((Math.PI * hz) / FS)],
};

/** The complex gain from `x0` to the first probe, over the last tenth of a second. `hz` is a multiple of 10. */
export function gainAt(body, type, hz, count = 4000) {
  const angle = (n) => (2 * Math.PI * hz * n) / FS;
  const [output] = drive(body, type, [(n) => Math.cos(angle(n))], count).outputs;
  const window = FS / 10;
  const terms = output.map((y, n) => [(2 * y * Math.cos(angle(n))) / window, (-2 * y * Math.sin(angle(n))) / window]);
  return complex.add(...terms.slice(-window));
}

export const distance = ([a, b], [c, d]) => Math.hypot(a - c, b - d);

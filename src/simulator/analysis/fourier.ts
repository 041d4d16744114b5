import { type Complex, over, radiansOf } from './complex.ts';

/** Fourier analysis of evenly spaced values. Frequencies here are in cycles for the whole array. */

export const meanOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The Hann window, at the middle of a slice. */
export const hann = (index: number, count: number): number => Math.sin((Math.PI * (index + 0.5)) / count) ** 2;

/** The peak amplitude at each whole number of cycles below half the length, which must be a power of two. */
export function amplitudes(values: Float64Array): Float64Array {
  const count = values.length;
  const re = new Float64Array(count);
  const im = new Float64Array(count);
  for (let index = 0, reversed = 0; index < count; index++) {
    re[reversed] = values[index] as number;
    let bit = count >> 1;
    for (; reversed & bit; bit >>= 1) reversed ^= bit;
    reversed |= bit;
  }
  for (let half = 1; half < count; half *= 2) {
    for (let offset = 0; offset < half; offset++) {
      const cos = Math.cos((Math.PI * offset) / half);
      const sin = -Math.sin((Math.PI * offset) / half);
      for (let low = offset; low < count; low += 2 * half) {
        const high = low + half;
        const turnedRe = (re[high] as number) * cos - (im[high] as number) * sin;
        const turnedIm = (re[high] as number) * sin + (im[high] as number) * cos;
        re[high] = (re[low] as number) - turnedRe;
        im[high] = (im[low] as number) - turnedIm;
        re[low] = (re[low] as number) + turnedRe;
        im[low] = (im[low] as number) + turnedIm;
      }
    }
  }
  return re.subarray(0, count / 2).map((real, line) => (Math.hypot(real, im[line] as number) * (line ? 2 : 1)) / count);
}

/** The sum of the values times e^(-j angle) between two places, which need not be whole. */
function phasorBetween(values: Float64Array, cycles: number, from: number, to: number): Complex {
  const radiansPerValue = (2 * Math.PI * cycles) / values.length;
  let re = 0;
  let im = 0;
  for (let index = Math.floor(from); index < to && index < values.length; index++) {
    const start = Math.max(index, from);
    const end = Math.min(index + 1, to);
    const part = (values[index] as number) * (end - start);
    re += part * Math.cos((radiansPerValue * (start + end)) / 2);
    im -= part * Math.sin((radiansPerValue * (start + end)) / 2);
  }
  return { re, im };
}

/** The component at a frequency, through a Hann window, with its phase at the start. */
export function phasorAt(values: Float64Array, cycles: number): Complex {
  const count = values.length;
  const mean = meanOf(values);
  const weighted = values.map((value, index) => (4 * (value - mean) * hann(index, count)) / count);
  return phasorBetween(weighted, cycles, 0, count);
}

/** A narrow pulse's harmonics are as strong as its fundamental, and the window can shave 15 % off any of them. */
const NEARLY_STRONGEST = 0.75;
const LEAST_CYCLES = 1.4;
const ROUNDING = 1e-9;
const REFINEMENTS = 4;

/** The lowest of the strongest spectral lines. Undefined for values that are flat, or do not come round again. */
export function dominantLine(values: Float64Array): { cycles: number; amplitude: number } | undefined {
  const count = values.length;
  const mean = meanOf(values);
  const centred = values.map((value) => value - mean);
  const lines = amplitudes(centred.map((value, index) => 2 * value * hann(index, count))).fill(0, 0, 1);
  const strongest = lines.reduce((most, line) => Math.max(most, line), 0);
  if (!(strongest > ROUNDING * Math.abs(mean))) return undefined;
  const line = lines.findIndex(
    (size, index) => size >= NEARLY_STRONGEST * strongest && size >= (lines[index + 1] ?? 0),
  );
  const [below = 0, amplitude = 0, above = 0] = lines.subarray(line - 1);
  let cycles = line + (2 * (above - below)) / (below + 2 * amplitude + above);
  if (line === 1 && above < NEARLY_STRONGEST * amplitude) return undefined;

  // At the true frequency, whole periods at the start and at the end have the same phase.
  for (let round = 0; round < REFINEMENTS && cycles >= LEAST_CYCLES; round++) {
    const block = (Math.max(Math.floor(cycles / 2), 1) * count) / cycles;
    const [first, last] = [0, count - block].map((from) => phasorBetween(centred, cycles, from, from + block));
    cycles += (radiansOf(over(last as Complex, first as Complex)) * count) / (2 * Math.PI * (count - block));
  }
  return cycles >= LEAST_CYCLES && Math.abs(cycles - line) < 1 ? { cycles, amplitude } : undefined;
}

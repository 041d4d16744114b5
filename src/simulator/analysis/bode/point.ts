import type { Design } from '../../../compiler/design.ts';
import { elaborate } from '../../../compiler/elaborate/index.ts';
import { lowerDesign } from '../../../compiler/index.ts';
import { MAX_STOP_SECONDS } from '../../../language/limits.ts';
import { type Complex, magnitude, minus, over, relativeDistance } from '../complex.ts';
import { hann } from '../fourier.ts';
import type { Work } from '../work.ts';
import { watching, withSine } from './excite.ts';
import type { BodePlan } from './plan.ts';
import { SliceStream } from './stream.ts';

/** Measures one frequency: over windows that double until they agree, and at amplitudes that halve until they do. */

export type BodePoint = { readonly hertz: number } & (
  | { readonly status: 'measured'; readonly response: Complex; readonly amplitude: number }
  | { readonly status: 'unsettled' | 'nonlinear' | 'no-response' }
  | { readonly status: 'fault'; readonly reason: string }
);

/** Irrational, so that no harmonic of the switching stays folded onto the injected frequency. */
const SLICES_PER_PERIOD = 10 * (1 + Math.sqrt(5));
const FEWEST_PERIODS = 2;
const FIRST_WINDOW_OF_STEADY_TIME = 1 / 8;
const FEWEST_WINDOWS = 3;
const MOST_WINDOWS = 14;
/** Bounds the work: the longest window, in periods of the injection or the switching, whichever is faster. */
const MOST_PERIODS = 2 ** 16;
/** Changes between windows: one that ends the search, two in a row that do, and two that will do if time runs out. */
const EXACT = 1e-4;
const SETTLED = 3e-3;
const USABLE = 2e-2;
/** 0.2 dB or 1.4°. */
const LINEAR = 2.5e-2;
const MOST_HALVINGS = 4;
/** Of a signal's own level: below this a response is rounding. */
const SILENT = 1e-12;

export function* measurePoint(plan: BodePlan, hertz: number, core: WebAssembly.Module): Work<BodePoint> {
  const design = elaborate(plan.request.source, plan.request.options).design as Design;
  let larger = yield* measureAt(design, plan, hertz, plan.injection.amplitude, core);
  for (let halving = 1; halving <= MOST_HALVINGS; halving++) {
    // A saturated integrator winds up and never settles, so a smaller amplitude gets its chance then too.
    if (larger.status === 'no-response' || (larger.status !== 'measured' && halving > 2)) return larger;
    const smaller = yield* measureAt(design, plan, hertz, plan.injection.amplitude / 2 ** halving, core);
    if (
      larger.status === 'measured' &&
      smaller.status === 'measured' &&
      relativeDistance(smaller.response, larger.response) <= LINEAR
    ) {
      return larger;
    }
    larger = smaller;
  }
  return larger.status === 'measured' ? { hertz, status: 'nonlinear' } : larger;
}

function* measureAt(
  design: Design,
  plan: BodePlan,
  hertz: number,
  amplitude: number,
  core: WebAssembly.Module,
): Work<BodePoint> {
  const { injection, steadySeconds } = plan;
  const firstPeriods = Math.max(Math.ceil(steadySeconds * FIRST_WINDOW_OF_STEADY_TIME * hertz), FEWEST_PERIODS);
  const mostPeriods = (MOST_PERIODS * hertz) / Math.max(plan.fastestHertz, hertz);
  const windowCount = Math.min(
    Math.max(Math.floor(Math.log2(mostPeriods / firstPeriods)) + 1, FEWEST_WINDOWS),
    MOST_WINDOWS,
  );
  const stopSeconds = Math.min(steadySeconds + (firstPeriods * 2 ** (windowCount + 1)) / hertz, MAX_STOP_SECONDS);
  const excited = withSine(design, injection, { hertz, amplitude, isSampled: plan.samplingHertz !== undefined });
  const probes = design.probes.filter((_, index) => index === plan.probe);
  const { circuit, diagnostics } = lowerDesign(watching(excited, injection, probes, stopSeconds));
  const stream = circuit && new SliceStream(circuit, core, steadySeconds, 1 / (hertz * SLICES_PER_PERIOD));

  let response: Complex | undefined;
  let changes = [Number.POSITIVE_INFINITY];
  for (let window = 0; window < windowCount; window++) {
    const phasors = stream && (yield* readPhasors(stream, 2 + probes.length, firstPeriods * 2 ** window));
    if (!phasors) {
      const fault = (stream?.diagnostics ?? diagnostics).find(({ severity }) => severity === 'error');
      return { hertz, status: 'fault', reason: fault?.message ?? 'The run would be too long.' };
    }
    const [back, out, probe] = phasors as [Complex, Complex, Complex?];
    if (magnitude(probe ?? back) === 0) return { hertz, status: 'no-response' };
    const latest = probe
      ? over(probe, plan.request.per === 'out' ? out : minus(out, back))
      : over({ re: -back.re, im: -back.im }, out);
    if (response) changes = [relativeDistance(latest, response), changes[0] as number];
    response = latest;
    if ((changes[0] as number) <= EXACT || Math.max(...changes) <= SETTLED) break;
  }
  const isUsable = (changes[0] as number) <= SETTLED || Math.max(...changes) <= USABLE;
  return response && isUsable ? { hertz, status: 'measured', response, amplitude } : { hertz, status: 'unsettled' };
}

/** Each probe's component at the injected frequency, through a Hann window. All share one scale and one phase. */
function* readPhasors(stream: SliceStream, probeCount: number, periods: number): Work<Complex[] | undefined> {
  const count = Math.round(periods * SLICES_PER_PERIOD);
  const sums = Array.from({ length: probeCount }, () => ({ re: 0, im: 0, level: 0, unitRe: 0, unitIm: 0 }));
  const isWhole = yield* stream.read(count, (probe, slice, mean) => {
    const sum = sums[probe] as (typeof sums)[number];
    const weight = (2 * hann(slice, count)) / count;
    const re = weight * Math.cos((2 * Math.PI * slice) / SLICES_PER_PERIOD);
    const im = -weight * Math.sin((2 * Math.PI * slice) / SLICES_PER_PERIOD);
    sum.re += re * mean;
    sum.im += im * mean;
    sum.level += weight * mean;
    sum.unitRe += re;
    sum.unitIm += im;
  });
  if (!isWhole) return undefined;
  // The window is whole periods only to the nearest slice, and the operating point is far larger than the response.
  return sums.map(({ re, im, level, unitRe, unitIm }) => {
    const phasor = { re: re - level * unitRe, im: im - level * unitIm };
    return magnitude(phasor) <= SILENT * Math.abs(level) ? { re: 0, im: 0 } : phasor;
  });
}

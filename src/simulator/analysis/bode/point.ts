import type { Design } from '../../../compiler/design.ts';
import { elaborate } from '../../../compiler/elaborate/index.ts';
import { lowerDesign } from '../../../compiler/index.ts';
import { MAX_STOP_SECONDS } from '../../../language/limits.ts';
import { type Complex, magnitude, minus, over, relativeDistance } from '../complex.ts';
import { hann } from '../fourier.ts';
import type { Work } from '../work.ts';
import { excite } from './excite.ts';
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
/** Changes between windows: one that ends the search, two in a row that do, and one that will do if time runs out. */
const EXACT = 1e-4;
const SETTLED = 3e-3;
const USABLE = 2e-2;
/** 0.2 dB or 1.4°. */
const LINEAR = 2.5e-2;
const MOST_HALVINGS = 4;
/** Of a signal's own level: below this a response is rounding. */
const SILENT = 1e-12;

/** A response with how far it may be off, as a fraction of itself; or the reason why there is none. */
type Estimate = { readonly response: Complex; readonly doubt: number } | BodePoint;

export function* measurePoint(plan: BodePlan, hertz: number, core: WebAssembly.Module): Work<BodePoint> {
  const design = elaborate(plan.request.source, plan.request.options).design as Design;
  let { amplitude } = plan.injection;
  let larger = yield* measureAt(design, plan, hertz, amplitude, core);
  for (let halving = 1; halving <= MOST_HALVINGS; halving++, amplitude /= 2) {
    if ('status' in larger && larger.status === 'no-response') return larger;
    const smaller = yield* measureAt(design, plan, hertz, amplitude / 2, core);
    if ('doubt' in larger && 'doubt' in smaller) {
      const distance = relativeDistance(larger.response, smaller.response);
      if (larger.doubt <= USABLE && distance <= LINEAR + Math.min(smaller.doubt, LINEAR)) {
        return { hertz, status: 'measured', response: larger.response, amplitude };
      }
      // Lost in noise, where a smaller amplitude can only do worse.
      if (smaller.doubt > Math.max(larger.doubt, USABLE)) return { hertz, status: 'unsettled' };
    }
    larger = smaller;
  }
  return 'status' in larger ? larger : { hertz, status: larger.doubt <= USABLE ? 'nonlinear' : 'unsettled' };
}

function* measureAt(
  design: Design,
  plan: BodePlan,
  hertz: number,
  amplitude: number,
  core: WebAssembly.Module,
): Work<Estimate> {
  const { injection, steadySeconds } = plan;
  const firstPeriods = Math.max(Math.ceil(steadySeconds * FIRST_WINDOW_OF_STEADY_TIME * hertz), FEWEST_PERIODS);
  const mostPeriods = (MOST_PERIODS * hertz) / Math.max(plan.fastestHertz, hertz);
  const windowCount = Math.min(
    Math.max(Math.floor(Math.log2(mostPeriods / firstPeriods)) + 1, FEWEST_WINDOWS),
    MOST_WINDOWS,
  );
  const stopSeconds = Math.min(steadySeconds + (firstPeriods * 2 ** (windowCount + 1)) / hertz, MAX_STOP_SECONDS);
  const sine = { hertz, amplitude, isSampled: plan.samplingHertz !== undefined };
  const probes = design.probes.filter((_, index) => index === plan.probe);
  const { circuit, diagnostics } = lowerDesign(excite(design, injection, probes, stopSeconds, sine));
  const stepSeconds = 1 / (hertz * SLICES_PER_PERIOD);
  const grid = { fromSeconds: steadySeconds, stepSeconds, count: (stopSeconds - steadySeconds) / stepSeconds };
  const stream = circuit && new SliceStream(circuit, core, grid);

  let response: Complex = { re: 0, im: 0 };
  let [change, earlierChange] = [1, 1];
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
    [change, earlierChange] = [relativeDistance(latest, response), change];
    response = latest;
    if (change <= EXACT || Math.max(change, earlierChange) <= SETTLED) break;
  }
  // The earlier change was between windows half as long, which are that much noisier.
  return { response, doubt: Math.max(change, change <= EXACT ? 0 : earlierChange / 2) };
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

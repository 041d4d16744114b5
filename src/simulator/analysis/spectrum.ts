import { formatEngineering } from '../../language/number.ts';
import type { TimeWindow } from '../result.ts';
import { amplitudes, meanOf } from './fourier.ts';
import { findOscillations } from './oscillations.ts';
import { averageWindow, type Replayable, type Slices } from './replay.ts';
import { MOST_SLICES, sliceCountFor } from './rhythms.ts';
import type { Refusal, Work } from './work.ts';

export interface SpectrumRequest {
  /** An index into the circuit's probes. */
  readonly probe: number;
  readonly window: TimeWindow;
  /** Without it, that of the strongest oscillation. */
  readonly fundamentalHertz?: number;
}

export interface Distortion {
  readonly fundamentalHertz: number;
  /** Peak. */
  readonly fundamentalAmplitude: number;
  readonly periodCount: number;
  /** The rms of everything but the mean and the fundamental, as a fraction of the fundamental's. */
  readonly thd: number;
  /** The same for harmonics 2 to 50 alone, as power-quality standards count it. Absent if the lines end before that. */
  readonly thd50?: number;
}

export interface Spectrum {
  /** The whole periods at the end of the requested window, or all of it if there is no fundamental. */
  readonly window: TimeWindow;
  readonly lineSpacingHertz: number;
  /** Peak amplitudes; the first is the size of the mean. */
  readonly amplitudes: Float64Array;
  readonly distortion?: Distortion;
}

/** The slices damp what lies above their rate, but fold it down; the lines that it can reach with any strength go. */
const SLICES_PER_LINE = 8;
const LAST_COUNTED_HARMONIC = 50;
const ALMOST_A_PERIOD = 1e-5;
const ROUNDING = 1e-9;

const NO_VALUE: Refusal = {
  message: 'The probe has no value in part of this window.',
  hint: 'Choose a window that the run reached, and in which the probe is finite.',
};

export function* analyseSpectrum(run: Replayable, request: SpectrumRequest): Work<Spectrum | Refusal> {
  const { fromSeconds, toSeconds } = request.window;
  const seconds = toSeconds - fromSeconds;
  const isWhole = (slices?: Slices): slices is Slices => slices?.means.every(Number.isFinite) === true;

  let hertz = request.fundamentalHertz;
  if (hertz === undefined) {
    const found = (yield* findOscillations(run, request.window, request.probe))[request.probe];
    if (!isWhole(found)) return NO_VALUE;
    if (!found.cycles || found.cycles >= MOST_SLICES / SLICES_PER_LINE) return linesOf(found, request.window);
    hertz = found.cycles / seconds;
  }
  const count = sliceCountFor(run.circuit, seconds, hertz);
  const periodCount = Math.floor(seconds * hertz + ALMOST_A_PERIOD);
  if (!(periodCount >= 1 && periodCount < count / SLICES_PER_LINE)) {
    const [amount, hint] =
      periodCount >= 1 ? ['too many periods', 'Narrow it.'] : ['less than one period', 'Widen it.'];
    const message = `A window of ${formatEngineering(seconds, 's')} holds ${amount} of ${formatEngineering(hertz, 'Hz')}.`;
    return { message, hint };
  }
  const window = { fromSeconds: Math.max(toSeconds - periodCount / hertz, fromSeconds), toSeconds };
  const slices = (yield* averageWindow(run, window, count))[request.probe];
  if (!isWhole(slices)) return NO_VALUE;
  const spectrum = linesOf(slices, window);
  return { ...spectrum, distortion: distortionOf(spectrum, meanOf(slices.meanSquares), periodCount) };
}

function linesOf({ means }: Slices, window: TimeWindow): Spectrum {
  // Averaging over a slice weakens each line by a known factor.
  const restored = amplitudes(means)
    .subarray(0, means.length / SLICES_PER_LINE)
    .map((amplitude, line) => {
      const angle = (Math.PI * line) / means.length;
      return line === 0 ? amplitude : (amplitude * angle) / Math.sin(angle);
    });
  return { window, lineSpacingHertz: 1 / (window.toSeconds - window.fromSeconds), amplitudes: restored };
}

function distortionOf(spectrum: Spectrum, meanSquare: number, periodCount: number): Distortion | undefined {
  const harmonic = (order: number): number => spectrum.amplitudes[order * periodCount] ?? Number.NaN;
  const fundamentalAmplitude = harmonic(1);
  if (fundamentalAmplitude <= ROUNDING * Math.sqrt(meanSquare)) return undefined;
  // The mean square is an exact integral, so this counts the harmonics above the last line too.
  const restSquared = Math.max(2 * (meanSquare - harmonic(0) ** 2) - fundamentalAmplitude ** 2, 0);
  const counted = Math.hypot(...Array.from({ length: LAST_COUNTED_HARMONIC - 1 }, (_, index) => harmonic(index + 2)));
  return {
    fundamentalHertz: periodCount * spectrum.lineSpacingHertz,
    fundamentalAmplitude,
    periodCount,
    thd: Math.sqrt(restSquared) / fundamentalAmplitude,
    ...(!Number.isNaN(counted) && { thd50: counted / fundamentalAmplitude }),
  };
}

export function spectrumCsv(spectrum: Spectrum): string {
  const lines = Array.from(
    spectrum.amplitudes,
    (amplitude, line) => `${line * spectrum.lineSpacingHertz},${amplitude}\n`,
  );
  return `freq,amplitude\n${lines.join('')}`;
}

/** A name and a value for each figure. */
export function describeDistortion(distortion: Distortion, unit: string | undefined): [string, string][] {
  const { fundamentalHertz, fundamentalAmplitude, periodCount, thd, thd50 } = distortion;
  const percent = (fraction: number): string => `${(100 * fraction).toFixed(2)} %`;
  return [
    ['Fundamental', formatEngineering(fundamentalHertz, 'Hz')],
    ['Peak', formatEngineering(fundamentalAmplitude, unit)],
    ['Periods', String(periodCount)],
    ['THD', percent(thd)],
    [`THD to harmonic ${LAST_COUNTED_HARMONIC}`, thd50 === undefined ? 'needs fewer periods' : percent(thd50)],
  ];
}

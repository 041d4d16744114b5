import type { Design, Injection } from '../../../compiler/design.ts';
import { type Circuit, lowerDesign } from '../../../compiler/index.ts';
import { type Diagnostic, error, warning } from '../../../language/diagnostic.ts';
import { MAX_STOP_SECONDS } from '../../../language/limits.ts';
import { formatEngineering } from '../../../language/number.ts';
import { dominantLine, hann } from '../fourier.ts';
import { drivingHertz } from '../rhythms.ts';
import type { Work } from '../work.ts';
import { excite } from './excite.ts';
import { SliceStream } from './stream.ts';

/** Runs a circuit without injection, over windows that double in length, until it stops changing. */

const SECONDS_WITHOUT_SIMULATE = 0.01;
const FIRST_WINDOW_SLICES = 64;
const MOST_DOUBLINGS = 10;
const FEWEST_DOUBLINGS = 3;
/** Bounds the work for a switching circuit, in its own periods. */
const MOST_PERIODS = 2 ** 18;
/** Of a signal's rms. */
const STEADY_MEAN = 1e-3;
/** Also of its swing, by which noise moves its mean. */
const STEADY_SWING = 2e-2;
/** A signal that dies away, such as an error, is judged against the injection, or this fraction of its own start. */
const SMALL = 0.05;
const OSCILLATION_SLICES = 2 ** 14;
const SLICES_PER_PERIOD = 8;
const MOST_HARMONICS = 24;

interface Level {
  readonly mean: number;
  readonly swing: number;
}

const sizeOf = ({ mean, swing }: Level): number => Math.hypot(mean, swing);

/** The time from which the circuit is steady. Undefined, with an error, if the injected signal never is. */
export function* findSteadyState(
  design: Design,
  injection: Injection,
  core: WebAssembly.Module,
  diagnostics: Diagnostic[],
): Work<number | undefined> {
  // Load steps and soft starts belong to the user's run, so the operating point is the one that follows it.
  const writtenSeconds = design.run?.stopSeconds ?? SECONDS_WITHOUT_SIMULATE;
  const stopSeconds = Math.min(writtenSeconds * 2 ** (MOST_DOUBLINGS + 1), MAX_STOP_SECONDS);
  const { circuit } = lowerDesign(excite(design, injection, design.probes, stopSeconds), diagnostics);
  if (!circuit) return undefined;
  const longestSeconds = MOST_PERIODS / Math.max(0, ...drivingHertz(circuit));
  const stream = new SliceStream(circuit, core, {
    fromSeconds: writtenSeconds / 2,
    stepSeconds: writtenSeconds / 2 / FIRST_WINDOW_SLICES,
    count: FIRST_WINDOW_SLICES * 2 ** (MOST_DOUBLINGS + 1),
  });

  let earlier: Level[] = [];
  let floors: number[] = [];
  /** By probe: the start of its present steady spell. */
  let steadySince: (number | undefined)[] = [];
  let endSeconds = writtenSeconds;
  for (let doubling = 0; doubling <= MOST_DOUBLINGS; doubling++) {
    const levels = yield* readLevels(stream, circuit, FIRST_WINDOW_SLICES * 2 ** doubling);
    if (!levels) break;
    endSeconds = writtenSeconds * 2 ** doubling;
    if (doubling === 0)
      floors = levels.map((level, probe) => (probe < 2 ? injection.amplitude : SMALL * sizeOf(level)));
    steadySince = levels.map((level, probe) =>
      isSteady(earlier[probe], level, floors[probe] ?? 0) ? (steadySince[probe] ?? endSeconds / 2) : undefined,
    );
    earlier = levels;
    // A probe such as an angle may grow for ever, which only costs time.
    if (!steadySince.includes(undefined) || (doubling >= FEWEST_DOUBLINGS && endSeconds > longestSeconds)) break;
  }

  const faults = stream.diagnostics.filter(({ severity }) => severity === 'error');
  diagnostics.push(...faults);
  if (faults.length > 0) return undefined;
  if (steadySince[0] === undefined) {
    const message = `Without injection, \`${injection.name}\` is still changing after ${formatEngineering(endSeconds, 's')}.`;
    const hint = 'The loop is unstable, saturated or very slow. Look at a long run; for a slow loop, raise `stop`.';
    diagnostics.push(error('no-steady-state', injection.span, message, hint));
    return undefined;
  }
  const steadySeconds = Math.max(...steadySince.map((seconds) => seconds ?? 0));
  diagnostics.push(...(yield* findOscillation(circuit, injection, core, steadySeconds)));
  return steadySeconds;
}

/** Weighted, so that ripple of any period hardly moves the mean. */
function* readLevels(stream: SliceStream, { design }: Circuit, count: number): Work<Level[] | undefined> {
  const sums = design.probes.map(() => ({ mean: 0, meanSquare: 0 }));
  const isWhole = yield* stream.read(count, (probe, slice, mean, meanSquare) => {
    const sum = sums[probe] as (typeof sums)[number];
    const weight = (2 * hann(slice, count)) / count;
    sum.mean += weight * mean;
    sum.meanSquare += weight * meanSquare;
  });
  if (!isWhole) return undefined;
  return sums.map(({ mean, meanSquare }) => ({ mean, swing: Math.sqrt(Math.max(meanSquare - mean ** 2, 0)) }));
}

function isSteady(earlier: Level | undefined, level: Level, floor: number): boolean {
  if (!earlier) return false;
  const size = Math.max(sizeOf(level), floor);
  return (
    Math.abs(level.mean - earlier.mean) <= STEADY_MEAN * size + STEADY_SWING * level.swing &&
    Math.abs(level.swing - earlier.swing) <= STEADY_SWING * size
  );
}

/** A loop in a limit cycle is steady, and answers a small injection linearly, but not with its small-signal gain. */
function* findOscillation(
  circuit: Circuit,
  injection: Injection,
  core: WebAssembly.Module,
  fromSeconds: number,
): Work<Diagnostic[]> {
  const driving = drivingHertz(circuit);
  const seconds = Math.min(fromSeconds, OSCILLATION_SLICES / SLICES_PER_PERIOD / Math.max(0, ...driving));
  const means = new Float64Array(OSCILLATION_SLICES);
  const stream = new SliceStream(circuit, core, {
    fromSeconds,
    stepSeconds: seconds / means.length,
    count: means.length,
  });
  yield* stream.read(means.length, (probe, slice, mean) => {
    if (probe === 0) means[slice] = mean;
  });
  const line = dominantLine(means);
  if (!line || line.amplitude < injection.amplitude) return [];
  const isDriven = driving.some((hertz) => {
    const order = Math.round(line.cycles / (hertz * seconds));
    return order >= 1 && order <= MOST_HARMONICS && Math.abs(line.cycles - order * hertz * seconds) < 0.5;
  });
  if (isDriven) return [];
  const swing = `±${Number(line.amplitude.toPrecision(2))} at ${formatEngineering(line.cycles / seconds, 'Hz', 3)}`;
  const message = `Without injection, \`${injection.name}\` already swings by about ${swing}, which is no source's frequency.`;
  const hint = 'Unless that is ripple you expect, the loop is oscillating, and its gain and margins here mean nothing.';
  return [warning('loop-oscillates', injection.span, message, hint)];
}

import type { Knob } from '../../compiler/design.ts';
import { error, NOWHERE } from '../../language/diagnostic.ts';
import { didYouMean } from '../../language/near-miss.ts';
import { readSignedNumber } from '../../language/number.ts';
import { spaced } from './spacing.ts';
import type { SweepPoint } from './sweep.ts';
import type { Refusal } from './work.ts';

/** Which runs a sweep makes. Each follows from its index alone, so workers and shards need share nothing else. */

export interface SweepAxis {
  readonly name: string;
  readonly values: readonly number[];
  /** Those that were typed, to be checked against the param's. */
  readonly units?: readonly string[];
}

export interface SweepPlan {
  /** Every combination is run; the last axis changes fastest. */
  readonly axes: readonly SweepAxis[];
  /** Runs each combination that many times, with every param that has a tolerance drawn evenly from within it. */
  readonly monteCarlo?: { readonly runs: number; readonly seed: number };
}

export const MAX_SWEEP_POINTS = 1_000_000;
export const DEFAULT_SEED = 1;

const VALUE_FORMS = 'Write a list such as `1k,2k,5k`, or FROM:TO:COUNT such as `1k:5k:9`, with `:log` for even ratios.';

/** Reads items separated by commas, each a number or FROM:TO:COUNT with an optional `:log`. */
export function readSweepValues(text: string): Omit<SweepAxis, 'name'> | Refusal {
  const values: number[] = [];
  const units: string[] = [];
  for (const item of text.split(',')) {
    const parts = item.split(':').map((part) => part.trim());
    const isLogarithmic = parts.length === 4 && parts.at(-1)?.toLowerCase() === 'log';
    if (isLogarithmic) parts.pop();
    if (parts.includes('') || (parts.length !== 1 && parts.length !== 3)) {
      return { message: `\`${item.trim() || text}\` is not a number or a range.`, hint: VALUE_FORMS };
    }
    const numbers: number[] = [];
    for (const reading of parts.map(readSignedNumber)) {
      if ('message' in reading) return reading;
      numbers.push(reading.value);
      if (reading.unit) units.push(reading.unit);
    }
    const [from = 0, to = from, count = 1] = numbers;
    if (parts.length > 1 && !(Number.isInteger(count) && count >= 2 && values.length + count <= MAX_SWEEP_POINTS)) {
      return {
        message: `The count in \`${item}\` must be a whole number from 2 to ${MAX_SWEEP_POINTS}.`,
        hint: VALUE_FORMS,
      };
    }
    if (isLogarithmic && from * to <= 0) {
      return {
        message: `\`${item}\` cannot have even ratios, as it reaches 0.`,
        hint: 'Keep both ends on one side of 0.',
      };
    }
    for (const value of spaced(from, to, count, isLogarithmic)) values.push(value);
  }
  return { values, units };
}

export function pointCount({ axes, monteCarlo }: SweepPlan): number {
  return axes.reduce((count, { values }) => count * values.length, monteCarlo?.runs ?? 1);
}

/** Why the plan cannot run on a circuit with these params, if it cannot. */
export function checkSweep(plan: SweepPlan, knobs: readonly Knob[]): Refusal | undefined {
  const known = knobs.map(({ name }) => name);
  const names = plan.axes.map(({ name }) => name);
  for (const [index, name] of names.entries()) {
    if (names.indexOf(name) < index)
      return { message: `\`${name}\` is swept twice.`, hint: 'Join its values with commas.' };
    const wanted = knobs.find((knob) => knob.name === name)?.unit;
    const stray = wanted && plan.axes[index]?.units?.find((unit) => unit !== wanted);
    if (stray)
      return {
        message: `\`${name}\` is in ${wanted}, but is swept in ${stray}.`,
        hint: `Give its values in ${wanted}.`,
      };
    if (known.includes(name)) continue;
    const hint = didYouMean(name, known, `Declare it with \`param ${name} = …\`.`);
    return { message: `There is no numeric param \`${name}\` to sweep.`, hint };
  }
  if (plan.monteCarlo && !knobs.some(({ hasTolerance }) => hasTolerance)) {
    const hint = 'Give one a tolerance, as in `param L = 1m within 20%`.';
    return { message: 'No param has a tolerance, so every Monte Carlo run would be the same.', hint };
  }
  if (pointCount(plan) <= MAX_SWEEP_POINTS) return undefined;
  return { message: `A sweep has at most ${MAX_SWEEP_POINTS} points.`, hint: 'Use fewer values or runs.' };
}

export interface SweepSettings {
  readonly overrides: Record<string, number>;
  readonly deviation?: (name: string) => number;
}

export function settingsAt({ axes, monteCarlo }: SweepPlan, index: number): SweepSettings {
  const runs = monteCarlo?.runs ?? 1;
  let stride = pointCount({ axes }) * runs;
  const entries = axes.map(({ name, values }) => {
    stride /= values.length;
    return [name, values[Math.floor(index / stride) % values.length]];
  });
  return {
    overrides: Object.fromEntries(entries),
    ...(monteCarlo && { deviation: (name) => 2 * draw(`${monteCarlo.seed} ${index % runs} ${name}`) - 1 }),
  };
}

/**
 * From 0 to 1, by hashing: FNV-1a, then MurmurHash3's finaliser. A param's draws so stay the same when others are
 * added, and every combination of the axes meets the same set of parts.
 */
function draw(key: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < key.length; index++) hash = Math.imul(hash ^ key.charCodeAt(index), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (((hash ^ (hash >>> 16)) >>> 0) + 0.5) / 2 ** 32;
}

/** Stands in for a point whose worker failed. */
export function lostSweepPoint(plan: SweepPlan, index: number, reason: string): SweepPoint {
  const hint = 'Run this point alone to see whether it runs out of memory; otherwise please report it.';
  const diagnostics = [error('internal-error', NOWHERE, reason, hint)];
  return { params: settingsAt(plan, index).overrides, measures: [], diagnostics };
}

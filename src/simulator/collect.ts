import type { RunSettings } from '../compiler/design.ts';
import type { Circuit } from '../compiler/index.ts';
import { type Diagnostic, error } from '../language/diagnostic.ts';
import { formatEngineering } from '../language/number.ts';
import type { Linkage } from './linkage.ts';
import type { MeasureResult, Plot, SimulationOptions } from './result.ts';

/** A bucket's second point stands just short of the next bucket, so a smooth curve plots as one. */
const SECOND_POINT = 0.999;

export function collectMeasures({ core }: Linkage, { design }: Circuit): MeasureResult[] {
  return design.measures.map(({ name, unit, expectation }, index) => {
    const value = core.measureValue(index);
    return {
      name,
      unit,
      value,
      expectation: expectation && { ...expectation, met: Math.abs(value - expectation.value) <= expectation.tolerance },
    };
  });
}

/** A measure without a value has been cut short, and whatever did that has its own diagnostic. */
export function unmetExpectations(measures: readonly MeasureResult[]): Diagnostic[] {
  return measures.flatMap(({ name, unit, value, expectation }) => {
    if (!expectation || expectation.met || Number.isNaN(value)) return [];
    const show = (number: number, digits = 7): string => formatEngineering(number, unit, digits);
    const off = show(Math.abs(value - expectation.value), 3);
    const message = `\`${name}\` is ${show(value)}, which is ${off} from the expected ${show(expectation.value)}.`;
    const hint = `The check allows ${show(expectation.tolerance, 3)}. If the change is intended, update the \`expect\`.`;
    return [error('expect-failed', expectation.span, message, hint)];
  });
}

export function collectPlot(
  linkage: Linkage,
  { design, plant }: Circuit,
  run: RunSettings,
  { buckets, fromSeconds = 0, toSeconds = run.stopSeconds }: NonNullable<SimulationOptions['plot']>,
): Plot {
  const { core } = linkage;
  const pointCount = 2 * Math.min(buckets, ...plant.probes.map((signal) => core.recordedSlices(signal)));
  const bucketSeconds = (toSeconds - fromSeconds) / buckets;
  const seconds = Float64Array.from(
    { length: pointCount },
    (_, point) => fromSeconds + bucketSeconds * ((point >> 1) + (point & 1) * SECOND_POINT),
  );
  const traces = design.probes.map(({ label, unit }, index) => {
    const values = linkage.doubles(core.recordedAddress(plant.probes[index] ?? 0), pointCount).slice();
    return { label, unit, values };
  });
  return { seconds, traces };
}

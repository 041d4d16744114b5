import type { Work } from '../work.ts';
import type { BodePlan } from './plan.ts';
import { type BodePoint, measurePoint } from './point.ts';
import { assembleResponse, type BodeRow } from './response.ts';

const MOST_ROUNDS = 8;
/** A crossing this close to a measured frequency, as a fraction of it, is as good as measured. */
const CLOSE = 0.003;

/** A phase that moves further than this between neighbours may hide a resonance, or have gone round the other way. */
const STEEP_DEGREES = 60;
const MOST_POINTS_IN_STEEP_GAPS = 24;

/**
 * Further points where the phase is steep, and then at the crossings. A straight line between two far-apart points can
 * miss a margin by several dB.
 */
export function* refineMargins(
  plan: BodePlan,
  points: readonly BodePoint[],
  core: WebAssembly.Module,
): Work<BodePoint[]> {
  const added: BodePoint[] = [];
  const tried = points.map(({ hertz }) => hertz);
  const isNew = (wanted: number): boolean => tried.every((hertz) => Math.abs(hertz / wanted - 1) >= CLOSE);
  function* add(hertz: number): Work<void> {
    tried.push(hertz);
    const point = yield* measurePoint(plan, hertz, core);
    if (point.status === 'measured') added.push(point);
  }

  for (let count = 0; count < MOST_POINTS_IN_STEEP_GAPS; count++) {
    const hertz = middlesOfSteepGaps(assembleResponse(plan, [...points, ...added]).rows).find(isNew);
    if (hertz === undefined) break;
    yield* add(hertz);
  }
  for (let round = 0; round < MOST_ROUNDS; round++) {
    for (const margin of Object.values(assembleResponse(plan, points, added).margins)) {
      if (margin && isNew(margin.hertz)) yield* add(margin.hertz);
    }
  }
  return added;
}

function middlesOfSteepGaps(rows: readonly BodeRow[]): number[] {
  return rows.slice(1).flatMap((high, index) => {
    const low = rows[index] as BodeRow;
    return Math.abs(high.phaseDegrees - low.phaseDegrees) > STEEP_DEGREES ? [Math.sqrt(low.hertz * high.hertz)] : [];
  });
}

import type { Work } from '../work.ts';
import type { BodePlan } from './plan.ts';
import { type BodePoint, measurePoint } from './point.ts';
import { assembleResponse } from './response.ts';

const MOST_ROUNDS = 8;
/** A crossing this close to a measured frequency, as a fraction of it, is as good as measured. */
const CLOSE = 0.003;

/** Further points at the crossings. A straight line between two far-apart points can miss a margin by several dB. */
export function* refineMargins(
  plan: BodePlan,
  points: readonly BodePoint[],
  core: WebAssembly.Module,
): Work<BodePoint[]> {
  const added: BodePoint[] = [];
  const tried = points.map(({ hertz }) => hertz);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    for (const margin of Object.values(assembleResponse(plan, points, added).margins)) {
      if (!margin || tried.some((hertz) => Math.abs(hertz / margin.hertz - 1) < CLOSE)) continue;
      tried.push(margin.hertz);
      const point = yield* measurePoint(plan, margin.hertz, core);
      if (point.status === 'measured') added.push(point);
    }
  }
  return added;
}

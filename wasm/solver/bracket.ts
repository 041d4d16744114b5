import { allocate, Doubles, NONE } from '../memory';
import { System } from '../network/system';
import { Topology } from '../network/topology';
import { Feedback } from './feedback';

const MOST_SWEEPS = 20;
const MOST_DOUBLINGS = 80;
const HALVINGS = 50;

let trial: Doubles = NONE;

/**
 * Like `Feedback.evaluate`, for a loop of terms that starts far from its solution, where an exponential may overflow.
 * It solves one term at a time by bisection, which needs only signs, until the quick iteration can take over.
 */
export function solveByBracketing(topology: Topology, x: Doubles): bool {
  if (trial === NONE) trial = allocate<f64>(System.width);
  trial.copyFrom(x, System.width);
  let isBracketed = true;
  for (let sweep = 0; isBracketed && sweep < MOST_SWEEPS; sweep++) {
    for (let term = 0; isBracketed && term < Feedback.count; term++) isBracketed = bisect(topology, term);
    if (isBracketed && Feedback.iterateFrom(topology, trial)) return true;
  }
  // A report goes by the terms at `x`, and not by those at the end of a search.
  Feedback.computeOnce(topology, x);
  return false;
}

/** Moves a term's column to where the function agrees with it. False if there is no such place. */
function bisect(topology: Topology, term: i32): bool {
  let near = trial[Feedback.valueColumn(term)];
  const direction = Math.sign(missAt(topology, term, near));
  if (isNaN(direction) || direction === 0) return direction === 0;
  let reach = direction * Feedback.toleranceAt(abs(near));
  for (let doublings = 0; missAt(topology, term, near + reach) * direction > 0; doublings++) {
    if (doublings === MOST_DOUBLINGS) return false;
    near += reach;
    reach *= 2;
  }
  for (let halvings = 0; halvings < HALVINGS; halvings++) {
    reach /= 2;
    if (missAt(topology, term, near + reach) * direction > 0) near += reach;
  }
  return true;
}

function missAt(topology: Topology, term: i32, value: f64): f64 {
  trial[Feedback.valueColumn(term)] = value;
  Feedback.computeOnce(topology, trial);
  return Feedback.values[term] - value;
}

import { Clock } from '../clock';
import { blame, Culprit, Fault, raise } from '../host';
import { BlockPattern } from '../linear/block-pattern';
import { allocate, Cache, Doubles, NONE } from '../memory';
import { System } from '../network/system';
import { Topology } from '../network/topology';
import { solveByBracketing } from './bracket';
import { Constraints } from './constraints';
import { State } from './state';

/** How closely a nonlinear term is followed: a fraction of its recent peak, plus a floor in its own unit. */
const RELATIVE_TOLERANCE = 1e-6;
const ABSOLUTE_TOLERANCE = 1e-9;
/** An algebraic loop is solved this much more closely. */
const LOOP_TOLERANCE = 1e-2;
const MOST_LOOP_ROUNDS = 100;

/** How the nonlinear terms meet one switch state. */
@unmanaged
@final
class Coupling {
  argumentPattern: BlockPattern;
  argumentValues: Doubles;
  /** The terms' arguments depend on the terms at once, as for a salient machine with a phase open. */
  loops: bool;
  constrained: bool;
  /** Broyden's estimate of the loop's inverse Jacobian, less the identity. It carries over from point to point. */
  inverse: Doubles;
}

/**
 * The nonlinear terms of the equations. Each is a source to the linear system, a parabola in time held in three
 * columns: value, slope and curvature. The compiler supplies one function that computes them all.
 */
export class Feedback {
  static count: i32 = 0;
  /** The first term's value and slope columns come in a pair; the others' follow. */
  static firstValueColumn: i32 = 0;
  static firstCurvatureColumn: i32 = 0;
  /** The terms, as the function last gave them. */
  static values: Doubles = NONE;
  static peaks: Doubles = NONE;
  private static functionIndex: u32 = 0;
  private static firstOutput: i32 = 0;
  private static argumentCount: i32 = 0;
  private static arguments: Doubles = NONE;
  private static spareArguments: Doubles = NONE;
  private static solved: bool = true;
  private static trial: Doubles = NONE;
  private static residual: Doubles = NONE;
  private static change: Doubles = NONE;
  private static move: Doubles = NONE;
  private static miss: Doubles = NONE;

  static prepare(count: i32, firstValueColumn: i32, firstCurvatureColumn: i32): void {
    Feedback.count = count;
    Feedback.firstValueColumn = firstValueColumn;
    Feedback.firstCurvatureColumn = firstCurvatureColumn;
    Feedback.values = allocate<f64>(count);
    Feedback.peaks = allocate<f64>(count);
    Feedback.trial = allocate<f64>(System.width);
    Feedback.residual = allocate<f64>(count);
    Feedback.change = allocate<f64>(count);
    Feedback.move = allocate<f64>(count);
    Feedback.miss = allocate<f64>(count);
    for (let term = 0; term < count; term++)
      Constraints.allowance[Feedback.valueColumn(term)] = 16 * RELATIVE_TOLERANCE;
  }

  static setFunction(functionIndex: u32, firstOutput: i32, argumentCount: i32): void {
    Feedback.functionIndex = functionIndex;
    Feedback.firstOutput = firstOutput;
    Feedback.argumentCount = argumentCount;
    Feedback.arguments = allocate<f64>(argumentCount + 3);
    Feedback.spareArguments = allocate<f64>(argumentCount + 3);
    Feedback.arguments[0] = f64.NaN;
  }

  @inline static valueColumn(term: i32): i32 {
    return Feedback.firstValueColumn + 2 * term;
  }

  @inline static tolerance(term: i32): f64 {
    return Feedback.toleranceAt(larger(Feedback.peaks[term], abs(Feedback.values[term])));
  }

  @inline static toleranceAt(size: f64): f64 {
    return RELATIVE_TOLERANCE * size + ABSOLUTE_TOLERANCE;
  }

  /** Brings the terms up to date at this instant, unless the switch state is broken whatever they are. */
  static refreshUnlessBroken(topology: Topology): bool {
    const constrained = couplingOf(topology).constrained;
    if (!constrained && topology.constraintCount > 0 && Constraints.check(topology)) return true;
    const x = State.here.x;
    Feedback.solved = Feedback.evaluate(topology, x);
    for (let term = 0; Feedback.solved && term < Feedback.count; term++)
      x[Feedback.valueColumn(term)] = Feedback.values[term];
    if (!constrained) return false;
    State.followScales();
    return Constraints.check(topology);
  }

  /** At a corner, rounding may leave `sqrt(abs(x))` with no value. The next steps fail if that lasts. */
  static demandSolved(): void {
    if (Feedback.solved) return;
    for (let term = 0; Clock.now > 0 && term < Feedback.count; term++) {
      if (isNaN(Feedback.values[term])) return;
    }
    Feedback.fail();
  }

  static fail(): void {
    let finite = true;
    for (let term = 0; term < Feedback.count; term++) finite = finite && isFinite(Feedback.values[term]);
    for (let term = 0; term < Feedback.count; term++) {
      if (finite || !isFinite(Feedback.values[term]))
        blame(Culprit.Variable, System.firstColumn + Feedback.valueColumn(term));
    }
    raise(finite ? Fault.NoConvergence : Fault.NotFinite);
  }

  /** Leaves in `values` the terms that agree with the other columns of `x`. False if there are none. */
  @inline static evaluate(topology: Topology, x: Doubles): bool {
    const coupling = couplingOf(topology);
    return coupling.loops ? Feedback.solveSomehow(topology, x) : Feedback.call(coupling, x);
  }

  private static solveSomehow(topology: Topology, x: Doubles): bool {
    return Feedback.iterateFrom(topology, x) || solveByBracketing(topology, x);
  }

  static iterateFrom(topology: Topology, x: Doubles): bool {
    return Feedback.solveLoop(couplingOf(topology), x);
  }

  /** Computes the terms from their columns in `x` as they stand, with no loop solved. */
  static computeOnce(topology: Topology, x: Doubles): void {
    Feedback.call(couplingOf(topology), x);
  }

  private static call(coupling: Coupling, x: Doubles): bool {
    const fresh = Feedback.spareArguments;
    const last = Feedback.arguments;
    const blockCount = coupling.argumentPattern.blockCount;
    coupling.argumentPattern.apply(coupling.argumentValues, x, fresh, blockCount, false);
    let changed = i64x2.splat(0);
    for (let k = 0; k < 4 * blockCount; k += 2) changed = v128.or(changed, f64x2.ne(fresh.pair(k), last.pair(k)));
    if (v128.any_true(changed)) {
      Feedback.arguments = fresh;
      Feedback.spareArguments = last;
      call_indirect<void>(Feedback.functionIndex, fresh.address, Feedback.values.address);
    }
    let sum = 0.0;
    for (let term = 0; term < Feedback.count; term++) sum += Feedback.values[term];
    return isFinite(sum);
  }

  private static solveLoop(coupling: Coupling, x: Doubles): bool {
    const inverse = coupling.inverse;
    const count = Feedback.count;
    const trial = Feedback.trial;
    const residual = Feedback.residual;
    for (let column = 0; column < System.width; column += 2) trial.setPair(column, x.pair(column));
    for (let round = 0; round < MOST_LOOP_ROUNDS && Feedback.call(coupling, trial); round++) {
      let converged = true;
      for (let term = 0; term < count; term++) {
        const next = Feedback.values[term] - trial[Feedback.valueColumn(term)];
        Feedback.change[term] = next - residual[term];
        residual[term] = next;
        converged = converged && abs(next) <= LOOP_TOLERANCE * Feedback.tolerance(term);
      }
      if (converged) return true;
      if (round > 0) Feedback.learn(inverse);
      Feedback.applyInverse(inverse, residual, Feedback.move);
      for (let term = 0; term < count; term++) trial[Feedback.valueColumn(term)] += Feedback.move[term];
    }
    inverse.clear(count * count);
    return false;
  }

  private static applyInverse(inverse: Doubles, vector: Doubles, result: Doubles): void {
    for (let row = 0; row < Feedback.count; row++) {
      let sum = vector[row];
      for (let column = 0; column < Feedback.count; column++)
        sum += inverse[row * Feedback.count + column] * vector[column];
      result[row] = sum;
    }
  }

  /** Broyden's second update, with each term weighed by its tolerance. */
  private static learn(inverse: Doubles): void {
    const count = Feedback.count;
    const change = Feedback.change;
    Feedback.applyInverse(inverse, change, Feedback.miss);
    let norm = 0.0;
    for (let term = 0; term < count; term++) {
      const tolerance = Feedback.tolerance(term);
      norm += (change[term] * change[term]) / (tolerance * tolerance);
      change[term] /= tolerance * tolerance;
    }
    for (let row = 0; norm > 0 && row < count; row++) {
      const factor = (Feedback.move[row] + Feedback.miss[row]) / norm;
      for (let column = 0; column < count; column++) inverse[row * count + column] -= factor * change[column];
    }
  }

  static buildCoupling(topology: Topology): Coupling {
    const first = Feedback.firstValueColumn;
    const end = Feedback.valueColumn(Feedback.count);
    const coupling = Cache.object<Coupling>();
    const width = System.width;
    const blockCount = (Feedback.argumentCount + 3) >> 2;
    const dense = Cache.view<f64>(4 * blockCount * width);
    for (let k = 0; k < Feedback.argumentCount; k++) {
      const argument = topology.outputs[Feedback.firstOutput + k].value;
      argument.spread(dense.from(k * width), width);
      if (argument.reads(first, end)) coupling.loops = true;
    }
    coupling.argumentPattern = BlockPattern.of(dense, blockCount, width);
    coupling.argumentValues = coupling.argumentPattern.valuesOf(dense, width);
    for (let index = 0; index < topology.constraintCount; index++) {
      if (topology.constraints[index].rows[0].reads(first, end)) coupling.constrained = true;
    }
    if (coupling.loops) coupling.inverse = Cache.view<f64>(Feedback.count * Feedback.count);
    return coupling;
  }
}

function couplingOf(topology: Topology): Coupling {
  if (topology.feedbackData === 0) topology.feedbackData = changetype<usize>(Feedback.buildCoupling(topology));
  return changetype<Coupling>(topology.feedbackData);
}

/** With no branch to mispredict, which both `max` and a comparison would have. */
export function larger(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0);
}

import { blame, Culprit, Fault, raise } from '../host';
import { Propagator } from '../linear/propagator';
import { allocate, Cache, Doubles, NONE, View } from '../memory';
import { GuardSet } from './guard-set';
import { Constraint, Reduction, Solved } from './reduction';
import { System } from './system';
import { Tableau } from './tableau';

/** The linear system of one switch state. */
@unmanaged
@final
export class Topology {
  guards: GuardSet;
  constraintCount: i32;
  constraints: View<Constraint>;
  /** By state: its derivative. The response of that is the state's jump. */
  derivatives: View<Solved>;
  /** By index in `System.outputs`. */
  outputs: View<Solved>;
  /** Left to the observer, which keeps its own matrices for this switch state here. */
  observerData: usize;
  /** Left to the feedback solver likewise. */
  feedbackData: usize;
  private builtPropagator: Propagator | null;

  /** Holds the explicit form of the switch state built last. */
  static reduction: Reduction | null = null;
  private static matrix: Doubles = NONE;

  /** `holds` has the truth of each condition. */
  static of(holds: View<bool>): Topology {
    if (Topology.reduction === null) {
      Topology.reduction = new Reduction();
      Topology.matrix = allocate<f64>(System.width * System.width);
    }
    const reduction = Topology.reduction as Reduction;
    reduction.run(holds);

    const topology = Cache.object<Topology>();
    topology.constraintCount = reduction.constraintCount;
    topology.constraints = Cache.view<Constraint>(reduction.constraintCount);
    topology.constraints.copyFrom(reduction.constraints, reduction.constraintCount);
    topology.derivatives = Cache.view<Solved>(System.stateCount);
    for (let state = 0; state < System.stateCount; state++) {
      topology.derivatives[state] = reduction.solveVariable(System.unknownCount + state);
    }
    topology.outputs = Cache.view<Solved>(System.outputs.length);
    for (let output = 0; output < System.outputs.length; output++) {
      topology.outputs[output] = reduction.solveForm(System.outputs[output]);
    }
    topology.guards = GuardSet.of(reduction, holds, topology.spreadMatrix());
    return topology;
  }

  /** Built on first use: many switch states are only passed through within an instant. */
  @inline get propagator(): Propagator {
    if (this.builtPropagator === null) this.builtPropagator = Propagator.of(this.spreadMatrix(), System.movingCount);
    return changetype<Propagator>(this.builtPropagator);
  }

  /** A in x' = A x, square and row-major, in shared memory. */
  private spreadMatrix(): Doubles {
    const width = System.width;
    const matrix = Topology.matrix;
    matrix.clear(width * width);
    for (let state = 0; state < System.stateCount; state++) {
      const row = matrix.from(state * width);
      this.derivatives[state].value.spread(row, width);
      for (let column = 0; column < width; column++) {
        if (isFinite(row[column])) continue;
        blame(Culprit.Variable, System.firstColumn + state);
        raise(Fault.NotFinite);
      }
    }
    for (let source = 0; source < System.sourceSlopes.length; source++) {
      const row = matrix.from((System.stateCount + source) * width - System.firstColumn);
      Tableau.addTo(row, System.sourceSlopes[source]);
    }
    return matrix;
  }
}

import { Clock } from '../clock';
import { blame, Culprit, Fault, Notice, notice, raise } from '../host';
import { SparseRow } from '../linear/sparse-row';
import { allocate, Doubles, NONE } from '../memory';
import { Reduction, SOURCE_ORDERS } from '../network/reduction';
import { System, VALVE_RANK } from '../network/system';
import { Topology } from '../network/topology';
import { State } from './state';

/** A located event lies up to one quantum past its crossing; allow a few. */
const QUANTA_OF_OVERSHOOT = 4.0;
/** A response this far below the sum of its terms is rounding. */
const CANCELLED = 1e-9;
const ROUNDING = 1e-14;

/** What happens when the columns do not fit a switch state: an inductor is cut off, or a capacitor is shorted. */
export class Constraints {
  /** For each column, the fraction of its scale by which it may miss a constraint. */
  static allowance: Doubles = NONE;
  /** By constraint: how far it is broken, or zero if that is within the allowance. */
  static breaches: Doubles = NONE;
  private static misses: Doubles = NONE;
  /** How far each column moves in one quantum, at a located event. */
  private static overshoot: Doubles = NONE;
  private static overshootAt: i64 = -1;
  private static sourcesClash: bool = false;

  static prepare(): void {
    const capacity = System.firstColumn + System.stateCount + 1;
    Constraints.breaches = allocate<f64>(capacity);
    Constraints.misses = allocate<f64>(capacity);
    Constraints.overshoot = allocate<f64>(System.width);
    Constraints.allowance = allocate<f64>(System.width);
    for (let column = 0; column < System.width; column++) Constraints.allowance[column] = 1e-10;
  }

  @inline static noteOvershoot(quantumLevel: i32): void {
    const propagator = State.topology.propagator;
    const pattern = propagator.pattern;
    pattern.multiply(propagator.rung(quantumLevel), State.here.x, Constraints.overshoot, pattern.blockCount);
    Constraints.overshootAt = Clock.now;
  }

  /** True if any is broken. A clash of sources outweighs any jump, so it is then all that `breaches` holds. */
  static check(topology: Topology): bool {
    let broken = false;
    Constraints.sourcesClash = false;
    for (let index = 0; index < topology.constraintCount; index++) {
      const constraint = topology.constraints[index];
      const miss = constraint.rows[0].dot(State.here.x);
      let breach = Constraints.beyondAllowance(constraint.rows[0], miss);
      if (constraint.sourcesOnly) {
        for (let order = 1; breach === 0 && order < SOURCE_ORDERS; order++) {
          breach = Constraints.beyondAllowance(constraint.rows[order], constraint.rows[order].dot(State.here.x));
        }
        if (breach !== 0) Constraints.sourcesClash = true;
      }
      Constraints.misses[index] = constraint.sourcesOnly ? 0 : miss;
      Constraints.breaches[index] = breach;
      broken = broken || breach !== 0;
    }
    for (let index = 0; Constraints.sourcesClash && index < topology.constraintCount; index++) {
      if (!topology.constraints[index].sourcesOnly) Constraints.breaches[index] = 0;
    }
    return broken;
  }

  @inline private static beyondAllowance(row: SparseRow, miss: f64): f64 {
    if (miss === 0) return 0;
    let allowed = Constraints.overshootAt === Clock.now ? QUANTA_OF_OVERSHOOT * row.size(Constraints.overshoot) : 0;
    for (let k = 0; k < row.count; k++) {
      const column = row.columns[k];
      allowed += abs(row.values[k]) * State.scales[column] * Constraints.allowance[column];
    }
    return abs(miss) > allowed ? miss : 0;
  }

  /** The impulse that the breaches drive through something. */
  static impulse(response: SparseRow): f64 {
    const impulse = response.dot(Constraints.breaches);
    return abs(impulse) > CANCELLED * response.size(Constraints.breaches) ? impulse : 0;
  }

  /** The first valve guard that the impulse fires, such as the diode that takes an inductor's current; or -1. */
  static forcedValve(topology: Topology): i32 {
    const guards = topology.guards;
    let first = i32.MAX_VALUE;
    for (let guard = 0; guard < guards.count; guard++) {
      const id = guards.ids[guard];
      if (id > first || guards.responses[guard].count === 0 || System.guards[id].rank !== VALVE_RANK) continue;
      if (Constraints.impulse(guards.responses[guard]) < 0) first = id;
    }
    return first === i32.MAX_VALUE ? -1 : first;
  }

  /** Moves the states onto the constraints, conserving charge and flux. */
  static project(topology: Topology): void {
    let missed = false;
    for (let index = 0; index < topology.constraintCount; index++) missed = missed || Constraints.misses[index] !== 0;
    for (let state = 0; missed && state < System.stateCount; state++) {
      State.here.x[state] += topology.derivatives[state].response.dot(Constraints.misses);
    }
  }

  /** Ends the run unless the breaches can be mended by moving charge. */
  static demandLawfulJump(topology: Topology): void {
    if (Constraints.sourcesClash) Constraints.fail(Fault.SourceConflict);
    if (Constraints.movesFlux(topology) && (Clock.now > 0 || Constraints.isCutOff(topology)))
      Constraints.fail(Fault.NoPath);
    if (Clock.now > 0) return;
    for (let state = 0; state < System.stateCount; state++) {
      const moves = Constraints.impulse(topology.derivatives[state].response) !== 0;
      if (moves) blame(Culprit.Variable, System.firstColumn + state);
    }
    notice(Notice.InitialValueMoved);
  }

  static movesOnlyCharge(topology: Topology): bool {
    return !Constraints.sourcesClash && !Constraints.movesFlux(topology);
  }

  private static movesFlux(topology: Topology): bool {
    for (let k = 0; k < System.fluxStates.length; k++) {
      const state = System.fluxStates[k];
      const jump = Constraints.impulse(topology.derivatives[state].response);
      if (jump !== 0 && abs(jump) > Constraints.roundingOf(state)) return true;
    }
    return false;
  }

  /** A current that is zero only because large voltages cancel, as between two legs, carries their rounding. */
  private static roundingOf(state: i32): f64 {
    if (Clock.now === 0) return 0;
    return ROUNDING * State.topology.propagator.uncancelledMoves(Clock.levelOf(Clock.now), State.scales)[state];
  }

  /**
   * Inductors in series may share out unequal initial currents, and a current source imposes its own. An open end or
   * an open switch may not take any.
   */
  private static isCutOff(topology: Topology): bool {
    for (let index = 0; index < topology.constraintCount; index++) {
      const constraint = topology.constraints[index];
      const row = constraint.rows[0];
      if (Constraints.breaches[index] === 0 || !System.fluxStates.includes(row.columns[0])) continue;
      if (row.reads(System.stateCount, System.columnCount)) continue;
      if (constraint.leaks || row.count === 1) return true;
    }
    return false;
  }

  /** Blames what is in the broken constraints, and every unknown that would have to be infinite. */
  static fail(fault: Fault): void {
    const topology = State.mode.build();
    for (let index = 0; index < topology.constraintCount; index++) {
      const row = topology.constraints[index].rows[0];
      for (let k = 0; Constraints.breaches[index] !== 0 && k < row.count; k++) {
        blame(Culprit.Variable, System.firstColumn + row.columns[k]);
      }
    }
    for (let unknown = 0; unknown < System.unknownCount; unknown++) {
      const response = (Topology.reduction as Reduction).solveVariable(unknown).response;
      if (Constraints.impulse(response) !== 0) blame(Culprit.Variable, unknown);
    }
    raise(fault);
  }
}

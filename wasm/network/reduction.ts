import { blame, Culprit, Fault, raise } from '../host';
import { SparseRow } from '../linear/sparse-row';
import { allocate, Cache, Doubles, View } from '../memory';
import { Form, System } from './system';
import { Tableau } from './tableau';

/** A source is a constant, a ramp, a parabola or a sinusoid, so two derivatives tell whether it stays at zero. */
export const SOURCE_ORDERS = 3;

/** A combination of columns that this switch state holds at zero. */
@unmanaged
@final
export class Constraint {
  /** The combination. If it has no states, its first and second derivatives follow. */
  rows: View<SparseRow>;
  /** A loop of sources and shorts, or a cut of sources and open switches: no jump of a state can mend it. */
  sourcesOnly: bool;
  /** Whether an open switch or a short is part of it. */
  leaks: bool;
}

/** A variable or a form in terms of the columns, and how it answers each broken constraint. */
@unmanaged
@final
export class Solved {
  value: SparseRow;
  /** Its integral over the instant in which the states jump; or, for sources alone, the sign of its infinite value. */
  response: SparseRow;
}

/**
 * Turns the equations of a switch state into explicit form.
 *
 * A row with no unknown left ties states together, as a loop of capacitors or a cut of inductors does; its derivative
 * takes its place. A row with no state left either is replaced by its leak terms.
 */
@final
export class Reduction {
  constraintCount: i32 = 0;
  constraints: View<Constraint>;
  private tableau: Tableau;
  private vanished: View<i32>;
  private slope: Doubles;
  private lastSlope: Doubles;

  constructor() {
    const tableau = new Tableau();
    this.tableau = tableau;
    this.constraints = allocate<Constraint>(tableau.capacity);
    this.vanished = allocate<i32>(tableau.capacity);
    this.slope = allocate<f64>(System.firstColumn + System.width);
    this.lastSlope = allocate<f64>(System.width);
  }

  /** `holds` has the truth of each condition. */
  run(holds: View<bool>): void {
    const tableau = this.tableau;
    const firstColumn = System.firstColumn;
    tableau.reset();
    this.constraintCount = 0;
    for (let index = 0; index < System.equations.length; index++) {
      const equation = System.equations[index];
      if (!holds[equation.condition]) continue;
      const row = tableau.blank();
      Tableau.addTo(row, equation.form);
      Tableau.addTo(row.from(tableau.firstLeak), equation.leak);
      tableau.rowCount++;
    }

    let vanishedCount = 0;
    for (let index = 0; index < tableau.rowCount; index++) {
      if (this.solveForUnknown(index)) continue;
      const state = tableau.largest(index, firstColumn, firstColumn + System.stateCount);
      if (state < 0) {
        this.vanished[vanishedCount++] = index;
        continue;
      }
      tableau.pivot(index, state);
      this.differentiate(index);
    }
    for (let k = 0; k < vanishedCount; k++) this.fallBackOnLeak(this.vanished[k]);
    this.demandAllSolved();
  }

  solveForm(form: Form): Solved {
    Tableau.addTo(this.tableau.blank(), form);
    return this.solveBlank();
  }

  /** An ideal diode beside a short has no voltage but the short's vanishing drop, which then decides whether it conducts. */
  solveValveVoltage(margin: Form): Solved {
    const solved = this.solveForm(margin);
    if (solved.value.count > 0) return solved;
    this.tableau.promoteLeak(this.tableau.rowCount);
    solved.value = this.solveBlank().value;
    return solved;
  }

  solveVariable(variable: i32): Solved {
    this.tableau.blank()[variable] = 1;
    return this.solveBlank();
  }

  private solveBlank(): Solved {
    const tableau = this.tableau;
    tableau.reduce(tableau.rowCount);
    const row = tableau.row(tableau.rowCount);
    const solved = Cache.object<Solved>();
    solved.value = SparseRow.of(row.from(System.firstColumn), System.columnCount);
    solved.response = SparseRow.of(row.from(tableau.firstResponse), tableau.responseCount);
    return solved;
  }

  private solveForUnknown(index: i32): bool {
    const unknown = this.tableau.largest(index, 0, System.firstColumn);
    if (unknown >= 0) this.tableau.pivot(index, unknown);
    return unknown >= 0;
  }

  private differentiate(index: i32): void {
    const tableau = this.tableau;
    const columns = tableau.row(index).from(System.firstColumn);
    const derivative = tableau.blank();
    derivative.from(System.unknownCount).copyFrom(columns, System.stateCount);
    addSourceSlopes(derivative, columns);
    derivative[this.addConstraint(index, false)] = 1;
    tableau.reduce(tableau.rowCount++);
  }

  private fallBackOnLeak(index: i32): void {
    const tableau = this.tableau;
    const hasSources = tableau.largest(index, System.firstColumn, tableau.firstLeak) >= 0;
    const response = hasSources ? this.addConstraint(index, true) : -1;
    tableau.promoteLeak(index);
    if (hasSources) tableau.row(index)[response] = 1;
    tableau.reduce(index);
    this.solveForUnknown(index);
  }

  /** Returns the place of its response in a row. */
  private addConstraint(index: i32, sourcesOnly: bool): i32 {
    const tableau = this.tableau;
    const constraint = Cache.object<Constraint>();
    constraint.sourcesOnly = sourcesOnly;
    constraint.leaks = tableau.largest(index, tableau.firstLeak, tableau.firstResponse) >= 0;
    constraint.rows = Cache.view<SparseRow>(SOURCE_ORDERS);
    const columns = this.lastSlope;
    columns.copyFrom(tableau.row(index).from(System.firstColumn), System.columnCount);
    const orders = sourcesOnly ? SOURCE_ORDERS : 1;
    for (let order = 0; order < orders; order++) {
      constraint.rows[order] = SparseRow.of(columns, System.columnCount);
      this.slope.clear(tableau.firstLeak);
      addSourceSlopes(this.slope, columns);
      columns.copyFrom(this.slope.from(System.firstColumn), System.columnCount);
    }
    this.constraints[this.constraintCount++] = constraint;
    return tableau.firstResponse + tableau.responseCount++;
  }

  /** An isolated part of the network may sit at any potential, and is left at zero. Nothing else may be open. */
  private demandAllSolved(): void {
    let open = false;
    for (let variable = System.nodeCount; variable < System.firstColumn; variable++) {
      if (this.tableau.isSolved(variable)) continue;
      blame(Culprit.Variable, variable);
      open = true;
    }
    if (open) raise(Fault.Undetermined);
  }
}

/** Adds the derivative of the sources' part of a combination of columns to a row over all variables. */
function addSourceSlopes(row: Doubles, columns: Doubles): void {
  for (let source = 0; source < System.sourceSlopes.length; source++) {
    Tableau.addTo(row, System.sourceSlopes[source], columns[System.stateCount + source]);
  }
}

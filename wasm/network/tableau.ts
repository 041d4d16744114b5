import { allocate, Doubles, Ints, NONE } from '../memory';
import { Form, System } from './system';

/** An entry this far below the largest value it has had is what rounding leaves of zero. */
const CANCELLED = 4e-14;

/**
 * Gauss-Jordan elimination on the equations of one switch state.
 *
 * A row holds its coefficients on the variables, then its leak terms on the unknowns, then one entry for each
 * constraint found so far. Those last entries say how the row's variable answers when that constraint is broken.
 */
@final
export class Tableau {
  rowCount: i32 = 0;
  responseCount: i32 = 0;
  readonly firstLeak: i32 = System.firstColumn + System.columnCount;
  readonly firstResponse: i32 = 2 * System.firstColumn + System.columnCount;
  /** Each state can add one row, and one more is for working out a form. */
  readonly capacity: i32 = System.firstColumn + System.stateCount + 1;
  private stride: i32 = 0;
  private entries: Doubles = NONE;
  private peaks: Doubles = NONE;
  /** By variable: the row that defines it, or -1. */
  private pivotRows: Ints = allocate<i32>(System.firstColumn + System.stateCount);
  private support: Ints = allocate<i32>(0);

  constructor() {
    this.stride = this.firstResponse + this.capacity;
    this.entries = allocate<f64>(this.capacity * this.stride);
    this.peaks = allocate<f64>(this.capacity * this.stride);
    this.support = allocate<i32>(this.stride);
  }

  reset(): void {
    this.rowCount = 0;
    this.responseCount = 0;
    for (let variable = 0; variable < System.firstColumn + System.stateCount; variable++) this.pivotRows[variable] = -1;
  }

  row(index: i32): Doubles {
    return this.entries.from(index * this.stride);
  }

  isSolved(variable: i32): bool {
    return this.pivotRows[variable] >= 0;
  }

  /** Clears the row after the last. It counts only once `rowCount` is raised. */
  blank(): Doubles {
    this.peaks.from(this.rowCount * this.stride).clear(this.stride);
    const row = this.row(this.rowCount);
    row.clear(this.stride);
    return row;
  }

  static addTo(row: Doubles, form: Form, factor: f64 = 1): void {
    for (let k = 0; k < form.variables.length; k++) row[form.variables[k]] += factor * form.coefficients[k];
  }

  /** The variable with the largest coefficient in a range, or -1 if all are zero. */
  largest(index: i32, first: i32, end: i32): i32 {
    const row = this.row(index);
    let best = -1;
    let bestSize = 0.0;
    for (let variable = first; variable < end; variable++) {
      if (abs(row[variable]) <= bestSize) continue;
      bestSize = abs(row[variable]);
      best = variable;
    }
    return best;
  }

  /** Solves a row for a variable, and removes that variable from every other row. */
  pivot(index: i32, variable: i32): void {
    const row = this.row(index);
    const divisor = row[variable];
    const count = this.gather(row);
    const peaks = this.peaks.from(index * this.stride);
    for (let k = 0; k < count; k++) {
      row[this.support[k]] /= divisor;
      peaks[this.support[k]] /= abs(divisor);
    }
    this.pivotRows[variable] = index;
    for (let other = 0; other < this.rowCount; other++) {
      if (other !== index && this.row(other)[variable] !== 0) this.subtract(other, row, count, variable);
    }
  }

  /** Removes every solved variable from a row that was not there when they were solved. */
  reduce(index: i32): void {
    const row = this.row(index);
    for (let variable = 0; variable < System.firstColumn + System.stateCount; variable++) {
      if (row[variable] === 0 || !this.isSolved(variable)) continue;
      const source = this.row(this.pivotRows[variable]);
      this.subtract(index, source, this.gather(source), variable);
    }
  }

  /** Replaces a row that has vanished by its leak terms, which are then all that it says. */
  promoteLeak(index: i32): void {
    const row = this.row(index);
    row.copyFrom(row.from(this.firstLeak), System.firstColumn);
    row.from(System.firstColumn).clear(this.stride - System.firstColumn);
    this.peaks.from(index * this.stride).clear(this.stride);
  }

  private gather(row: Doubles): i32 {
    let count = 0;
    for (let at = 0; at < this.firstResponse + this.responseCount; at++) {
      if (row[at] !== 0) this.support[count++] = at;
    }
    return count;
  }

  private subtract(index: i32, source: Doubles, count: i32, variable: i32): void {
    const row = this.row(index);
    const peaks = this.peaks.from(index * this.stride);
    const factor = row[variable];
    for (let k = 0; k < count; k++) {
      const at = this.support[k];
      const peak = max(peaks[at], abs(row[at]));
      const difference = row[at] - factor * source[at];
      const cancelled = abs(difference) <= CANCELLED * peak;
      row[at] = cancelled ? 0 : difference;
      peaks[at] = cancelled ? 0 : peak;
    }
  }
}

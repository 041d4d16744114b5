import { Cache, Doubles, Ints } from '../memory';

/** A row vector that keeps only its nonzero entries. */
@unmanaged
@final
export class SparseRow {
  count: i32;
  columns: Ints;
  values: Doubles;

  static of(dense: Doubles, width: i32): SparseRow {
    const row = Cache.object<SparseRow>();
    let count = 0;
    for (let column = 0; column < width; column++) count += i32(dense[column] !== 0);
    row.columns = Cache.view<i32>(count);
    row.values = Cache.view<f64>(count);
    for (let column = 0; column < width; column++) {
      if (dense[column] === 0) continue;
      row.columns[row.count] = column;
      row.values[row.count++] = dense[column];
    }
    return row;
  }

  @inline dot(vector: Doubles): f64 {
    let sum = 0.0;
    for (let k = 0; k < this.count; k++) sum += this.values[k] * vector[this.columns[k]];
    return sum;
  }

  /** The sum of the terms' sizes, against which the dot product's rounding is judged. */
  @inline size(vector: Doubles): f64 {
    let sum = 0.0;
    for (let k = 0; k < this.count; k++) sum += abs(this.values[k] * vector[this.columns[k]]);
    return sum;
  }

  reads(firstColumn: i32, endColumn: i32): bool {
    for (let k = 0; k < this.count; k++) {
      if (this.columns[k] >= firstColumn && this.columns[k] < endColumn) return true;
    }
    return false;
  }

  spread(dense: Doubles, width: i32): void {
    dense.clear(width);
    for (let k = 0; k < this.count; k++) dense[this.columns[k]] = this.values[k];
  }
}

import { Cache, Doubles, Ints } from '../memory';

/**
 * The shape of a matrix, in blocks of four rows that each list the columns they use. Values are stored apart, four
 * for each listed column, so many matrices can share a shape. Work then follows the circuit's real coupling.
 */
@unmanaged
@final
export class BlockPattern {
  blockCount: i32;
  valueCount: i32;
  /** For each block: its number of columns, then their byte offsets in a vector. */
  private entries: Ints;

  /** The shape of a dense row-major matrix of 4 * blockCount rows. */
  static of(dense: Doubles, blockCount: i32, width: i32): BlockPattern {
    const pattern = Cache.object<BlockPattern>();
    const entries = Cache.view<i32>(blockCount * (width + 1));
    let next = 0;
    for (let block = 0; block < blockCount; block++) {
      const head = next++;
      for (let column = 0; column < width; column++) {
        let used = false;
        for (let row = 4 * block; row < 4 * block + 4; row++) used = used || dense[row * width + column] !== 0;
        if (used) entries[next++] = column << 3;
      }
      entries[head] = next - head - 1;
    }
    pattern.blockCount = blockCount;
    pattern.valueCount = 4 * (next - blockCount);
    pattern.entries = entries;
    return pattern;
  }

  /** The values of a dense row-major matrix. */
  valuesOf(dense: Doubles, width: i32): Doubles {
    const values = Cache.view<f64>(this.valueCount);
    this.pack(dense, width, 1, values);
    return values;
  }

  /** Entry (row, column) is `dense[row * rowStride + column * columnStride]`. */
  pack(dense: Doubles, rowStride: i32, columnStride: i32, values: Doubles): void {
    this.exchange(dense, rowStride, columnStride, values, true);
  }

  /** Leaves the entries outside the shape as they are. */
  unpack(dense: Doubles, rowStride: i32, columnStride: i32, values: Doubles): void {
    this.exchange(dense, rowStride, columnStride, values, false);
  }

  @inline private exchange(dense: Doubles, rowStride: i32, columnStride: i32, values: Doubles, packs: bool): void {
    let next = 0;
    let value = 0;
    for (let block = 0; block < this.blockCount; block++) {
      for (let left = this.entries[next++]; left > 0; left--) {
        const first = 4 * block * rowStride + (this.entries[next++] >> 3) * columnStride;
        for (let row = 0; row < 4; row++, value++) {
          if (packs) values[value] = dense[first + row * rowStride];
          else dense[first + row * rowStride] = values[value];
        }
      }
    }
  }

  /** product = M x, for the first `blockCount` blocks. */
  multiply(values: Doubles, x: Doubles, product: Doubles, blockCount: i32): void {
    this.apply(values, x, product, blockCount, false);
  }

  /** result = x + M x. */
  increment(values: Doubles, x: Doubles, result: Doubles): void {
    this.apply(values, x, result, this.blockCount, true);
  }

  /** Either of the above, in line. */
  @inline apply(values: Doubles, x: Doubles, result: Doubles, blockCount: i32, addsX: bool): void {
    let entry = this.entries.address;
    let value = values.address;
    const endOffset = (blockCount as usize) << 5;
    for (let offset: usize = 0; offset < endOffset; offset += 32) {
      let upper = f64x2.splat(0);
      let lower = upper;
      const last = entry + (load<usize>(entry) << 2);
      while (entry !== last) {
        entry += 4;
        const factor = v128.load64_splat(x.address + load<usize>(entry));
        upper = f64x2.add(upper, f64x2.mul(v128.load(value), factor));
        lower = f64x2.add(lower, f64x2.mul(v128.load(value, 16), factor));
        value += 32;
      }
      entry += 4;
      if (addsX) {
        upper = f64x2.add(upper, v128.load(x.address + offset));
        lower = f64x2.add(lower, v128.load(x.address + offset, 16));
      }
      v128.store(result.address + offset, upper);
      v128.store(result.address + offset, lower, 16);
    }
  }
}

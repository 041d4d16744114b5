import { allocate, Cache, Doubles, Ints, NONE, View } from '../memory';
import { System } from '../network/system';
import { Topology } from '../network/topology';
import { DEGREE, fromDifferences, PADDED_TERMS } from './polynomial';

/** The matrix that takes the columns to the polynomial of one output, over 2^level ticks in one switch state. */
@unmanaged
@final
export class Expansion {
  private count: i32;
  private columns: Ints;
  /** PADDED_TERMS for each column. */
  private values: Doubles;

  private static differences: Doubles = NONE;
  private static eighth: Doubles = NONE;

  @inline static of(topology: Topology, output: i32, level: i32): Expansion {
    if (topology.observerData === 0) topology.observerData = Cache.view<usize>(64 * System.outputs.length).address;
    const known = changetype<View<Expansion | null>>(topology.observerData).from(64 * output + level);
    if (known[0] === null) known[0] = Expansion.build(topology, output, level);
    return changetype<Expansion>(known[0]);
  }

  /** With E = exp(A h / 8) - I, the k-th forward difference of the output c x is c E^k x, free of cancellation. */
  private static build(topology: Topology, output: i32, level: i32): Expansion {
    const width = System.width;
    if (Expansion.eighth === NONE) {
      Expansion.eighth = allocate<f64>(width * width);
      Expansion.differences = allocate<f64>((DEGREE + 1) * width);
    }
    const eighth = Expansion.eighth;
    eighth.clear(width * width);
    topology.propagator.pattern.unpack(eighth, width, 1, topology.propagator.rung(level - 3));

    const rows = Expansion.differences;
    topology.outputs[output].value.spread(rows, (DEGREE + 1) * width);
    for (let order = 0; order < DEGREE; order++) {
      const next = rows.from((order + 1) * width);
      for (let via = 0; via < System.movingCount; via++) {
        const factor = rows[order * width + via];
        for (let column = 0; factor !== 0 && column < width; column++)
          next[column] += factor * eighth[via * width + column];
      }
    }

    const expansion = Cache.object<Expansion>();
    expansion.columns = Cache.view<i32>(width);
    for (let column = 0; column < width; column++) {
      let used = false;
      for (let order = 0; order <= DEGREE; order++) used = used || rows[order * width + column] !== 0;
      if (used) expansion.columns[expansion.count++] = column;
    }
    expansion.values = Cache.view<f64>(PADDED_TERMS * expansion.count);
    for (let k = 0; k < expansion.count; k++) {
      const terms = expansion.values.from(PADDED_TERMS * k);
      for (let order = 0; order <= DEGREE; order++) terms[order] = rows[order * width + expansion.columns[k]];
      fromDifferences(terms);
    }
    return expansion;
  }

  /** The polynomial over the first `span` of the 2^level ticks, stretched to 0..1. */
  apply(x: Doubles, span: f64, terms: Doubles): void {
    let sum0 = f64x2.splat(0);
    let sum2 = sum0;
    let sum4 = sum0;
    let sum6 = sum0;
    let sum8 = sum0;
    let values = this.values;
    for (let k = 0; k < this.count; k++, values = values.from(PADDED_TERMS)) {
      const factor = v128.load64_splat(x.from(this.columns[k]).address);
      sum0 = f64x2.add(sum0, f64x2.mul(factor, v128.load(values.address)));
      sum2 = f64x2.add(sum2, f64x2.mul(factor, v128.load(values.address, 16)));
      sum4 = f64x2.add(sum4, f64x2.mul(factor, v128.load(values.address, 32)));
      sum6 = f64x2.add(sum6, f64x2.mul(factor, v128.load(values.address, 48)));
      sum8 = f64x2.add(sum8, f64x2.mul(factor, v128.load(values.address, 64)));
    }
    const powers0 = f64x2(1, span);
    const square = f64x2.splat(span * span);
    const fourth = f64x2.mul(square, square);
    const powers2 = f64x2.mul(powers0, square);
    terms.setPair(0, f64x2.mul(sum0, powers0));
    terms.setPair(2, f64x2.mul(sum2, powers2));
    terms.setPair(4, f64x2.mul(sum4, f64x2.mul(powers0, fourth)));
    terms.setPair(6, f64x2.mul(sum6, f64x2.mul(powers2, fourth)));
    terms.setPair(8, f64x2.mul(sum8, f64x2.mul(fourth, fourth)));
  }
}

import { blame, Culprit, Notice, notice } from '../host';
import { BlockPattern } from '../linear/block-pattern';
import { SparseRow } from '../linear/sparse-row';
import { allocate, Cache, Doubles, Ints, NONE, View } from '../memory';
import { Reduction, Solved } from './reduction';
import { System } from './system';

/** A margin within this fraction of its terms' sizes counts as zero. */
const ROUNDING = 1e-12;
/** A valve's current may be a difference of voltages over a small resistance, and then every digit counts. */
const STIFF_SIEMENS = 100.0;
const STIFF_ROUNDING = 2e-14;
/** A valve that cannot tell this current from zero may spoil a small rectifier. */
const COARSE_AMPERES = 1e-5;

/**
 * The guards in force in one switch state. Their readings come in blocks of four, two margins and then their two
 * slopes, so that two guards are screened by one SIMD instruction.
 */
@unmanaged
@final
export class GuardSet {
  count: i32;
  blockCount: i32;
  /** The guards that can change between events come first, in this many blocks. */
  movingBlockCount: i32;
  /** Indices into `System.guards`. */
  ids: Ints;
  responses: View<SparseRow>;
  /** Laid out like the readings. */
  tolerances: Doubles;
  hasCoarseValve: bool;
  private isStiff: View<bool>;
  private pattern: BlockPattern;
  private values: Doubles;
  private sizes: Doubles;
  private scaleVersion: i32;

  private static dense: Doubles = NONE;
  private static warnedOfCoarse: bool = false;

  /** Room for the readings of any switch state. */
  static get capacity(): i32 {
    return 2 * System.guards.length + 4;
  }

  @inline static marginIndex(guard: i32): i32 {
    return 2 * guard - (guard & 1);
  }

  /** `slopes` is the system's matrix A. */
  static of(reduction: Reduction, holds: View<bool>, slopes: Doubles): GuardSet {
    const width = System.width;
    const solved = Cache.view<Solved>(System.guards.length);
    for (let id = 0; id < System.guards.length; id++) {
      const guard = System.guards[id];
      if (!holds[guard.condition]) continue;
      solved[id] = guard.watchesValveVoltage
        ? reduction.solveValveVoltage(guard.margin)
        : reduction.solveForm(guard.margin);
    }

    if (GuardSet.dense === NONE) GuardSet.dense = allocate<f64>(GuardSet.capacity * width);
    const dense = GuardSet.dense;
    dense.clear(GuardSet.capacity * width);
    const set = Cache.object<GuardSet>();
    set.ids = Cache.view<i32>(System.guards.length);
    set.responses = Cache.view<SparseRow>(System.guards.length);
    set.addAll(solved, holds, slopes, true);
    set.movingBlockCount = (set.count + 1) >> 1;
    set.addAll(solved, holds, slopes, false);
    set.blockCount = (set.count + 1) >> 1;
    // An odd guard out is paired with a margin that is always 1.
    if (set.count & 1) dense[GuardSet.marginIndex(set.count) * width + System.movingCount] = 1;

    set.pattern = BlockPattern.of(dense, set.blockCount, width);
    set.values = set.pattern.valuesOf(dense, width);
    set.isStiff = Cache.view<bool>(set.count);
    for (let guard = 0; guard < set.count; guard++) set.sharpenIfStiff(guard);
    set.sizes = set.pattern.valuesOf(dense, width);
    for (let k = 0; k < set.pattern.valueCount; k++) set.sizes[k] = ROUNDING * abs(set.sizes[k]);
    set.tolerances = Cache.view<f64>(4 * set.blockCount);
    return set;
  }

  private addAll(solved: View<Solved>, holds: View<bool>, slopes: Doubles, moving: bool): void {
    const width = System.width;
    for (let id = 0; id < System.guards.length; id++) {
      if (!holds[System.guards[id].condition]) continue;
      const margin = solved[id].value;
      if (margin.reads(0, System.movingCount) !== moving) continue;
      const rows = GuardSet.dense.from(GuardSet.marginIndex(this.count) * width);
      margin.spread(rows, width);
      for (let k = 0; k < margin.count; k++) {
        const slope = slopes.from(margin.columns[k] * width);
        for (let column = 0; column < width; column++) rows[2 * width + column] += margin.values[k] * slope[column];
      }
      this.ids[this.count] = id;
      this.responses[this.count++] = solved[id].response;
    }
  }

  private sharpenIfStiff(guard: i32): void {
    if (!System.guards[this.ids[guard]].watchesValveCurrent) return;
    const margin = GuardSet.dense.from(GuardSet.marginIndex(guard) * System.width);
    for (let column = 0; column < System.stateCount; column++) {
      if (abs(margin[column]) >= STIFF_SIEMENS) this.isStiff[guard] = true;
    }
    for (let column = 0; this.isStiff[guard] && column < System.width; column++)
      margin[column] *= STIFF_ROUNDING / ROUNDING;
  }

  @inline read(x: Doubles, readings: Doubles, blockCount: i32): void {
    this.pattern.apply(this.values, x, readings, blockCount, false);
  }

  /** `scales` bounds the size of each column; `version` changes whenever it does. */
  @inline followScales(scales: Doubles, version: i32): void {
    if (version === this.scaleVersion) return;
    this.scaleVersion = version;
    this.setTolerances(scales);
  }

  /** For a switch state that lasts. */
  warnOfCoarseValves(): void {
    for (let guard = 0; !GuardSet.warnedOfCoarse && guard < this.count; guard++) {
      if (this.isCoarse(guard)) blame(Culprit.Guard, this.ids[guard]);
    }
    if (!GuardSet.warnedOfCoarse) notice(Notice.CoarseValve);
    GuardSet.warnedOfCoarse = true;
    this.hasCoarseValve = false;
  }

  private setTolerances(scales: Doubles): void {
    this.pattern.multiply(this.sizes, scales, this.tolerances, this.blockCount);
    this.hasCoarseValve = false;
    for (let guard = 0; guard < this.count; guard++) this.hasCoarseValve = this.hasCoarseValve || this.isCoarse(guard);
  }

  private isCoarse(guard: i32): bool {
    return this.isStiff[guard] && this.tolerances[GuardSet.marginIndex(guard)] > COARSE_AMPERES;
  }
}

import { Clock } from '../clock';
import { blame, Culprit, Fault, raise } from '../host';
import { allocate, Doubles, NONE } from '../memory';
import { GuardSet } from '../network/guard-set';
import { Mode } from '../network/mode';
import { System } from '../network/system';
import { Topology } from '../network/topology';

/** Past this a square overflows, so the value is as good as infinite. */
const LARGEST_VALUE = 1e150;
const LOOSENING = 32.0;
const MOST_LOOSENESS = 32768.0;

/** The columns at one time, and the guards' readings there. */
@unmanaged
@final
export class Point {
  x: Doubles = allocate<f64>(System.width);
  readings: Doubles = allocate<f64>(GuardSet.capacity);

  @inline swapWith(other: Point): void {
    const x = this.x;
    const readings = this.readings;
    this.x = other.x;
    this.readings = other.readings;
    other.x = x;
    other.readings = readings;
  }
}

/** The plant at `Clock.now`. */
export class State {
  static here: Point = changetype<Point>(0);
  static mode: Mode = changetype<Mode>(0);
  /** Valid once settled. */
  static topology: Topology = changetype<Topology>(0);
  /** A bit or a column has changed, and the switches have yet to follow. */
  static unsettled: bool = true;
  /** When fast modes were last set going. */
  static disturbedAt: i64 = 0;
  /** For each column, at least the largest size it has had. Rounding is judged against it. */
  static scales: Doubles = NONE;
  static scaleVersion: i32 = 1;
  private static looseness: f64 = 1;

  static start(initial: Doubles): void {
    State.here = new Point();
    State.here.x.copyFrom(initial, System.width);
    State.scales = allocate<f64>(System.width);
    State.mode = Mode.first();
  }

  @inline static disturb(): void {
    State.unsettled = true;
    State.disturbedAt = Clock.now;
  }

  @inline static setBit(bit: i32, value: bool): void {
    if (State.mode.has(bit) === value) return;
    State.mode = State.mode.flipped(bit);
    State.disturb();
  }

  @inline static setColumn(column: i32, value: f64): void {
    if (State.here.x[column] === value) return;
    State.here.x[column] = value;
    State.disturb();
  }

  /** Also where a value that is no longer finite is caught. */
  @inline static followScales(): void {
    const x = State.here.x;
    let within = i64x2.splat(-1);
    for (let column = 0; column < System.width; column += 2) {
      within = v128.and(within, f64x2.le(f64x2.abs(x.pair(column)), State.scales.pair(column)));
    }
    if (!i64x2.all_true(within)) State.growScales();
  }

  /**
   * Where values lie many decades apart, two switch states can disagree about a margin by more than the usual
   * rounding. This widens every tolerance, until `tighten`.
   */
  static loosen(): void {
    if (State.looseness < MOST_LOOSENESS) State.rescale(LOOSENING);
  }

  @inline static get isLoose(): bool {
    return State.looseness > 1;
  }

  @inline static tighten(): void {
    if (State.isLoose) State.rescale(1 / State.looseness);
  }

  private static rescale(factor: f64): void {
    State.looseness *= factor;
    for (let column = 0; column < System.columnCount; column++) State.scales[column] *= factor;
    State.scaleVersion++;
    State.unsettled = true;
  }

  private static growScales(): void {
    let finite = true;
    for (let column = 0; column < System.columnCount; column++) {
      const size = abs(State.here.x[column]);
      if (size > State.scales[column]) State.scales[column] = 2 * size;
      if (size < LARGEST_VALUE) continue;
      blame(Culprit.Variable, System.firstColumn + column);
      finite = false;
    }
    if (!finite) raise(Fault.NotFinite);
    State.scaleVersion++;
  }
}

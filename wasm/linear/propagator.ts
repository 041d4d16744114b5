import { Clock } from '../clock';
import { allocate, Cache, Doubles, NONE, View } from '../memory';
import { BlockPattern } from './block-pattern';
import { StepLimits } from './step-limits';

/** Below this norm, three terms of the exponential's series are exact to rounding. */
const SERIES_NORM = 1.0 / 262144;
const INTERVAL_SLOT_BITS = 4;

/** An interval that keeps coming back, as in any periodic steady state, earns a matrix of its own. */
@unmanaged
@final
class Interval {
  ticks: i64;
  matrix: Doubles;
  credit: i16;
  ready: bool;
}

/**
 * Advances x' = A x exactly, over any whole number of ticks.
 *
 * Each matrix here is exp(A t) - I. Leaving out the identity keeps full precision for slow modes while the ladder
 * doubles its way up, however stiff the system is.
 */
@unmanaged
@final
export class Propagator {
  pattern: BlockPattern;
  limits: StepLimits;
  /** A itself. */
  slopes: Doubles;
  /** By level k, for 2^k ticks. */
  private ladder: View<Doubles>;
  /** A squared and A cubed, and the highest level that the series reaches with them. It may be below 0. */
  private square: Doubles;
  private cube: Doubles;
  private seriesLevel: i32;
  /** An interval is taken digit by digit; this has a matrix for each digit that has been met in each position. */
  private digits: View<Doubles>;
  private digitBits: i32;
  /** Shifts ticks so that a digit starts at the clock period, and PWM intervals have few digits. */
  private digitOffset: i32;
  private intervals: usize;
  /** A table entry costs about as much as one use for each column, so a rare switch state builds none. */
  private usesBeforeTables: i32;

  private static width: i32 = 0;
  private static dense: Doubles = NONE;
  private static product: Doubles = NONE;
  /** These two hold a state part way through its digits. */
  private static left: Doubles = NONE;
  private static right: Doubles = NONE;

  static prepare(width: i32): void {
    Propagator.width = width;
    Propagator.dense = allocate<f64>(width * width);
    Propagator.product = allocate<f64>(width * width);
    Propagator.left = allocate<f64>(width);
    Propagator.right = allocate<f64>(width);
  }

  /** `matrix` is A, square and row-major; only its first `movingCount` rows are nonzero. */
  static of(matrix: Doubles, movingCount: i32): Propagator {
    const width = Propagator.width;
    const propagator = Cache.object<Propagator>();
    const pattern = BlockPattern.of(Propagator.reach(matrix, movingCount), width >> 2, width);
    propagator.pattern = pattern;
    propagator.limits = StepLimits.of(matrix, movingCount, width);
    propagator.slopes = pattern.valuesOf(matrix, width);
    propagator.ladder = Cache.view<Doubles>(64);
    propagator.prepareSeries();

    // Wide digits mean fewer products, until their tables no longer fit the processor's cache.
    const bits = pattern.valueCount <= 32 ? 8 : pattern.valueCount <= 128 ? 6 : pattern.valueCount <= 1024 ? 4 : 2;
    propagator.digitBits = bits;
    propagator.digitOffset = (bits - (Clock.clockLevel % bits)) % bits;
    propagator.digits = Cache.view<Doubles>((64 / bits + 2) << bits);
    propagator.intervals = Cache.view<v128>(1 << INTERVAL_SLOT_BITS).address;
    propagator.usesBeforeTables = 4 * width;
    return propagator;
  }

  /** Nonzero where some power of A is. */
  private static reach(matrix: Doubles, movingCount: i32): Doubles {
    const width = Propagator.width;
    const reach = Propagator.dense;
    reach.copyFrom(matrix, width * width);
    for (let via = 0; via < movingCount; via++) {
      for (let row = 0; row < movingCount; row++) {
        if (reach[row * width + via] === 0) continue;
        for (let column = 0; column < width; column++) {
          if (reach[via * width + column] !== 0) reach[row * width + column] = 1;
        }
      }
    }
    return reach;
  }

  /** `result` must not be `x`. */
  advance(x: Doubles, ticks: i64, result: Doubles): void {
    if ((ticks & (ticks - 1)) === 0) {
      this.pattern.increment(this.rung(Clock.levelOf(ticks)), x, result);
      return;
    }
    const slot = ((ticks as u64) * 0x9e3779b97f4a7c15) >>> (64 - INTERVAL_SLOT_BITS);
    const interval = changetype<Interval>(this.intervals + ((slot as usize) << 4));
    if (interval.ticks === ticks) {
      if (interval.credit < 2 * Propagator.width) interval.credit++;
      else if (!interval.ready) this.build(interval);
      if (interval.ready) {
        this.pattern.increment(interval.matrix, x, result);
        return;
      }
    } else if (--interval.credit <= 0) {
      interval.ticks = ticks;
      interval.credit = 1;
      interval.ready = false;
    }
    this.advanceByDigits(x, ticks, result);
  }

  private advanceByDigits(x: Doubles, ticks: i64, result: Doubles): void {
    const hasTables = this.usesBeforeTables === 0;
    if (!hasTables) this.usesBeforeTables--;
    const bits = this.digitBits;
    let source = x;
    let spare = Propagator.left;
    let rest = ticks;
    let position = 0;
    let start = -this.digitOffset;
    while (rest !== 0) {
      const lowest = ctz(rest) as i32;
      let taken = i64(1) << lowest;
      if (hasTables) {
        for (; start + bits <= lowest; position++) start += bits;
        taken = start + bits < 63 ? rest & ((i64(1) << (start + bits)) - 1) : rest;
      }
      const matrix = hasTables ? this.digit(position, start, taken) : this.rung(lowest);
      rest -= taken;
      const target = rest === 0 ? result : spare;
      this.pattern.increment(matrix, source, target);
      source = target;
      spare = spare === Propagator.left ? Propagator.right : Propagator.left;
    }
  }

  /** How far each column would move within 2^level ticks if no term of its slope cancelled another. */
  uncancelledMoves(level: i32, scales: Doubles): Doubles {
    const pattern = this.pattern;
    const largest = Propagator.product;
    const move = Propagator.left;
    const carried = Propagator.right;
    for (let k = 0; k < pattern.valueCount; k++) largest[k] = abs(this.slopes[k]) * Clock.tickSeconds;
    pattern.multiply(largest, scales, move, pattern.blockCount);
    largest.clear(Propagator.width);
    for (let rung = 0; rung < level; rung++) {
      pattern.increment(this.rung(rung), move, carried);
      for (let column = 0; column < Propagator.width; column += 2) {
        move.setPair(column, f64x2.add(move.pair(column), carried.pair(column)));
        largest.setPair(column, f64x2.pmax(largest.pair(column), f64x2.abs(move.pair(column))));
      }
    }
    return largest;
  }

  @inline rung(level: i32): Doubles {
    if (this.ladder[level] === NONE) this.buildRung(level);
    return this.ladder[level];
  }

  /** The matrix for `ticks`, whose bits all lie in the digit that starts at bit `start`. */
  @inline private digit(position: i32, start: i32, ticks: i64): Doubles {
    const table = this.digits.from(position << this.digitBits);
    const digit = rotr(ticks, start as i64) as i32;
    if (table[digit] === NONE) this.buildDigit(table, start, digit);
    return table[digit];
  }

  private buildDigit(table: View<Doubles>, start: i32, digit: i32): void {
    const lowest = this.rung(start + ctz(digit));
    const rest = digit & (digit - 1);
    if (rest !== 0 && table[rest] === NONE) this.buildDigit(table, start, rest);
    table[digit] = rest === 0 ? lowest : Cache.view<f64>(this.pattern.valueCount);
    if (rest !== 0) this.compose(lowest, table[rest], table[digit]);
  }

  private build(interval: Interval): void {
    if (interval.matrix === NONE) interval.matrix = Cache.view<f64>(this.pattern.valueCount);
    interval.matrix.clear(this.pattern.valueCount);
    for (let rest = interval.ticks; rest !== 0; rest &= rest - 1) {
      this.compose(this.rung(ctz(rest) as i32), interval.matrix, interval.matrix);
    }
    interval.ready = true;
  }

  private prepareSeries(): void {
    const count = this.pattern.valueCount;
    this.square = Cache.view<f64>(count);
    this.cube = Cache.view<f64>(count);
    this.multiply(this.slopes, this.slopes, this.square, false);
    this.multiply(this.slopes, this.square, this.cube, false);
    let norm = 0.0;
    for (let k = 0; k < count; k++) norm += abs(this.slopes[k]);
    this.seriesLevel = i32(floor(min(Math.log2(SERIES_NORM / (norm * Clock.tickSeconds)), 63)));
  }

  /** Scaling and squaring. */
  private buildRung(level: i32): void {
    const matrix = Cache.view<f64>(this.pattern.valueCount);
    if (level > max(this.seriesLevel, 0)) {
      const below = this.rung(level - 1);
      this.compose(below, below, matrix);
    } else {
      const start = min(level, this.seriesLevel);
      const seconds = Math.scalbn(Clock.tickSeconds, start);
      for (let k = 0; k < this.pattern.valueCount; k++) {
        matrix[k] = seconds * (this.slopes[k] + (seconds / 2) * (this.square[k] + (seconds / 3) * this.cube[k]));
      }
      for (let squared = start; squared < level; squared++) this.compose(matrix, matrix, matrix);
    }
    this.ladder[level] = matrix;
  }

  /** (I + first)(I + second) - I. The result may be either operand. */
  private compose(first: Doubles, second: Doubles, result: Doubles): void {
    this.multiply(first, second, result, true);
  }

  private multiply(first: Doubles, second: Doubles, result: Doubles, addsOperands: bool): void {
    const width = Propagator.width;
    const pattern = this.pattern;
    const columns = Propagator.dense;
    columns.clear(width * width);
    pattern.unpack(columns, 1, width, second);
    const product = Propagator.product;
    for (let index = 0; index < width; index++) {
      const column = columns.from(index * width);
      pattern.multiply(first, column, product, pattern.blockCount);
      for (let row = 0; row < width; row += 2) column.setPair(row, product.pair(row));
    }
    pattern.pack(columns, 1, width, product);
    for (let k = 0; k < pattern.valueCount; k++)
      result[k] = addsOperands ? first[k] + second[k] + product[k] : product[k];
  }
}

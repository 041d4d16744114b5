import { State } from '../solver/state';
import { Device } from './device';
import { Level, RISING } from './edge-detector';

enum Register {
  Count,
  Enabled,
  WasStrobe,
  FirstIndex,
  LastIndex,
  FirstStrobe,
  LastStrobe,
}

enum Input {
  A,
  B,
  Index,
  Strobe,
}

/** src/compiler/devices.ts lists these in the same order. */
export enum Counting {
  Quadrature,
  ClockAndDirection,
  /** Input A is the shaft's position in lines, and no edge is simulated. */
  Position,
  /** Rising edges of A count up, and those of B down. */
  UpAndDown,
}

/** A position that rounding has left just short of an edge has reached it, as the solver would find. */
const QUARTER_TOLERANCE = 1e-9;

/** The position counter of an eQEP module (TI SPRUI07), with its index and strobe latches. */
@final
export class Encoder extends Device {
  private steps: i64 = 0;
  /** The quarter of a line that the inputs were last in. */
  private quarter: i64 = 0;
  private isStarted: bool = false;
  private isEnabled: bool = true;
  private hasIndex: bool = false;
  private hasStrobe: bool = false;
  private clock: Level = new Level();
  private downClock: Level = new Level();
  private index: Level = new Level();
  private strobe: Level = new Level();

  constructor(
    private counting: Counting,
    /** 1, or -1 with the inputs swapped. */
    private sense: i32,
    /** 0 for a counter that wraps at 32 bits. */
    private resolution: i32,
    /** Between index pulses, where these follow from the position; otherwise 0. */
    private quartersPerTurn: i32,
  ) {
    super();
  }

  poll(): void {
    this.move();
    if (this.index.follow(this.levelOf(Input.Index)) === RISING) this.latchIndex(this.steps);
    if (this.strobe.follow(this.levelOf(Input.Strobe)) === RISING) this.latchStrobe();
  }

  refresh(): void {
    this.poll();
    this.registers[Register.Count].write(this.countOf(this.steps));
  }

  obey(): void {
    this.isEnabled = this.registers[Register.Enabled].integer !== 0;
    if (this.isEnabled) return;
    this.steps = 0;
    this.hasIndex = this.hasStrobe = false;
    for (let latch = Register.FirstIndex; latch <= Register.LastStrobe; latch++) this.registers[latch].write(0);
  }

  private move(): void {
    const from = this.quarter;
    this.quarter = this.presentQuarter();
    if (this.isStarted && this.isEnabled) {
      if (this.quartersPerTurn > 0) this.passIndices(from, this.quarter);
      this.steps += (this.quarter - from) * this.sense;
    }
    this.isStarted = true;
  }

  private presentQuarter(): i64 {
    if (this.counting === Counting.Position) {
      return i64(floor(4 * this.signals[Input.A].finiteValueAt(State.here.x) + QUARTER_TOLERANCE));
    }
    const a = this.levelOf(Input.A);
    const b = this.levelOf(Input.B);
    if (this.counting === Counting.ClockAndDirection) {
      return this.quarter + (this.clock.follow(a) !== RISING ? 0 : b ? 1 : -1);
    }
    if (this.counting === Counting.UpAndDown) {
      return this.quarter + i64(this.clock.follow(a) === RISING) - i64(this.downClock.follow(b) === RISING);
    }
    // Forward, A leads. Both inputs changing at once is a phase error, which is not counted.
    const turned = (i64(a ? (b ? 1 : 0) : b ? 2 : 3) - this.quarter) & 3;
    if (turned === 2 && this.isStarted && this.isEnabled) this.steps -= 2 * this.sense;
    return this.quarter + (turned === 3 ? -1 : turned);
  }

  /** The index is high in quarters 0 and 1 of each turn, so it rises on entering 0 forward or 1 backward. */
  private passIndices(from: i64, to: i64): void {
    const turn = i64(this.quartersPerTurn);
    const way: i64 = to > from ? 1 : -1;
    const past = (((to > from ? from : 1 - from) % turn) + turn) % turn;
    for (let ahead = turn - past; ahead <= (to - from) * way; ahead += turn) {
      this.latchIndex(this.steps + ahead * way * this.sense);
    }
  }

  private latchIndex(steps: i64): void {
    if (this.latch(Register.FirstIndex, this.hasIndex, steps)) this.hasIndex = true;
  }

  private latchStrobe(): void {
    if (this.latch(Register.FirstStrobe, this.hasStrobe, this.steps)) this.hasStrobe = true;
  }

  private latch(first: Register, hasFirst: bool, steps: i64): bool {
    if (!this.isEnabled) return false;
    if (!hasFirst) this.registers[first].write(this.countOf(steps));
    this.registers[first + 1].write(this.countOf(steps));
    this.registers[Register.WasStrobe].write(f64(first === Register.FirstStrobe));
    this.isPending = true;
    return true;
  }

  private countOf(steps: i64): f64 {
    const modulus = i64(this.resolution);
    return modulus === 0 ? f64(i32(steps)) : f64(((steps % modulus) + modulus) % modulus);
  }
}

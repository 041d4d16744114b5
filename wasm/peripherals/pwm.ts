import { NEVER } from '../clock';
import { allocate, View } from '../memory';
import { State } from '../solver/state';
import { ActionQualifier } from './action-qualifier';
import { Device } from './device';
import { Dither } from './dither';
import { TripZone } from './trip-zone';

enum Register {
  CompareA,
  CompareB,
  Phase,
  Command,
  OneShotFlag,
  Dither,
}

enum Input {
  OneShot,
  Cycle,
}

const OUTPUT_A = 1;
const OUTPUT_B = 2;
/** Six events to a period, each with a falling and a rising edge. */
const MOST_EDGES = 12;

/**
 * One ePWM module of a C2000 (TI SPRUI07): time base, shadowed compares, dead band and trip zone.
 * The edges up to the next zero or synchronisation are worked out together, so that only a real edge stops the solver.
 */
@final
export class Pwm extends Device {
  /** When a synchronising pulse next loads the phase into the counter. */
  syncTicks: i64 = NEVER;
  /** The outputs that the board inverts, after the dead band and the trip zone. */
  inversion: i32 = 0;
  private qualifier: ActionQualifier;
  private isLoaded: bool = false;
  /** Every period from now on is a whole one of a complementary carrier. */
  private isPlain: bool = false;
  /** The stretch that is planned next. */
  private stretchTicks: i64 = 0;
  /** The action qualifier's outputs, and when A last changed. */
  isAHigh: bool = false;
  private isBHigh: bool = false;
  private changeTicks: i64 = 0;
  private edgeTicks: View<i64> = allocate<i64>(MOST_EDGES);
  private edgeOutputs: View<i32> = allocate<i32>(MOST_EDGES);
  private edgeCount: i32 = 0;
  private nextEdge: i32 = 0;
  private plannedOutputs: i32 = 0;
  /** Before the trip zone, and at the pins. */
  private outputs: i32 = 0;
  private pins: i32 = 0;

  constructor(
    private periodCounts: i32,
    private turnCounts: i32,
    private ticksPerCount: i64,
    private position: i32,
    private actionsA: i32,
    /** 0 where the dead band makes B the complement of A. */
    private actionsB: i32,
    private deadTicks: i64,
    private trip: TripZone,
  ) {
    super();
    this.qualifier = new ActionQualifier(periodCounts, turnCounts);
  }

  fire(): void {
    if (this.nextEdge === this.edgeCount) {
      if (this.isPlain) this.planCarrier();
      else this.planStretch();
    }
    if (this.nextEdge < this.edgeCount && this.edgeTicks[this.nextEdge] === this.nextTicks) {
      this.outputs = this.edgeOutputs[this.nextEdge++];
    }
    this.drivePins();
    this.nextTicks = this.nextEdge < this.edgeCount ? this.edgeTicks[this.nextEdge] : this.stretchTicks;
  }

  poll(): void {
    if (this.signals.length === 0) return;
    if (this.trip.sense(this.levelOf(Input.OneShot), this.levelOf(Input.Cycle))) this.isPending = true;
    this.drivePins();
  }

  refresh(): void {
    this.poll();
    this.trip.report(this.registers[Register.OneShotFlag]);
  }

  obey(): void {
    const command = this.registers[Register.Command];
    if (this.trip.obey(command.integer)) this.isPending = true;
    command.write(0);
    this.drivePins();
  }

  @inline private drivePins(): void {
    const pins = (this.trip.forced < 0 ? this.outputs : this.trip.forced) ^ this.inversion;
    if (pins === this.pins) return;
    this.pins = pins;
    if (this.bitA >= 0) State.setBit(this.bitA, (pins & OUTPUT_A) !== 0);
    if (this.bitB >= 0) State.setBit(this.bitB, (pins & OUTPUT_B) !== 0);
  }

  /** A jump of the counter skips the events that it passes over, as on the chip. */
  private planStretch(): void {
    let ticks = this.stretchTicks;
    if (ticks === this.syncTicks) {
      this.position = this.registers[Register.Phase].integer;
      this.syncTicks += i64(this.periodCounts) * this.ticksPerCount;
    }
    let position = this.position;
    if (position === 0 || !this.isLoaded) this.loadCompares();
    const end = min(ticks + i64(this.periodCounts - position) * this.ticksPerCount, this.syncTicks);
    this.edgeCount = 0;
    this.nextEdge = 0;
    while (ticks < end) {
      const next = this.qualifier.after(position, this.actionsA | this.actionsB);
      const until = ticks + i64(next - position) * this.ticksPerCount;
      this.planLevels(position, ticks, min(until, end));
      position = next;
      ticks = until;
    }
    this.position = 0;
    this.stretchTicks = end;
    this.isPlain = this.actionsB === 0 && this.syncTicks === NEVER;
  }

  /** The same as `planStretch`, for the usual case. Resolving each event would cost a tenth of a simple circuit's time. */
  @inline private planCarrier(): void {
    const start = this.stretchTicks;
    const end = start + i64(this.periodCounts) * this.ticksPerCount;
    const compareTicks = i64(min(this.registers[Register.CompareA].integer, this.turnCounts)) * this.ticksPerCount;
    const returnTicks = this.turnCounts < this.periodCounts ? end - compareTicks : end;
    const startsHigh = ActionQualifier.setsAtZero(this.actionsA);
    this.startPeriod();
    this.edgeCount = 0;
    this.nextEdge = 0;
    if (compareTicks > 0) this.planDeadBand(startsHigh, start, start + compareTicks);
    if (start + compareTicks < returnTicks) this.planDeadBand(!startsHigh, start + compareTicks, returnTicks);
    if (returnTicks < end) this.planDeadBand(startsHigh, returnTicks, end);
    this.stretchTicks = end;
  }

  @inline private loadCompares(): void {
    this.isLoaded = true;
    this.qualifier.loadA(this.registers[Register.CompareA].integer);
    if (this.actionsB !== 0) this.qualifier.loadB(this.registers[Register.CompareB].integer);
    this.startPeriod();
  }

  @inline private startPeriod(): void {
    this.trip.endCycle();
    if (Dither.isOn) this.registers[Register.Dither].write(Dither.next() * 65536);
  }

  private planLevels(position: i32, from: i64, to: i64): void {
    const isAHigh = this.qualifier.apply(this.actionsA, position, this.isAHigh);
    if (this.actionsB === 0) {
      this.planDeadBand(isAHigh, from, to);
      return;
    }
    this.isAHigh = isAHigh;
    this.isBHigh = this.qualifier.apply(this.actionsB, position, this.isBHigh);
    this.planEdge(from, (isAHigh ? OUTPUT_A : 0) | (this.isBHigh ? OUTPUT_B : 0));
  }

  /** It delays each rising edge, so a pulse shorter than it never appears. */
  @inline private planDeadBand(isAHigh: bool, from: i64, to: i64): void {
    if (isAHigh !== this.isAHigh) this.changeTicks = from;
    this.isAHigh = isAHigh;
    const rise = this.changeTicks + this.deadTicks;
    if (rise > from) this.planEdge(from, 0);
    if (rise < to) this.planEdge(max(rise, from), isAHigh ? OUTPUT_A : OUTPUT_B);
  }

  @inline private planEdge(ticks: i64, outputs: i32): void {
    const used = outputs & ((this.bitA >= 0 ? OUTPUT_A : 0) | (this.bitB >= 0 ? OUTPUT_B : 0));
    if (used === this.plannedOutputs) return;
    this.plannedOutputs = used;
    this.edgeTicks[this.edgeCount] = ticks;
    this.edgeOutputs[this.edgeCount++] = used;
  }
}

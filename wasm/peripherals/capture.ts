import { Clock } from '../clock';
import { Device } from './device';
import { FALLING, Level, RISING } from './edge-detector';

enum Register {
  Count,
  WasRising,
}

/** An eCAP module in capture mode (TI SPRUI07): it latches a 32-bit count of CPU clocks at the edges of its pin. */
@final
export class Capture extends Device {
  private level: Level = new Level();
  /** Rising edges of the pin, modulo the prescale. */
  private pulses: i32 = 0;
  private hasRisen: bool = false;
  private zeroClocks: i64 = 0;

  constructor(
    private edges: i32,
    private prescale: i32,
    private resets: bool,
  ) {
    super();
  }

  poll(): void {
    const edge = this.divide(this.level.follow(this.levelOf(0)));
    if ((edge & this.edges) === 0) return;
    // With both kinds of edge the sequence starts at a rising one.
    if (edge === RISING) this.hasRisen = true;
    if (this.edges !== FALLING && !this.hasRisen) return;
    const clocks = (Clock.now + Clock.slop) >> Clock.clockLevel;
    this.registers[Register.Count].write(f64(i32(clocks - this.zeroClocks)));
    this.registers[Register.WasRising].write(f64(edge === RISING));
    if (this.resets) this.zeroClocks = clocks;
    this.isPending = true;
  }

  /** The prescaler's output is a square wave that changes on rising edges of the pin. */
  private divide(edge: i32): i32 {
    if (this.prescale === 1) return edge;
    if (edge !== RISING) return 0;
    const pulse = this.pulses;
    this.pulses = (pulse + 1) % this.prescale;
    return pulse === 0 ? RISING : 2 * pulse === this.prescale ? FALLING : 0;
  }
}

import { Clock } from '../clock';
import { State } from '../solver/state';
import { Timed } from './timed';

/** Holds a new Gaussian value of unit variance for each period. A seed gives the same values on every machine. */
@final
export class Noise extends Timed {
  private count: f64 = 0;

  constructor(
    private column: i32,
    private periodSeconds: f64,
    private generator: u64,
  ) {
    super();
  }

  /** The Box-Muller transform. */
  fire(): void {
    const radius = sqrt(-2 * Math.log(1 - this.uniform()));
    State.setColumn(this.column, radius * Math.cos(2 * Math.PI * this.uniform()));
    this.nextTicks = Clock.ticksOfSeconds(++this.count * this.periodSeconds);
  }

  /** SplitMix64, scaled to 0 <= u < 1. */
  private uniform(): f64 {
    this.generator += 0x9e3779b97f4a7c15;
    let mixed = this.generator;
    mixed = (mixed ^ (mixed >>> 30)) * 0xbf58476d1ce4e5b9;
    mixed = (mixed ^ (mixed >>> 27)) * 0x94d049bb133111eb;
    return f64((mixed ^ (mixed >>> 31)) >>> 11) / f64(u64(1) << 53);
  }
}

import { Clock, NEVER } from '../clock';
import { State } from '../solver/state';
import { Timed } from './timed';

/** A source made of straight pieces. It drives a bit, a held column, or a column and its slope. */
@final
export class Wave extends Timed {
  private startSeconds: f64[] = [];
  private values: f64[] = [];
  private slopes: f64[] = [];
  private piece: i32 = 0;
  private cycle: f64 = 0;

  constructor(
    /** Each of these three is -1 if unused. */
    private bit: i32,
    private valueColumn: i32,
    private slopeColumn: i32,
    /** 0 for a wave that does not repeat. */
    private periodSeconds: f64,
    /** The piece that each further period starts with. */
    private firstRepeated: i32,
  ) {
    super();
  }

  /** The first piece starts at zero. */
  addPiece(startSeconds: f64, value: f64, slope: f64): void {
    this.startSeconds.push(startSeconds);
    this.values.push(value);
    this.slopes.push(slope);
  }

  fire(): void {
    if (this.bit >= 0) State.setBit(this.bit, this.values[this.piece] !== 0);
    if (this.valueColumn >= 0) State.setColumn(this.valueColumn, this.values[this.piece]);
    if (this.slopeColumn >= 0) State.setColumn(this.slopeColumn, this.slopes[this.piece]);

    if (++this.piece === this.values.length) {
      if (this.periodSeconds === 0) {
        this.nextTicks = NEVER;
        return;
      }
      this.piece = this.firstRepeated;
      this.cycle++;
    }
    // From the cycle count and not by adding up, so that no error gathers.
    this.nextTicks = Clock.ticksOfSeconds(this.cycle * this.periodSeconds + this.startSeconds[this.piece]);
  }
}

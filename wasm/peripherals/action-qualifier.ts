/** The lowest bit of each event's field in AQCTLA and AQCTLB. */
const ZRO = 0;
const PRD = 2;
const CAU = 4;
const CAD = 6;
const CBU = 8;
const CBD = 10;

const CLEAR = 1;
const SET = 2;

/**
 * The counter-compare and action-qualifier stages of an ePWM module (TI SPRUI07).
 * A position counts from the counter's zero through the whole period, so it goes on rising while the counter falls.
 */
@final
export class ActionQualifier {
  /** Where the counter meets each compare value; `period` if it never does. */
  private upA: i32 = 0;
  private upB: i32;
  private downA: i32;
  private downB: i32;

  constructor(
    private period: i32,
    /** Where the counter starts to fall; `period` for a sawtooth. */
    private turn: i32,
  ) {
    this.upB = this.downA = this.downB = period;
  }

  @inline static setsAtZero(actions: i32): bool {
    return ((actions >> ZRO) & 3) === SET;
  }

  @inline loadA(compare: i32): void {
    this.upA = min(compare, this.turn);
    if (this.turn < this.period) this.downA = this.upA === 0 ? 0 : this.period - this.upA;
  }

  @inline loadB(compare: i32): void {
    this.upB = min(compare, this.turn);
    if (this.turn < this.period) this.downB = this.upB === 0 ? 0 : this.period - this.upB;
  }

  /** The next position at which one of these actions may apply, or the period. */
  @inline after(position: i32, actions: i32): i32 {
    let next = this.period;
    if (this.upA > position) next = this.upA;
    if (this.downA > position) next = min(next, this.downA);
    if (this.upB > position) next = min(next, this.upB);
    if (this.downB > position) next = min(next, this.downB);
    if (this.turn > position && ((actions >> PRD) & 3) !== 0) next = min(next, this.turn);
    return next;
  }

  /** An output's level after the events at a position. The tests go from the weakest event to the strongest. */
  @inline apply(actions: i32, position: i32, level: bool): bool {
    let action = 0;
    if (position < this.turn) {
      if (position === 0) {
        if (this.downA === 0) action = this.over(action, actions >> CAD);
        if (this.downB === 0) action = this.over(action, actions >> CBD);
        action = this.over(action, actions >> ZRO);
      }
      if (position === this.upA) action = this.over(action, actions >> CAU);
      if (position === this.upB) action = this.over(action, actions >> CBU);
    } else {
      if (position === this.turn) {
        if (position === this.upA) action = this.over(action, actions >> CAU);
        if (position === this.upB) action = this.over(action, actions >> CBU);
        action = this.over(action, actions >> PRD);
      }
      if (position === this.downA) action = this.over(action, actions >> CAD);
      if (position === this.downB) action = this.over(action, actions >> CBD);
    }
    return action === 0 ? level : action === CLEAR ? false : action === SET ? true : !level;
  }

  @inline private over(weaker: i32, stronger: i32): i32 {
    return (stronger & 3) !== 0 ? stronger & 3 : weaker;
  }
}

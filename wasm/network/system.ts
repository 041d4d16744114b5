/**
 * The plant as the compiler describes it: linear equations, each in force under a condition on the mode bits.
 *
 * Variables are numbered: algebraic unknowns, then the derivative of each state, then the columns.
 * Columns are what the solver carries through time: states, then sources that move, then the number 1, then held values.
 */

export class Form {
  variables: i32[] = [];
  coefficients: f64[] = [];
}

export class Equation {
  constructor(
    public condition: i32,
    public form: Form,
    /** Terms of vanishing size. They decide what ideal parts leave open: floating nodes and parallel shorts. */
    public leak: Form,
  ) {}
}

export enum Logic {
  True,
  Bit,
  Not,
  And,
  Or,
}

/** Its operands are earlier conditions, or a bit. */
export class Condition {
  constructor(
    public logic: Logic,
    public left: i32,
    public right: i32,
  ) {}
}

export enum Action {
  FlipBit,
  RaiseColumn,
  LowerColumn,
}

/** Guards of this rank belong to diodes and the like. They are settled first, one at a time. */
export const VALVE_RANK = 0;
/** From this rank on they belong to latches and the like, which would keep a glitch of the comparisons before them. */
export const MEMORY_RANK = 1 << 20;

/** Fires when its margin falls below zero. Guards come in order of rank. */
export class Guard {
  constructor(
    public condition: i32,
    public margin: Form,
    /** The margin is a negative constant, so the condition alone fires it. */
    public logical: bool,
    public firesAtZero: bool,
    public rank: i32,
    public action: Action,
    public target: i32,
  ) {}

  get watchesValveVoltage(): bool {
    return this.rank === VALVE_RANK && this.margin.variables.some((variable) => variable < System.nodeCount);
  }

  get watchesValveCurrent(): bool {
    return this.rank === VALVE_RANK && !this.watchesValveVoltage;
  }
}

export class System {
  /** The first unknowns are node voltages. */
  static nodeCount: i32 = 0;
  static unknownCount: i32 = 0;
  static stateCount: i32 = 0;
  /** Columns that move: the states and some sources. Also the index of the column that holds 1. */
  static movingCount: i32 = 0;
  static columnCount: i32 = 0;
  /** Columns, padded to whole blocks of four. */
  static width: i32 = 0;
  /** The variable number of column 0. */
  static firstColumn: i32 = 0;
  static bitCount: i32 = 0;

  static conditions: Condition[] = [];
  static equations: Equation[] = [];
  static guards: Guard[] = [];
  /** The derivative of each moving source, over columns. */
  static sourceSlopes: Form[] = [];
  /** What signals and the feedback function read. */
  static outputs: Form[] = [];
  /** States that cannot jump. */
  static fluxStates: i32[] = [];
}

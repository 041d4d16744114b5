import type { Signal } from './design.ts';

/** The peripheral models of wasm/peripherals. Each lists its registers and signals in the order that its file expects. */

export const EDGES = { rising: 1, falling: 2, both: 3 } as const;
export type Edge = keyof typeof EDGES;

/** What a task writes to a generator's command register. The model sets it back to 0. */
export const PWM_COMMANDS = { start: 1, stop: 2 } as const;

export const COUNTINGS = ['quadrature', 'clock-and-direction', 'position', 'up-and-down'] as const;

export interface PwmModel<Register> {
  readonly model: 'pwm';
  /** Positions count from the counter's zero through the whole period, even while the counter falls. */
  readonly periodCounts: number;
  /** Where the counter starts to fall; the period for a sawtooth. */
  readonly turnCounts: number;
  readonly clocksPerCount: number;
  readonly startCounts: number;
  /** Whether A is high before its first action. */
  readonly startsHigh?: boolean;
  /** The position is loaded from `phase` at time 0 and after each whole period, before any task due then. */
  readonly followsPhase?: boolean;
  /** AQCTLA and AQCTLB. With 0 for B, the dead band makes it the complement of A. */
  readonly actionsA: number;
  readonly actionsB: number;
  readonly deadCounts: number;
  /** Levels as 1 for A plus 2 for B. A trip without them has no effect on the pins. */
  readonly tripOutputs?: number;
  readonly stopOutputs: number;
  readonly isStopped: boolean;
  /** Those that the board inverts after all the rest, in the same form. */
  readonly invertedOutputs?: number;
  /** The compares are read at the counter's zero, before any task due then: this is the one-period delay. */
  readonly registers: readonly [
    compareA: Register,
    compareB: Register,
    phase: Register,
    command: Register,
    oneShotFlag: Register,
    dither: Register,
  ];
  /** Each is 1 while it trips. */
  readonly signals: readonly [] | readonly [oneShot: Signal, cycle: Signal];
}

export interface EncoderModel<Register> {
  readonly model: 'encoder';
  readonly counting: (typeof COUNTINGS)[number];
  readonly isReversed: boolean;
  /** 0 for a count that wraps at 32 bits. */
  readonly resolution: number;
  /** Above 0 where the index follows from the position. */
  readonly quartersPerTurn: number;
  readonly registers: readonly [
    count: Register,
    enabled: Register,
    wasStrobe: Register,
    firstIndex: Register,
    lastIndex: Register,
    firstStrobe: Register,
    lastStrobe: Register,
  ];
  readonly signals: readonly [a: Signal, b: Signal, index: Signal, strobe: Signal];
}

export interface CaptureModel<Register> {
  readonly model: 'capture';
  readonly edge: Edge;
  readonly prescale: number;
  /** The time starts afresh at each event. */
  readonly resets: boolean;
  readonly registers: readonly [count: Register, wasRising: Register];
  readonly signals: readonly [pin: Signal];
}

export interface EdgeModel {
  readonly model: 'edge';
  readonly edge: Edge;
  readonly registers: readonly [];
  readonly signals: readonly [pin: Signal];
}

/** All registers hold 32-bit integers. */
export type DeviceModel<Register> = (
  | PwmModel<Register>
  | EncoderModel<Register>
  | CaptureModel<Register>
  | EdgeModel
) & {
  /** It must see every edge of its signals, and not just their values when a task reads it. */
  readonly isWatching: boolean;
  /** The register that it acts on as soon as a task has written it. */
  readonly command?: Register;
};

import type { Span } from '../language/diagnostic.ts';
import type { Signal } from './design.ts';
import type { Gauge } from './ir/nodes.ts';

/** Where the sampled control meets the plant. The control module and the core exchange values through memory. */

/** The control module's data starts here, in the memory that it imports as `env.memory`. */
export const CONTROL_DATA_ADDRESS = 0x10000;

export interface Slot {
  readonly address: number;
  readonly storage: 'f32' | 'f64' | 'i32' | 'u32';
  /** The real value is the stored one times this: 2^-N for IQN, otherwise 1. */
  readonly scale: number;
}

/** An ideal converter: code = floor(2^bits * (v - lowVolts) / (highVolts - lowVolts)), clamped with a warning. */
export interface Converter {
  readonly bits: number;
  readonly lowVolts: number;
  readonly highVolts: number;
  /** Names the channel in that warning, as in `ADC.a0`. */
  readonly label: string;
}

/** A plant signal that the core writes to a slot just before a task runs. Integers round down and saturate. */
export interface Tap {
  readonly signal: Signal;
  readonly slot: Slot;
  readonly converter?: Converter;
}

/** Something that happens in a peripheral. */
export interface InterruptEvent {
  readonly kind: string;
}

export interface TaskPlan {
  /** The control module's export, which takes and returns nothing. */
  readonly entry: string;
  /** In periods of `Boundary.clockHz`; need not be whole. */
  readonly periodClocks: number;
  readonly firstRunClocks: number;
  /** Present for a handler, which runs once for each event. Its period and first run are infinite. */
  readonly events?: readonly InterruptEvent[];
  readonly taps: readonly Tap[];
  /** Slots to report after each run when a trace is asked for. */
  readonly traced: readonly Slot[];
}

/** One ePWM module, in register values. */
export interface PwmPlan {
  readonly owner: { readonly name: string; readonly span: Span };
  /** Read at the start of each carrier period, before any task due then: this is the one-period delay. */
  readonly input: Slot;
  /** duty = clamp((input - offset) * inversePeakToPeak, 0, 1), in float32. */
  readonly offset: number;
  readonly inversePeakToPeak: number;
  readonly carrier: 'triangle' | 'sawtooth';
  /** Starting high the compare value is trunc(fullScaleCounts * duty); starting low it is trunc(… * (1 - duty)). */
  readonly startsHigh: boolean;
  /** TBPRD for a triangle and TBPRD + 1 for a sawtooth. */
  readonly fullScaleCounts: number;
  readonly clocksPerCount: number;
  readonly deadCounts: number;
}

/** How the plant sees a signal that the control makes. */
export type ControlOutput =
  /** Read after `init`, and again after each run of the task. */
  | { readonly kind: 'held'; readonly slot: Slot; readonly task: number }
  | { readonly kind: 'gate'; readonly pwm: number; readonly output: 'a' | 'b' };

/** Something the control module can trap on, after it has stored 1 + the fault's index in `faultSlot`. */
export interface ControlFault {
  readonly code: string;
  readonly span: Span;
  readonly message: string;
  readonly hint: string;
}

/** A gauge is three doubles at these offsets. The extremes are in counts, and the time is infinite until an overflow. */
export const GAUGE_FIELDS = { least: 0, greatest: 8, overflowSeconds: 16 } as const;
export const GAUGE_BYTES = 24;

export interface Boundary {
  readonly clockHz: number;
  /** Tasks due at one instant run in this order. */
  readonly tasks: readonly TaskPlan[];
  readonly pwms: readonly PwmPlan[];
  /**
   * By node identity: each largest sampled subexpression, and each PWM output, that the plant, a tap, a probe or a
   * measure reads. Lowering of the plant stops at these nodes.
   */
  readonly outputs: ReadonlyMap<Signal, ControlOutput>;
  /** The size of the control module's data. */
  readonly dataBytes: number;
  /** The address of each. */
  readonly gauges: ReadonlyMap<Gauge, number>;
  readonly faultSlot?: Slot;
  readonly faults: readonly ControlFault[];
}

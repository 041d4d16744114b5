import type { Span } from '../language/diagnostic.ts';
import type { Signal } from './design.ts';
import type { DeviceModel } from './devices.ts';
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

export interface TaskPlan {
  /** The control module's export, which takes and returns nothing. */
  readonly entry: string;
  /** In periods of `Boundary.clockHz`; need not be whole. */
  readonly periodClocks: number;
  readonly firstRunClocks: number;
  /** Converters sample at those instants, and the task runs this much later. */
  readonly latencyClocks: number;
  /** Present for a handler, whose period and first run are infinite: the devices whose interrupts run it. */
  readonly events?: readonly number[];
  /** The devices whose registers it reads, and those whose commands it writes. */
  readonly devicesRead: readonly number[];
  readonly devicesWritten: readonly number[];
  readonly taps: readonly Tap[];
  /** Slots to report after each run when a trace is asked for. */
  readonly traced: readonly Slot[];
}

/** How the plant sees a signal that the control makes. */
export type ControlOutput =
  /** Read after `init`, and again after each run of the task. */
  | { readonly kind: 'held'; readonly slot: Slot; readonly task: number }
  | { readonly kind: 'gate'; readonly device: number; readonly output: 'a' | 'b' }
  /** Hardware that works in continuous time, such as a comparator. */
  | { readonly kind: 'wire'; readonly signal: Signal };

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
  readonly devices: readonly DeviceModel<Slot>[];
  /**
   * By node identity: each largest sampled subexpression, and each output pin, that the plant, a tap, a probe or a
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

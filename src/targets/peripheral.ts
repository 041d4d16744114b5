import type { Converter, InterruptEvent, PwmPlan } from '../compiler/boundary.ts';
import type { Instance, NumberTypeName, Signal } from '../compiler/design.ts';
import type { Expression, RuntimeCall, Statement, Variable } from '../compiler/ir/nodes.ts';
import type { Type } from '../compiler/ir/types.ts';
import type { Diagnostic } from '../language/diagnostic.ts';

/** What the compiler needs to know of a target. Simulation and C both follow from the one plan made here. */

export interface Chip {
  readonly clockHz: number;
  /** False where there is no real clock, so that any rate is met exactly. */
  readonly countsWholeClocks: boolean;
  readonly defaultType: NumberTypeName;
  /** Gives a 32-bit count of the clock that rises and wraps. Handlers time their blocks with it. */
  readonly readClock?: RuntimeCall;
  /** The values of `peripheral.model` that `plan` knows. */
  readonly models: readonly string[];
  /** Sees all hardware elements at once, since rules span them. The result is in the order of start-up. */
  readonly plan: (instances: readonly Instance[], diagnostics: Diagnostic[]) => Peripheral[];
}

export interface Gate {
  readonly kind: 'gate';
  /** The `input` of one of the peripheral's `pwms`. */
  readonly register: Variable;
  readonly output: 'a' | 'b';
}

/** A plant signal, as a task reads it through a converter. */
export interface Reading {
  readonly kind: 'reading';
  readonly signal: Signal;
  readonly converter: Converter;
  readonly channel: number;
  readonly decode: (code: Expression) => Expression;
  /** Present when only one rate may read it, with what to say to any other. */
  readonly trigger?: { readonly rateHz: number; readonly message: string; readonly hint: string };
}

export type PeripheralOutput =
  | Gate
  | Reading
  /** A port that the settings leave dead, with what to say to whoever reads it. */
  | { readonly kind: 'unused'; readonly message: string; readonly hint: string };

/** An interrupt that can run the task of its nominal rate. */
export interface Pacer {
  readonly rateHz: number;
  readonly periodClocks: number;
  readonly firstRunClocks: number;
  /** Such a pacer is preferred, since the task must wait for the results. */
  readonly startsConversions: boolean;
  /** Ends the interrupt. */
  readonly acknowledge: RuntimeCall;
}

/** Sends signals to the hardware, once for each run of the task of its rate. They may come from any rate. */
export interface Writer {
  /** Without one it takes the rate of its inputs, or runs in the handler that they come from. */
  readonly rateHz?: number;
  readonly inputs: readonly Signal[];
  readonly type: Type;
  readonly write: (values: readonly Expression[]) => Statement[];
  readonly registers: readonly { readonly variable: Variable; readonly channel: number }[];
}

/** What an `interrupt` element asks of the device that it names. */
export interface InterruptRequest {
  readonly instance: Instance;
  readonly channel: number;
  readonly edge: 'rising' | 'falling' | 'both';
}

/** One cause of a handler's runs. */
export interface InterruptSource {
  readonly event: InterruptEvent;
  /** Completes "runs …", as in "on the rising edge of GPIO 6". */
  readonly summary: string;
  /** `task` is the function that the interrupt runs. */
  readonly setUp: (task: string) => RuntimeCall[];
  readonly acknowledge: RuntimeCall;
}

export interface Peripheral {
  readonly instance: Instance;
  /** By port. */
  readonly outputs: ReadonlyMap<string, PeripheralOutput>;
  readonly pacer?: Pacer;
  readonly writer?: Writer;
  /** Present if it can raise interrupts. Reports a request that it cannot meet, and then gives nothing. */
  readonly interrupt?: (request: InterruptRequest, diagnostics: Diagnostic[]) => InterruptSource | undefined;
  readonly pwms?: readonly (Omit<PwmPlan, 'input'> & { readonly input: Variable })[];
  /** One line on what the registers come to. */
  readonly summary: string;
  /** The start-up calls. `task` is the function that its interrupt runs, if there is one. */
  readonly setUp: (task: string | undefined) => RuntimeCall[];
  /** What matters on hardware but not in simulation. */
  readonly cautions?: readonly Diagnostic[];
}

import type { Converter } from '../compiler/boundary.ts';
import type { Instance, NumberTypeName, Signal } from '../compiler/design.ts';
import type { DeviceModel, Edge } from '../compiler/devices.ts';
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
  /** Present where a timer's period is a whole number of steps of so many clocks. */
  readonly timerStepClocks?: number;
  /** By element id, the float composites whose outputs come from a kernel instead: it takes the output's place, then the inputs. */
  readonly compositeKernels?: Readonly<Record<string, string>>;
  /** The values of `peripheral.model` that `plan` knows. */
  readonly models: readonly string[];
  /** Sees all hardware elements at once, since rules span them. The result is in the order of start-up. */
  readonly plan: (instances: readonly Instance[], diagnostics: Diagnostic[]) => Peripheral[];
}

/** A model that runs in the core. Compared by identity. */
export type Device = DeviceModel<Variable>;

/** An output pin that a device drives. */
export interface Gate {
  readonly kind: 'gate';
  readonly device: Device;
  readonly output: 'a' | 'b';
}

/** An output that follows one of the writer's registers: its value is the register's times `scale`. */
export interface Level {
  readonly kind: 'level';
  readonly register: Variable;
  readonly scale: number;
}

/** An output of hardware that works in continuous time. */
export interface Wire {
  readonly kind: 'wire';
  readonly signal: Signal;
}

/** Something that a task reads from the hardware. */
export interface Reading {
  readonly kind: 'reading';
  /** An i32 with the role `input`. A device keeps it up to date, unless it is sampled from `signal`. */
  readonly register: Variable;
  readonly signal?: Signal;
  readonly converter?: Converter;
  readonly decode: (register: Expression) => Expression;
  /** C that puts a value of the register where the firmware will find it, in the target's host model. */
  readonly feed: (value: string) => string;
  /** Present when only one rate may read it, with what to say to any other. */
  readonly trigger?: { readonly rateHz: number; readonly message: string; readonly hint: string };
}

export type Pin = Gate | Level | Wire;

export type PeripheralOutput =
  | Pin
  | Reading
  /** A port that the settings leave dead, with what to say to whoever reads it. */
  | { readonly kind: 'unused'; readonly message: string; readonly hint: string };

/** What a register, or a field of one, holds once the program has started. */
export interface RegisterValue {
  /** As C spells it, such as `EPwm1Regs.TBCTL.bit.CTRMODE`. */
  readonly name: string;
  readonly value: number;
  readonly meaning: string;
}

export interface PinUse {
  /** Such as `GPIO0` or `ADCINA0`. */
  readonly pin: string;
  /** Such as `EPWM1A`. */
  readonly function: string;
}

/** An interrupt that can run a task. */
export interface Vector {
  /** Completes "The task runs …". */
  readonly summary: string;
  readonly setUp: (task: string) => RuntimeCall[];
  readonly registers: readonly RegisterValue[];
  /** The CPU's interrupt, from 1, on a target that masks those of slower tasks. */
  readonly cpuLine?: number;
  /** These begin and end the task. */
  readonly enter?: RuntimeCall;
  readonly acknowledge?: RuntimeCall;
  /** C that raises the interrupt in the target's host model, and checks that it is served. */
  readonly raise: string;
}

/** An interrupt that can run the task of its nominal rate. */
export interface Pacer extends Vector {
  readonly rateHz: number;
  readonly periodClocks: number;
  readonly firstRunClocks: number;
  /** Present when it starts conversions, which the task waits for. Such a pacer is preferred. */
  readonly conversion?: {
    readonly clocks: number;
    /** True if no peripheral could tell a task that waits from one that runs at the trigger. */
    readonly isUnseen: boolean;
  };
  /** The CPU timer that it uses up. */
  readonly timer?: number;
}

export interface InterruptSource extends Vector {
  readonly event: Device;
}

export interface InterruptRequest {
  /** The `interrupt` element. */
  readonly instance: Instance;
  readonly channel: number;
  readonly edge: Edge;
}

/** A register that a task writes. */
export interface Written {
  /** It has the role `register`. */
  readonly variable: Variable;
  /** A C expression for what the firmware has written, in the target's host model. */
  readonly observe: string;
}

/** Sends signals to the hardware, once for each run of its task. They may come from any rate. */
export interface Writer {
  /** Without one, it takes the rate of the signals around it. */
  readonly rateHz?: number;
  readonly inputs: readonly Signal[];
  /** One for each input. Without one, a signal keeps its own. */
  readonly types: readonly (Type | undefined)[];
  readonly write: (values: readonly Expression[]) => Statement[];
  readonly registers: readonly Written[];
  /** Sampled for each run. Only what `write` simulates may read their registers. */
  readonly samples?: readonly Reading[];
}

export interface Peripheral {
  readonly instance: Instance;
  /** By port. */
  readonly outputs: ReadonlyMap<string, PeripheralOutput>;
  readonly pacers?: readonly Pacer[];
  readonly writer?: Writer;
  readonly devices?: readonly Device[];
  /** Present if an `interrupt` element may name it. Gives nothing after reporting an error. */
  readonly interrupt?: (request: InterruptRequest, diagnostics: Diagnostic[]) => InterruptSource | undefined;
  /** One line on what the registers come to. */
  readonly summary: string;
  readonly pins: readonly PinUse[];
  readonly registers: readonly RegisterValue[];
  /** The start-up calls, and those that follow once all counters run. */
  readonly setUp: readonly RuntimeCall[];
  readonly release?: readonly RuntimeCall[];
  /** C that declares the static memory which its start-up calls hand to the runtime. */
  readonly storage?: readonly string[];
  /** The calls that the main loop repeats. */
  readonly idle?: readonly RuntimeCall[];
  /** C for the target's host model: what to tell it before the firmware starts, and after each run of a task. */
  readonly host?: { readonly before: readonly string[]; readonly afterTask: string };
  /** Completes the plan once the tasks are known. `rateOf` is that of an element with a writer, and 0 in a handler. */
  readonly onceTimed?: (rateOf: (instance: Instance) => number) => Partial<Peripheral>;
  /** What matters on hardware but not in simulation. */
  readonly cautions?: readonly Diagnostic[];
}
